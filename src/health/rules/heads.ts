/** The maker's own judgement of each head. */
import { capitalised } from '../../common/text.js';
import {
  describeHeads,
  healthOf,
  type ElementHealth,
  type PhysicalElement,
} from '../../logs/element-status.js';
import type { Finding, RuleId } from '../finding.js';
import { counterDraft, counterRule, sectionRule } from './rule.js';

type Head = Pick<PhysicalElement, 'id' | 'health' | 'healthCode'>;

const headRule = (rule: RuleId, severity: Finding['severity'], states: ElementHealth[], advice: string) =>
  sectionRule({ rule, subject: 'drive', advice, section: 'gpes' }, ({ elements }, { previous }) => {
    const heads = [...elements, ...previous.flatMap(headsIn).filter((head) => !isReported(head, elements))];
    return states.flatMap((health) => {
      const affected = heads.filter((head) => head.health === health);
      if (affected.length === 0) return [];
      const ids = affected.map(({ id }) => id);
      return {
        severity,
        message: `${capitalised(describeHeads(health, ids))}.`,
        evidence: { health, elements: ids, healthCodes: affected.map(({ healthCode }) => healthCode) },
        faults: severity === 'note' ? {} : Object.fromEntries(ids.map((id) => [`${rule}:${id}`, 1])),
      };
    });
  });

function headsIn({ evidence: { elements, healthCodes } }: Finding): Head[] {
  if (!Array.isArray(elements) || !Array.isArray(healthCodes)) return [];
  return healthCodes.map((healthCode, i) => ({
    id: elements[i] ?? 0,
    healthCode,
    health: healthOf(healthCode),
  }));
}

/** A head that a short list leaves out, or whose code says nothing, is as it was last seen. */
const isReported = (head: Head, elements: Head[]): boolean =>
  elements.some(
    ({ id, health }) =>
      id === head.id && (health === head.health || (health !== 'not-reported' && health !== 'reserved')),
  );

export const headFailed = headRule(
  'head-failed',
  'critical',
  ['over-limit', 'depopulation-failed', 'restoration-failed'],
  'Copy the data off, then replace the drive or have the head depopulated, which erases the drive.',
);

export const headAtLimit = headRule(
  'head-at-limit',
  'warning',
  ['at-limit'],
  'Make sure the data is backed up, and have a replacement ready.',
);

export const headChanging = headRule(
  'head-changing',
  'warning',
  ['depopulating', 'restoring'],
  'Keep the drive powered and out of service until it has finished.',
);

export const headUnknown = headRule(
  'head-unknown',
  'note',
  ['reserved'],
  "The standard does not define this code; ask the drive's maker.",
);

export const headDepopulated = counterRule(
  {
    rule: 'head-depopulated',
    subject: 'drive',
    family: 'depopulated',
    advice: 'The drive has less than its nominal capacity. Find out whether that was meant.',
  },
  (counters) => counters.map((counter) => counterDraft(counter.growth ? 'warning' : 'note', counter)),
);
