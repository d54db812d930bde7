/** A drive's sections as text: one command's worth, or the whole report. */
import { listed } from '../common/text.js';
import { abilitiesOf } from '../drive/medium.js';
import type { Judged } from '../health/judge-drive.js';
import type { Finding, Severity, Verdict } from '../health/finding.js';
import { failureOdds } from '../health/odds.js';
import type { Report } from '../report/report.js';
import type { SectionName } from '../sections/registry.js';
import { SECTIONS } from '../sections/registry.js';
import { byCause, endsAdvice } from './causes.js';
import { describeOdds } from './odds-text.js';
import { VERDICT_TONES, wordingOf } from './overview.js';
import { toned, type Page, type Toned } from './page.js';
import { bytes, ifKnown, joined, moment } from './units.js';
import { showExplanation } from './views/explanation.js';
import { showIdentity } from './views/info.js';
import { VIEWS } from './views/registry.js';

const namesIn = ({ sections }: Report) => Object.keys(sections) as SectionName[];

/** Of a recording: that it is simulated, or else when it was made. */
export const originOf = (report: Report): string | null =>
  report.simulated ? 'simulated' : abilitiesOf(report).live ? null : ifKnown(report.time, moment);

/** `/dev/sda (place): model, serial, size`, saying so if the source is a recording. */
export function titleOf(report: Report): string {
  const { source, identity, location } = report;
  const remarks = joined([location.name, originOf(report)]);
  const drive = joined([
    identity?.model,
    ifKnown(identity?.serial, (serial) => `serial ${serial}`),
    ifKnown(identity?.capacityBytes, bytes),
  ]);
  return `${source}${remarks ? ` (${remarks})` : ''}${drive ? `: ${drive}` : ''}`;
}

export function showTitle(page: Page, report: Report): void {
  page.heading(titleOf(report)).gap();
}

/** Shows what was read. What could not be read belongs on standard error. */
export function showSections(page: Page, report: Report): void {
  const names = namesIn(report).filter((name) => report.sections[name]?.data);
  // `info` on a drive that cannot be asked still gives what the OS or the adapter knows.
  const identityOnly = names.length === 0 && report.sections.info && report.identity;
  if (names.length === 0 && !identityOnly) return;
  showTitle(page, report);
  if (identityOnly) showIdentity(page, identityOnly, report);
  showWarnings(page, report.warnings);
  for (const name of names) {
    if (namesIn(report).length > 1) page.heading(SECTIONS[name].title);
    else page.gap();
    showSection(page, report, name, false);
  }
}

export function showReport(page: Page, drive: Judged): void {
  showTitle(page, drive);
  page.line(
    toned('strong', 'Verdict: '),
    toned(VERDICT_TONES[drive.verdict], drive.verdict.toUpperCase()),
    drive.verdict === 'ok' ? ' (no warning signs)' : '',
  );
  showFindings(page, drive.findings);
  showWarnings(page, warningsBesideFindings(drive));
  const odds = failureOdds(drive);
  if (odds) page.gap().say(describeOdds(odds), 'plain', toned('strong', 'Risk: '));

  for (const name of sectionsRead(drive)) showSection(page.heading(SECTIONS[name].title), drive, name, true);
  showUnread(page, drive);
}

/** Some of a report's warnings are findings too, and are said once. */
export const warningsBesideFindings = ({ warnings, findings }: Judged): string[] =>
  warnings.filter((warning) => !findings.some(({ message }) => message.includes(warning)));

/** In the order of a report. */
export function sectionsRead(drive: Report): SectionName[] {
  const names = namesIn(drive).filter((name) => drive.sections[name]?.data);
  return [...names.filter((it) => it === 'info'), ...names.filter((it) => it !== 'info')];
}

export function showUnread(page: Page, drive: Report): void {
  const names = namesIn(drive);
  const failed = names.filter(
    (name) => !['ok', 'unsupported'].includes(drive.sections[name]?.status ?? 'ok'),
  );
  if (failed.length > 0) page.heading('Not read in full');
  for (const message of new Set(failed.map((name) => drive.sections[name]?.message))) {
    page.say(
      `${listed(failed.filter((name) => drive.sections[name]?.message === message).map((name) => SECTIONS[name].title))}: ${message ?? ''}`,
      'warn',
    );
  }
  const { whole, noun } = abilitiesOf(drive);
  const lacking = names
    .filter((name) => drive.sections[name]?.status === 'unsupported')
    .filter((name) => !drive.leftOut.some(({ message }) => message === drive.sections[name]?.message))
    // FARM has shown the heads.
    .filter((name) => name !== 'gpes' || !drive.sections.farm?.data?.heads.length)
    .map((name) => SECTIONS[name].title);
  if (lacking.length > 0)
    page
      .gap()
      .say(`Not ${whole ? 'kept by this drive' : `in this ${noun}`}: ${lacking.join(', ')}.`, 'quiet');
}

const LABEL_WIDTH = 12;
const INDENT = ' '.repeat(LABEL_WIDTH);

export const severityLabel = (severity: Severity | Verdict): Toned =>
  toned(
    VERDICT_TONES[severity],
    `  ${severity === 'note' ? severity : severity.toUpperCase()}`.padEnd(LABEL_WIDTH),
  );

export function showFindings(page: Page, findings: Finding[]): void {
  const causes = byCause(findings);
  for (const [index, { main, related, severity, advice }] of causes.entries()) {
    page.say(wordingOf(main), 'plain', severityLabel(severity));
    for (const { message } of related) page.say(message, 'plain', `${INDENT}- `);
    if (endsAdvice(causes, index)) page.say(advice, 'quiet', `${INDENT}-> `);
  }
}

export function showSection<Name extends SectionName>(
  page: Page,
  report: Report | Judged,
  name: Name,
  brief: boolean,
): void {
  const outcome = report.sections[name];
  if (!outcome?.data) return;
  if (outcome.warnings.length > 0 && !brief) showWarnings(page, outcome.warnings).gap();
  if (outcome.explanations.length > 0)
    for (const explanation of outcome.explanations) showExplanation(page, explanation);
  else
    VIEWS[name](page, outcome.data, {
      identity: report.identity,
      surroundings: report,
      findings: 'findings' in report ? report.findings : [],
      brief,
      sound: outcome.status !== 'corrupt',
    });
  if (brief) showWarnings(page, outcome.warnings);
}

function showWarnings(page: Page, warnings: string[]): Page {
  for (const warning of warnings) page.say(warning, 'warn', 'Note: ');
  return page;
}
