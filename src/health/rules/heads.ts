/** The maker's own judgement of each head. */
import { capitalised } from '../../common/text.js';
import { describeHeads, HEAD_NUMBERING, type ElementHealth } from '../../logs/element-status.js';
import type { Finding, RuleId } from '../finding.js';
import { listHeads, type Head } from '../heads.js';
import { counterDraft, counterRule, findingsOf, sectionRule, type Draft, type Rule } from './rule.js';

function headDraft(severity: Finding['severity'], health: ElementHealth, heads: Head[]): Draft {
  const ids = heads.map(({ id }) => id);
  const inFarm = heads.flatMap(({ farmHead }) => farmHead ?? []);
  // FARM's numbers for only some would not show whose they are.
  const farmHeads = inFarm.length === heads.length ? inFarm : [];
  const sentence = `${capitalised(describeHeads(health, ids, farmHeads))}.`;
  return {
    severity,
    message: farmHeads.length > 0 ? sentence : `${sentence} ${HEAD_NUMBERING}`,
    evidence: {
      health,
      elements: ids,
      healthCodes: heads.map(({ healthCode }) => healthCode),
      ...(farmHeads.length > 0 && { farmHeads }),
    },
  };
}

/** On each source's last word on a head, which is known even while that source cannot be read. */
const headRule = (
  rule: RuleId,
  severity: Finding['severity'],
  states: ElementHealth[],
  advice: string,
): Rule => ({
  id: rule,
  judge({ drive }) {
    const heads = drive.heads ? listHeads(drive.heads) : [];
    const drafts = states.flatMap((health) => {
      const affected = heads.filter((head) => head.health === health);
      if (affected.length === 0) return [];
      const faults = Object.fromEntries(affected.map(({ id }) => [`${rule}:${id}`, 1]));
      return { ...headDraft(severity, health, affected), faults };
    });
    return findingsOf({ rule, subject: 'drive', advice }, drafts);
  },
});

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

/** Only `gpes` can have such a code. FARM's codes rest on one source, so there it says nothing. */
export const headUnknown = sectionRule(
  {
    rule: 'head-unknown',
    subject: 'drive',
    section: 'gpes',
    advice: "The standard does not define this code; ask the drive's maker.",
  },
  ({ elements }) => {
    const heads = elements
      .filter(({ health }) => health === 'reserved')
      .map((it) => ({ ...it, farmHead: null }));
    return heads.length > 0 ? { ...headDraft('note', 'reserved', heads), faults: {} } : null;
  },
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
