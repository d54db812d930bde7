import { Failure, reasonOf, UsageError } from '../../common/failure.js';
import { writeAtomically } from '../../common/files.js';
import { PLUGIN_STATUS } from '../../health/finding.js';
import { checkUp, checkupOf, metricsNotWritten, noDrives, type Checkup } from '../../monitor/checkup.js';
import { driveDocument } from '../../output/document.js';
import { metricsText } from '../../output/metrics.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { readForVerdict } from './read-for-verdict.js';

export async function check(invocation: Invocation): Promise<number> {
  const { prometheus, json, quiet } = invocation.options;
  if (prometheus === '-' && json)
    throw new UsageError('--prometheus - and --json both want standard output; choose one.');
  const judged = await judge(invocation);
  const checkup =
    prometheus === undefined || prometheus === '-' ? judged : withMetricsFile(judged, prometheus);

  if (prometheus === '-') invocation.runtime.stdout.write(metricsText(checkup));
  else if (!quiet || checkup.verdict !== 'ok') await print(invocation, checkup);
  return PLUGIN_STATUS[checkup.verdict];
}

async function judge(invocation: Invocation): Promise<Checkup> {
  const { operands, options, environment } = invocation;
  const config = await loadConfig(invocation);
  const all = options.all ?? operands.length === 0;
  try {
    const { named, discovered } = await readForVerdict(invocation, operands, all);
    return await checkUp(named, discovered, environment.state, { now: environment.now(), config, all });
  } catch (error) {
    // Even so there is a verdict, so that a metrics file does not go on showing the last good one.
    if (error instanceof Failure) return checkupOf([], [noDrives(error.message)], environment.now());
    throw error;
  }
}

function withMetricsFile(checkup: Checkup, path: string): Checkup {
  try {
    writeAtomically(path, metricsText(checkup), 0o644);
    return checkup;
  } catch (error) {
    const problem = metricsNotWritten(path, reasonOf(error));
    return checkupOf(checkup.drives, [...checkup.findings, problem], checkup.time, checkup.notCovered);
  }
}

async function print(invocation: Invocation, checkup: Checkup): Promise<void> {
  const { verdict, findings, drives, notCovered } = checkup;
  if (invocation.options.json) {
    invocation.printJson({
      verdict,
      findings,
      drives: drives.map((drive) => ({ ...driveDocument(drive), lastRead: drive.lastRead })),
      notCovered: notCovered.map(({ source, message }) => ({ source, message: message ?? '' })),
    });
    return;
  }
  const { checkText } = await import('../../output/check-text.js');
  invocation.runtime.stdout.write(checkText(checkup, invocation.colour));
}
