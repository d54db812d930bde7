// How often each way of judging flags the drives that failed, and those that did not.
import { groupsOf } from '../../src/common/records.ts';
import { sectorCounts, signsOf } from '../../src/health/odds.ts';
import { isAtThreshold } from './drive-stats.js';
import { atFirstSight, replay } from './replay.js';

const YEAR_DAYS = 365;

const anyAboveZero =
  (...ids) =>
  ({ row }) =>
    row.attributes.some(({ id, raw }) => ids.includes(id) && raw > 0);

/** Each says whether it flags a day: `{ row, verdict }`. */
export const JUDGES = {
  'hddlog: warning or worse': ({ verdict }) => verdict === 'warning' || verdict === 'critical',
  'hddlog: critical': ({ verdict }) => verdict === 'critical',
  "The drive's thresholds": ({ row }) => isAtThreshold(row),
  "smartd's default": (day) => JUDGES["The drive's thresholds"](day) || anyAboveZero(197, 198)(day),
  "Backblaze's five": anyAboveZero(5, 187, 188, 197, 198),
};

export const failedInYear = ({ row }) => row.daysToFailure !== null && row.daysToFailure <= YEAR_DAYS;

export const firstSights = (rows) =>
  rows.map((row) => {
    const judged = atFirstSight(row);
    return { row, verdict: judged.verdict, signs: signsOf(judged), counts: sectorCounts(judged) };
  });

/** One array of days for each drive. One that survived a stretch, and failed in a later one, has two. */
export const lives = (rows) =>
  groupsOf(rows, ({ drive, daysToFailure }) => `${drive} ${daysToFailure === null}`).map((days) =>
    replay(days.toSorted((a, b) => a.time - b.time)),
  );

export const hasFailed = ([{ row }]) => row.daysToFailure !== null;

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Of the failed drives that were flagged: the days of warning, and how many were flagged from their first row. */
export function warningTimes(failedLives, flags) {
  const flagged = failedLives.filter((days) => days.some(flags));
  return {
    days: flagged.map((days) => days.find(flags).row.daysToFailure),
    fromStart: flagged.filter(([first]) => flags(first)).length,
  };
}

/** The table that src/health/odds.ts reads. */
export function outcomesBySigns(cohort) {
  const group = (signs) => {
    const drives = cohort.filter((it) => it.signs === signs);
    const highest = {};
    for (const { counts } of drives)
      for (const [name, count] of Object.entries(counts)) highest[name] = Math.max(count, highest[name] ?? 0);
    return [signs, { drives: drives.length, failed: drives.filter(failedInYear).length, highest }];
  };
  const year = new Date(cohort[0].row.time.getTime() + (YEAR_DAYS / 2) * 86_400_000).getUTCFullYear();
  return {
    source: `Backblaze's data centres in ${year}`,
    signs: Object.fromEntries(['none', 'note', 'warning', 'critical'].map(group)),
  };
}
