import { plural } from '../../common/text.js';
import type { Judged } from '../../health/judge-drive.js';
import { driveDocument } from '../../output/document.js';
import { isLive, type Report } from '../../report/report.js';
import type { Invocation } from '../runtime.js';
import {
  complainOf,
  counts,
  drivesAmong,
  exitStatusOf,
  readReports,
  type Selection,
} from './read-reports.js';

/** Every command that shows one kind of log. */
export async function showLogs(invocation: Invocation, selection: Selection): Promise<number> {
  const reports = await readReports(invocation, selection);
  const status = exitStatusOf(drivesAmong(invocation, reports));
  await printSections(invocation, reports);
  return status;
}

export async function printSections(invocation: Invocation, reports: Report[]): Promise<void> {
  if (invocation.options.json) {
    // Only `info` is about the place, and so worth the reading of the configuration.
    const drives = reports.some(({ sections }) => sections.info)
      ? await (await import('./judge.js')).withNames(invocation, reports)
      : reports;
    invocation.printJson({ drives: drives.map(driveDocument) });
    return;
  }
  const drives = await (await import('./judge.js')).withFindings(invocation, reports);
  const { showSections } = await import('../../output/drive-text.js');
  await invocation.printPage((page) => {
    for (const drive of drives) showSections(page, drive);
  });
  complainBriefly(invocation, reports);
  if (drives.length > 1 && drives.some(({ verdict }) => verdict !== 'ok'))
    await printClosing(invocation, drives, false);
}

/** A directory may hold thousands of files that are of no SATA or SAS drive. */
export function complainBriefly(invocation: Invocation, reports: Report[]): void {
  const told = reports.filter((report) => isLive(report) || counts(invocation, report));
  complainOf(invocation, told);
  if (told.length < reports.length)
    invocation.complain(
      `Passed over ${plural(reports.length - told.length, 'file')} of no SATA or SAS drive; --json names each.`,
    );
}

/** Comes last, after the complaints too: of a long output only the end stays on the screen. */
export async function printClosing(
  invocation: Invocation,
  drives: Judged[],
  withTotal: boolean,
): Promise<void> {
  const { showAttention, showTotal } = await import('../../output/status-text.js');
  invocation.runtime.stdout.write('\n');
  await invocation.printPage((page) => {
    showAttention(page, drives);
    if (withTotal) showTotal(page, drives);
  });
}
