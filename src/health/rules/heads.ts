/** The maker's own judgement of each head. */
import { capitalised } from '../../common/text.js';
import { describeHeads, type ElementHealth } from '../../logs/element-status.js';
import type { Finding, RuleId } from '../finding.js';
import { counterDraft, counterRule, sectionRule } from './rule.js';

const headRule = (rule: RuleId, severity: Finding['severity'], states: ElementHealth[], advice: string) =>
  sectionRule({ rule, subject: 'drive', advice, section: 'gpes' }, ({ elements }) =>
    states.flatMap((health) => {
      const affected = elements.filter((element) => element.health === health);
      const evidence = {
        health,
        elements: affected.map(({ id }) => id),
        healthCodes: affected.map(({ healthCode }) => healthCode),
      };
      return affected.length > 0
        ? { severity, message: `${capitalised(describeHeads(health, evidence.elements))}.`, evidence }
        : [];
    }),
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
