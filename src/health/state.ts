/** What `check` stores between runs. docs/formats.md describes the file. */
import { mapValues } from '../common/records.js';
import type { Attachment } from '../drive/discovery.js';
import { bareIdentity, type Identity } from '../drive/identity.js';
import { UNKNOWN_SURROUNDINGS, type Location, type StorageArray, type User } from '../drive/surroundings.js';
import { blankReport, type Report } from '../report/report.js';
import type { Levels } from './alerts.js';
import { atEarliest, atLatest, type CheckTime, type Clock } from './clock.js';
import type { Counters } from './counters.js';
import type { Faults, Finding, RuleId } from './finding.js';
import type { HeadCodes } from './heads.js';
import type { SelfTestLog } from './self-test-ages.js';

export interface State {
  /** Tells this state from one that was begun after it was lost. Null until the first check. */
  origin: string | null;
  /** Rises with every save. */
  revision: number;
  clock: Clock | null;
  drives: DriveState[];
  arrays: ArrayState[];
}

/** What drives and arrays have in common. */
export interface AlertState {
  /** Never changes. The news knows the drive or array by it. */
  id: string;
  /** What each rule found when it could last tell. Findings on counts are made from the counters instead. */
  findings: Finding[];
  /** The user has chosen to live with each of these, up to its level. */
  accepted: Faults;
  /** What the last check showed. */
  alerts: Levels;
}

export interface ArrayState extends AlertState, Pick<StorageArray, 'kind' | 'name' | 'uuid'> {
  /** The `id`s of the drives that it has lost, and has since been whole without. */
  replaced: string[];
}

export type StoredIdentity = Pick<Identity, 'protocol' | 'model' | 'serial' | 'wwn' | 'firmware'>;

export interface DriveState extends AlertState {
  kind: Attachment['kind'];
  /** Until the drive has been read, what the operating system says of it, if anything. */
  identity: StoredIdentity | null;
  /** Names its history file. Null until the drive itself has given its identity. */
  key: string | null;
  /** Where it was last seen, and by what other names. */
  path: string;
  stablePath: string | null;
  otherPaths: string[];
  /** It is missed if it goes, as a USB drive is not. */
  fixed: boolean;
  /** So that a drive that has gone can still be found, and is known by what it served. */
  location: Location;
  usedBy: User[];
  /** When its health was last read. */
  lastRead: string | null;
  /** When each source was last read, by the system clock. See freshness.ts. */
  readAt: Record<string, string>;
  counters: Counters;
  /** Absent if an earlier release wrote the drive. */
  heads?: HeadCodes;
  selfTests: SelfTestLog | null;
  history: HistoryCursor;
  journal: JournalTally | null;
}

/** Where the drive's history was left, so that a check need not read it. */
export interface HistoryCursor {
  /** The size of its file, or -1 if that is not known. */
  bytes: number;
  heads: Record<string, number>;
  /** The topics that have cleared while the file could not be written. */
  cleared: string[];
  /** Of the day that is not yet over. */
  temperature: { time: string; min: number; max: number } | null;
}

/** The stream errors in the first so many entries of the drive's journal, so that those need not be read again. */
export interface JournalTally {
  entries: number;
  last: string;
  write: number;
  read: number;
}

export const EMPTY_STATE: State = { origin: null, revision: 0, clock: null, drives: [], arrays: [] };

export const NO_HISTORY: HistoryCursor = { bytes: -1, heads: {}, cleared: [], temperature: null };

export const newDrive = (id: string, path: string): DriveState => ({
  id,
  findings: [],
  accepted: {},
  alerts: {},
  kind: 'drive',
  identity: null,
  key: null,
  path,
  stablePath: null,
  otherPaths: [],
  fixed: false,
  location: UNKNOWN_SURROUNDINGS.location,
  usedBy: [],
  lastRead: null,
  readAt: {},
  counters: {},
  selfTests: null,
  history: NO_HISTORY,
  journal: null,
});

/** A report that says only who and where a stored drive is. */
export function reportOf(drive: DriveState): Report {
  const { kind, identity, path, stablePath, otherPaths, location, usedBy } = drive;
  return {
    ...blankReport(path),
    medium: 'device',
    identity: identity && { ...bareIdentity(identity.protocol, identity.model), ...identity },
    attachment: { kind, paths: [path, ...otherPaths], stablePath, bus: null, usb: null, raid: null },
    location,
    usedBy,
  };
}

const hasFinding = ({ findings }: AlertState, rule: RuleId) => findings.some((it) => it.rule === rule);

export const isMissing = (drive: AlertState): boolean => hasFinding(drive, 'missing');

export const hasHung = (drive: AlertState): boolean => hasFinding(drive, 'no-answer');

/** The state at the start of a check: on its clock, and with no time in the future. */
export function stateAt(state: State, time: CheckTime): State {
  const redated = (drive: DriveState): DriveState => ({
    ...drive,
    lastRead: drive.lastRead && atEarliest(drive.lastRead, time),
    selfTests: drive.selfTests && {
      ...drive.selfTests,
      readAt: atEarliest(drive.selfTests.readAt, time),
      loggedAfter: mapValues(drive.selfTests.loggedAfter, (after) => atEarliest(after, time)),
    },
    counters: mapValues(drive.counters, ({ growth, recent, ...counter }) => ({
      ...counter,
      growth: growth && {
        ...growth,
        time: atLatest(growth.time, time),
        since: growth.since && atEarliest(growth.since, time),
      },
      recent: recent && { ...recent, seen: atLatest(recent.seen, time) },
    })),
  });
  const wentBack = state.clock !== null && Date.parse(state.clock.last) > Date.parse(time.now);
  return {
    ...state,
    clock: time.clock,
    drives: wentBack || time.shiftMs !== 0 ? state.drives.map(redated) : state.drives,
  };
}
