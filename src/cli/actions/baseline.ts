/** `accept` and `forget`: the two ways in which a user changes what `check` remembers. */
import { Failure, UsageError } from '../../common/failure.js';
import { isDevice } from '../../devices/targets.js';
import type { Judged } from '../../health/assess.js';
import type { Remembered } from '../../health/memory.js';
import { acceptCounts, forgetDrives, type Edit } from '../../monitor/edits.js';
import { updateMemory, type Update } from '../../monitor/state-file.js';
import { driveDocument } from '../../output/document.js';
import type { Page } from '../../output/page.js';
import type { Report } from '../../report/report.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { readForVerdict } from './read-for-verdict.js';

export async function accept(invocation: Invocation): Promise<number> {
  const { operands, options, environment } = invocation;
  if (operands.length === 0 && !options.all)
    throw new UsageError('Name a drive by its path or serial number, or give --all.');
  const config = await loadConfig(invocation);
  const devices = operands.filter((source) => isDevice({ source }, environment.host));
  const { named, discovered } = await readForVerdict(invocation, devices, options.all ?? false);
  const reports = [...named, ...discovered.filter(({ attachment }) => attachment?.kind === 'drive')];
  const names = operands.filter((name) => !devices.includes(name));
  const { showAccepted } = await import('../../output/baseline-text.js');
  return apply(
    invocation,
    (memory) => acceptCounts(reports, names, memory, { now: environment.now(), config }),
    showAccepted,
  );
}

export async function forget(invocation: Invocation): Promise<number> {
  const { showForgotten } = await import('../../output/baseline-text.js');
  return apply(invocation, (memory) => forgetDrives(invocation.operands, memory), showForgotten);
}

async function apply<Drive extends Report | Judged>(
  invocation: Invocation,
  edit: (memory: Remembered[]) => Update<Edit<Drive>>,
  show: (page: Page, drive: Drive) => void,
): Promise<number> {
  const { state, now } = invocation.environment;
  const { result, problems } = await updateMemory(state, now(), edit);
  const unsaved = problems.find(({ severity }) => severity === 'unknown');
  if (unsaved) throw new Failure('failed', `${unsaved.message} ${unsaved.advice}`);

  const { done, refused } = result;
  if (invocation.options.json)
    invocation.printJson({ findings: problems, drives: [...done, ...refused].map(driveDocument) });
  else {
    await invocation.printPage((page) => {
      for (const drive of done) show(page, drive);
    });
    for (const { message } of problems) invocation.complain(message);
    for (const { source, message } of refused) invocation.complain(`${source}: ${message ?? ''}`);
  }
  return refused.length > 0 || done.length === 0 ? EXIT.unread : EXIT.read;
}
