/** What a SATA drive's error log says of its medium and its link. Most WD drives count such errors nowhere else. */
import { duration, grouped } from '../common/text.js';
import type { ErrorEntry, Errors } from '../sections/errors.js';
import type { Observation } from './observations.js';
import type { Settings } from './settings.js';

/** Thirty days of running. */
const RECENT_HOURS = 720;
/** So many errors are no accident, however long ago they were. */
const MANY = 100;

const isLinkError = ({ errorBits }: ErrorEntry): boolean => errorBits.includes('ICRC');

/** "Not found" is also the answer to a host that asks for no sector, for one past the end, or for a log. */
function isMediaError(entry: ErrorEntry): boolean {
  const { errorBits, lba, commands } = entry;
  const missesSector =
    errorBits.includes('IDNF') && !!lba && !/LOG|SMART|^SET /.test(commands[0]?.name ?? '');
  return !isLinkError(entry) && (errorBits.includes('UNC') || missesSector);
}

/** With commands queued, the last in the log need not be the one that failed, and many drives give LBA 0 for any. */
function whatFailed({ errorBits, commands, lba }: ErrorEntry): string {
  const name = commands[0]?.name;
  const command = errorBits.includes('UNC') && name?.startsWith('WRITE FPDMA') ? undefined : name;
  return `${command ?? 'a command'} failed${lba ? ` at LBA ${lba}` : ''}`;
}

const isRecent = ({ ageHours }: ErrorEntry): boolean => ageHours !== null && ageHours < RECENT_HOURS;

export const ago = (hours: number): string =>
  hours === 0 ? 'within the last hour of running' : `${duration(hours)} of running time ago`;

/** Its value is the number of the newest media error, which rises with each new one. */
export function newestMediaError({ count, entries }: Errors, { growthDays }: Settings): Observation {
  const newest = entries.find(isMediaError);
  if (!newest) return { label: 'no media error', value: 0, initial: true };
  const { ageHours, number } = newest;
  const many = newest === entries[0] && (count ?? 0) >= MANY;
  const label = [
    whatFailed(newest),
    ...(ageHours === null ? [] : [ago(ageHours)]),
    ...(many ? [`the latest of ${grouped(count ?? 0)} errors`] : []),
  ].join(', ');
  return {
    label,
    value: number,
    recent: (ageHours ?? Infinity) < 24 * growthDays,
    steady: many || isRecent(newest) ? 'warning' : 'note',
  };
}

export function loggedLinkErrors(errors: Errors): Observation {
  const entries = errors.entries.filter(isLinkError);
  return {
    label: 'logged CRC errors',
    value: entries.length,
    steady: entries.some(isRecent) ? 'warning' : 'note',
  };
}

/** The log holds every error of the drive's life, at least so many, and none of them is of the medium. */
export const areHarmless = (errors: Errors | null, counted: number): boolean =>
  errors?.count === errors?.entries.length &&
  (errors?.count ?? 0) >= counted &&
  !errors?.entries.some(isMediaError);
