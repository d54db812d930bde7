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

/** What a bad head or surface trips besides the counts. Their notes are of other things, such as old age. */
const MEDIA_ALERTS: RuleId[] = [
  'self-assessment',
  'attribute-threshold',
  'head-failed',
  'head-at-limit',
  'selftest-failed',
];

/** Null if the finding stands alone. Only those of one drive can share a cause. */
export function causeOf(finding: Finding): 'media' | 'link' | null {
  const { rule, subject } = finding;
  if (SECTOR_RULES.includes(rule) || (isAlert(finding) && MEDIA_ALERTS.includes(rule))) return 'media';
  return subject === 'link' ? 'link' : null;
}

/** In the order of the findings. The first of each cause leads it, and the worst gives its severity and advice. */
export function byCause(findings: Finding[]): Cause[] {
  return groupsOf(findings, (finding) => causeOf(finding) ?? finding).map((group) => {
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
