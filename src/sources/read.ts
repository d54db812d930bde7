/** Reads the wanted sections from a source, whatever kind it is. */
import { MAX_PARALLEL_CALLS, reserveThreads } from '../../native-shims/index.js';
import { mapBounded } from '../common/concurrency.js';
import { asFailure } from '../common/failure.js';
import { readDevice, type Result } from '../devices/read-device.js';
import type { Target } from '../devices/targets.js';
import { isDevice, uncoveredReport } from '../devices/targets.js';
import { readSections } from '../report/read-sections.js';
import { blankReport, failedReport, type Report } from '../report/report.js';
import type { Environment, Request } from '../report/request.js';

type Read = Pick<Result, 'report' | 'capture'>;

/** Never rejects: whatever goes wrong is in the report. */
export function readTarget(target: Target, request: Request, environment: Environment): Promise<Read> {
  if (isDevice(target, environment.host)) return readDevice(target, request, environment);
  return readRecorded(target.source, request, environment).catch((error: unknown) => ({
    report: failedReport(blankReport(target.source), asFailure(error), request.sections),
    capture: null,
  }));
}

async function readRecorded(source: string, request: Request, environment: Environment): Promise<Read> {
  const { openRecorded } = await import('./recorded.js');
  const { connection, capture, warnings } = await openRecorded(source, request, environment.stdin);
  const report = {
    ...blankReport(source),
    medium: connection.medium,
    simulated: capture?.simulated ?? false,
    time: capture?.time ?? null,
    warnings,
  };
  // There is nothing to wake, and a capture made with --wake begins with a drive in standby.
  return { report: await readSections(report, connection, { ...request, wake: true }, environment), capture };
}

/** Reads drives side by side, one command at a time each. Reports come in the order of the targets. */
export function readTargets(
  targets: Target[],
  request: Request,
  environment: Environment,
  onReport?: (done: number) => void,
): Promise<Report[]> {
  reserveThreads(targets.length);
  let done = 0;
  return mapBounded(targets, MAX_PARALLEL_CALLS, async (target) => {
    const report =
      uncoveredReport(target, request) ?? (await readTarget(target, request, environment)).report;
    onReport?.(++done);
    return report;
  });
}
