import { changesBetween } from '../../diff/changes.js';
import { driveDocument } from '../../output/document.js';
import { hasData, type Report } from '../../report/report.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { complainOf, exitStatusOf, readReports, withoutSkipped } from './read-reports.js';

export async function diff(invocation: Invocation): Promise<number> {
  const reports = (await readReports(
    invocation,
    { sections: withoutSkipped(invocation) },
    { single: true },
  )) as [Report, Report];
  const unread = reports.filter((report) => !hasData(report));
  const changes = unread.length > 0 ? undefined : changesBetween(...reports);
  if (invocation.options.json) invocation.printJson({ changes, drives: reports.map(driveDocument) });
  else if (changes) {
    const { showChanges } = await import('../../output/diff-text.js');
    await invocation.printPage((page) => {
      showChanges(page, ...reports, changes);
    });
    complainOf(invocation, reports, 'unless lacking');
  } else complainOf(invocation, unread);
  return changes ? exitStatusOf(reports) : EXIT.unread;
}
