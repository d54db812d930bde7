/** Reads the wanted sections from a source, whatever kind it is. */
import { MAX_PARALLEL_CALLS, reserveThreads } from '../../native-shims/index.js';
import { mapBounded } from '../common/concurrency.js';
import { readDevice } from '../devices/read-device.js';
import { isDevice, uncoveredReport, type Target } from '../devices/targets.js';
import type { Report } from '../report/report.js';
import type { Environment, Request } from '../report/request.js';
import type { Read } from './recorded.js';

/** One drive. A source that holds several is refused. Never rejects: whatever goes wrong is in the report. */
export async function readTarget(target: Target, request: Request, environment: Environment): Promise<Read> {
  if (isDevice(target, environment.host)) return readDevice(target, request, environment);
  return (await import('./files.js')).readOnlyDrive(target.source, request, environment);
}

/** Every drive of a source, one at a time: a device, a file, standard input, or all that is below a directory. */
export async function* readEach(
  source: string,
  request: Request,
  environment: Environment,
): AsyncIterable<Report> {
  if (isDevice({ source }, environment.host))
    yield (await readDevice({ source }, request, environment)).report;
  else yield* (await import('./files.js')).readEveryDrive(source, request, environment);
}

/** It is no drive to be read: an excluded one, a device or a report of another kind, or a file of a directory that is no report at all. */
export const isPassedOver = ({ attachment, medium, status, excluded }: Report): boolean =>
  attachment
    ? (excluded ?? (attachment.kind !== 'drive' && attachment.kind !== 'raid-controller'))
    : medium === null && status === 'unsupported';

/** Reads drives side by side, one command at a time each. What `keep` makes of the reports comes in the order of the targets. */
export async function readTargets<Kept>(
  targets: Target[],
  request: Request,
  environment: Environment,
  { single, keep }: { single: boolean; keep: (report: Report) => Kept },
): Promise<Kept[]> {
  reserveThreads(targets.length);
  const byTarget = await mapBounded(targets, MAX_PARALLEL_CALLS, async (target) => {
    if (single || target.found)
      return [
        keep(uncoveredReport(target, request) ?? (await readTarget(target, request, environment)).report),
      ];
    const kept: Kept[] = [];
    for await (const report of readEach(target.source, request, environment)) kept.push(keep(report));
    return kept;
  });
  return byTarget.flat();
}
