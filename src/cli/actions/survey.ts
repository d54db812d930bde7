/** Every drive, read and judged for an overview: what `status` and the HTML page have in common. */
import { Failure } from '../../common/failure.js';
import { needsVerdict } from '../../drive/discovery.js';
import type { Judged } from '../../health/assess.js';
import { pathOf } from '../../health/memory.js';
import { summarised, type Summarised } from '../../output/summary.js';
import { isLive, wasRead, type Report } from '../../report/report.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { judged } from './judge.js';
import { readReports, type Selection } from './read-reports.js';

export interface Survey {
  drives: Summarised[];
  /** Devices found and not judged, such as NVMe drives. */
  notCovered: Report[];
  exitStatus: number;
}

/** A file is judged as soon as it is read, and only what `keep` leaves of it is held. */
export async function survey(
  invocation: Invocation,
  selection: Selection,
  keep: (drive: Summarised) => Summarised = (drive) => drive,
): Promise<Survey> {
  const config = await loadConfig(invocation);
  const all = invocation.options.all ?? invocation.operands.length === 0;
  let exitStatus = EXIT.read;
  const finish = (drive: Judged) => {
    if (!wasRead(drive) && drive.status !== 'asleep') exitStatus = EXIT.unread;
    return keep(summarised(drive));
  };
  const read = (await readReports(invocation, selection, { all })).map((report) =>
    isLive(report) ? { device: report } : { files: judged(invocation, [report], config).map(finish) },
  );

  // A drive that was named is found again by --all.
  const devices = [
    ...new Map(read.flatMap(({ device }) => (device ? [[pathOf(device), device]] : []))).values(),
  ];
  const notCovered = devices.filter(({ attachment }) => all && attachment && !needsVerdict(attachment));
  const covered = devices.filter((device) => !notCovered.includes(device));
  const drives = [
    ...judged(invocation, covered, config, all).map(finish),
    ...read.flatMap(({ files }) => files ?? []),
  ];
  if (drives.length === 0)
    throw new Failure('failed', 'No SATA or SAS drives were found. `hddlog list` shows what this host has.');
  return { drives, notCovered, exitStatus };
}
