/** The news as a message: a first line that can stand alone, then each change under its drive. */
import { firstSentence, plural, printable } from '../common/text.js';
import { localDayOf } from '../common/time.js';
import type { Verdict } from '../health/finding.js';
import { isAlert } from '../health/alerts.js';
import type { Checkup } from '../monitor/checkup.js';
import type { NewsDrive, NewsItem } from '../news/news-state.js';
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

function newsSummary(items: NewsItem[]): string {
  const [first, ...rest] = items;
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
  const groups = new Map<string, NewsItem[]>();
  for (const item of items) groups.set(headingOf(item), [...(groups.get(headingOf(item)) ?? []), item]);
  for (const [heading, group] of groups) {
    page.heading(heading);
    // What is of no drive has no title, and comes first so that it is not read as the last drive's.
    for (const title of new Set(['', ...group.map(({ drive }) => titleOf(drive))])) {
      const own = group.filter(({ drive }) => titleOf(drive) === title);
      if (title) page.say(title);
      if (own[0]?.change === 'cleared')
        for (const { finding } of own) page.say(finding.message, 'plain', '  Was: ');
      else
        showFindings(
          page,
          own.map(({ finding }) => finding),
        );
    }
  }
  return page.toString();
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
