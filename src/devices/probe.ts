/**
 * Reads devices for `check`. A drive can hold an ioctl in a wait that not even SIGKILL ends, and the process that made
 * it then cannot exit. So this runs in a process of its own, which `check` is free to leave behind.
 */
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_PARALLEL_CALLS } from '../../native-shims/index.js';
import { mapBounded, monotonicNow } from '../common/concurrency.js';
import { asFailure, Failure } from '../common/failure.js';
import { fileNameFor } from '../common/files.js';
import type { StateDirectory } from '../drive/state-directory.js';
import { blankReport, failedReport, type Report } from '../report/report.js';
import type { Environment, Request } from '../report/request.js';
import { noAnswer, readDevice } from './read-device.js';
import type { Target } from './targets.js';
import { targetsFor, uncoveredReport, unreadReport } from './targets.js';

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

export async function probe(
  job: ProbeJob,
  environment: Environment,
  deadline: number,
  emit: (event: ProbeEvent) => void,
): Promise<void> {
  let targets: Target[];
  try {
    targets = await targetsFor(job.devices, job.all, environment.host);
  } catch (error) {
    emit({ kind: 'failed', message: asFailure(error).message });
    return;
  }
  emit({ kind: 'found', reports: targets.map(unread) });
  // A drive that is named twice is read once: a second read would find its stream logs empty.
  const reads = new Map<string, Promise<Report>>();
  const readOnce = async (named: Target) => {
    const target = await described(named, environment);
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
async function described(target: Target, { host }: Environment): Promise<Target> {
  const device = target.found ? null : await host.describe(target.source).catch(() => null);
  return device ? { ...target, found: { device, otherPaths: [] } } : target;
}

/** Reads a drive unless another run is at it, so that probes never pile up on one that hangs. */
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
  const turn =
    device && (await takeTurn(environment.state, fileNameFor(device.id), deadline).catch(() => null));
  if (turn instanceof Failure) return failedReport(unread(target), turn, request.sections);

  const { report, closed } = await readDevice(target, request, environment, deadline);
  if (report.status === 'timeout') turn?.markStuck();
  void closed.then(turn?.release);
  return report;
}

async function takeTurn(
  state: StateDirectory,
  name: string,
  deadline: number,
): Promise<Failure | { markStuck: () => void; release: () => void }> {
  // The marker only saves later runs the wait. It means nothing once the lock is free.
  const marker = join(await state.ensure('locks'), `${name}.stuck`);
  const release = await state.lock(name, deadline, () => existsSync(marker));
  if (!release) {
    return new Failure(
      'timeout',
      "The drive has still not answered an earlier run's command, so it was sent no more. Check its cable and the system log.",
    );
  }
  rmSync(marker, { force: true });
  return {
    release,
    markStuck() {
      try {
        writeFileSync(marker, '', { mode: 0o600 });
      } catch {
        // A full disk must not cost the report.
      }
    },
  };
}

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
          failure.status === 'timeout'
            ? new Failure('timeout', 'The time ran out before the drives were even listed. Raise --timeout.')
            : failure,
        );
    };
    const late = noAnswer(job.request.timeoutSeconds);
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
