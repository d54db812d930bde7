/** What is news: the difference between what stands and what has been told. Pure. */
import { DAY_MS, JITTER_MS } from '../common/time.js';
import { ageOf, atEarliest, atLatest, type CheckTime } from '../health/clock.js';
import { bySeverity, type Finding } from '../health/finding.js';
import {
  idOf,
  isOneOff,
  type Alert,
  type Change,
  type CheckResult,
  type NewsItem,
  type NewsState,
} from './news-state.js';
import { track } from './track.js';

export interface News {
  /** Empty if there is nothing to say; else the changes come first, the newest finding leading. */
  items: NewsItem[];
  /** What to store before the items are sent. */
  pending: NewsState;
  /** And what once they have reached their reader. */
  delivered: NewsState;
}

export function gatherNews(stored: NewsState, result: CheckResult): News {
  const { time, origin, subjects } = result;
  const old = redated(stored, time);
  const steps = track(old, result);
  const changes = steps.flatMap(({ alert: { key, drive, finding }, change }) =>
    change ? { key, change, time: time.now, drive, finding } : [],
  );
  const unsent = queued(old.unsent, changes);
  const kept = steps.filter(({ done }) => !done);
  const pending = { origin, alerts: kept.map(({ alert }) => alert), unsent };

  const standing = kept.flatMap(({ alert, stands }) => (stands && !isOneOff(alert.finding) ? alert : []));
  const days = new Map(subjects.map(({ key, reminderDays }) => [key, reminderDays]));
  const isDue = ({ key, told, finding }: Alert) => isReminderDue(finding, told, days.get(key) ?? 0, time);
  if (unsent.length === 0 && !standing.some(isDue)) return { items: [], pending, delivered: pending };

  // A message names all that stands, and so starts every reminder's wait afresh.
  const alerts = kept.map(({ alert, stands }) => (stands ? { ...alert, told: time.now } : alert));
  return { items: itemsOf(pending, standing), pending, delivered: { origin, alerts, unsent: [] } };
}

export const isReminderDue = ({ severity }: Finding, told: string, days: number, time: CheckTime): boolean =>
  days > 0 && ageOf(told, time) + JITTER_MS >= (severity === 'critical' ? Math.min(days, 1) : days) * DAY_MS;

/** Of each alert, only the latest rise and the latest clearing wait to be sent. */
function queued(unsent: Change[], changes: Change[]): Change[] {
  const replaces = (a: Change, b: Change) =>
    idOf(a) === idOf(b) && (a.change === 'cleared') === (b.change === 'cleared');
  return [
    ...unsent.filter((item) => !changes.some((it) => replaces(it, item))),
    // Nobody can be told that a thing is worse who has not heard of it.
    ...changes.map((it): Change =>
      unsent.some((item) => replaces(it, item) && item.change === 'new') ? { ...it, change: 'new' } : it,
    ),
  ];
}

function itemsOf({ alerts, unsent }: NewsState, standing: Alert[]): NewsItem[] {
  const open = new Set(alerts.filter(({ ended }) => ended === null).map(idOf));
  const isOver = (item: Change) => Number(!open.has(idOf(item)));
  const changed = new Set(unsent.map(idOf));
  const reminders = standing
    .filter((alert) => !changed.has(idOf(alert)))
    .map(({ began, drive, finding }): NewsItem => ({ change: 'standing', time: began, drive, finding }));
  return [
    ...unsent
      .toSorted((a, b) => isOver(a) - isOver(b) || newestFirst(a, b))
      .map(({ change, time, drive, finding }) => ({ change, time, drive, finding })),
    ...reminders.sort((a, b) => bySeverity(a.finding, b.finding) || a.time.localeCompare(b.time)),
  ];
}

const CHANGES: NewsItem['change'][] = ['new', 'worse', 'cleared', 'standing'];

const newestFirst = (a: NewsItem, b: NewsItem): number =>
  b.time.localeCompare(a.time) ||
  bySeverity(a.finding, b.finding) ||
  CHANGES.indexOf(a.change) - CHANGES.indexOf(b.change);

/** What the user has just accepted or forgotten is no news to them. All else is still owed. */
export function withdrawn(news: NewsState, isWithdrawn: (alert: Alert | Change) => boolean): NewsState {
  const isKept = (alert: Alert | Change) => !isWithdrawn(alert);
  return { ...news, alerts: news.alerts.filter(isKept), unsent: news.unsent.filter(isKept) };
}

const redated = (news: NewsState, time: CheckTime): NewsState => ({
  ...news,
  alerts: news.alerts.map((alert) => ({
    ...alert,
    began: atEarliest(alert.began, time),
    changed: atEarliest(alert.changed, time),
    told: atEarliest(alert.told, time),
    ended: alert.ended && atLatest(alert.ended, time),
  })),
  unsent: news.unsent.map((item) => ({ ...item, time: atLatest(item.time, time) })),
});
