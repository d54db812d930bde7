import { assess } from '../../health/assess.js';
import { peekMemory } from '../../monitor/state-file.js';
import { driveDocument } from '../../output/document.js';
import { hasData, isLive } from '../../report/report.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { complainOf, drivesAmong, exitStatusOf, readReports, withoutSkipped } from './read-reports.js';

export async function report(invocation: Invocation): Promise<number> {
  const config = await loadConfig(invocation);
  const reports = await readReports(invocation, { sections: withoutSkipped(invocation) });
  const status = exitStatusOf(drivesAmong(invocation, reports));
  const { state, now } = invocation.environment;
  const memory = reports.some(isLive) ? peekMemory(state) : [];
  const { drives } = assess(reports, memory, { now: now(), config });
  if (invocation.options.json) {
    invocation.printJson({ drives: drives.map(driveDocument) });
    return status;
  }
  const { showReport } = await import('../../output/drive-text.js');
  await invocation.printPage((page) => {
    for (const drive of drives.filter(hasData)) showReport(page, drive);
  });
  complainOf(
    invocation,
    drives.filter((drive) => !hasData(drive)),
  );
  return status;
}
