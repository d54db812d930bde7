/** One drive's part of the page. */
import { grouped } from '../../common/text.js';
import type { Evidence, Finding } from '../../health/finding.js';
import { failureOdds } from '../../health/odds.js';
import { isLive, trusted } from '../../report/report.js';
import { SECTIONS } from '../../sections/registry.js';
import { byCause, endsAdvice, type Cause } from '../causes.js';
import { originOf, sectionsRead, showSection, showUnread, warningsBesideFindings } from '../drive-text.js';
import { describeOdds } from '../odds-text.js';
import { FIGURES, wordingOf } from '../overview.js';
import type { Cell, Page } from '../page.js';
import { usersOf } from '../surroundings.js';
import { showTrend } from '../trend-text.js';
import { bytes, hours, ifKnown, joined, moment } from '../units.js';
import { cellHtml, drawn } from './blocks.js';
import { chartsOf } from './charts.js';
import { headStacks } from './heads.js';
import { markup, type Content, type Markup } from './markup.js';
import { badge, type Shown } from './parts.js';

export function driveHtml(
  drive: Shown,
  { amongOthers, withLogs }: { amongOthers: boolean; withLogs: boolean },
): Markup {
  const { identity, name, source, verdict } = drive;
  const about = joined(
    [
      identity?.model ?? trusted(drive, 'farm')?.model,
      ifKnown(identity?.capacityBytes, bytes),
      isLive(drive) && name !== source && source,
      originOf(drive),
    ],
    ' · ',
  );
  const charts = chartsOf(drive);
  const odds = failureOdds(drive);
  return markup`
    <article class="drive ${verdict}" id="${drive.anchor}">
      <header>${badge(verdict)}<h3>${name}</h3><p>${about}</p>
        ${amongOthers && markup`<a class="up" href="#top">Top</a>`}</header>
      ${findingsHtml(drive.findings)}
      ${odds && markup`<p class="odds"><b>Risk</b> ${describeOdds(odds)}</p>`}
      ${factsOf(drive)}
      <div class="figures">${headStacks(drive)}${charts.length > 0 && markup`<div class="charts">${charts}</div>`}</div>
      <div class="logs">${withLogs && logsOf(drive)}</div>
      <footer>${drawn((page) => {
        for (const warning of warningsBesideFindings(drive)) page.say(warning, 'warn');
        // Otherwise a finding has said why.
        if (sectionsRead(drive).length > 0) showUnread(page, drive);
        if (!isLive(drive) && name !== source) page.say(`Read from ${source}`, 'quiet');
      })}</footer>
    </article>`;
}

export function findingsHtml(findings: Finding[]): Content {
  const causes = byCause(findings);
  const items = causes.map(
    (cause, i) => markup`<li>${badge(cause.severity)}<div><p>${inline(wordingOf(cause.main))}</p>
      ${cause.related.map(({ message }) => markup`<p class="related">${inline(message)}</p>`)}
      ${endsAdvice(causes, i) && adviceHtml(cause)}</div>`,
  );
  return items.length > 0 && markup`<ul class="findings">${items}</ul>`;
}

export const adviceHtml = ({ advice }: Cause): Markup => markup`<p class="advice">${inline(advice)}</p>`;

/** Messages put a command between backticks. */
export const inline = (text: string): Content =>
  text.split(/`([^`]+)`/).map((part, i) => (i % 2 === 0 ? part : markup`<code>${part}</code>`));

const isTime = (value: unknown): value is string =>
  typeof value === 'string' && /^\d{4}-\d\d-\d\dT.*Z$/.test(value) && !Number.isNaN(Date.parse(value));

function evidenceOf(evidence: Evidence): string | null {
  const words = (key: string) => key.replace(/[A-Z]/g, (initial) => ` ${initial.toLowerCase()}`);
  const valueOf = (value: Evidence[string]) =>
    typeof value === 'number' ? grouped(value) : isTime(value) ? moment(value) : String(value);
  return joined(
    Object.entries(evidence).map(([key, value]) => String(value ?? '') && `${words(key)}: ${valueOf(value)}`),
    '; ',
  );
}

function factsOf(drive: Shown): Markup {
  const { identity, summary, status, lastRead } = drive;
  const facts: [string, Cell | undefined][] = [
    ['Serial number', identity?.serial ?? trusted(drive, 'farm')?.serial],
    ['Powered on', hours(summary.powerOnHours)],
    ['Temperature', summary.temperature === null ? null : FIGURES.temperature(drive)],
    ['Bad sectors', FIGURES.badSectors(drive)],
    ['Firmware', identity?.firmware],
    ['Used by', usersOf(drive)],
    ['Last read', status === 'ok' ? null : ifKnown(lastRead, moment)],
  ];
  return markup`<dl class="facts">${facts.map(
    ([name, value]) =>
      value !== null && value !== undefined && markup`<div><dt>${name}<dd>${cellHtml(value)}</div>`,
  )}</dl>`;
}

function logsOf(drive: Shown): Content {
  const folded = (title: string, draw: (page: Page) => void) =>
    markup`<details><summary>${title}</summary><div>${drawn(draw)}</div></details>`;
  const { findings, trend } = drive;
  return [
    findings.length > 0 &&
      folded('Evidence', (page) =>
        page.table(
          [{ title: 'Rule' }, { title: 'Severity' }, { title: 'Rests on', wraps: true }],
          findings.map(({ rule, severity, evidence }) => [rule, severity, evidenceOf(evidence)]),
        ),
      ),
    sectionsRead(drive).map((name) =>
      folded(SECTIONS[name].title, (page) => {
        showSection(page, drive, name, false);
      }),
    ),
    trend &&
      folded('History', (page) => {
        showTrend(page, trend);
      }),
  ];
}
