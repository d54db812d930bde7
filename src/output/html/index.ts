/** One self-contained page for any number of drives. The build makes a bundle of its own from this file. */
import { grouped, plural } from '../../common/text.js';
import { isAlert } from '../../health/alerts.js';
import type { Finding } from '../../health/finding.js';
import { totalOf } from '../overview.js';
import { needsAttention, worstDrivesFirst } from '../summary.js';
import { joined, moment } from '../units.js';
import { driveHtml, findingsHtml, inline } from './drive.js';
import { markup } from './markup.js';
import { pageNames } from './names.js';
import { attentionHtml, baysHtml, tableHtml } from './overview.js';
import type { PageDrive } from './parts.js';
import { STYLE } from './style.js';

export type { PageDrive };

export interface PageContents {
  drives: PageDrive[];
  /** Those on arrays and pools. */
  findings: Finding[];
  notCovered: { source: string; message: string }[];
  /** Null if the drives are not this host's. */
  host: string | null;
  time: Date;
  version: string;
}

/** The total at the top counts them all. */
const MOST_UNCOVERED = 40;
/** A drive's logs take 10 to 20 kB, and a page of thousands would be too large to mail or to open. */
const MOST_WITH_LOGS = 300;

export function htmlReport({
  drives: unsorted,
  findings,
  notCovered,
  host,
  time,
  version,
}: PageContents): string {
  const nameOf = pageNames(unsorted);
  const isLarge = unsorted.length > MOST_WITH_LOGS;
  const drives = worstDrivesFirst(unsorted).map((drive, i) => ({
    ...drive,
    name: nameOf(drive),
    anchor: isLarge && !needsAttention(drive) ? null : `drive-${i + 1}`,
  }));
  const detailed = drives.filter(({ anchor }) => anchor !== null);
  const several = drives.length > 1;
  const headline = headlineOf(drives, findings.filter(isAlert).length);
  const uncovered = notCovered
    .slice(0, MOST_UNCOVERED)
    .map(({ source, message }) => markup`<dt>${source}<dd>${inline(message)}`);
  // The policy has a browser fetch nothing and run nothing, whatever were to get into the page.
  return markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${joined([headline, host, 'hddlog'], ' · ')}</title>
      <link rel="icon" href="data:,">
      <style>${STYLE}</style>
    </head>
    <body>
      <header id="top">
        <p class="origin"><b>hddlog</b> ${joined([host, moment(time.toISOString())], ' · ')}</p>
        <h1>${headline}</h1>
        ${several && markup`<p class="total">${totalOf(drives, notCovered.length)}</p>`}
      </header>
      <main>
        ${findingsHtml(findings)}
        ${several && [attentionHtml(drives), baysHtml(drives), tableHtml(drives)]}
        <section><h2${!several && markup` class="unseen"`}>${isLarge ? 'Each drive that needs attention' : 'Each drive'}</h2>
          ${isLarge && markup`<p class="quiet">${inline(leftOut(detailed.length))}</p>`}
          ${detailed.map((drive, i) => driveHtml(drive, { amongOthers: several, withLogs: i < MOST_WITH_LOGS }))}</section>
        ${uncovered.length > 0 && markup`<section><h2>Not covered</h2><dl>${uncovered}</dl></section>`}
      </main>
      <footer>Made by hddlog ${version}. OK means no warning signs; it does not mean that a drive will last.</footer>
    </body>
    </html>
  `.source;
}

const leftOut = (detailed: number): string =>
  `With more than ${MOST_WITH_LOGS} drives, those that are OK have only their row in the table${
    detailed > MOST_WITH_LOGS ? `, and only the worst ${MOST_WITH_LOGS} have their logs` : ''
  }. \`hddlog report SOURCE\` shows all of one.`;

function headlineOf(drives: PageDrive[], troubledArrays: number): string {
  const troubled = drives.filter(needsAttention).length;
  if (troubled === 0 && troubledArrays > 0)
    return `${plural(troubledArrays, 'array')} ${troubledArrays === 1 ? 'needs' : 'need'} attention`;
  if (drives.length === 1) return troubled > 0 ? 'This drive needs attention' : 'No warning signs';
  const all = plural(drives.length, 'drive');
  if (troubled === 0) return `No warning signs on ${all}`;
  return `${grouped(troubled)} of ${all} ${troubled === 1 ? 'needs' : 'need'} attention`;
}
