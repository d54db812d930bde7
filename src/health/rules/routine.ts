/** Whether the drive is looked after. */
import type { Rule } from './rule.js';

export const ROUTINE_RULES: Rule[] = [];
