/** What has been told. It is kept apart from the verdict, so that a plain `check` does not use up the news. */
import { topicOf, type Level } from '../health/alerts.js';
import type { CheckTime } from '../health/clock.js';
import type { Faults, Finding, RuleId } from '../health/finding.js';

export interface NewsDrive {
  source: string;
  model: string | null;
  serial: string | null;
  /** The name of its place. */
  location: string | null;
  simulated: boolean;
}

export interface NewsItem {
  change: 'new' | 'worse' | 'cleared' | 'standing';
  /** When the change was seen; for what stands, when it began. */
  time: string;
  /** Null for a finding on an array, or on the run itself. */
  drive: NewsDrive | null;
  /** For what has cleared, as it was when last seen. */
  finding: Finding;
}

export type Change = NewsItem & { key: string };

/** One topic of one subject that has been news. */
export interface Alert {
  key: string;
  /** Its key is an `id` in the state. */
  inState: boolean;
  drive: NewsDrive | null;
  finding: Finding;
  /** The worst that has been told. */
  level: Level;
  began: string;
  /** When it was last news for being new or worse. */
  changed: string;
  /** When a message last named it. */
  told: string;
  /** Since when it has been absent. It is kept for a while, in case it comes back. */
  ended: string | null;
  /** It came back soon after clearing, so it must now stay away before it is called cleared. */
  flapping: boolean;
}

export interface NewsState {
  /** Of the state that the alerts came from. */
  origin: string | null;
  alerts: Alert[];
  /** Changes that have not been delivered, oldest first. */
  unsent: Change[];
}

/** A drive, an array or the run itself, as one run judged it. */
export interface Subject extends Pick<Alert, 'key' | 'inState' | 'drive'> {
  findings: Finding[];
  accepted: Faults;
  ignored: RuleId[];
  reminderDays: number;
  /** Whether this run could have made such a finding. By default it could. */
  covers?: (finding: Finding) => boolean;
}

export interface CheckResult {
  subjects: Subject[];
  origin: string | null;
  /** For an alert whose subject this run did not judge. Most must wait for a run that does. */
  hasEnded: (alert: Alert) => boolean;
  time: CheckTime;
}

export const idOf = ({ key, finding }: Pick<Alert, 'key' | 'finding'>): string =>
  `${key}\n${topicOf(finding)}`;

/** A damaged state file is an event and not a condition. Another run may have met it first, and left only a note. */
export const isOneOff = ({ evidence }: Finding): boolean => 'keptAs' in evidence;
