import { reportDocument } from '../../output/document.js';
import { hasData } from '../../report/report.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { isJudged, judged } from './judge.js';
import { drivesAmong, exitStatusOf, readReports, withoutSkipped } from './read-reports.js';
import { complainBriefly, printClosing } from './show.js';

export async function report(invocation: Invocation): Promise<number> {
  const config = await loadConfig(invocation);
  const reports = await readReports(invocation, { sections: withoutSkipped(invocation) });
  const status = exitStatusOf(drivesAmong(invocation, reports));
  const drives = await judged(invocation, reports, config);
  if (invocation.options.json) {
    invocation.printJson({ drives: drives.map(reportDocument) });
    return status;
  }
  const { showReport } = await import('../../output/drive-text.js');
  await invocation.printPage((page) => {
    for (const drive of drives.filter(hasData)) showReport(page, drive);
  });
  complainBriefly(
    invocation,
    drives.filter((drive) => !hasData(drive)),
  );
  const covered = drives.filter((drive) => isJudged(invocation, drive));
  if (covered.length > 1) await printClosing(invocation, covered, true);
  return status;
}
