/** When the time runs out, whether that is the drive's doing. A short or spent `--timeout` is no sign of a hang. */
import type { Refused } from './command.js';

/** Longer than any drive takes to spin up, and shorter than the default timeout. */
const SPIN_UP_MS = 45_000;
/** A hang takes up at least this much of the whole time allowed... */
const SHARE_OF_TIMEOUT = 1 / 3;
/** ...and this many times as long as the drive's slowest answer. */
const TIMES_SLOWEST = 3;

export interface Wait {
  /** How long the last request has gone unanswered; 0 if none is outstanding. */
  silentMs: number;
  timeoutSeconds: number;
  slowestAnswerMs?: number;
  maySpinUp?: boolean;
}

export function giveUp({ silentMs, timeoutSeconds, slowestAnswerMs = 0, maySpinUp = false }: Wait): Refused {
  const patience = Math.max(1000 * timeoutSeconds * SHARE_OF_TIMEOUT, TIMES_SLOWEST * slowestAnswerMs);
  if (silentMs >= (maySpinUp ? SPIN_UP_MS : Math.min(patience, SPIN_UP_MS))) return timedOut(timeoutSeconds);
  return outOfTime(timeoutSeconds, maySpinUp ? 'the drive may have been spinning up' : undefined);
}

export const timedOut = (seconds: number): Refused => ({
  outcome: 'timeout',
  detail: `The drive did not answer within ${seconds} s. Check its cable and the system log; --timeout allows it longer.`,
});

export const outOfTime = (seconds: number, state = 'the drive was still being read'): Refused => ({
  outcome: 'late',
  detail: `The time ran out after ${seconds} s, while ${state}. Raise --timeout.`,
});
