/** What the drive says of itself. It seldom cries wolf, but misses most failures. */
import type { AttributeKey } from '../../logs/ata/attribute-meanings.js';
import { exceptionCode, type Exception } from '../../logs/scsi/exceptions.js';
import { trusted, type Report } from '../../report/report.js';
import type { Attribute } from '../../sections/attributes.js';
import type { Evidence } from '../finding.js';
import { REPLACE, sectionRule, type Draft } from './rule.js';

/** The verdict comes from a command of its own, and so holds even if the attribute table is damaged. */
function withVerdict({ sections }: Report) {
  const data = sections.smart?.data;
  return data && data.passed !== null ? data : null;
}

/** From the drive's own answer down to what stands in for it. */
const BASES: unknown[] = ['smart-status', 'informational-exceptions', 'sct-status', 'thresholds'];

const codeOf = ({ asc, ascq }: Exception) => exceptionCode(asc, ascq);

export const selfAssessment = sectionRule(
  { rule: 'self-assessment', subject: 'drive', advice: REPLACE, section: 'smart', dataOf: withVerdict },
  ({ passed, basis, exception }, { previous }) => {
    // The page holds one code, so a warning says nothing of a failure that was predicted.
    if (passed && exception?.kind === 'warning') return previous;
    // A stand-in does not overrule what the drive itself said.
    const overruling = previous.filter(
      ({ evidence }) => BASES.indexOf(evidence.basis) < BASES.indexOf(basis),
    );
    if (passed || overruling.length > 0) return overruling;
    return {
      severity: 'critical',
      message: `The drive says that it is failing${exception ? ` (${exception.meaning})` : ''}.`,
      evidence: { basis },
      faults: { [exception ? `self-assessment:${codeOf(exception)}` : 'self-assessment']: 1 },
    };
  },
);

/** Rules of their own speak of these, and a note that no action is needed would contradict them. */
const JUDGED_ELSEWHERE: AttributeKey[] = ['temperature', 'endToEnd', 'enduranceUsed', 'uncorrectable'];

function judgeAttribute({ id, key, name, value, worst, threshold, prefail, failing }: Attribute): Draft[] {
  const predicts = prefail && key !== 'temperature';
  if (!failing || (failing === 'now' && !predicts && JUDGED_ELSEWHERE.some((it) => it === key))) return [];
  const attribute = `Attribute ${id}${name ? ` (${name})` : ''}`;
  const evidence = { attribute: id, value, worst, threshold };
  if (failing === 'now' && predicts) {
    const message = `${attribute} is at ${String(value)}, and its failure threshold is ${String(threshold)}.`;
    const faults = { [`attribute-threshold:${id}`]: shortfallOf(evidence) };
    return [{ severity: 'critical', message, evidence, faults }];
  }
  const message =
    failing === 'now'
      ? `${attribute} has reached its threshold for old age.`
      : `${attribute} was at its threshold once, and is not now.`;
  return [{ severity: 'note', message, evidence, advice: 'No action is needed for this alone.' }];
}

/** 1 at the threshold. It goes by the worst value, so that one that wavers is not worse at every dip. */
export const shortfallOf = ({ value, worst, threshold }: Evidence): number =>
  Number(threshold) + 1 - Math.min(Number(value), Number(worst ?? value));

export const attributeThreshold = sectionRule(
  { rule: 'attribute-threshold', subject: 'drive', advice: REPLACE, section: 'smart' },
  ({ attributes }, { previous }) => {
    const isJudged = (id: unknown) =>
      attributes.some((it) => it.id === id && it.value !== null && it.threshold !== null);
    return [
      ...attributes.flatMap(judgeAttribute),
      ...previous.filter(({ evidence }) => !isJudged(evidence.attribute)),
    ];
  },
);

export const driveWarning = sectionRule(
  {
    rule: 'drive-warning',
    subject: 'drive',
    advice: 'See `hddlog report` for the cause.',
    section: 'smart',
    dataOf: (report) =>
      trusted(report, 'smart')?.predictionOff ? trusted(report, 'smart') : withVerdict(report),
  },
  ({ exception }, { previous }) => {
    // The page holds one code, and a predicted failure takes the place of a warning.
    if (exception?.kind !== 'warning') return exception?.kind === 'failure-predicted' ? previous : null;
    return {
      severity: 'warning',
      message: `The drive warns: ${exception.meaning}.`,
      evidence: { asc: exception.asc, ascq: exception.ascq },
      faults: { [`drive-warning:${codeOf(exception)}`]: 1 },
    };
  },
);
