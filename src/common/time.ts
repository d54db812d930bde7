export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** The day in UTC, as in `2026-01-31`. */
export const dayOf = (iso: string): string => iso.slice(0, 10);

export const hoursBetween = (from: string, to: string): number =>
  (Date.parse(to) - Date.parse(from)) / HOUR_MS;
