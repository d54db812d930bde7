/** One bad sector trips four rules. People are shown one finding for it; JSON and the metrics keep each rule's. */
import { groupsOf } from '../common/records.js';
import { isAlert } from '../health/alerts.js';
import { worstFirst, type Finding, type RuleId } from '../health/finding.js';
import { SECTOR_RULES } from '../health/rules/media.js';

/** Findings with one cause, as they are shown. */
export interface Cause extends Pick<Finding, 'severity' | 'advice'> {
  main: Finding;
  /** The others, as its evidence. */
  related: Finding[];
}

/** What a bad head or surface trips besides the counts. Their notes are of other things. */
const MEDIA_ALERTS: RuleId[] = ['head-failed', 'head-at-limit', 'selftest-failed'];

/** The attributes whose fall to the threshold another rule speaks of too. */
const ATTRIBUTE_CAUSES: [ids: number[], cause: string][] = [
  [[1, 5, 18, 187, 196, 197, 198], 'media'],
  [[10], 'spin-retries'],
  [[22, 23, 24], 'helium'],
  [[184], 'end-to-end'],
];

/** What a finding has in common with others of its drive. It is the finding itself if that stands alone. */
export function causeOf(finding: Finding, findings: Finding[]): string | Finding {
  const { rule, subject, evidence } = finding;
  if (SECTOR_RULES.includes(rule)) return 'media';
  if (subject === 'link') return subject;
  if (!isAlert(finding)) return finding;
  if (MEDIA_ALERTS.includes(rule)) return 'media';
  if (rule === 'attribute-threshold')
    return ATTRIBUTE_CAUSES.find(([ids]) => ids.includes(Number(evidence.attribute)))?.[1] ?? finding;
  if (rule === 'self-assessment') {
    // A SATA drive says that it is failing because an attribute has tripped.
    const tripped = findings.find((it) => it.rule === 'attribute-threshold' && isAlert(it));
    return tripped ? causeOf(tripped, findings) : 'media';
  }
  return rule === 'drive-state' || ATTRIBUTE_CAUSES.some(([, cause]) => cause === rule) ? rule : finding;
}

/** In the order of the findings. The first of each cause leads it, and the worst gives its severity and advice. */
export function byCause(findings: Finding[]): Cause[] {
  return groupsOf(findings, (finding) => causeOf(finding, findings)).map((group) => {
    const [main, ...related] = group;
    const { severity, advice } = worstFirst(group)[0] ?? main;
    return { main, related, severity, advice };
  });
}

/** A note has no advice, and advice that several causes in a row share is given once, after the last. */
export function endsAdvice(causes: Cause[], index: number): boolean {
  const [cause, next] = causes.slice(index);
  return cause?.severity !== 'note' && (next?.advice !== cause?.advice || next?.severity === 'note');
}
