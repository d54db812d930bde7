import type { StateDirectory } from '../drive/state-directory.js';
import { assess, type Judged, type Occasion } from '../health/assess.js';
import { verdictOf, type Finding, type Verdict } from '../health/finding.js';
import { pathOf, type Remembered } from '../health/memory.js';
import type { Report } from '../report/report.js';
import { isLive } from '../report/report.js';
import { updateMemory } from './state-file.js';

/** The outcome of one `check`. */
export interface Checkup {
  verdict: Verdict;
  time: Date;
  drives: Judged[];
  /** Those that concern no one drive. */
  findings: Finding[];
  /** Devices found and not judged, such as NVMe drives. */
  notCovered: Report[];
}

export const noDrives = (message: string): Finding => ({
  rule: 'no-drives',
  severity: 'unknown',
  subject: 'monitoring',
  message,
  evidence: {},
  advice: '`hddlog list` shows what this host has. In a container, pass the devices in and name them.',
});

export const metricsNotWritten = (path: string, reason: string): Finding => ({
  rule: 'metrics-file',
  severity: 'unknown',
  subject: 'monitoring',
  message: `The metrics were not written to ${path}: ${reason}.`,
  evidence: { path },
  advice: 'Check the path given to --prometheus.',
});

/** `discovered` are the reports that the user did not ask for by name. */
export async function checkUp(
  named: Report[],
  discovered: Report[],
  state: StateDirectory,
  occasion: Occasion,
): Promise<Checkup> {
  // A RAID volume stands for real drives that nobody is watching, and so is judged: as unknown.
  const isJudged = ({ attachment }: Report) =>
    !attachment || ['drive', 'raid-volume'].includes(attachment.kind);
  const namedPaths = new Set(named.map(pathOf));
  const reports = [
    ...named,
    ...discovered.filter((report) => isJudged(report) && !namedPaths.has(pathOf(report))),
  ];
  const update = (memory: Remembered[]) => {
    const assessed = assess(reports, memory, occasion);
    return { memory: assessed.memory, result: assessed.drives };
  };
  const usesMemory = occasion.all === true || reports.some(isLive);
  const { result: drives, problems } = usesMemory
    ? await updateMemory(state, occasion.now, update)
    : { ...update([]), problems: [] };
  const findings =
    drives.length > 0 ? problems : [noDrives('No SATA or SAS drives were found.'), ...problems];
  return checkupOf(
    drives,
    findings,
    occasion.now,
    discovered.filter((report) => !isJudged(report)),
  );
}

export function checkupOf(
  drives: Judged[],
  findings: Finding[],
  time: Date,
  notCovered: Report[] = [],
): Checkup {
  return {
    verdict: verdictOf([...findings, ...drives.flatMap((drive) => drive.findings)]),
    time,
    drives,
    findings,
    notCovered,
  };
}
