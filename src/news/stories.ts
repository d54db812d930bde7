/** Follows each finding from one run to the next: it is new, it gets worse, it clears. */
import { DAY_MS } from '../common/time.js';
import { ageOf, type Moment } from '../health/clock.js';
import { type Finding } from '../health/finding.js';
import { extentOf, instancesOf, isAlert, isWorse } from '../health/topics.js';
import { idOf, isOneOff, JITTER_MS, type Change, type Edition, type NewsItem, type Story } from './ledger.js';

export function follow(
  old: Story[],
  edition: Edition,
  moment: Moment,
): { stories: Story[]; changes: Change[] } {
  const time = moment.time.toISOString();
  const unmatched = new Map(old.map((story) => [idOf(story), story]));
  const steps = new Map<string, Step>();
  for (const { key, drive, findings } of edition.subjects) {
    for (const finding of findings.filter((it) => isAlert(it) || isOneOff(it))) {
      const id = idOf({ key, finding });
      if (!steps.has(id)) steps.set(id, present(unmatched.get(id), { key, drive, finding }, moment));
      unmatched.delete(id);
    }
  }
  const seen = new Set(edition.subjects.map(({ key }) => key));
  for (const [id, story] of unmatched) {
    if (!seen.has(story.key) && !edition.hasEnded(story)) steps.set(id, { story });
    else if (!isOneOff(story.finding)) steps.set(id, absent(story, moment));
  }
  const all = [...steps.values()];
  return {
    stories: all.flatMap(({ story, done }) => (done ? [] : story)),
    changes: all.flatMap(({ story: { key, drive, finding }, change }) =>
      change ? { key, change, time, drive, finding } : [],
    ),
  };
}

interface Step {
  story: Story;
  change?: NewsItem['change'];
  /** It need not be remembered any longer. */
  done?: boolean;
}

function present(
  old: Story | undefined,
  seen: Pick<Story, 'key' | 'drive' | 'finding'>,
  moment: Moment,
): Step {
  const time = moment.time.toISOString();
  const fresh = { ...seen, extent: extentOf(seen.finding), changed: time, told: time, ended: null };
  if (!old || (old.ended !== null && !old.flapping)) {
    const flapping = old?.ended ? ageOf(old.ended, moment) < DAY_MS : false;
    return { story: { ...fresh, began: time, flapping }, change: 'new' };
  }
  return hasWorsened(old, seen.finding, moment)
    ? { story: { ...old, ...fresh }, change: 'worse' }
    : { story: { ...old, ...seen, ended: null } };
}

function absent(old: Story, moment: Moment): Step {
  const story = { ...old, ended: old.ended ?? moment.time.toISOString() };
  const done = ageOf(story.ended, moment) >= DAY_MS;
  return { story, done, ...((old.flapping ? done : old.ended === null) && { change: 'cleared' }) };
}

function hasWorsened(old: Story, finding: Finding, moment: Moment): boolean {
  const known = instancesOf(old.finding);
  // A bad cable adds errors by the hour, and the tenth message says no more than the first.
  const mayRise = finding.subject !== 'link' || ageOf(old.changed, moment) + JITTER_MS >= DAY_MS;
  return (
    isWorse(finding.severity, old.finding.severity) ||
    instancesOf(finding).some((instance) => !known.includes(instance)) ||
    (mayRise && (extentOf(finding) ?? 0) > (old.extent ?? 0))
  );
}
