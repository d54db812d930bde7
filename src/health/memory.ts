/** What `check` remembers of each drive, and how a report is matched to it. */
import { keyOf, type Identity } from '../drive/identity.js';
import { UNKNOWN_SURROUNDINGS, type Location, type User } from '../drive/surroundings.js';
import type { Report } from '../report/report.js';
import type { Clock } from './clock.js';
import type { Counters } from './counters.js';
import type { Finding } from './finding.js';

export interface Remembered {
  identity: Pick<Identity, 'protocol' | 'model' | 'serial' | 'wwn' | 'firmware'>;
  /** Where it was last seen. Never what it is known by, except when it cannot be asked. */
  path: string;
  stablePath: string | null;
  /** Not on USB, so that it is missed if it goes. */
  fixed: boolean;
  lastRead: string | null;
  counters: Counters;
  /** Those that must outlast a run in which the drive cannot be read. */
  findings: Finding[];
  /** The failed self-tests and the heads that the user has accepted. */
  acceptedFaults: string[];
  /** So that a drive that has gone can still be found, and is known by what it served. */
  location: Location;
  usedBy: User[];
  clock: Clock | null;
  recorded: Recorded | null;
  journal: JournalTally | null;
}

/** Where the drive's history was left, so that a check need not read it. */
export interface Recorded {
  /** The size of its file. */
  bytes: number;
  heads: Record<string, number>;
  alerts: Record<string, string>;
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

/** What is known of a drive that has not been seen before. */
export const STRANGER: Omit<Remembered, 'identity' | 'path'> = {
  stablePath: null,
  fixed: true,
  lastRead: null,
  counters: {},
  findings: [],
  acceptedFaults: [],
  location: UNKNOWN_SURROUNDINGS.location,
  usedBy: [],
  clock: null,
  recorded: null,
  journal: null,
};

export const pathOf = ({ source, attachment }: Report): string => attachment?.paths[0] ?? source;

/** The drive itself gave its identity in this run. */
export const isIdentified = (report: Report): report is Report & { identity: Identity } =>
  report.identity !== null &&
  Object.values(report.sections).some(
    ({ data, status }) => data !== null || (report.status === 'ok' && status !== 'ok'),
  );

/** Drives that give no serial number can be told apart only by where they are. */
export const memoryKey = (identity: Remembered['identity'], path: string): string =>
  identity.serial ? keyOf(identity) : `${keyOf(identity)}|${path}`;

export const keyOfRemembered = ({ identity, path }: Pick<Remembered, 'identity' | 'path'>): string =>
  memoryKey(identity, path);

/** For each report, what is remembered of its drive. */
export function recall(reports: Report[], memory: Remembered[]): (Remembered | undefined)[] {
  const byKey = new Map(memory.map((drive) => [keyOfRemembered(drive), drive]));
  const certain = reports.map((report) =>
    report.identity ? byKey.get(memoryKey(report.identity, pathOf(report))) : undefined,
  );
  const unclaimed = new Set(memory);
  for (const drive of certain) if (drive) unclaimed.delete(drive);
  return reports.map((report, i) => {
    const drive = certain[i] ?? (isIdentified(report) ? undefined : presume(report, [...unclaimed]));
    if (drive) unclaimed.delete(drive);
    return drive;
  });
}

/** For a drive that is asleep, hung or gone, of which only the OS's records are known. */
function presume(report: Report, candidates: Remembered[]): Remembered | undefined {
  const { identity, attachment } = report;
  if (attachment && attachment.kind !== 'drive') return undefined;
  // A USB bridge gives a serial number of its own.
  if (identity?.serial && attachment?.bus !== 'usb')
    return candidates.find((drive) => drive.identity.serial === identity.serial);
  // Behind a controller, names shift when a drive comes or goes, and bays do not.
  const inItsBay = attachment?.raid && candidates.find((drive) => isSameBay(drive.location, report.location));
  if (inItsBay) return inItsBay;
  const stablePath = attachment?.stablePath;
  // The OS may know only the start of the model's name.
  const model = attachment?.bus === 'usb' ? '' : (identity?.model ?? '');
  const there = candidates
    .filter((drive) => drive.identity.model.startsWith(model))
    .filter((drive) =>
      stablePath && drive.stablePath
        ? drive.stablePath === stablePath
        : [drive.path, drive.stablePath].includes(pathOf(report)),
    );
  return there.sort((a, b) => (a.lastRead ?? '').localeCompare(b.lastRead ?? '')).at(-1);
}

const isSameBay = (a: Location, b: Location): boolean =>
  a.slot !== null &&
  (['controller', 'port', 'enclosure', 'slot'] as const).every((part) => a[part] === b[part]);
