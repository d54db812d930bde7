/** How often real drives with a drive's signs failed within a year. `npm run score` counts them. */
import { filterValues, mapValues } from '../common/records.js';
import { isAlert } from './alerts.js';
import type { Finding } from './finding.js';
import { judgeAlone, type Judged } from './judge-drive.js';
import OUTCOMES from './outcomes.json' with { type: 'json' };
import { isSataHardDrive, SECTOR_RULES } from './rules/media.js';
import { NO_CONFIG } from './settings.js';

/** What the default rules make of the sector counts at first sight. A `note` is a few reallocated sectors. */
export type Signs = 'none' | 'note' | 'warning' | 'critical';

export interface FailureRate {
  /** One drive in this many failed within a year, rounded as its interval allows. */
  oneIn: number;
  /** The 95 % interval of `oneIn`. */
  oneInLow: number;
  oneInHigh: number;
  drives: number;
  failed: number;
}

export interface Odds extends FailureRate {
  signs: Signs;
  /** How this drive is worse than they were, if it is: a count is rising, or is higher than any of theirs. */
  worseThanSample: 'rising' | 'higher' | null;
  /** Of the drives that had no signs. */
  baseline: FailureRate;
  /** Whose drives they were. */
  source: string;
}

/** With fewer, the interval spans more than a factor of three. */
const FEWEST_FAILURES = 10;
const SECTOR_COUNTERS = ['reallocated', 'pending', 'uncorrectable:reported', 'uncorrectable:offline'];

export const sectorCounts = ({ counters }: Judged): Record<string, number> =>
  mapValues(
    filterValues(counters, (_, name) => SECTOR_COUNTERS.includes(name)),
    ({ value }) => value,
  );

/** Null unless the counts are a SATA hard drive's, and are all that is wrong with it. */
export function signsOf(firstSight: Judged): Signs | null {
  const { identity, counters, findings } = firstSight;
  const isUnread = findings.some(({ rule }) => rule === 'unreadable');
  if (isUnread || !isSataHardDrive(identity, counters)) return null;
  const [worst] = findings.filter((it) => it.rule !== 'media-errors' && SECTOR_RULES.includes(it.rule));
  if (hasOtherFault(findings, worst !== undefined && isAlert(worst))) return null;
  if (worst?.severity === 'critical' || worst?.severity === 'warning') return worst.severity;
  // A count that the drive does not give is not zero.
  if (!counters.reallocated || !counters.pending) return null;
  return counters.reallocated.value > 0 ? 'note' : 'none';
}

/** The sample has no logs and no heads. A logged media error is the same fault as a count that alerts. */
const hasOtherFault = (findings: Finding[], countsAlert: boolean): boolean =>
  findings.some(
    (it) =>
      it.subject === 'drive' &&
      (isAlert(it) || it.evidence.acceptedByUser === true) &&
      !(countsAlert && SECTOR_RULES.includes(it.rule)),
  );

export function failureOdds(drive: Judged): Odds | null {
  // The sample was judged so. A setting or an acceptance changes no drive's chances.
  const firstSight = judgeAlone(drive, NO_CONFIG, new Date(drive.time ?? 0));
  const signs = signsOf(firstSight);
  if (signs === null || hasOtherFault(drive.findings, signs !== 'none')) return null;

  const { highest, ...group } = OUTCOMES.signs[signs];
  const [rate, baseline] = [failureRate(group), failureRate(OUTCOMES.signs.none)];
  if (!rate || !baseline) return null;
  const counts = sectorCounts(firstSight);
  const isHigher = Object.entries(highest).some(([name, most]) => (counts[name] ?? 0) > most);
  const worseThanSample = drive.findings.some(isRising) ? 'rising' : isHigher ? 'higher' : null;
  return { signs, ...rate, worseThanSample, baseline, source: OUTCOMES.source };
}

const isRising = ({ rule, evidence }: Finding): boolean =>
  SECTOR_RULES.includes(rule) && (typeof evidence.roseAt === 'string' || evidence.criticalBy === 'rise');

export function failureRate({ drives, failed }: Pick<FailureRate, 'drives' | 'failed'>): FailureRate | null {
  if (failed < FEWEST_FAILURES) return null;
  const [least, most] = wilsonInterval(failed, drives);
  // The last digit that is given is the first that the interval leaves in doubt.
  const step = 10 ** Math.max(Math.floor(Math.log10((1 / least - 1 / most) / 2)), 0);
  const oneIn = (share: number) => step * Math.round(1 / share / step);
  return { oneIn: oneIn(failed / drives), oneInLow: oneIn(most), oneInHigh: oneIn(least), drives, failed };
}

const Z_95 = 1.96;

/** The 95 % interval of a share. Unlike the usual one, it holds for small counts. */
export function wilsonInterval(count: number, total: number): [number, number] {
  const centre = count + Z_95 ** 2 / 2;
  const reach = Z_95 * Math.sqrt((count * (total - count)) / total + Z_95 ** 2 / 4);
  return [Math.max(centre - reach, 0) / (total + Z_95 ** 2), (centre + reach) / (total + Z_95 ** 2)];
}
