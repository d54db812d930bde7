/** What is news: the difference between what stands and what has been told. Pure. */
import { DAY_MS } from '../common/time.js';
import { ageOf, corrected, momentOf, type Moment } from '../health/clock.js';
import { SEVERITIES } from '../health/finding.js';
import { isAlert } from '../health/topics.js';
import {
  idOf,
  isOneOff,
  JITTER_MS,
  type Change,
  type Edition,
  type Ledger,
  type NewsItem,
  type Story,
  type Subject,
} from './ledger.js';
import { follow } from './stories.js';

/** `items` is empty if there is nothing to say; else the changes come first, the newest finding leading. */
export function gatherNews(old: Ledger, edition: Edition): { items: NewsItem[]; ledger: Ledger } {
  const moment = momentOf(edition.now, old.clock);
  const { stories, changes } = follow(
    old.stories.map((story) => redated(story, moment)),
    edition,
    moment,
  );
  const replaces = (a: Change, b: Change) =>
    idOf(a) === idOf(b) && (a.change === 'cleared') === (b.change === 'cleared');
  const unsent = [
    ...old.unsent
      .filter((item) => !changes.some((it) => replaces(it, item)))
      .map((item) => ({ ...item, time: corrected(item.time, moment, moment.time) })),
    // Nobody can be told that a thing is worse who has not heard of it.
    ...changes.map((it): Change =>
      it.change === 'worse' && old.unsent.some((item) => replaces(it, item) && item.change === 'new')
        ? { ...it, change: 'new' }
        : it,
    ),
  ];

  const subjects = new Map(edition.subjects.map((subject) => [subject.key, subject]));
  const standing = stories.filter(
    (story) => story.ended === null && subjects.has(story.key) && !isOneOff(story.finding),
  );
  const isDue = ({ key, told, finding }: Story) => {
    const days = subjects.get(key)?.reminderDays ?? 0;
    return (
      days > 0 &&
      ageOf(told, moment) + JITTER_MS >= (finding.severity === 'critical' ? Math.min(days, 1) : days) * DAY_MS
    );
  };
  const ledger = { clock: moment.clock, stories, unsent };
  if (unsent.length === 0 && !standing.some(isDue)) return { items: [], ledger };

  const changed = new Set(unsent.map(idOf));
  const reminders = standing
    .filter((story) => !changed.has(idOf(story)))
    .map(({ began, drive, finding }): NewsItem => ({ change: 'standing', time: began, drive, finding }));
  const open = new Set(stories.filter((story) => story.ended === null).map(idOf));
  const isOver = (item: Change) => Number(!open.has(idOf(item)));
  const items = unsent
    .toSorted((a, b) => isOver(a) - isOver(b) || newestFirst(a, b))
    .map(({ change, time, drive, finding }) => ({ change, time, drive, finding }));
  return { items: [...items, ...reminders.sort(newestFirst)], ledger };
}

/** The ledger once a message has reached its reader. It named all that stands on the subjects of its run. */
export function afterDelivery(ledger: Ledger, { subjects }: Edition): Ledger {
  const keys = new Set(subjects.map(({ key }) => key));
  const told = ledger.clock?.last;
  return {
    ...ledger,
    stories: ledger.stories.map((it) => (told && keys.has(it.key) ? { ...it, told } : it)),
    unsent: [],
  };
}

/** What the user has just accepted or forgotten is no news to them. `standing` is what is left of those drives. */
export function withdrawn(ledger: Ledger, standing: Pick<Subject, 'key' | 'findings'>[]): Ledger {
  const keys = new Set(standing.map(({ key }) => key));
  const left = new Set(
    standing.flatMap(({ key, findings }) =>
      findings.filter(isAlert).map((finding) => idOf({ key, finding })),
    ),
  );
  const isKept = (it: Story | Change) => !keys.has(it.key) || left.has(idOf(it));
  return { ...ledger, stories: ledger.stories.filter(isKept), unsent: ledger.unsent.filter(isKept) };
}

const CHANGES: NewsItem['change'][] = ['new', 'worse', 'cleared', 'standing'];

const newestFirst = (a: NewsItem, b: NewsItem): number =>
  b.time.localeCompare(a.time) ||
  CHANGES.indexOf(a.change) - CHANGES.indexOf(b.change) ||
  SEVERITIES.indexOf(a.finding.severity) - SEVERITIES.indexOf(b.finding.severity);

const redated = (story: Story, moment: Moment): Story => ({
  ...story,
  began: corrected(story.began, moment),
  changed: corrected(story.changed, moment),
  told: corrected(story.told, moment),
  ended: story.ended && corrected(story.ended, moment),
});
