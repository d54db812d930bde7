import { verdictOf, type Finding } from '../../health/finding.js';
import type { Tone } from '../page.js';

const TONES = { critical: 'bad', warning: 'warn', unknown: 'plain', ok: 'plain' } as const;

/** How to mark what these findings point at. A note earns no mark. */
export const toneOf = (findings: Finding[]): Tone => TONES[verdictOf(findings)];

export const toneOfRule = (findings: Finding[], rule: Finding['rule']): Tone =>
  toneOf(findings.filter((finding) => finding.rule === rule));
