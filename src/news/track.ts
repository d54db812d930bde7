/** Follows each alert from one run to the next: it is new, it gets worse, it clears. */
import { DAY_MS, JITTER_MS } from '../common/time.js';
import { isAccepted } from '../health/acceptance.js';
import {
  byTopic,
  changesSince,
  hasWorsened,
  highest,
  isAlert,
  levelOf,
  topicOf,
  type AlertChange,
} from '../health/alerts.js';
import { ageOf, type CheckTime } from '../health/clock.js';
import type { Finding } from '../health/finding.js';
import { isOneOff, type Alert, type CheckResult, type NewsState, type Subject } from './news-state.js';

export interface Step {
  alert: Alert;
  change?: 'new' | 'worse' | 'cleared';
  /** This run found it. */
  stands?: true;
  /** It need not be stored any longer. */
  done?: boolean;
}

export function track({ alerts, origin }: NewsState, result: CheckResult): Step[] {
  const { subjects, hasEnded, time } = result;
  // A state that was begun afresh has no evidence against what the lost one showed.
  const isOrphan = (alert: Alert) => alert.inState && origin !== result.origin;
  // Of two paths to one drive, the first speaks for both.
  const judged = new Map<string, Subject>();
  for (const subject of subjects) if (!judged.has(subject.key)) judged.set(subject.key, subject);

  const steps = [...judged.values()].flatMap((subject) => {
    const told = new Map(
      alerts.filter(({ key }) => key === subject.key).map((it) => [topicOf(it.finding), it]),
    );
    const levels = Object.fromEntries([...told].map(([topic, { level }]) => [topic, level]));
    const found = byTopic(subject.findings.filter((it) => isAlert(it) || isOneOff(it)));
    return changesSince(levels, found).flatMap(({ topic, kind, finding }): Step | [] => {
      const alert = told.get(topic);
      if (finding) return present(alert, kind, subject, finding, time);
      if (!alert || isOrphan(alert) || isOneOff(alert.finding) || isDismissed(alert, subject)) return [];
      return subject.covers?.(alert.finding) === false ? { alert } : absent(alert, time);
    });
  });
  const others = alerts.filter((alert) => !judged.has(alert.key) && !isOrphan(alert));
  return [...steps, ...others.map((alert) => (hasEnded(alert) ? absent(alert, time) : { alert }))];
}

/** The user has accepted it, or ignores its rule. It has not cleared, and is no news to them. */
const isDismissed = ({ finding }: Alert, { accepted, ignored }: Subject): boolean =>
  ignored.includes(finding.rule) || isAccepted(finding, accepted);

function present(
  old: Alert | undefined,
  kind: AlertChange['kind'],
  { key, inState, drive }: Subject,
  finding: Finding,
  time: CheckTime,
): Step {
  const { now } = time;
  const seen = { key, inState, drive, finding, ended: null };
  if (!old || (old.ended !== null && !old.flapping)) {
    const flapping = old?.ended ? ageOf(old.ended, time) < DAY_MS : false;
    const alert = { ...seen, level: levelOf(finding), began: now, changed: now, told: now, flapping };
    return { alert, change: 'new', stands: true };
  }
  // A bad cable adds errors by the hour, and the tenth message says no more than the first.
  const isMuted = finding.subject === 'link' && ageOf(old.changed, time) + JITTER_MS < DAY_MS;
  if (isMuted || !hasWorsened(kind)) return { alert: { ...old, ...seen }, stands: true };
  const level = highest(old.level, levelOf(finding));
  return { alert: { ...old, ...seen, level, changed: now, told: now }, change: 'worse', stands: true };
}

function absent(old: Alert, time: CheckTime): Step {
  const alert = { ...old, ended: old.ended ?? time.now };
  const done = ageOf(alert.ended, time) >= DAY_MS;
  return { alert, done, ...((old.flapping ? done : old.ended === null) && { change: 'cleared' }) };
}
