import { arrayMember } from './arrays.js';
import { farmHours, rebuildAssist } from './conditions.js';
import { controller } from './controller.js';
import { deviceFault, mediaErrors, streamErrors } from './error-logs.js';
import { endToEnd, helium, spinRetries } from './hardware.js';
import { headLoads } from './head-loads.js';
import { headAtLimit, headChanging, headDepopulated, headFailed, headUnknown } from './heads.js';
import { commandTimeouts, linkErrors, syncLosses } from './link.js';
import { pending, reallocated, retired, uncorrectable } from './media.js';
import { REACH_RULES } from './reach.js';
import { driveState, leftOut } from './readiness.js';
import type { Rule } from './rule.js';
import { attributeThreshold, driveWarning, selfAssessment } from './self-assessment.js';
import { selfTestFailed, selfTestOverdue } from './self-tests.js';
import { heatPeak, temperature } from './temperature.js';
import { ssdWear } from './wear.js';

/** The rules on a drive. Findings of equal severity keep this order. */
export const RULES: Rule[] = [
  ...REACH_RULES,
  selfAssessment,
  driveState,
  leftOut,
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
  deviceFault,
  endToEnd,
  helium,
  spinRetries,
  headLoads,
  ssdWear,
  streamErrors,
  controller,
  arrayMember,
  headDepopulated,
  headUnknown,
  rebuildAssist,
  temperature,
  linkErrors,
  syncLosses,
  commandTimeouts,
  farmHours,
  heatPeak,
  selfTestOverdue,
];
