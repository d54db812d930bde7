/** The words of an overview, the same in `status` and on the HTML page. */
import { firstSentence, grouped, plural } from '../common/text.js';
import type { Judged } from '../health/assess.js';
import type { Finding, RuleId, Severity, Verdict } from '../health/finding.js';
import type { ElementHealth } from '../logs/element-status.js';
import { toned, type Cell, type Tone } from './page.js';
import { VERDICTS, type Summarised, type Summary } from './summary.js';
import { celsius, count, ifKnown, joined } from './units.js';
import { HEALTH_TONES } from './views/gpes.js';

export const VERDICT_TONES: Record<Verdict | Severity, Tone> = {
  ok: 'good',
  warning: 'warn',
  critical: 'bad',
  unknown: 'warn',
  note: 'quiet',
};

export const wordingOf = ({ subject, message }: Finding): string =>
  `${subject === 'link' ? 'Link: ' : ''}${message}`;

export const mainFinding = ({ findings: [worst] }: Judged): string | null =>
  ifKnown(worst, (it) => firstSentence(wordingOf(it)));

/** The tone of the worst finding of these rules. */
export function toneFrom({ findings }: Judged, ...rules: RuleId[]): Tone {
  const worst = findings.find(({ rule, severity }) => rules.includes(rule) && severity !== 'note');
  return worst ? VERDICT_TONES[worst.severity] : 'plain';
}

export const absenceOf = ({ status, gone, findings }: Judged): string | null =>
  status === 'asleep' ? status : gone && findings.some(({ rule }) => rule === 'missing') ? 'gone' : null;

export function figuresOf(drive: Summarised): Record<'age' | 'temperature' | 'badSectors' | 'heads', Cell> {
  const { powerOnHours, temperature, badSectors, heads } = drive.summary;
  const marked = (text: string | null, ...rules: RuleId[]) =>
    text === null ? null : toned(toneFrom(drive, ...rules), text);
  return {
    age: ifKnown(powerOnHours, shortAge),
    temperature: marked(celsius(temperature) ?? absenceOf(drive), 'temperature'),
    badSectors: marked(count(badSectors), 'reallocated', 'pending'),
    heads: headsCell(heads),
  };
}

function shortAge(hours: number): string {
  if (hours < 100) return `${hours} h`;
  return hours < 8766 ? `${Math.round(hours / 24)} d` : `${(hours / 8766).toFixed(1)} y`;
}

const HEAD_WORDS: Record<ElementHealth, string | null> = {
  'over-limit': 'bad',
  'depopulation-failed': 'bad',
  'restoration-failed': 'bad',
  'at-limit': 'weak',
  depopulating: 'busy',
  restoring: 'busy',
  depopulated: 'off',
  reserved: 'odd',
  ok: 'ok',
  'not-reported': null,
};

/** The heads in the worst state: `1 bad`, or `20 ok`. */
function headsCell(heads: Summary['heads']): Cell {
  const worst = (Object.keys(HEAD_WORDS) as ElementHealth[]).find((state) =>
    heads.some(({ health }) => health === state),
  );
  const word = worst && HEAD_WORDS[worst];
  if (!word) return null;
  const alike = heads.filter(({ health }) => HEAD_WORDS[health] === word);
  const total = alike.reduce((sum, it) => sum + it.count, 0);
  return toned(worst === 'ok' ? 'plain' : HEALTH_TONES[worst], `${total} ${word}`);
}

/** Each verdict that some drive has, with how many have it. */
export const tallyOf = (drives: Judged[]): [Verdict, number][] =>
  VERDICTS.map((verdict): [Verdict, number] => [
    verdict,
    drives.filter((drive) => drive.verdict === verdict).length,
  ]).filter(([, number]) => number > 0);

/** `60 drives: 1 critical, 2 warning, 57 OK; 3 asleep.` */
export function totalOf(drives: Judged[], notCovered = 0): string {
  const some = (number: number, what: string) => number > 0 && `${grouped(number)} ${what}`;
  const simulated = drives.filter((drive) => drive.simulated).length;
  const verdicts = tallyOf(drives).map(([verdict, number]) =>
    some(number, verdict === 'ok' ? 'OK' : verdict),
  );
  const besides = joined([
    some(drives.filter(({ status }) => status === 'asleep').length, 'asleep'),
    simulated < drives.length && some(simulated, 'simulated'),
    some(notCovered, 'not covered'),
  ]);
  const all = plural(drives.length, simulated === drives.length ? 'simulated drive' : 'drive');
  return `${all}: ${joined([joined(verdicts), besides], '; ') ?? ''}.`;
}
