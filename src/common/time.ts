export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
/** A timer does not start each run at the same second, and a daily reminder must not slip by a whole day. */
export const JITTER_MS = 10 * 60_000;

/** The day in UTC, as in `2026-01-31`. For what is stored. */
export const dayOf = (iso: string): string => iso.slice(0, 10);

const minutesEast = (iso: string): number => -Math.round(new Date(iso).getTimezoneOffset());

/** The day and time in this host's time zone, as in `2026-01-31 17:00`. For what people read. */
export const localTimeOf = (iso: string): string =>
  new Date(Date.parse(iso) + 60_000 * minutesEast(iso)).toISOString().replace('T', ' ').slice(0, -8);

export const localDayOf = (iso: string): string => dayOf(localTimeOf(iso));

/** This host's time zone at that time, as in `UTC` or `UTC+05:30`. A name such as CST would be ambiguous. */
export function localZoneOf(iso: string): string {
  const east = minutesEast(iso);
  const offset = new Date(60_000 * Math.abs(east)).toISOString().slice(11, 16);
  return east === 0 ? 'UTC' : `UTC${east > 0 ? '+' : '-'}${offset}`;
}

export const hoursBetween = (from: string, to: string): number =>
  (Date.parse(to) - Date.parse(from)) / HOUR_MS;
