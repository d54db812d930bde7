/** A RAID controller's own word on a drive. */
import type { Rule } from './rule.js';

export const CONTROLLER_RULES: Rule[] = [];
