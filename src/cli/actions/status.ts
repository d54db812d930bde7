import { driveDocument } from '../../output/document.js';
import { worstDrivesFirst } from '../../output/summary.js';
import { CHECK_SECTIONS } from '../../sections/registry.js';
import type { Invocation } from '../runtime.js';
import { withoutSkipped } from './read-reports.js';
import { survey } from './survey.js';

export async function status(invocation: Invocation): Promise<number> {
  const { drives, findings, notCovered, exitStatus } = await survey(
    invocation,
    { sections: withoutSkipped(invocation, CHECK_SECTIONS), brief: true },
    (drive) => ({ ...drive, sections: {}, counters: {} }),
  );
  if (invocation.options.json) {
    invocation.printJson({
      findings,
      drives: worstDrivesFirst(drives).map((drive) => ({
        ...driveDocument(drive),
        lastRead: drive.lastRead,
        summary: drive.summary,
      })),
      notCovered,
    });
  } else {
    const { showStatus } = await import('../../output/status-text.js');
    await invocation.printPage((page) => {
      showStatus(page, drives, findings, notCovered.length);
    });
  }
  return exitStatus;
}
