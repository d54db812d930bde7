/** How a finding of one run is known again in the next, although its words and figures change. */
import { SEVERITIES, type Finding, type Severity } from './finding.js';

export const isAlert = ({ severity }: Finding): boolean => severity !== 'note';

export const isWorse = (severity: Severity, than: Severity): boolean =>
  SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(than);

/** What a finding is about, among those of one drive. */
export function topicOf({ rule, subject, evidence }: Finding): string {
  // The link's counters make one finding, whichever of them leads it.
  const part = subject === 'link' ? null : (evidence.counter ?? evidence.attribute ?? evidence.health);
  return part === undefined || part === null ? rule : `${rule}:${String(part)}`;
}

/** The separate faults that a finding stands for: each head, or the one test that failed. */
export function instancesOf({ rule, evidence }: Finding): string[] {
  if (rule === 'selftest-failed')
    return [[rule, evidence.type, evidence.powerOnHours, evidence.lba].join(':')];
  const parts = evidence.elements ?? evidence.disabled;
  return Array.isArray(parts) ? parts.map((part) => `${rule}:${part}`) : [];
}

/** The count behind a finding, if it has one that can only be worse for being higher. */
export function extentOf({ evidence }: Finding): number | null {
  const count = 'counter' in evidence ? evidence.value : evidence.errorNumber;
  return typeof count === 'number' ? count : null;
}
