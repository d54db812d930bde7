/** What has been told, kept apart from the verdict so that a plain `check` does not use up the news. */
import { type Clock } from '../health/clock.js';
import { type Finding } from '../health/finding.js';
import { topicOf } from '../health/topics.js';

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
  /** Null for a finding on the run itself. */
  drive: NewsDrive | null;
  /** For what has cleared, as it was when last seen. */
  finding: Finding;
}

/** A drive as one run saw it, or the run itself. */
export interface Subject {
  key: string;
  drive: NewsDrive | null;
  findings: Finding[];
  reminderDays: number;
}

/** One topic of one subject that has been news. */
export interface Story {
  key: string;
  drive: NewsDrive | null;
  finding: Finding;
  /** The highest count that has been news. */
  extent: number | null;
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

export interface Ledger {
  clock: Clock | null;
  stories: Story[];
  /** Changes that have not been delivered, oldest first. */
  unsent: (NewsItem & { key: string })[];
}

export const EMPTY_LEDGER: Ledger = { clock: null, stories: [], unsent: [] };

export interface Edition {
  subjects: Subject[];
  /** For a story whose subject this run did not see. Most must wait for a run that does. */
  hasEnded: (story: Story) => boolean;
  now: Date;
}

export type Change = Ledger['unsent'][number];

export const idOf = ({ key, finding }: { key: string; finding: Finding }): string =>
  `${key}\n${topicOf(finding)}\n${String(finding.evidence.keptAs ?? '')}`;

/** A damaged state file is an event and not a condition. Another run may have met it first, and left only a note. */
export const isOneOff = ({ evidence }: Finding): boolean => 'keptAs' in evidence;

/** A timer does not start each run at the same second, and a daily reminder must not slip by a whole day. */
export const JITTER_MS = 10 * 60_000;
