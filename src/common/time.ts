export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** The day in UTC, as in `2026-01-31`. For what is stored. */
export const dayOf = (iso: string): string => iso.slice(0, 10);

/** The day in this host's time zone. For what people read. */
export function localDayOf(iso: string): string {
  const time = new Date(iso);
  return dayOf(new Date(time.getTime() - 60_000 * time.getTimezoneOffset()).toISOString());
}

export const hoursBetween = (from: string, to: string): number =>
  (Date.parse(to) - Date.parse(from)) / HOUR_MS;
