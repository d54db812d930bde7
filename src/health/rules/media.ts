/** Bad sectors, and the failed reads that reveal them. docs/rules.md gives the evidence for each level. */
import { isUnaccepted, isWorsening, type Counter } from '../counters.js';
import type { Severity } from '../finding.js';
import { counterDraft, counterRule, REPLACE, STEADY } from './rule.js';

export const WATCH = 'Make sure the data is backed up.';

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

/** Flash loses a block now and then by design, so only a burst counts, or the loss of half the spares. */
export const retired = counterRule(
  { rule: 'reallocated', subject: 'drive', family: 'retired', advice: WATCH },
  (counters, { reallocatedWarning }) =>
    counters.map((counter) => {
      const { value, growth, steady } = counter;
      const burst = growth !== null && growth.to - growth.from > reallocatedWarning;
      const fewSpares = steady === 'warning' && value > reallocatedWarning && isUnaccepted(counter);
      return sectorDraft(burst || fewSpares ? 'warning' : 'note', counter);
    }),
);

/** Any at all is a warning; more on top of some is critical. */
function unreadableSeverity(counter: Counter): Severity {
  if (counter.steady === 'note') return counter.growth ? 'warning' : 'note';
  if (isWorsening(counter)) return 'critical';
  return counter.growth || isUnaccepted(counter) ? 'warning' : 'note';
}

export const pending = counterRule(
  { rule: 'pending', subject: 'drive', family: 'pending', advice: WATCH },
  (counters, { pendingCritical }) =>
    counters.map((counter) => {
      const severity = unreadableSeverity(counter);
      return sectorDraft(
        severity === 'warning' && counter.value >= pendingCritical ? 'critical' : severity,
        counter,
      );
    }),
);

export const uncorrectable = counterRule(
  { rule: 'uncorrectable', subject: 'drive', family: 'uncorrectable', advice: WATCH },
  (counters) =>
    counters.map((counter) => {
      const draft = sectorDraft(unreadableSeverity(counter), counter);
      return counter.steady === 'note'
        ? { ...draft, message: `${draft.message} The error log shows that none was of the medium.` }
        : draft;
    }),
);

export const mediaErrors = counterRule(
  {
    rule: 'media-errors',
    subject: 'drive',
    family: 'media',
    advice: '`hddlog errors` shows each with its age. A scrub or an extended self-test finds any others.',
  },
  (counters) =>
    counters.map((counter) => {
      const { label, value, growth, steady } = counter;
      const standing = steady === 'warning' && isUnaccepted(counter);
      return {
        severity: growth || standing ? 'warning' : 'note',
        message: `The error log has ${growth ? 'a new' : steady === 'warning' ? 'a' : 'an old'} media error: ${label}.`,
        evidence: { error: label, errorNumber: value },
      };
    }),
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
