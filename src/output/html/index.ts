/** One self-contained page for any number of drives. The build makes a bundle of its own from this file. */
import { grouped, plural } from '../../common/text.js';
import { isAlert } from '../../health/alerts.js';
import type { Finding } from '../../health/finding.js';
import { namesAmong, totalOf } from '../overview.js';
import { needsAttention, worstDrivesFirst } from '../summary.js';
import { joined, moment } from '../units.js';
import { driveHtml, findingsHtml, inline } from './drive.js';
import { markup } from './markup.js';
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

export function htmlReport({
  drives: unsorted,
  findings,
  notCovered,
  host,
  time,
  version,
}: PageContents): string {
  const nameOf = namesAmong(unsorted);
  const drives = worstDrivesFirst(unsorted).map((drive, i) => ({
    ...drive,
    name: nameOf(drive),
    anchor: `drive-${i + 1}`,
  }));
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
        <section><h2${!several && markup` class="unseen"`}>Each drive</h2>${drives.map((drive) => driveHtml(drive, several))}</section>
        ${uncovered.length > 0 && markup`<section><h2>Not covered</h2><dl>${uncovered}</dl></section>`}
      </main>
      <footer>Made by hddlog ${version}. OK means no warning signs; it does not mean that a drive will last.</footer>
    </body>
    </html>
  `.source;
}

function headlineOf(drives: PageDrive[], troubledArrays: number): string {
  const troubled = drives.filter(needsAttention).length;
  if (troubled === 0 && troubledArrays > 0)
    return `${plural(troubledArrays, 'array')} ${troubledArrays === 1 ? 'needs' : 'need'} attention`;
  if (drives.length === 1) return troubled > 0 ? 'This drive needs attention' : 'No warning signs';
  const all = plural(drives.length, 'drive');
  if (troubled === 0) return `No warning signs on ${all}`;
  return `${grouped(troubled)} of ${all} ${troubled === 1 ? 'needs' : 'need'} attention`;
}
