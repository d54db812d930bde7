/** Reads the wanted sections from a live drive, by whichever of its paths works. */
import { OsError, type Device } from '../../native-shims/host.js';
import { isBehindController } from '../../native-shims/raid.js';
import { byDeadline, monotonicNow } from '../common/concurrency.js';
import { asFailure, Failure } from '../common/failure.js';
import { notCovered } from '../drive/not-covered.js';
import type { LeftOut } from '../drive/readiness.js';
import { asleep, failureToOpen } from '../drive/refusals.js';
import type { Capture } from '../formats/capture.js';
import { mayWake, readSections, withSections } from '../report/read-sections.js';
import { blankReport, failedReport, type Report } from '../report/report.js';
import type { Environment, Request } from '../report/request.js';
import { clearsOnRead } from '../transport/ata-commands.js';
import type { Exchange } from '../transport/command.js';
import { Link } from '../transport/link.js';
import { giveUp } from '../transport/patience.js';
import { recording } from '../transport/recording.js';
import { INQUIRY_LENGTH } from '../transport/scsi-commands.js';
import { HungLogs } from './hung-logs.js';
import { Precautions } from './precautions.js';
import type { Target } from './targets.js';
import { unreadReport } from './targets.js';

export interface Result {
  report: Report;
  /** Everything that was exchanged, if the source was reached and is not a dump. */
  capture: Capture | null;
  /** Resolves once the device is closed, which waits for any command that was given up on. */
  closed: Promise<void>;
}

/** Never rejects: whatever goes wrong is in the report. */
export async function readDevice(
  target: Target,
  request: Request,
  environment: Environment,
  deadline = monotonicNow() + 1000 * request.timeoutSeconds,
): Promise<Result> {
  const report: Report = { ...blankReport(target.source), medium: 'device' };
  const result: Result = { report, capture: null, closed: Promise.resolve() };
  try {
    await readInto(result, target, request, environment, deadline);
  } catch (error) {
    const failure = error instanceof OsError ? failureToOpen(error) : asFailure(error);
    result.report = failedReport(result.report, failure, request.sections);
  }
  return result;
}

async function readInto(
  result: Result,
  target: Target,
  request: Request,
  environment: Environment,
  deadline: number,
): Promise<void> {
  const { host } = environment;
  const { wake, timeoutSeconds } = request;
  const inTime = <T>(work: Promise<T>, maySpinUp = false) => {
    const started = monotonicNow();
    return byDeadline(work, deadline, () => {
      const { outcome, detail } = giveUp({ silentMs: monotonicNow() - started, timeoutSeconds, maySpinUp });
      throw new Failure(outcome === 'timeout' ? 'timeout' : 'failed', detail);
    });
  };
  const found = target.found ?? {
    device: await inTime(host.describe(target.source, deadline)),
    otherPaths: [],
  };
  const unread = (result.report = unreadReport(target.source, found));

  const { raid } = found.device;
  if (raid && raid.role !== 'drive') throw notCovered(`raid-${raid.role}`, raid);
  if (found.device.unresponsive)
    throw new Failure(
      'timeout',
      'The operating system hung when asked about the drive. Check its cable and the system log.',
    );
  if (found.device.suspended && !mayWake(request, unread)) {
    const failure = asleep(
      isBehindController(found.device.path) || raid?.state === 'hot-spare'
        ? 'The RAID controller has spun the drive down, or keeps it as a spare'
        : `The operating system${raid ? ' or the RAID controller' : ''} has suspended the drive`,
    );
    // The sections still run: the journal's history needs no drive.
    const report = failedReport({ ...unread, powerState: 'suspended' }, failure);
    result.report = await withSections(report, failure, request, environment);
    return;
  }

  const readPath = async (device: Device) => {
    const trace = environment.trace?.bind(null, target.source);
    const opening = host
      .open(device, deadline)
      .then((port) => new Link(port, { deadline, timeoutSeconds, wake, bus: device.bus, trace }));
    try {
      const link = await inTime(opening, device.suspended);
      if (device.suspended) link.expectSpinUp();
      Object.assign(result, await readThrough(link, device, unread, request, environment));
    } catch (error) {
      if (!(error instanceof OsError)) throw error;
      result.report = failedReport(unread, failureToOpen(error), request.sections);
    } finally {
      result.closed = opening.then((link) => link.close()).catch(() => undefined);
    }
  };
  for (const device of [
    found.device,
    ...found.otherPaths.filter(({ suspended }) => request.wake || !suspended),
  ]) {
    await readPath(device);
    await byDeadline(result.closed, deadline, () => undefined);
    // A dead path of a multipathed drive is no reason to give up on the others, unless that would repeat a clearing read.
    if (
      result.report.status !== 'failed' ||
      result.capture?.exchanges.some(
        ({ command, reply }) => clearsOnRead(command) || reply.outcome === 'late',
      )
    )
      return;
  }
}

async function readThrough(
  link: Link,
  device: Device,
  unread: Report,
  request: Request,
  environment: Environment,
): Promise<Pick<Result, 'report' | 'capture'>> {
  const { kind, bus, usb, cached } = device;
  const precautions = new Precautions(link, device, request, new HungLogs(environment, usb?.id ?? bus));
  if (unread.identity) precautions.meet(unread.identity);
  // The capture is of what came through the precautions, so that it replays as the drive was read.
  const exchanges: Exchange[] = [];
  const transport = recording(precautions, exchanges);
  const adapter = { kind, bus, usb, inquiry: cached.inquiry?.subarray(0, INQUIRY_LENGTH) ?? null };
  const live = { meet: precautions.meet.bind(precautions), expectSpinUp: link.expectSpinUp.bind(link) };
  const { alerts } = link;
  const time = environment.now().toISOString();

  const connection = { medium: 'device', transport, adapter, alerts, live } as const;
  const report = await readSections({ ...unread, time }, connection, request, environment);
  return {
    report: withLeftOut(report, await precautions.conclude()),
    capture: { time, source: unread.source, simulated: false, redacted: false, adapter, alerts, exchanges },
  };
}

/** Each is told as a warning too, unless it is already all that the report has to say. */
function withLeftOut(report: Report, leftOut: LeftOut[]): Report {
  const outcomes = Object.values(report.sections);
  const told = report.message ?? (outcomes.length === 1 ? outcomes[0]?.message : null);
  const warnings = leftOut.map(({ message }) => message).filter((message) => message !== told);
  return { ...report, leftOut, warnings: [...report.warnings, ...warnings] };
}
