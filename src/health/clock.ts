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
  /** How far it has gone back and been believed, in case it is put forward again. */
  setBackMs: number;
}

export interface CheckTime {
  /** The time to store. It stands still while the system clock is behind. */
  now: string;
  /** The time by which ages are judged. */
  asOf: string;
  /** How far the clock is now believed to have been moved, so that stored times must move with it. */
  shiftMs: number;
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
  const believed = (change: Partial<Clock>, shiftMs = 0): CheckTime => {
    const clock = {
      leap: null,
      rewoundTo: null,
      setBackMs: 0,
      ...before,
      last: now,
      behindSince: null,
      ...change,
    };
    const { leap, last } = clock;
    return { now: last, asOf: leap && isOnTrial(leap, at) ? leap.from : last, shiftMs, clock };
  };
  if (!before) return believed({});

  const { last, leap, setBackMs } = before;
  const step = at - Date.parse(last);
  if (setBackMs > 0 && step >= setBackMs)
    return believed({ leap: null, rewoundTo: null, setBackMs: 0 }, setBackMs);
  if (step > DAY_MS) return believed({ leap: { from: last, to: now } });
  if (step >= -SLACK_MS) return believed({ last: step < 0 ? last : now });
  if (leap && Date.parse(leap.from) - SLACK_MS <= at && at < Date.parse(leap.to))
    return believed({ leap: null, rewoundTo: earlier(leap.from, now) });

  // Either this reading is wrong or the earlier ones were, and only time will tell.
  const behindSince = earlier(before.behindSince ?? last, now);
  const back = Date.parse(last) - Date.parse(behindSince);
  if (at - Date.parse(behindSince) > TRIAL_MS)
    return believed({ leap: null, rewoundTo: behindSince, setBackMs: setBackMs + back }, -back);
  return { now: last, asOf: last, shiftMs: 0, clock: { ...before, behindSince } };
}

const isOnTrial = ({ from, to }: { from: string; to: string }, at: number): boolean =>
  Date.parse(to) - Date.parse(from) > DOUBTFUL_LEAP_MS && at - Date.parse(to) < TRIAL_MS;

const earlier = (a: string, b: string): string => (Date.parse(a) <= Date.parse(b) ? a : b);

// When the clock moves, it is not known which stored times were right. Each gets whichever bound keeps alerts standing
// and reminders coming.

/** For a time from which an alert runs out. If the clock has gone back, one that is still in the past may be right. */
export function atLatest(stored: string, { now, shiftMs }: CheckTime): string {
  const isMoved = shiftMs > 0 || earlier(stored, now) !== stored;
  return earlier(isMoved ? shifted(stored, shiftMs) : stored, now);
}

/** For a time from which an alert or a reminder falls due. */
export function atEarliest(stored: string, { now, shiftMs, clock }: CheckTime): string {
  const then = shiftMs ? shifted(stored, shiftMs) : stored;
  return earlier(then, now) === then ? then : earlier(clock.rewoundTo ?? now, now);
}

export const ageOf = (stored: string, { asOf }: CheckTime): number =>
  Math.max(Date.parse(asOf) - Date.parse(stored), 0);

export const shifted = (time: string, milliseconds: number): string =>
  new Date(Date.parse(time) + milliseconds).toISOString();
