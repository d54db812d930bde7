/** Sharing the host's tables, such as its mounts, between the drives of one run, without keeping them for the next. */

const LIFETIME_MS = 1000;

/** Works a value out when it is first wanted. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/**
 * Drives are described one by one, and a library keeps its host for good. So a survey serves each name once, and for
 * no more than a second: a thousand drives share it, and a drive that is read again is looked at afresh.
 */
export class Surveys<Survey> {
  private latest?: { survey: Survey; expires: number; served: Set<string> };

  constructor(private readonly take: () => Survey) {}

  for(name: string): Survey {
    const now = process.uptime() * 1000;
    if (!this.latest || this.latest.served.has(name) || now > this.latest.expires)
      this.latest = { survey: this.take(), expires: now + LIFETIME_MS, served: new Set() };
    this.latest.served.add(name);
    return this.latest.survey;
  }
}
