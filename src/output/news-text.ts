/** The news as a message: a first line that can stand alone, then each change under its drive. */
import { groupsOf } from '../common/records.js';
import { firstSentence, plural, printable } from '../common/text.js';
import { localDayOf } from '../common/time.js';
import type { Finding, Verdict } from '../health/finding.js';
import { isAlert } from '../health/alerts.js';
import type { Checkup } from '../monitor/checkup.js';
import type { NewsDrive, NewsItem } from '../news/news-state.js';
import { causeOf } from './causes.js';
import { showFindings } from './drive-text.js';
import { VERDICT_TONES } from './overview.js';
import { Page, toned } from './page.js';
import type { Terminal } from './terminal.js';
import { ifKnown, joined, moment } from './units.js';

const WORDS: Record<NewsItem['change'], string> = {
  new: 'New',
  worse: 'Worse',
  cleared: 'Cleared',
  standing: 'Still standing',
};

/** Several hosts may write to one mailbox or topic. */
export interface Message {
  host: string;
  news: NewsItem[];
}

/** `/dev/sda (slot 3)`. */
export const placed = (source: string, place: string | null): string =>
  place === null ? source : `${source} (${place})`;

/** The first line, for a subject. */
export const headline = (verdict: Verdict, { host, news }: Message): string =>
  printable(`HDDLOG ${verdict.toUpperCase()}: ${newsSummary(news)} [${host}]`);

/** One cause on one drive is one piece of news. Its first item says what happened, and the others are its evidence. */
function itemsByCause(items: NewsItem[]) {
  const byDrive = groupsOf(items, ({ drive, change }) =>
    [drive?.source, drive?.serial, change === 'cleared'].join(),
  );
  return byDrive
    .flatMap((own) => {
      const findings = own.map(({ finding }) => finding);
      return groupsOf(own, ({ finding }) => causeOf(finding, findings));
    })
    .sort(([a], [b]) => items.indexOf(a) - items.indexOf(b));
}

function newsSummary(items: NewsItem[]): string {
  const [first, ...rest] = itemsByCause(items).map(([item]) => item);
  if (!first) return 'no news';
  const { change, drive, finding } = first;
  const alike = rest.filter((it) => (it.change === 'standing') === (change === 'standing')).length;
  const others =
    alike > 0 ? ` And ${plural(alike, change === 'standing' ? 'more finding' : 'more change')}.` : '';
  const where = drive ? ` on ${placed(drive.source, drive.location)}` : '';
  return `${WORDS[change]}${where}: ${firstSentence(finding.message)}${others}${drive?.simulated ? ' (simulated)' : ''}`;
}

export function newsText(
  { verdict, findings }: Pick<Checkup, 'verdict' | 'findings'>,
  { host, news: items }: Message,
  terminal?: Terminal,
): string {
  const page = new Page(terminal);
  page.line(
    toned(VERDICT_TONES[verdict], `HDDLOG ${verdict.toUpperCase()}`),
    `: ${newsSummary(items)} [${host}]`,
  );
  // A delivery that has just failed is no part of the news, and must still be read.
  showFindings(
    page,
    findings.filter((it) => isAlert(it) && !items.some(({ finding }) => finding.rule === it.rule)),
  );
  for (const group of groupsOf(itemsByCause(items), ([item]) => headingOf(item))) {
    const [[first]] = group;
    page.heading(headingOf(first));
    const told = group.flat();
    // What is of no drive has no title, and comes first so that it is not read as the last drive's.
    for (const title of new Set(['', ...told.map(({ drive }) => titleOf(drive))])) {
      const own = told.filter(({ drive }) => titleOf(drive) === title).map(({ finding }) => finding);
      if (title) page.say(title);
      if (first.change === 'cleared')
        for (const finding of own) page.say(asCleared(finding), 'plain', '  Was: ');
      else showFindings(page, own);
    }
  }
  return page.toString();
}

/** Unreadable sectors clear by going away. Any other count stays, and only its rise is over. */
function asCleared({ rule, message, evidence }: Finding): string {
  const hasStopped = typeof evidence.roseAt === 'string' && rule !== 'pending' && rule !== 'uncorrectable';
  return hasStopped ? `${message} No further rise has been seen.` : message;
}

const headingOf = ({ change, time }: NewsItem): string =>
  change === 'standing' ? `${WORDS[change]} since ${localDayOf(time)}` : `${WORDS[change]}, ${moment(time)}`;

function titleOf(drive: NewsDrive | null): string {
  if (!drive) return '';
  const who = joined([
    drive.model,
    ifKnown(drive.serial, (serial) => `serial ${serial}`),
    drive.simulated && 'simulated',
  ]);
  return joined([placed(drive.source, drive.location), who], ': ') ?? '';
}
