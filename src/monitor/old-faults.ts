/** The `faults` of findings that were stored without them, by state 1 and 2 and by news 1. */
import { familyOf, type Counters } from '../health/counters.js';
import type { Faults, Finding } from '../health/finding.js';
import { memberFaults } from '../health/rules/arrays.js';
import { stateFaults } from '../health/rules/controller.js';
import { shortfallOf } from '../health/rules/self-assessment.js';
import { idOfTest, STUCK_HOURS } from '../health/rules/self-tests.js';
import { exceptionCode } from '../logs/scsi/exceptions.js';

/** The entries in a SAS drive's self-test log. */
const SAS_SELF_TESTS = 20;

/** One name stood for all the tests that failed after a SAS drive's hours had stuck, and these are now counted. */
export const levelOfOld = (fault: string): number =>
  fault.split(':')[2] === String(STUCK_HOURS) ? SAS_SELF_TESTS : 1;

export function faultsInEvidence({ rule, severity, evidence, message }: Finding): Faults {
  if (severity === 'note') return {};
  const parts = [evidence.elements ?? evidence.disabled ?? []].flat();
  if (parts.length > 0) return Object.fromEntries(parts.map((part) => [`${rule}:${String(part)}`, 1]));
  switch (rule) {
    case 'selftest-failed':
      return { [idOfTest(evidence)]: levelOfOld(idOfTest(evidence)) };
    case 'attribute-threshold':
      return { [`${rule}:${String(evidence.attribute)}`]: shortfallOf(evidence) };
    case 'self-assessment':
      return { [[rule, ...(/\w\wh\/\w\wh/.exec(message) ?? [])].join(':')]: 1 };
    case 'drive-warning':
      return { [`${rule}:${exceptionCode(Number(evidence.asc), Number(evidence.ascq))}`]: 1 };
    case 'drive-state':
      return { [`${rule}:${String(evidence.code)}`]: 1 };
    case 'array':
      return memberFaults(evidence);
    case 'controller':
      return {
        ...stateFaults(String(evidence.state)),
        ...(evidence.predictiveFailures ? { 'controller:predicted': 1 } : {}),
        ...(evidence.lostDrives ? { 'controller:lost': Number(evidence.lostDrives) } : {}),
      };
    case 'ssd-wear':
    case 'rebuild-assist':
      return { [rule]: 1 };
    default:
      return {};
  }
}

const FAMILIES: Record<string, string> = {
  'link-errors': 'link',
  'command-timeouts': 'timeouts',
  'media-errors': 'media',
};

/** A count's topic ends in its label, but for those that make one finding of a whole family. */
export function counterFaults(topic: string, counters: Counters): Faults {
  const behind = Object.entries(counters).filter(([name, { label, growth, steady }]) =>
    FAMILIES[topic] === familyOf(name) ? (growth ?? steady === 'warning') : topic.endsWith(`:${label}`),
  );
  return Object.fromEntries(
    behind.map(([name, { value, growth }]) => [name, Math.max(value, growth?.to ?? 0)]),
  );
}
