import { ARRAY_RULES } from './arrays.js';
import { farmHours, rebuildAssist } from './conditions.js';
import { CONTROLLER_RULES } from './controller.js';
import { endToEnd, helium, spinRetries } from './hardware.js';
import { headAtLimit, headChanging, headDepopulated, headFailed, headUnknown } from './heads.js';
import { commandTimeouts, linkErrors } from './link.js';
import { mediaErrors, pending, reallocated, retired, streamErrors, uncorrectable } from './media.js';
import { READINESS_RULES } from './readiness.js';
import { ROUTINE_RULES } from './routine.js';
import type { Rule } from './rule.js';
import { attributeThreshold, driveWarning, selfAssessment } from './self-assessment.js';
import { selfTestFailed } from './self-tests.js';
import { temperature } from './temperature.js';
import { ssdWear } from './wear.js';

/** The rules on what a drive reported. Findings of equal severity keep this order. */
export const RULES: Rule[] = [
  selfAssessment,
  ...READINESS_RULES,
  headFailed,
  headAtLimit,
  headChanging,
  selfTestFailed,
  attributeThreshold,
  driveWarning,
  pending,
  uncorrectable,
  reallocated,
  retired,
  mediaErrors,
  endToEnd,
  helium,
  spinRetries,
  ssdWear,
  streamErrors,
  ...CONTROLLER_RULES,
  ...ARRAY_RULES,
  headDepopulated,
  headUnknown,
  rebuildAssist,
  temperature,
  linkErrors,
  commandTimeouts,
  farmHours,
  ...ROUTINE_RULES,
];
