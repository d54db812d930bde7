/** Bad sectors, and the failed reads that reveal them. docs/rules.md gives the evidence for each level. */
import type { Identity } from '../../drive/identity.js';
import type { Counters } from '../counters.js';
import type { RuleId, Severity } from '../finding.js';
import { flashBlocks } from '../observations/flash.js';
import {
  counterDraft,
  counterRule,
  countersOf,
  REPLACE,
  STEADY,
  type Draft,
  type Facts,
  type NamedCounter,
} from './rule.js';

export const SECTOR_RULES: RuleId[] = ['reallocated', 'pending', 'uncorrectable', 'media-errors'];

const BACK_UP = 'Make sure the data is backed up.';
const SCRUB = 'Make sure the data is backed up, and scrub the array or run an extended self-test.';
const FEW =
  'Most drives with so few keep working, but they fail more often than those with none. Keep a backup.';

/** Why a count is critical, as the evidence names it and in the words that lead the advice. */
const REASONS = {
  rise: 'A rising count is a strong sign of failure.',
  count: 'So high a count is a strong sign of failure.',
  combination: 'Reallocated and unreadable sectors together are a strong sign of failure.',
};

type Reason = keyof typeof REASONS;

/** Critical if any of the reasons holds. Otherwise it has the given severity and advice. */
function sectorDraft(
  counter: NamedCounter,
  [severity, advice]: [Severity, string],
  reasons: Partial<Record<Reason, boolean>> = {},
): Draft {
  const reason = (Object.keys(REASONS) as Reason[]).find((it) => reasons[it]);
  if (!reason) return { ...counterDraft(severity, counter), advice };
  const draft = counterDraft('critical', counter);
  return {
    ...draft,
    evidence: { ...draft.evidence, criticalBy: reason },
    advice: `${REASONS[reason]} ${REPLACE}`,
  };
}

const riseOf = ({ growth }: NamedCounter): number => (growth ? growth.to - growth.from : 0);

/** Sectors that cannot be read now. The other uncorrectable counts are of reads that failed at some time. */
const isUnreadable = ({ name, value }: NamedCounter): boolean =>
  value > 0 && (name === 'pending' || name === 'uncorrectable:offline');

/** A count whose rule is ignored is no sign. One that was accepted still is. */
function hasCombination(facts: Facts): boolean {
  const { ignore, reallocatedWarning, reallocatedWithPendingCritical } = facts.settings;
  const counted = (rule: 'reallocated' | 'pending' | 'uncorrectable') =>
    ignore.includes(rule) ? [] : countersOf(rule, facts);
  return (
    counted('reallocated').some(
      ({ value }) => value > reallocatedWarning && value >= reallocatedWithPendingCritical,
    ) && [...counted('pending'), ...counted('uncorrectable')].some(isUnreadable)
  );
}

/** The counters tell while the drive cannot be read: an SSD's attribute 5 is counted as `retired`. */
export const isSataHardDrive = (identity: Identity | null, counters: Counters): boolean =>
  (identity?.protocol === 'ata' && identity.solidState === false) ||
  counters.reallocated?.attribute !== undefined;

export const reallocated = counterRule(
  { rule: 'reallocated', subject: 'drive', family: 'reallocated', advice: BACK_UP },
  (counters, facts) =>
    counters.map((counter) => {
      const { reallocatedWarning, reallocatedCritical, reallocatedRiseCritical } = facts.settings;
      const isWarning = counter.growth !== null || counter.value > reallocatedWarning;
      return sectorDraft(counter, isWarning ? ['warning', BACK_UP] : ['note', FEW], {
        rise: riseOf(counter) >= reallocatedRiseCritical,
        count: counter.value >= reallocatedCritical,
        combination: hasCombination(facts),
      });
    }),
);

/** Flash loses a block now and then by design, so only a burst counts, or the loss of half the spares. */
export const retired = counterRule(
  { rule: 'reallocated', subject: 'drive', family: 'retired', advice: BACK_UP },
  (counters, { settings: { reallocatedWarning } }) =>
    counters.map((counter) => {
      const burst = flashBlocks(counter, riseOf(counter)) > reallocatedWarning;
      const fewSpares =
        counter.steady === 'warning' && flashBlocks(counter, counter.value) > reallocatedWarning;
      return sectorDraft(counter, burst || fewSpares ? ['warning', BACK_UP] : ['note', STEADY]);
    }),
);

/** Any at all is a warning; more on top of some is critical. */
const unreadableDraft = (counter: NamedCounter, count: boolean, facts: Facts): Draft =>
  sectorDraft(counter, ['warning', SCRUB], {
    rise: counter.worseThan !== undefined,
    count,
    combination: isUnreadable(counter) && hasCombination(facts),
  });

export const pending = counterRule(
  { rule: 'pending', subject: 'drive', family: 'pending', advice: SCRUB },
  (counters, facts) =>
    counters.map((counter) =>
      unreadableDraft(counter, counter.value >= facts.settings.pendingCritical, facts),
    ),
);

export const uncorrectable = counterRule(
  { rule: 'uncorrectable', subject: 'drive', family: 'uncorrectable', advice: SCRUB },
  (counters, facts) =>
    counters.map((counter) => {
      if (counter.steady === 'note') return harmlessDraft(counter);
      // The level was measured on this attribute alone. The statistic and an SSD count other things too.
      const isMeasured =
        counter.attribute === 187 && isSataHardDrive(facts.report.identity, facts.drive.counters);
      const isMany = isMeasured && counter.value >= facts.settings.uncorrectableCritical;
      return unreadableDraft(counter, isMany, facts);
    }),
);

function harmlessDraft(counter: NamedCounter): Draft {
  const draft = sectorDraft(counter, counter.growth ? ['warning', BACK_UP] : ['note', STEADY]);
  return { ...draft, message: `${draft.message} The error log shows that none was of the medium.` };
}
