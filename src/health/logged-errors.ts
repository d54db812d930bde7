/** What a SATA drive's error log says of its medium and its link. Most WD drives count such errors nowhere else. */
import { duration, grouped } from '../common/text.js';
import type { ErrorEntry, Errors } from '../sections/errors.js';
import type { Events } from './counters.js';
import type { Settings } from './settings.js';

/** Thirty days of running. */
export const RECENT_HOURS = 720;
/** So many errors are no accident, however long ago they were. */
const MANY = 100;

const isLinkError = ({ errorBits }: ErrorEntry): boolean => errorBits.includes('ICRC');

/** "Not found" is also the answer to a host that asks for no sector, for one past the end, or for a log. */
function isMediaError(entry: ErrorEntry): boolean {
  const { errorBits, lba, lbaSaturated = false, commands } = entry;
  const missesSector =
    errorBits.includes('IDNF') && (!!lba || lbaSaturated) && !/LOG|SMART|^SET /.test(commands[0]?.name ?? '');
  return !isLinkError(entry) && (errorBits.includes('UNC') || missesSector);
}

/** With commands queued, the last in the log need not be the one that failed, and many drives give LBA 0 for any. */
function whatFailed({ errorBits, commands, lba }: ErrorEntry): string {
  const name = commands[0]?.name;
  const command = errorBits.includes('UNC') && name?.startsWith('WRITE FPDMA') ? undefined : name;
  return `${command ?? 'a command'} failed${lba ? ` at LBA ${lba}` : ''}`;
}

const recentForHours = ({ ageHours }: ErrorEntry): number =>
  Math.max(RECENT_HOURS - (ageHours ?? Infinity), 0);

const idOf = ({ powerOnHours, lba }: ErrorEntry): string => `${powerOnHours}:${String(lba)}`;

export const ago = (hours: number): string =>
  hours === 0 ? 'within the last hour of running' : `${duration(hours)} of running time ago`;

/** Its value is the number of the newest media error, which rises with each new one. */
export function newestMediaError({ log, count, entries }: Errors, { growthDays }: Settings): Events {
  const newest = entries.find(isMediaError);
  const sources = { [`log ${String(log)}`]: newest?.number ?? 0 };
  if (!newest) return { kind: 'events', label: 'no media error', sources, newest: null };
  const { ageHours } = newest;
  const many = newest === entries[0] && (count ?? 0) >= MANY;
  const when = [
    ...(ageHours === null ? [] : [ago(ageHours)]),
    ...(many ? [`the latest of ${grouped(count ?? 0)} errors`] : []),
  ].join(', ');
  return {
    kind: 'events',
    label: whatFailed(newest),
    sources,
    newest: { id: idOf(newest), when, isGrowth: (ageHours ?? Infinity) < 24 * growthDays },
    recentForHours: many ? RECENT_HOURS : recentForHours(newest),
  };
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
