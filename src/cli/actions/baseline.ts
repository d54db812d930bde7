/** `accept` and `forget`: the two ways in which a user changes what `check` remembers. */
import { Failure, UsageError } from '../../common/failure.js';
import { listed } from '../../common/text.js';
import { isDevice } from '../../devices/targets.js';
import { ACCEPTABLE_RULES } from '../../health/acceptance.js';
import type { RuleId } from '../../health/finding.js';
import type { Remembered } from '../../health/memory.js';
import { eachOnce } from '../../monitor/checkup.js';
import { rememberedSubject } from '../../monitor/edition.js';
import { acceptFindings, forgetDrives, type Edit } from '../../monitor/edits.js';
import { newsFile } from '../../monitor/news-file.js';
import { updateMemory, type Update } from '../../monitor/state-file.js';
import { withdrawn } from '../../news/news.js';
import { showAccepted, showForgotten } from '../../output/baseline-text.js';
import { driveDocument, type DriveDocument } from '../../output/document.js';
import type { Page } from '../../output/page.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { probeDevices } from './read-for-verdict.js';

/** Long enough for a `check --changes` that is delivering its news. */
const NEWS_WAIT_MS = 60_000;

export async function accept(invocation: Invocation): Promise<number> {
  const { operands, options, environment } = invocation;
  if (operands.length === 0 && !options.all)
    throw new UsageError('Name a drive by its path or serial number, or give --all.');
  const rules = options.rule?.map(acceptableRule) ?? ACCEPTABLE_RULES;
  const setting = { ...environment, config: await loadConfig(invocation) };
  const devices = operands.filter((source) => isDevice({ source }, environment.host));
  const { named, discovered } = await probeDevices(invocation, devices, options.all ?? false);
  const fresh = eachOnce([...named, ...discovered.filter(({ attachment }) => attachment?.kind === 'drive')]);
  const names = operands.filter((name) => !devices.includes(name));
  return apply(invocation, {
    edit: (memory, writable) => acceptFindings({ fresh, names, rules }, memory, setting, writable),
    show: showAccepted,
    document: (drive) => ({ ...driveDocument(drive), accepted: drive.accepted, unseen: drive.unseen }),
  });
}

function acceptableRule(name: string): RuleId {
  const rule = ACCEPTABLE_RULES.find((it) => it === name);
  if (!rule)
    throw new UsageError(
      `"${name}" is not a rule that can be accepted. Choose ${listed(ACCEPTABLE_RULES, 'or')}.`,
    );
  return rule;
}

export const forget = (invocation: Invocation): Promise<number> =>
  apply(invocation, {
    edit: (memory) => forgetDrives(invocation.operands, memory),
    show: showForgotten,
    document: driveDocument,
  });

interface Editor<Drive> {
  edit: (memory: Remembered[], writable: boolean) => Update<Edit<Drive>>;
  show: (page: Page, drive: Drive) => void;
  document: (drive: Drive) => DriveDocument;
}

async function apply<Drive>(
  invocation: Invocation,
  { edit, show, document }: Editor<Drive>,
): Promise<number> {
  const { state, now } = invocation.environment;
  const { result, problems } = await updateMemory(state, now, edit);
  const unsaved = problems.find(({ severity }) => severity === 'unknown');
  if (unsaved) throw new Failure('failed', `${unsaved.message} ${unsaved.advice}`);

  const { done, refused } = result;
  if (newsFile(state).peek().stories.length > 0) {
    const standing = done.map(({ key, findings }) => ({ key: rememberedSubject(key ?? ''), findings }));
    await newsFile(state).hold(now, NEWS_WAIT_MS, (file) => {
      file.save(withdrawn(file.content, standing));
    });
  }

  if (invocation.options.json)
    invocation.printJson({
      findings: problems,
      drives: [...done.map(document), ...refused.map(driveDocument)],
    });
  else {
    await invocation.printPage((page) => {
      for (const drive of done) show(page, drive);
    });
    for (const { message } of problems) invocation.complain(message);
    for (const { source, message } of refused) invocation.complain(`${source}: ${message ?? ''}`);
  }
  return refused.length > 0 || done.length === 0 ? EXIT.unread : EXIT.read;
}
