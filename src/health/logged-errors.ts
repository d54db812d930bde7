/** What a SATA drive's error log says of its medium, its hardware and its link. Most WD drives count such errors nowhere else. */
import { duration, grouped } from '../common/text.js';
import { addressesMedium, isFlush, NOP } from '../logs/ata/command-names.js';
import type { ErrorEntry, Errors } from '../sections/errors.js';
import type { Events } from './counters.js';
import type { Settings } from './settings.js';

/** Thirty days of running. */
export const RECENT_HOURS = 720;
/** So many errors are no accident, however long ago they were. */
const MANY = 100;

const isLinkError = ({ errorBits }: ErrorEntry): boolean => errorBits.includes('ICRC');

const failedCommand = ({ commands: [last] }: ErrorEntry) => (last?.opcode === NOP ? undefined : last);

/** "Not found" is also the answer to a host that asks for no sector, for one past the end, for a log or for a new size. */
export function isMediaError(entry: ErrorEntry): boolean {
  const { errorBits, lba, lbaSaturated = false } = entry;
  const opcode = failedCommand(entry)?.opcode;
  const needsSector = opcode === undefined || addressesMedium(opcode) || isFlush(opcode);
  const missesSector = errorBits.includes('IDNF') && (!!lba || lbaSaturated) && needsSector;
  return !isLinkError(entry) && (errorBits.includes('UNC') || missesSector);
}

/** With commands queued, the last in the log need not be the one that failed, and many drives give LBA 0 for any. */
function whatFailed(entry: ErrorEntry): string {
  const { errorBits, lba } = entry;
  const name = failedCommand(entry)?.name;
  const command = errorBits.includes('UNC') && name?.startsWith('WRITE FPDMA') ? undefined : name;
  return `${command ?? 'a command'} failed${lba ? ` at LBA ${lba}` : ''}`;
}

const recentForHours = ({ ageHours }: ErrorEntry): number =>
  Math.max(RECENT_HOURS - (ageHours ?? Infinity), 0);

const idOf = ({ powerOnHours, lba }: ErrorEntry): string => `${powerOnHours}:${String(lba)}`;

export const ago = (hours: number): string =>
  hours === 0 ? 'within the last hour of running' : `${duration(hours)} of running time ago`;

/** Its value is the entry's number, which rises with each new one. */
function eventsOf(
  { log }: Errors,
  newest: ErrorEntry | undefined,
  label: string,
  { growthDays }: Settings,
  remarks: string[] = [],
): Events {
  const events = { kind: 'events', label, sources: { [`log ${String(log)}`]: newest?.number ?? 0 } } as const;
  if (!newest) return { ...events, newest: null };
  const { ageHours } = newest;
  const when = [...(ageHours === null ? [] : [ago(ageHours)]), ...remarks].join(', ');
  return {
    ...events,
    newest: {
      id: idOf(newest),
      when,
      isGrowth: (ageHours ?? Infinity) < 24 * growthDays,
      isOld: (ageHours ?? 0) > RECENT_HOURS,
    },
    recentForHours: recentForHours(newest),
  };
}

export function newestMediaError(errors: Errors, settings: Settings): Events {
  const { count, entries } = errors;
  const logged = entries.filter(isMediaError);
  const [newest] = logged;
  const label = newest ? whatFailed(newest) : 'no media error';
  const isLatest = newest === entries[0];
  // The entries that are left are the only sample of all that were counted.
  const isTypical = isLatest || 2 * logged.length >= entries.length;
  if (!newest || !isTypical || count === null || count < MANY)
    return eventsOf(errors, newest, label, settings);
  const remark = `${isLatest ? 'the latest' : 'one'} of ${grouped(count)} errors`;
  return { ...eventsOf(errors, newest, label, settings, [remark]), recentForHours: RECENT_HOURS };
}

/** Its address is left out: the registers of a drive in device fault hold the manufacturer's codes. */
export function newestDeviceFault(errors: Errors, settings: Settings): Events {
  const newest = errors.entries.find(({ deviceFault }) => deviceFault);
  const label = newest ? whatFailed({ ...newest, lba: null }) : 'no device fault';
  return eventsOf(errors, newest, label, settings);
}

export function loggedLinkErrors({ log, entries }: Errors): Events {
  const logged = entries.filter(isLinkError);
  const [newest] = logged;
  return {
    kind: 'events',
    label: 'logged CRC errors',
    sources: { [`log ${String(log)}`]: logged.length },
    newest: newest ? { id: idOf(newest), when: '', isGrowth: false } : null,
    recentForHours: newest && recentForHours(newest),
  };
}

/** The log holds every error of the drive's life, at least so many, and none of them is of the medium. */
export const areHarmless = ({ count, entries }: Errors, counted: number): boolean =>
  count === entries.length && count >= counted && !entries.some(isMediaError);
