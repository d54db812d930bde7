/** `check`'s side of the probe. */
import { monotonicNow } from '../common/concurrency.js';
import { Failure } from '../common/failure.js';
import { failedReport, type Report } from '../report/report.js';
import type { Environment } from '../report/request.js';
import type { ProbeEvent, ProbeJob } from './probe.js';

/** Starts a probe somewhere, and returns the function that stops listening to it. */
export type ProbeRunner = (job: ProbeJob, onEvent: (event: ProbeEvent) => void) => () => void;

/** How long before the deadline the probe gives up, so that what it has read of a hung drive still arrives. */
const HANDOVER_MS = 250;

/** Collects a probe's reports, and is done by the deadline whatever becomes of the probe. */
export function supervise(
  run: ProbeRunner,
  job: Omit<ProbeJob, 'milliseconds'>,
  deadline: number,
  trace: Environment['trace'],
): Promise<Report[]> {
  return new Promise((resolve, reject) => {
    let found: Report[] | null = null;
    const read = new Map<number, Report>();
    const finish = (failure: Failure) => {
      clearTimeout(timer);
      stop();
      if (found)
        resolve(
          found.map(
            (report, index) => read.get(index) ?? failedReport(report, failure, job.request.sections),
          ),
        );
      else
        reject(
          failure === late
            ? new Failure('timeout', 'The time ran out before the drives were even listed. Raise --timeout.')
            : failure,
        );
    };
    // The probe reports a drive that hangs. If it is silent, the machine may only be busy.
    const late = new Failure(
      'failed',
      `The time ran out after ${job.request.timeoutSeconds} s with no word of the drive. Raise --timeout.`,
    );
    const remaining = Math.max(deadline - monotonicNow(), 0);
    const timer = setTimeout(finish, remaining, late);
    const stop = run({ ...job, milliseconds: remaining - Math.min(HANDOVER_MS, remaining / 5) }, (event) => {
      if (event.kind === 'trace') trace?.(event.source, event.line);
      if (event.kind === 'found') found = event.reports;
      if (event.kind === 'read') read.set(event.index, event.report);
      if (event.kind === 'failed') finish(new Failure('failed', event.message));
      else if (found?.length === read.size) finish(late);
    });
  });
}
