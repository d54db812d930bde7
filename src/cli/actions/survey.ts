/** Every drive, read and judged for an overview: what `status` and the HTML page have in common. */
import { Failure } from '../../common/failure.js';
import type { Finding } from '../../health/finding.js';
import { judgeAlone, type Judged } from '../../health/judge-drive.js';
import type { Config } from '../../health/settings.js';
import { eachOnce } from '../../monitor/checkup.js';
import { summarised, type Summarised } from '../../output/summary.js';
import { isLive, wasRead, type Report } from '../../report/report.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { assessed, isJudged } from './judge.js';
import { readKeeping, type Selection } from './read-reports.js';

export interface Survey {
  drives: Summarised[];
  /** Those on arrays and pools. */
  findings: Finding[];
  /** What was found and is no drive, such as an NVMe drive or a directory's README. */
  notCovered: { source: string; message: string }[];
  config: Config;
  exitStatus: number;
}

interface Sorted {
  device?: Report;
  file?: Summarised;
  /** It is no drive to be judged, and may be a device as well. */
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
        return {
          other: { source: report.source, message: report.message ?? '' },
          ...(isLive(report) && { device: report }),
        };
      return isLive(report)
        ? { device: report }
        : { file: finish(judgeAlone(report, config, invocation.environment.now())) };
    },
    { all },
  );
  // Devices are matched to the state all at once.
  const devices = eachOnce(read.flatMap(({ device }) => device ?? []));
  const reports = devices.filter((it) => isJudged(invocation, it));
  const others = devices.filter((it) => !isJudged(invocation, it));
  const host = await assessed(invocation, { reports, others, all }, config);
  const drives = [...host.drives.map(finish), ...read.flatMap(({ file }) => file ?? [])];
  if (drives.length === 0)
    throw new Failure('failed', 'No SATA or SAS drives were found. `hddlog list` shows what this host has.');
  const findings = host.arrays.flatMap((array) => array.findings);
  return { drives, findings, notCovered: read.flatMap(({ other }) => other ?? []), config, exitStatus };
}
