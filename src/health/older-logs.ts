/**
 * A SATA drive's older logs are shorter than the extended ones, and may not be kept up. Where one stands in for a damaged
 * log that was once sound, it may add a fault that has come since, and can clear none.
 */
import { hoursBetween } from '../common/time.js';
import type { Sections } from '../sections/registry.js';
import { sinceExtendedPass } from '../sections/selftests.js';
import { isMediaError } from './logged-errors.js';
import type { DriveState } from './state.js';

export const WITH_OLDER_LOG = ['errors', 'selftests'] as const;

type Name = (typeof WITH_OLDER_LOG)[number];

/** In the state's `readAt`: when the section was last read without damage. */
export const soundKey = (name: Name): string => `${name}:sound`;

export function withNewFaultsOnly(sections: Sections, readAt: DriveState['readAt'], now: string): Sections {
  const standsIn = (name: Name) =>
    soundKey(name) in readAt && sections[name]?.intact?.log !== sections[name]?.data?.log;
  // Ages are in running time, which is never more than the clock's. The hour is for rounding.
  const since = <Entry extends { ageHours: number | null }>(name: Name, entries: Entry[]) =>
    entries.filter(
      ({ ageHours }) => (ageHours ?? Infinity) <= hoursBetween(readAt[soundKey(name)] ?? now, now) + 1,
    );

  const narrowed = { ...sections };
  const { errors, selftests } = sections;
  if (errors?.intact && standsIn('errors')) {
    const entries = since('errors', errors.intact.entries);
    const hasFault = entries.some((entry) => isMediaError(entry) || entry.deviceFault);
    narrowed.errors = { ...errors, intact: hasFault ? { ...errors.intact, entries } : undefined };
  }
  if (selftests?.intact && standsIn('selftests')) {
    const failures = sinceExtendedPass(selftests.intact.entries).filter(({ result }) => result === 'failed');
    narrowed.selftests = {
      ...selftests,
      intact: { ...selftests.intact, entries: since('selftests', failures) },
    };
  }
  return narrowed;
}
