/** The parts that the state file and the news file have in common. */
import * as v from 'valibot';
import { timestamp } from '../common/versioned.js';
import { DRIVE_RULES, RUN_RULES, SEVERITIES, SUBJECTS } from '../health/finding.js';

export const text = () => v.nullable(v.string());

export const finding = () =>
  v.object({
    rule: v.picklist([...DRIVE_RULES, ...RUN_RULES]),
    severity: v.picklist(SEVERITIES),
    subject: v.picklist(SUBJECTS),
    message: v.string(),
    evidence: v.record(v.string(), v.union([text(), v.number(), v.boolean(), v.array(v.number())])),
    advice: v.string(),
  });

export const clock = () =>
  v.nullable(
    v.object({
      last: timestamp,
      leap: v.nullable(v.object({ from: timestamp, to: timestamp })),
      behindSince: v.nullable(timestamp),
    }),
  );
