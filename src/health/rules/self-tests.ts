/** Self-tests that failed. */
import { grouped } from '../../common/text.js';
import type { SelfTestEntry } from '../../sections/selftests.js';
import type { Counters } from '../counters.js';
import { ago } from '../logged-errors.js';
import { REPLACE, sectionRule, type Draft } from './rule.js';

const YEAR_HOURS = 8766;
const READ_FAILURE = 7;
const RETEST = 'Make sure the data is backed up, and run an extended self-test: one that passes clears this.';

/** Some SSDs leave stray bytes in the log, which read as tests of no known kind that never began, or ended at FFFFh. */
const isFailure = ({ result, type, remainingPercent, lba }: SelfTestEntry): boolean =>
  result === 'failed' && !(type === 'other' && ((remainingPercent ?? 0) >= 100 || lba === 0xffff));

const hasBadSectors = (counters: Counters): boolean =>
  Object.entries(counters).some(([name, { value, growth, steady }]) =>
    /^(pending|uncorrectable)/.test(name)
      ? value > 0 && steady !== 'note'
      : /^(reallocated|media)$/.test(name) && growth,
  );

/** A maker's own test may fail on a sound drive, and a drive that has run clean for a year since is not dying of it. */
const isDoubtful = ({ type, resultCode, ageHours }: SelfTestEntry, counters: Counters): boolean =>
  (type === 'other' && resultCode !== READ_FAILURE) ||
  ((ageHours ?? 0) >= YEAR_HOURS && !hasBadSectors(counters));

export const selfTestFailed = sectionRule(
  {
    rule: 'selftest-failed',
    subject: 'drive',
    section: 'selftests',
    advice: `${REPLACE} Only an extended self-test that passes clears this.`,
  },
  ({ entries, last }, _settings, { counters }): Draft | null | 'cannot tell' => {
    if (entries.length === 0 && last?.result === 'failed') {
      return {
        severity: 'critical',
        message: `The last self-test failed: ${last.description}.`,
        evidence: { description: last.description },
      };
    }
    const cleared = entries.findIndex(({ result, type }) => result === 'passed' && type === 'extended');
    const failures = entries.slice(0, cleared < 0 ? undefined : cleared).filter(isFailure);
    const grave = failures.find((failure) => !isDoubtful(failure, counters));
    const failure = grave ?? failures[0];
    // A failure that newer short tests have pushed out of the log has not been cleared.
    if (!failure) return cleared < 0 ? 'cannot tell' : null;
    const { type, description, lba, powerOnHours, ageHours } = failure;
    const test = type === 'other' ? "A self-test of the maker's own" : `The ${type} self-test`;
    const when = ageHours === null ? `at ${grouped(powerOnHours)} hours` : ago(ageHours);
    return {
      ...(grave ? { severity: 'critical' } : { severity: 'warning', advice: RETEST }),
      message: `${test} failed ${when}: ${description}${lba ? ` at LBA ${lba}` : ''}.`,
      evidence: { type, description, lba, powerOnHours, ageHours },
    };
  },
);
