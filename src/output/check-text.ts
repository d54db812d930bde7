/** `check` as a monitoring plugin: one summary line with performance data, then the findings. */
import { firstSentence, plural } from '../common/text.js';
import { withoutPipe } from '../drive/not-covered.js';
import type { Judged } from '../health/judge-drive.js';
import { PLUGIN_STATUS, SEVERITIES, worstFirst, type Finding, type Verdict } from '../health/finding.js';
import { sumOfKnown } from '../logs/numbers.js';
import type { Checkup } from '../monitor/checkup.js';
import { trusted } from '../report/report.js';
import { showFindings, titleOf } from './drive-text.js';
import { placed } from './news-text.js';
import { VERDICT_TONES } from './overview.js';
import { Page, toned } from './page.js';
import type { Terminal } from './terminal.js';

const VERDICTS = Object.keys(PLUGIN_STATUS) as Verdict[];

export function checkText(checkup: Checkup, terminal: Terminal): string {
  const details = new Page(terminal);
  showFindings(details, checkup.findings);
  const bySeverity = (drive: Judged) => SEVERITIES.indexOf(drive.verdict === 'ok' ? 'note' : drive.verdict);
  for (const drive of checkup.drives.toSorted((a, b) => bySeverity(a) - bySeverity(b))) {
    if (drive.findings.length > 0) details.say(titleOf(drive), 'strong');
    showFindings(
      details,
      drive.findings.map((it) => ({ ...it, message: withoutPipe(it.message) })),
    );
  }
  for (const { source, message } of checkup.notCovered)
    details.say(`${source}: ${firstSentence(message ?? '')}`, 'quiet');

  const headline = new Page(terminal).line(
    toned(VERDICT_TONES[checkup.verdict], `HDDLOG ${checkup.verdict.toUpperCase()}`),
    `: ${summary(checkup)}`,
  );
  return `${withoutBars(headline.toString().trimEnd())} | ${performanceData(checkup)}\n${withoutBars(details.toString())}`;
}

/** A monitor takes whatever follows a `|` for performance data. */
const withoutBars = (text: string) => text.replaceAll('|', '/');

function summary({ verdict, drives, findings }: Checkup): string {
  const asleep = drives.filter(({ status }) => status === 'asleep').length;
  const simulated = drives.some((drive) => drive.simulated) ? ' (simulated)' : '';
  if (verdict === 'ok')
    return `no warning signs on ${plural(drives.length, 'drive')}${asleep > 0 ? `, ${asleep} asleep` : ''}${simulated}`;

  const isWorst = (candidates: Finding[]) => worstFirst(candidates)[0]?.severity === verdict;
  const affected = drives.filter((drive) => isWorst(drive.findings));
  const [first] = affected;
  const message = (first ? first.findings : worstFirst(findings))[0]?.message ?? '';
  const others = affected.length > 1 ? ` And ${plural(affected.length - 1, 'more drive')}.` : '';
  return `${first ? `${placed(first.source, first.location.name)}: ` : ''}${firstSentence(message)}${others}${simulated}`;
}

/** Totals only: a line with figures for each of a hundred drives would be cut short by the monitor. */
function performanceData({ drives }: Checkup): string {
  const total = (name: string) => sumOfKnown(drives.map(({ counters }) => counters[name]?.value ?? null));
  const temperatures = drives.flatMap((drive) => trusted(drive, 'temps')?.current ?? []);
  const badHeads = drives.map(({ heads }) =>
    heads.length > 0 ? heads.filter(({ health }) => health === 'over-limit').length : null,
  );
  const counts: [string, number | null][] = [
    ['drives', drives.length],
    ...VERDICTS.map((verdict): [string, number] => [
      verdict,
      drives.filter((drive) => drive.verdict === verdict).length,
    ]),
    ['asleep', drives.filter(({ status }) => status === 'asleep').length],
    ['bad_heads', sumOfKnown(badHeads)],
    ['reallocated', total('reallocated')],
    ['pending', total('pending')],
    ['max_temp', temperatures.length > 0 ? temperatures.reduce((a, b) => Math.max(a, b)) : null],
  ];
  return counts.flatMap(([label, value]) => (value === null ? [] : `${label}=${value}`)).join(' ');
}
