/** The one clock of the state, the news and the history. It keeps a wrong system clock from ending an alert. */
import { DAY_MS } from '../common/time.js';

/** What the system clock said at earlier checks. */
export interface Clock {
  last: string;
  /** Its latest move of over a day, which may yet turn out to have been wrong. */
  leap: { from: string; to: string } | null;
  /** When it first read earlier than `last`, by its own count. */
  behindSince: string | null;
  /** It was once put back from the future. Whatever is still dated in the future happened after this. */
  rewoundTo: string | null;
}

export interface CheckTime {
  /** The time to store. It stands still while the system clock is behind. */
  now: string;
  /** The time by which ages are judged. */
  asOf: string;
  clock: Clock;
}

/** Simultaneous runs, and NTP, put times out of order by less than this. */
const SLACK_MS = 5 * 60_000;
/** How long a doubtful clock must hold before it is believed. */
const TRIAL_MS = DAY_MS;
/** Longer than anybody means to leave between two checks. */
const DOUBTFUL_LEAP_MS = 100 * DAY_MS;

export function readClock(system: Date, before: Clock | null): CheckTime {
  const [at, now] = [system.getTime(), system.toISOString()];
  const believed = (change: Partial<Clock>): CheckTime => {
    const clock = { leap: null, rewoundTo: null, ...before, last: now, behindSince: null, ...change };
    const { leap, last } = clock;
    return { now: last, asOf: leap && isOnTrial(leap, at) ? leap.from : last, clock };
  };
  if (!before) return believed({});

  const { last, leap } = before;
  const step = at - Date.parse(last);
  if (step > DAY_MS) return believed({ leap: { from: last, to: now } });
  if (step >= -SLACK_MS) return believed({ last: step < 0 ? last : now });
  if (leap && Date.parse(leap.from) - SLACK_MS <= at && at < Date.parse(leap.to))
    return believed({ leap: null, rewoundTo: earlier(leap.from, now) });

  // Either this reading is wrong or the earlier ones were, and only time will tell.
  const behindSince = earlier(before.behindSince ?? last, now);
  if (at - Date.parse(behindSince) > TRIAL_MS) return believed({ leap: null, rewoundTo: behindSince });
  return { now: last, asOf: last, clock: { ...before, behindSince } };
}

const isOnTrial = ({ from, to }: { from: string; to: string }, at: number): boolean =>
  Date.parse(to) - Date.parse(from) > DOUBTFUL_LEAP_MS && at - Date.parse(to) < TRIAL_MS;

const earlier = (a: string, b: string): string => (Date.parse(a) <= Date.parse(b) ? a : b);

// A stored time that lies in the future was written by a clock that has since been put back. It is replaced by
// whichever bound keeps alerts standing and reminders coming.

/** For a time from which an alert runs out. */
export const atLatest = (stored: string, { now }: CheckTime): string => earlier(stored, now);

/** For a time from which an alert or a reminder falls due. */
export const atEarliest = (stored: string, { now, clock }: CheckTime): string =>
  earlier(stored, now) === stored ? stored : earlier(clock.rewoundTo ?? now, now);

export const ageOf = (stored: string, { asOf }: CheckTime): number =>
  Math.max(Date.parse(asOf) - Date.parse(stored), 0);

export const shifted = (time: string, milliseconds: number): string =>
  new Date(Date.parse(time) + milliseconds).toISOString();
