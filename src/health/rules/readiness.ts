/** Whether the drive is fit to be read and written, and what hddlog would not ask it. */
import type { Rule } from './rule.js';

export const READINESS_RULES: Rule[] = [];
