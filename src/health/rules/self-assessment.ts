/** What the drive says of itself. It seldom cries wolf, but misses most failures. */
import type { AttributeKey } from '../../logs/ata/attribute-meanings.js';
import { trusted, type Report } from '../../report/report.js';
import { REPLACE, sectionRule } from './rule.js';

/** The verdict comes from a command of its own, and so holds even if the attribute table is damaged. */
function withVerdict({ sections }: Report) {
  const data = sections.smart?.data;
  return data && data.passed !== null ? data : null;
}

export const selfAssessment = sectionRule(
  { rule: 'self-assessment', subject: 'drive', advice: REPLACE, section: 'smart', dataOf: withVerdict },
  ({ passed, basis, exception }) =>
    passed
      ? null
      : {
          severity: 'critical',
          message: `The drive says that it is failing${exception ? ` (${exception.meaning})` : ''}.`,
          evidence: { basis },
        },
);

/** Rules of their own speak of these, and a note that no action is needed would contradict them. */
const JUDGED_ELSEWHERE: AttributeKey[] = ['temperature', 'endToEnd', 'enduranceUsed', 'uncorrectable'];

export const attributeThreshold = sectionRule(
  { rule: 'attribute-threshold', subject: 'drive', advice: REPLACE, section: 'smart' },
  ({ attributes }) =>
    attributes.every(({ threshold }) => threshold === null)
      ? 'cannot tell'
      : attributes.flatMap(({ id, key, name, value, worst, threshold, prefail, failing }) => {
          const predicts = prefail && key !== 'temperature';
          if (!failing || (failing === 'now' && !predicts && JUDGED_ELSEWHERE.some((it) => it === key)))
            return [];
          const attribute = `Attribute ${id}${name ? ` (${name})` : ''}`;
          const evidence = { attribute: id, value, worst, threshold };
          if (failing === 'now' && predicts)
            return {
              severity: 'critical',
              message: `${attribute} is at ${String(value)}, and its failure threshold is ${String(threshold)}.`,
              evidence,
            };
          const message =
            failing === 'now'
              ? `${attribute} has reached its threshold for old age.`
              : `${attribute} was at its threshold once, and is not now.`;
          return { severity: 'note', message, evidence, advice: 'No action is needed for this alone.' };
        }),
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
  ({ exception }) =>
    exception?.kind === 'warning'
      ? {
          severity: 'warning',
          message: `The drive warns: ${exception.meaning}.`,
          evidence: { asc: exception.asc, ascq: exception.ascq },
        }
      : null,
);
