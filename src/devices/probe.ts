/**
 * Reads devices for `check`. A drive can hold an ioctl in a wait that not even SIGKILL ends, and the process that made
 * it then cannot exit. So this runs in a process of its own, which `check` is free to leave behind.
 */
import { MAX_PARALLEL_CALLS, reserveThreads } from '../../native-shims/index.js';
import { mapBounded, monotonicNow } from '../common/concurrency.js';
import { asFailure, Failure } from '../common/failure.js';
import { blankReport, failedReport, type Report } from '../report/report.js';
import type { Environment, Request } from '../report/request.js';
import { readDevice } from './read-device.js';
import type { Target } from './targets.js';
import { targetsFor, uncoveredReport, unreadReport } from './targets.js';
import { takeTurn } from './turns.js';

export interface ProbeJob {
  devices: string[];
  /** Adds every drive of the host. */
  all: boolean;
  request: Request;
  stateDirectory: string;
  verbose: boolean;
  milliseconds: number;
}

export type ProbeEvent =
  /** One report for each drive, holding what is known before it is read. */
  | { kind: 'found'; reports: Report[] }
  | { kind: 'read'; index: number; report: Report }
  | { kind: 'trace'; source: string; line: string }
  | { kind: 'failed'; message: string };

/** For what is asked of a RAID controller besides its drives. */
const SPARE_THREADS = 3;

export async function probe(
  job: ProbeJob,
  environment: Environment,
  deadline: number,
  emit: (event: ProbeEvent) => void,
): Promise<void> {
  let targets: Target[];
  try {
    targets = await targetsFor(job.devices, job.all, environment.host, deadline);
  } catch (error) {
    emit({ kind: 'failed', message: asFailure(error).message });
    return;
  }
  // If they have not been started yet, a few drives need not wait for all the threads.
  reserveThreads(targets.length + SPARE_THREADS);
  emit({ kind: 'found', reports: targets.map((it) => uncoveredReport(it, job.request) ?? unread(it)) });
  // A drive that is named twice is read once: a second read would find its stream logs empty.
  const reads = new Map<string, Promise<Report>>();
  const readOnce = async (named: Target) => {
    const target = await described(named, environment, deadline);
    const id = target.found?.device.id ?? target.source;
    const read = reads.get(id) ?? readAlone(target, job.request, environment, deadline);
    reads.set(id, read);
    return { ...(await read), source: target.source };
  };
  await mapBounded(targets, MAX_PARALLEL_CALLS, async (target, index) => {
    emit({ kind: 'read', index, report: uncoveredReport(target, job.request) ?? (await readOnce(target)) });
  });
}

const unread = ({ source, found }: Target): Report =>
  found ? unreadReport(source, found) : { ...blankReport(source), medium: 'device' };

/** If the OS cannot describe it, reading it will say why. */
async function described(target: Target, { host }: Environment, deadline: number): Promise<Target> {
  const device = target.found ? null : await host.describe(target.source, deadline).catch(() => null);
  return device ? { ...target, found: { device, otherPaths: [] } } : target;
}

const OVERDUE_MS = 30_000;

/** Reads a drive unless another run is at it. */
async function readAlone(
  target: Target,
  request: Request,
  environment: Environment,
  deadline: number,
): Promise<Report> {
  if (monotonicNow() >= deadline) {
    return failedReport(
      unread(target),
      new Failure('failed', 'The time ran out before its turn came. Raise --timeout.'),
      request.sections,
    );
  }
  const device = target.found?.device;
  // Without a state directory there are no locks; `check` reports that, and the drives are still read.
  const turn = device && (await takeTurn(environment.state, device.id, deadline).catch(() => null));
  if (turn instanceof Failure) return failedReport(unread(target), turn, request.sections);

  // A read that clears is awaited past the deadline, and so may never come back to say that the drive hung.
  const overdue = turn ? setTimeout(turn.markStuck, deadline - monotonicNow() + OVERDUE_MS) : undefined;
  const { report, closed } = await readDevice(target, request, environment, deadline);
  clearTimeout(overdue);
  if (report.status === 'timeout') turn?.markStuck();
  void closed.then(turn?.release);
  return report;
}

export type { ProbeRunner } from './supervise.js';
