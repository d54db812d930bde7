/** Bad sectors, and the failed reads and tests that reveal them. docs/rules.md gives the evidence for each level. */
import { duration, grouped } from '../../common/text.js';
import { isUnaccepted, isWorsening, type Counter } from '../counters.js';
import type { Severity } from '../finding.js';
import { counterDraft, counterRule, REPLACE, sectionRule, STEADY, type Draft } from './rule.js';

const WATCH = 'Make sure the data is backed up. `hddlog accept` silences this count until it rises.';

const sectorDraft = (severity: Severity, counter: Counter) => ({
  ...counterDraft(severity, counter),
  advice: { critical: REPLACE, warning: WATCH, unknown: WATCH, note: STEADY }[severity],
});

export const reallocated = counterRule(
  { rule: 'reallocated', subject: 'drive', family: 'reallocated', advice: WATCH },
  (counters, settings) =>
    counters.map((counter) => {
      const news = counter.growth !== null || isUnaccepted(counter);
      if (news && counter.value >= settings.reallocatedCritical) return sectorDraft('critical', counter);
      return sectorDraft(
        counter.growth || (news && counter.value > settings.reallocatedWarning) ? 'warning' : 'note',
        counter,
      );
    }),
);

/** Any at all is a warning; more on top of some is critical. */
const judgeUnreadable = (counters: Counter[]) =>
  counters.map((counter) => {
    if (isWorsening(counter)) return sectorDraft('critical', counter);
    return sectorDraft(counter.growth || isUnaccepted(counter) ? 'warning' : 'note', counter);
  });

export const pending = counterRule(
  { rule: 'pending', subject: 'drive', family: 'pending', advice: WATCH },
  judgeUnreadable,
);

export const uncorrectable = counterRule(
  { rule: 'uncorrectable', subject: 'drive', family: 'uncorrectable', advice: WATCH },
  judgeUnreadable,
);

export const mediaErrors = counterRule(
  {
    rule: 'media-errors',
    subject: 'drive',
    family: 'media',
    advice: '`hddlog errors` shows each with its age. A scrub or an extended self-test finds any others.',
  },
  (counters) =>
    counters.map((counter) => ({
      severity: counter.growth ? 'warning' : 'note',
      message: `The error log has ${counter.growth ? 'a new' : 'an old'} media error: ${counter.label}.`,
      evidence: { error: counter.label, errorNumber: counter.value },
    })),
);

export const streamErrors = counterRule(
  {
    rule: 'stream-errors',
    subject: 'drive',
    family: 'stream',
    advice: '`hddlog stream-errors --history` shows them. Recordings may have gaps there.',
  },
  (counters) => counters.flatMap((counter) => (counter.growth ? counterDraft('warning', counter) : [])),
);

export const selfTestFailed = sectionRule(
  {
    rule: 'selftest-failed',
    subject: 'drive',
    section: 'selftests',
    advice: `${REPLACE} Only an extended self-test that passes clears this.`,
  },
  ({ entries, last }): Draft | null | 'cannot tell' => {
    if (entries.length === 0 && last?.result === 'failed') {
      return {
        severity: 'critical',
        message: `The last self-test failed: ${last.description}.`,
        evidence: { description: last.description },
      };
    }
    const decisive = entries.find(
      ({ result, type }) => result === 'failed' || (result === 'passed' && type === 'extended'),
    );
    // A failure that newer short tests have pushed out of the log has not been cleared.
    if (!decisive) return 'cannot tell';
    if (decisive.result === 'passed') return null;
    const { type, description, lba, powerOnHours, ageHours } = decisive;
    const when =
      ageHours === null ? `at ${grouped(powerOnHours)} hours` : `${duration(ageHours)} of running time ago`;
    return {
      severity: 'critical',
      message: `The ${type} self-test failed ${when}: ${description}${lba === null ? '' : ` at LBA ${lba}`}.`,
      evidence: { type, description, lba, powerOnHours, ageHours },
    };
  },
);
