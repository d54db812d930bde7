import { asFailure, Failure } from '../../common/failure.js';
import { isDevice, unreadReport } from '../../devices/targets.js';
import { matchDrives } from '../../health/matching.js';
import { newDrive, reportOf, type DriveState } from '../../health/state.js';
import { HistoryFile } from '../../history/history-file.js';
import { readTrend, type Trend } from '../../history/trend.js';
import { lookUp } from '../../monitor/look-up.js';
import { peekState } from '../../monitor/state-file.js';
import { driveDocument } from '../../output/document.js';
import { showTitle } from '../../output/drive-text.js';
import { showTrend } from '../../output/trend-text.js';
import { failedReport, type Report } from '../../report/report.js';
import type { Environment } from '../../report/request.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { withNames } from './judge.js';

export async function trend(invocation: Invocation): Promise<number> {
  const { operands, options, environment } = invocation;
  const { known, unreadable } = knownDrives(environment);
  if (known.length === 0)
    throw (
      unreadable ??
      new Failure(
        'failed',
        `There is no history in ${environment.state.path} yet. \`hddlog check\` starts one; each user and --state-dir has its own.`,
      )
    );
  const { found, refused } =
    operands.length > 0 ? await chosen(operands, known, environment) : { found: known, refused: [] };

  const reports = await withNames(invocation, found.map(reportOf));
  const drives = found.map((drive, i): { report: Report; trend?: Trend } => {
    const report = reports[i] ?? reportOf(drive);
    try {
      return { report, trend: readTrend(environment.state, drive) };
    } catch (error) {
      return { report: failedReport(report, asFailure(error)) };
    }
  });
  const failed = [...drives.filter((it) => !it.trend).map(({ report }) => report), ...refused];
  if (options.json) {
    invocation.printJson({
      drives: [
        ...drives.map(({ report, trend }) => ({ ...driveDocument(report), trend })),
        ...refused.map(driveDocument),
      ],
    });
  } else {
    await invocation.printPage((page) => {
      for (const { report, trend } of drives) {
        if (!trend) continue;
        showTitle(page, report);
        showTrend(page, trend);
      }
    });
    for (const { source, message } of failed) invocation.complain(`${source}: ${message ?? ''}`);
  }
  return failed.length > 0 ? EXIT.unread : EXIT.read;
}

/** Those that `check` remembers, then those that only their histories do. One bad file costs only itself. */
function knownDrives({ state }: Environment): { known: DriveState[]; unreadable?: Failure } {
  const known = new Map(
    peekState(state).drives.flatMap((drive) => (drive.key === null ? [] : [[drive.key, drive]])),
  );
  let unreadable: Failure | undefined;
  for (const file of HistoryFile.all(state)) {
    try {
      const drive = file.subject();
      if (drive?.key && !known.has(drive.key))
        known.set(drive.key, { ...newDrive(drive.key, drive.path), ...drive });
    } catch (error) {
      unreadable = asFailure(error);
    }
  }
  return { known: [...known.values()], unreadable };
}

/** A path means the drive that is there now, by the operating system's records: the drive itself is sent nothing. */
async function chosen(names: string[], known: DriveState[], { host }: Environment) {
  const found = new Set<DriveState>();
  const refused: Report[] = [];
  for (const source of names) {
    const device = isDevice({ source }, host) ? await host.describe(source).catch(() => null) : null;
    const there = device && unreadReport(source, { device, otherPaths: [] });
    const drive = there && matchDrives([there], known).get(there);
    const result = drive
      ? { found: [drive], refused: [] }
      : lookUp([source], there?.identity?.serial ? [] : known);
    for (const it of result.found) found.add(it);
    refused.push(...result.refused);
  }
  return { found: [...found], refused };
}
