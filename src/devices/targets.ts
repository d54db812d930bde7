import { OsError, type Host } from '../../native-shims/host.js';
import { Failure } from '../common/failure.js';
import { attachmentOf, kindOf, mergePaths, type Found } from '../drive/discovery.js';
import { cachedIdentity } from '../drive/identity.js';
import { notCovered } from '../drive/not-covered.js';
import { failureToOpen } from '../drive/refusals.js';
import { usersOverPaths } from '../drive/surroundings.js';
import { blankReport, failedReport, type Report } from '../report/report.js';
import type { Request } from '../report/request.js';
import { isExcluded } from '../report/selector.js';

/** A source as the user named it, or a drive as discovery found it. */
export interface Target {
  source: string;
  found?: Found;
}

export const isDevice = ({ source, found }: Target, host: Host): boolean =>
  found !== undefined || (source !== '-' && host.isDevice(source));

/** What can be said of a drive without reaching it. */
export const unreadReport = (source: string, found: Found): Report => ({
  ...blankReport(source),
  medium: 'device',
  attachment: attachmentOf(found),
  identity: cachedIdentity(found.device),
  location: found.device.location,
  usedBy: usersOverPaths([found.device, ...found.otherPaths]),
  partitions: found.device.partitions,
});

/** The named sources and, with `all`, every disk of this host, one target a drive. */
export async function targetsFor(
  sources: string[],
  all: boolean,
  host: Host,
  deadline?: number,
): Promise<Target[]> {
  const named = sources.map((source) => ({ source }));
  if (!all) return named;
  const devices = await host.discover(deadline).catch((error: unknown) => {
    throw error instanceof OsError ? failureToOpen(error) : error;
  });
  return [...named, ...mergePaths(devices).map((found) => ({ source: found.device.path, found }))];
}

/** The report for a device that discovery found and hddlog does not read; null for a drive that it does. */
export function uncoveredReport(
  { source, found }: Target,
  { sections, exclusions = [] }: Request,
): Report | null {
  if (!found) return null;
  const report = unreadReport(source, found);
  if (isExcluded(exclusions, report)) {
    const failure = new Failure(
      'unsupported',
      'The configuration excludes this drive. Name it to have it read.',
    );
    return { ...failedReport(report, failure, sections), excluded: true };
  }
  const kind = kindOf(found.device);
  return kind === 'drive' ? null : failedReport(report, notCovered(kind, found.device.raid), sections);
}
