/** The words of an overview, the same in `status` and on the HTML page. */
import { firstSentence, grouped, plural } from '../common/text.js';
import type { Judged } from '../health/judge-drive.js';
import type { Finding, RuleId, Severity, Verdict } from '../health/finding.js';
import type { ElementHealth } from '../logs/element-status.js';
import { isLive } from '../report/report.js';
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

/** A drive goes by its place, or else by its source. Files go by the part of their paths that tells them apart. */
export function namesAmong(drives: Judged[]): (drive: Judged) => string {
  const parentOf = (path: string) => /^.*[/\\](?!$)/s.exec(path)?.[0] ?? '';
  let folder = drives.some(isLive) ? '' : parentOf(drives[0]?.source ?? '');
  for (const { source } of drives) while (!parentOf(source).startsWith(folder)) folder = parentOf(folder);
  return ({ location, source }) => location.name ?? source.slice(folder.length);
}

export const mainFinding = ({ findings: [worst] }: Judged): string | null =>
  ifKnown(worst, (it) => firstSentence(wordingOf(it)));

/** In the tone of the worst finding of these rules. */
function marked(text: string | null, { findings }: Judged, ...rules: RuleId[]): Cell {
  const worst = findings.find(({ rule, severity }) => rules.includes(rule) && severity !== 'note');
  return worst && text !== null ? toned(VERDICT_TONES[worst.severity], text) : text;
}

export const absenceOf = ({ status, gone, findings }: Judged): string | null =>
  status === 'asleep' ? status : gone && findings.some(({ rule }) => rule === 'missing') ? 'gone' : null;

export const FIGURES = {
  age: ({ summary }) => ifKnown(summary.powerOnHours, shortAge),
  temperature: (drive) =>
    marked(celsius(drive.summary.temperature) ?? absenceOf(drive), drive, 'temperature'),
  badSectors: (drive) => marked(count(drive.summary.badSectors), drive, 'reallocated', 'pending'),
  heads: ({ summary }) => headsCell(summary.heads),
} satisfies Record<string, (drive: Summarised) => Cell>;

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

/** `60 drives: 1 critical, 2 warning, 57 OK; 3 asleep.` */
export function totalOf(drives: Judged[], notCovered = 0): string {
  const some = (number: number, what: string) => number > 0 && `${grouped(number)} ${what}`;
  const simulated = drives.filter((drive) => drive.simulated).length;
  const verdicts = VERDICTS.map((verdict) =>
    some(drives.filter((drive) => drive.verdict === verdict).length, verdict === 'ok' ? 'OK' : verdict),
  );
  const besides = joined([
    some(drives.filter(({ status }) => status === 'asleep').length, 'asleep'),
    simulated < drives.length && some(simulated, 'simulated'),
    some(notCovered, 'not covered'),
  ]);
  const all = plural(drives.length, simulated === drives.length ? 'simulated drive' : 'drive');
  return `${all}: ${joined([joined(verdicts), besides], '; ') ?? ''}.`;
}
