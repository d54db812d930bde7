/** Whether the drive is fit to be read and written, and what hddlog would not ask it. */
import { describeCondition } from '../../drive/condition.js';
import type { Condition } from '../../drive/readiness.js';
import type { Report } from '../../report/report.js';
import { isAlert } from '../alerts.js';
import type { Finding } from '../finding.js';
import { REPLACE, type Rule } from './rule.js';

const ABOUT_STATE = { rule: 'drive-state', subject: 'drive' } as const;

function adviceOn({ passing, meaning }: Condition): string {
  if (passing) return 'Keep its power on until it has finished.';
  return /format|sanitize/.test(meaning)
    ? 'If it was cut off in a format or a sanitize, run that again. Otherwise replace the drive.'
    : REPLACE;
}

function conditionFindings({ condition: first, logErrors = {} }: Report): Finding[] {
  const own = first && !first.log ? [first] : [];
  // A drive that has failed as a whole fails its logs for the same reason.
  const ofLogs = own.some(({ passing }) => !passing) ? [] : Object.values(logErrors);
  const conditions = [...own, ...ofLogs].filter((it) => it !== null);
  return conditions.map((condition) => ({
    ...ABOUT_STATE,
    severity: condition.passing ? 'note' : 'critical',
    message: describeCondition(condition),
    evidence: { code: condition.code, ...(condition.log && { log: condition.log }) },
    faults: condition.passing ? {} : { [`drive-state:${condition.log ?? condition.code}`]: 1 },
    advice: adviceOn(condition),
  }));
}

function predictionFindings({ sections }: Report): Finding[] {
  if (!sections.smart?.data?.predictionOff) return [];
  return [
    {
      ...ABOUT_STATE,
      severity: 'note',
      message: 'The drive gives no verdict on itself, since its failure prediction is turned off.',
      evidence: { predictionOff: true },
      advice: '`smartctl -s on` turns it on. Its error counts are judged all the same.',
    },
  ];
}

export const driveState: Rule = {
  id: ABOUT_STATE.rule,
  judge({ report, seen, previous }) {
    const { condition, readinessUnknown, logErrors = {}, status, sections } = report;
    if (!seen.contact || !(condition ?? (status === 'ok' && sections.smart))) return previous;
    const shown = conditionFindings(report);
    // Only a drive that says it is ready has recovered, and only one that gives the log that it could not read.
    const stands = ({ evidence: { log } }: Finding) =>
      typeof log === 'string'
        ? !shown.some(({ evidence }) => evidence.log === log) && logErrors[log] !== null
        : (condition?.passing ?? readinessUnknown);
    const standing = previous.filter((it) => isAlert(it) && stands(it));
    return [...standing, ...shown, ...predictionFindings(report)];
  },
};

const ADVICE = {
  hazard: 'No action is needed: the drive is judged on the rest.',
  hung: 'The drive is judged on the rest. If it is on USB, try it on a SATA port.',
  locked: 'Unlock the drive to have it read in full.',
};

export const leftOut: Rule = {
  id: 'left-out',
  judge: ({ report }) =>
    report.leftOut.map(({ what, reason, message }) => ({
      rule: 'left-out',
      severity: 'note',
      subject: 'monitoring',
      message,
      evidence: { what, reason },
      advice: ADVICE[reason],
    })),
};
