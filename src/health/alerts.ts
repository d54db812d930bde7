/** The one account of what changed. The history, the news and `accept` all compare findings through it. */
import { SEVERITIES, worstFirst, type Faults, type Finding, type Severity } from './finding.js';

/** How bad an alert is, without its words. */
export interface Level {
  severity: Severity;
  faults: Faults;
}

/** By topic. */
export type Levels = Record<string, Level>;

export interface AlertChange {
  topic: string;
  /** `worse` is a higher severity or another fault, and `higher` only a higher count. */
  kind: 'new' | 'worse' | 'higher' | 'same' | 'better' | 'cleared';
  /** Null once it has cleared. */
  finding: Finding | null;
}

export const isAlert = ({ severity }: Finding): boolean => severity !== 'note';

/** What a finding is about, among those of one drive. It stays the same while words and figures change. */
export function topicOf({ rule, subject, evidence }: Finding): string {
  // The link's counters make one finding, whichever of them leads it.
  const part =
    subject === 'link'
      ? null
      : (evidence.counter ?? evidence.attribute ?? evidence.health ?? evidence.keptAs);
  return part === undefined || part === null ? rule : `${rule}:${String(part)}`;
}

export const levelOf = ({ severity, faults = {} }: Finding): Level => ({ severity, faults });

/** One finding a topic: the worst, with the faults of all. */
export function byTopic(findings: Finding[]): Map<string, Finding> {
  const topics = new Map<string, Finding>();
  for (const finding of worstFirst(findings)) {
    const worst = topics.get(topicOf(finding)) ?? finding;
    topics.set(topicOf(finding), { ...worst, ...highest(levelOf(worst), levelOf(finding)) });
  }
  return topics;
}

export const levelsOf = (alerts: Map<string, Finding>): Levels =>
  Object.fromEntries([...alerts].map(([topic, finding]) => [topic, levelOf(finding)]));

export function changesSince(before: Levels, alerts: Map<string, Finding>): AlertChange[] {
  const cleared = Object.keys(before).filter((topic) => !alerts.has(topic));
  return [
    ...[...alerts].map(([topic, finding]) => ({ topic, kind: compare(before[topic], finding), finding })),
    ...cleared.map((topic) => ({ topic, kind: 'cleared' as const, finding: null })),
  ];
}

export const hasWorsened = (kind: AlertChange['kind']): boolean =>
  kind === 'new' || kind === 'worse' || kind === 'higher';

function compare(before: Level | undefined, finding: Finding): AlertChange['kind'] {
  if (!before) return 'new';
  const now = levelOf(finding);
  if (hasGainedOn(before, now)) return 'worse';
  if (exceeds(now.faults, before.faults)) return 'higher';
  return hasGainedOn(now, before) ? 'better' : 'same';
}

const hasGainedOn = (before: Level, now: Level): boolean =>
  isGraver(now.severity, before.severity) || Object.keys(now.faults).some((id) => !(id in before.faults));

const isGraver = (severity: Severity, than: Severity): boolean =>
  SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(than);

/** Whether any fault is not among the known ones, or is above its known level. */
export const exceeds = (faults: Faults, known: Faults): boolean =>
  Object.entries(faults).some(([id, level]) => level > (known[id] ?? -1));

export function highest(a: Level, b: Level): Level {
  const faults = { ...a.faults };
  for (const [id, level] of Object.entries(b.faults)) faults[id] = Math.max(level, faults[id] ?? level);
  return { severity: isGraver(b.severity, a.severity) ? b.severity : a.severity, faults };
}
