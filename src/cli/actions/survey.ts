/** Every drive, read and judged for an overview: what `status` and the HTML page have in common. */
import { Failure } from '../../common/failure.js';
import { assess, type Judged } from '../../health/assess.js';
import type { Config } from '../../health/settings.js';
import { eachOnce } from '../../monitor/checkup.js';
import { summarised, type Summarised } from '../../output/summary.js';
import { isLive, wasRead, type Report } from '../../report/report.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { isJudged, judged } from './judge.js';
import { readKeeping, type Selection } from './read-reports.js';

export interface Survey {
  drives: Summarised[];
  /** What was found and is no drive, such as an NVMe drive or a directory's README. */
  notCovered: { source: string; message: string }[];
  config: Config;
  exitStatus: number;
}

interface Sorted {
  device?: Report;
  files?: Summarised[];
  other?: Survey['notCovered'][number];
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
  const read = await readKeeping<Sorted>(
    invocation,
    selection,
    (report) => {
      if (!isJudged(invocation, report))
        return { other: { source: report.source, message: report.message ?? '' } };
      return isLive(report)
        ? { device: report }
        : { files: assess([report], [], { now: invocation.environment.now(), config }).drives.map(finish) };
    },
    { all },
  );
  // Devices are matched to the memory all at once.
  const devices = eachOnce(read.flatMap(({ device }) => device ?? []));
  const drives = [
    ...(await judged(invocation, devices, config, all)).map(finish),
    ...read.flatMap(({ files }) => files ?? []),
  ];
  if (drives.length === 0)
    throw new Failure('failed', 'No SATA or SAS drives were found. `hddlog list` shows what this host has.');
  return { drives, notCovered: read.flatMap(({ other }) => other ?? []), config, exitStatus };
}
