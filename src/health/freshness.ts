/**
 * Decides, once, what a run has seen of a drive. Runs may overlap and end in any order, so whatever the state has
 * from a later reading counts as not read.
 */
import { filterValues } from '../common/records.js';
import type { Report } from '../report/report.js';
import type { Sections } from '../sections/registry.js';
import { soundKey, WITH_OLDER_LOG, withNewFaultsOnly } from './older-logs.js';
import { reportOf, type DriveState } from './state.js';

export interface Seen {
  /** As it was read, which is what the run shows. */
  report: Report;
  /** What the rules go by: the report without the logs that the state has later readings of. */
  fresh: Report;
  /** The report's status and condition are the latest word on whether the drive answers. */
  contact: boolean;
  /** Its place, its users and its controller's word are the latest from the operating system. */
  host: boolean;
  /** The state's `readAt`, with this run added. */
  readAt: DriveState['readAt'];
}

export const wholeReport = (report: Report): Seen => ({
  report,
  fresh: report,
  contact: true,
  host: true,
  readAt: {},
});

/** For a drive that is only looked up. */
export const nothingSeen = (drive: DriveState): Seen => ({
  ...wholeReport(reportOf(drive)),
  contact: false,
  host: false,
  readAt: drive.readAt,
});

/** `started` is when the run listed the drives. Both times are the system clock's. */
export function whatWasSeen(report: Report, drive: DriveState, started: Date, now: Date): Seen {
  const [listedAt, judgedAt] = [started.toISOString(), now.toISOString()];
  const openedAt = report.time ?? listedAt;
  const readAt = { ...drive.readAt };
  const take = (source: string, time: string) => {
    const stored = readAt[source] ?? time;
    // A time in the future is a wrong clock's, and no later reading.
    if (time < stored && stored <= judgedAt) return false;
    readAt[source] = time;
    return true;
  };

  const sections: Sections = filterValues(
    report.sections,
    ({ data }, name) => data === null || take(name, openedAt),
  );
  for (const name of WITH_OLDER_LOG) if (sections[name]?.status === 'ok') take(soundKey(name), openedAt);
  const hasHung = report.status === 'timeout';
  // A run that waited for a hung drive in vain is later, but only a later answer outdates the hang.
  const isLastAnswer = (report.status === 'ok' || hasHung) && take('answer', openedAt);
  const contact = take('contact', openedAt) || (hasHung && isLastAnswer);
  // That a drive is gone is the host's latest word on it too, though it says nothing of its place or users.
  const host = (report.attachment !== null || report.gone) && take('host', listedAt) && !report.gone;
  // The configuration may select a drive that has gone by any of the paths that it had.
  const placed = { ...report, attachment: report.attachment ?? reportOf(drive).attachment };
  return {
    report: placed,
    fresh: { ...placed, sections: withNewFaultsOnly(sections, readAt, openedAt) },
    contact,
    host,
    readAt,
  };
}
