/** Bad sectors, and the failed reads that reveal them. docs/rules.md gives the evidence for each level. */
import type { Severity } from '../finding.js';
import { counterDraft, counterRule, REPLACE, STEADY, type NamedCounter } from './rule.js';

export const WATCH = 'Make sure the data is backed up.';

const sectorDraft = (severity: Severity, counter: NamedCounter) => ({
  ...counterDraft(severity, counter),
  advice: { critical: REPLACE, warning: WATCH, unknown: WATCH, note: STEADY }[severity],
});

export const reallocated = counterRule(
  { rule: 'reallocated', subject: 'drive', family: 'reallocated', advice: WATCH },
  (counters, settings) =>
    counters.map((counter) => {
      const { value, growth } = counter;
      if (value >= settings.reallocatedCritical) return sectorDraft('critical', counter);
      return sectorDraft(growth || value > settings.reallocatedWarning ? 'warning' : 'note', counter);
    }),
);

/** Flash loses a block now and then by design, so only a burst counts, or the loss of half the spares. */
export const retired = counterRule(
  { rule: 'reallocated', subject: 'drive', family: 'retired', advice: WATCH },
  (counters, { reallocatedWarning }) =>
    counters.map((counter) => {
      const { value, growth, steady } = counter;
      const burst = growth !== null && growth.to - growth.from > reallocatedWarning;
      const fewSpares = steady === 'warning' && value > reallocatedWarning;
      return sectorDraft(burst || fewSpares ? 'warning' : 'note', counter);
    }),
);

/** Any at all is a warning; more on top of some is critical. */
function unreadableSeverity(counter: NamedCounter): Severity {
  if (counter.steady === 'note') return counter.growth ? 'warning' : 'note';
  return counter.worseThan === undefined ? 'warning' : 'critical';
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
