/** The one way to live with a fault: its level is stored, and its finding is a note until that level is passed. */
import { filterValues, mapValues } from '../common/records.js';
import { exceeds, hasWorsened, isAlert, topicOf } from './alerts.js';
import { withoutGrowth, type Counters } from './counters.js';
import type { Faults, Finding, RuleId } from './finding.js';
import type { Outcome } from './judge-drive.js';
import { RULES } from './rules/index.js';
import type { AlertState } from './state.js';

/** What a plain `accept` takes of a drive. */
export const USUAL_RULES: RuleId[] = [
  ...new Set(RULES.filter(({ onCounters }) => onCounters).map(({ id }) => id)),
  'selftest-failed',
  'head-at-limit',
  'attribute-threshold',
  'drive-warning',
  'ssd-wear',
];

/** The others are taken only when `--rule` names them, so that nobody accepts one in passing. */
export const ACCEPTABLE_RULES: RuleId[] = [
  ...USUAL_RULES,
  'self-assessment',
  'rebuild-assist',
  'controller',
  'array',
];

/** A rule, or one of its faults, as in `attribute-threshold:232`. */
export interface Choice {
  rule: RuleId;
  part?: string;
}

export const isAccepted = ({ faults = {} }: Finding, accepted: Faults): boolean =>
  Object.keys(faults).length > 0 && !exceeds(faults, accepted);

export function withAcceptance(finding: Finding, accepted: Faults): Finding {
  if (!isAccepted(finding, accepted)) return finding;
  return {
    ...finding,
    severity: 'note',
    message: `${finding.message} Accepted.`,
    evidence: { ...finding.evidence, acceptedByUser: true },
    advice: 'No action is needed unless it gets worse.',
  };
}

const faultsIn = (findings: Finding[]): Faults =>
  Object.fromEntries(findings.flatMap(({ faults = {} }) => Object.entries(faults)));

/** Acceptance follows a fault down, and ends when it goes. If the fault then returns, that is an alert. */
export function stillAccepted(accepted: Faults, findings: Finding[], counters: Counters): Faults {
  const present = faultsIn(findings);
  const lowered = mapValues(accepted, (level, id) => {
    const counter = counters[id];
    const now = counter ? Math.min(counter.baseline, counter.growth?.from ?? Infinity) : present[id];
    return Math.min(level, now ?? 0);
  });
  return filterValues(lowered, (level) => level > 0);
}

export interface Selection {
  /** Each with only the faults that were chosen. */
  taken: Finding[];
  /** Chosen, but left: no earlier check had shown them as they now are, so the user cannot have meant them. */
  unseen: Finding[];
}

export function select(
  { findings, changes, isNew }: Outcome & { isNew?: boolean },
  choices: Choice[],
): Selection {
  // Before its first check, `accept` sets a drive's first baseline.
  const unshown = isNew ? [] : changes.filter(({ kind }) => hasWorsened(kind));
  const isUnseen = (finding: Finding) =>
    isAlert(finding) && unshown.some(({ topic }) => topic === topicOf(finding));
  const chosen = findings
    .filter(({ evidence }) => !evidence.acceptedByUser)
    .map((finding) => ({ ...finding, faults: chosenFaults(finding, choices) }))
    .filter(({ faults }) => Object.keys(faults).length > 0);
  return { taken: chosen.filter((it) => !isUnseen(it)), unseen: chosen.filter(isUnseen) };
}

const chosenFaults = ({ rule, faults = {} }: Finding, choices: Choice[]): Faults =>
  filterValues(faults, (_, id) =>
    choices.some(
      (choice) =>
        choice.rule === rule &&
        (choice.part === undefined || id.toLowerCase().endsWith(`:${choice.part.toLowerCase()}`)),
    ),
  );

/** A count is accepted at its baseline, and its growth starts afresh from there. */
export function accept<Subject extends AlertState & { counters?: Counters }>(
  subject: Subject,
  findings: Finding[],
): Subject {
  const { counters } = subject;
  const faults = faultsIn(findings);
  return {
    ...subject,
    accepted: { ...subject.accepted, ...mapValues(faults, (level, id) => counters?.[id]?.baseline ?? level) },
    ...(counters && {
      counters: mapValues(counters, (it, name) => (name in faults ? withoutGrowth(it) : it)),
    }),
  };
}
