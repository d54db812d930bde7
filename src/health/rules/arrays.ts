/** What the software above a drive says of it. */
import type { Rule } from './rule.js';

export const ARRAY_RULES: Rule[] = [];
