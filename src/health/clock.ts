/** Keeps a wrong clock from doing lasting harm to what is remembered. */
import { DAY_MS } from '../common/time.js';

/** What the clock said at earlier runs. */
export interface Clock {
  last: string;
  /** Its latest move of over a day, which may yet turn out to have been wrong. */
  leap: { from: string; to: string } | null;
  /** When it first read earlier than `last`, by its own count. */
  behindSince: string | null;
}

export interface Moment {
  /** The time to write down. It stands still while the clock is behind. */
  time: Date;
  /** The time by which ages are judged. */
  asOf: Date;
  /** The clock has come back from the future: whatever is dated after `time` happened since this. */
  rewoundTo: Date | null;
  clock: Clock;
}

/** Runs at once, and NTP, put times out of order by less than this. */
const SLACK_MS = 5 * 60_000;
/** How long a doubtful clock must hold before it is believed. */
const TRIAL_MS = DAY_MS;
/** Longer than anybody means to leave between two checks. */
const DOUBTFUL_LEAP_MS = 100 * DAY_MS;

export function momentOf(now: Date, before: Clock | null): Moment {
  const at = now.getTime();
  const believed = (leap: Clock['leap'], rewoundTo: string | null = null): Moment => ({
    time: now,
    asOf: leap && isOnTrial(leap, at) ? new Date(leap.from) : now,
    rewoundTo: rewoundTo === null ? null : new Date(rewoundTo),
    clock: { last: now.toISOString(), leap, behindSince: null },
  });
  if (!before) return believed(null);

  const { last, leap } = before;
  const step = at - Date.parse(last);
  if (step > DAY_MS) return believed({ from: last, to: now.toISOString() });
  if (step >= -SLACK_MS) return believed(leap);
  if (leap && Date.parse(leap.from) - SLACK_MS <= at && at < Date.parse(leap.to))
    return believed(null, earlier(leap.from, now));

  // Either this reading is wrong or the earlier ones were, and only time will tell.
  const behindSince = earlier(before.behindSince ?? last, now);
  if (at - Date.parse(behindSince) > TRIAL_MS) return believed(null, behindSince);
  return { time: new Date(last), asOf: new Date(last), rewoundTo: null, clock: { ...before, behindSince } };
}

const isOnTrial = ({ from, to }: { from: string; to: string }, at: number): boolean =>
  Date.parse(to) - Date.parse(from) > DOUBTFUL_LEAP_MS && at - Date.parse(to) < TRIAL_MS;

const earlier = (stamp: string, time: Date): string =>
  Date.parse(stamp) <= time.getTime() ? stamp : time.toISOString();

/** A remembered time, or `instead` if it was written by a clock that has since been put back. */
export const corrected = (stamp: string, { time, rewoundTo }: Moment, instead = rewoundTo): string =>
  rewoundTo && instead && Date.parse(stamp) > time.getTime() ? instead.toISOString() : stamp;

export const ageOf = (stamp: string, { asOf }: Moment): number =>
  Math.max(asOf.getTime() - Date.parse(stamp), 0);
