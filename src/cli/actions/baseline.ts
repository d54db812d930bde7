/** `accept` and `forget`: the two ways in which a user changes `check`'s state. */
import { Failure, UsageError } from '../../common/failure.js';
import { listed } from '../../common/text.js';
import { isDevice } from '../../devices/targets.js';
import { ACCEPTABLE_RULES, USUAL_RULES, type Choice } from '../../health/acceptance.js';
import type { State } from '../../health/state.js';
import { eachOnce, isCovered } from '../../monitor/checkup.js';
import { acceptFindings, forgetAll, isArrayName, type Edit } from '../../monitor/edits.js';
import { withBackup } from '../../monitor/news-file.js';
import { newsFile, peekState, updateState } from '../../monitor/state-file.js';
import { withdrawn } from '../../news/news.js';
import {
  showAccepted,
  showAcceptedArray,
  showForgotten,
  showForgottenArray,
} from '../../output/baseline-text.js';
import {
  acceptedDocument,
  driveDocument,
  type ArrayDocument,
  type DriveDocument,
} from '../../output/document.js';
import type { Page } from '../../output/page.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { probeDevices } from './read-for-verdict.js';

/** Long enough for a `check --changes` that is delivering its news. */
const NEWS_WAIT_MS = 60_000;

export async function accept(invocation: Invocation): Promise<number> {
  const { operands, options, environment } = invocation;
  const all = options.all ?? false;
  if (operands.length === 0 && !all)
    throw new UsageError('Name a drive by its path or serial number, or an array, or give --all.');
  const chosen = options.rule?.map(choiceOf);
  const config = await loadConfig(invocation);
  const { arrays } = peekState(environment.state);
  const devices = operands.filter(
    (source) => isDevice({ source }, environment.host) && !arrays.some((it) => isArrayName(source, it)),
  );
  const started = environment.now();
  const { named, discovered } = await probeDevices(invocation, devices, all, config);
  const reports = eachOnce([
    ...named,
    ...discovered.filter((it) => isCovered(it) && it.attachment?.kind === 'drive'),
  ]);
  const request = {
    // It does not look for drives that have gone: that cannot be accepted.
    scan: { reports, others: [], arrays: await environment.host.arrays(), all: false, started },
    names: [
      ...operands.filter((name) => !devices.includes(name)),
      ...(all && !chosen ? arrays.filter(({ findings }) => findings.length > 0).map(({ name }) => name) : []),
    ],
    ofDrives: chosen ?? USUAL_RULES.map((rule) => ({ rule })),
    ofArrays: chosen ?? [],
  };
  return apply(invocation, {
    edit: (state, writable) => acceptFindings(request, state, { ...environment, config }, writable),
    drive: { show: showAccepted, document: (it) => ({ ...driveDocument(it), ...acceptedDocument(it) }) },
    array: {
      show: showAcceptedArray,
      document: (it) => ({ kind: it.kind, name: it.name, ...acceptedDocument(it) }),
    },
  });
}

function choiceOf(text: string): Choice {
  const [name, part] = text.split(/:(.*)/);
  const rule = ACCEPTABLE_RULES.find((it) => it === name);
  if (!rule)
    throw new UsageError(
      `"${text}" is not a rule that can be accepted. Choose ${listed(ACCEPTABLE_RULES, 'or')}.`,
    );
  return { rule, part };
}

export const forget = (invocation: Invocation): Promise<number> =>
  apply(invocation, {
    edit: (state) => forgetAll(invocation.operands, state),
    drive: { show: showForgotten, document: driveDocument },
    array: { show: showForgottenArray, document: ({ kind, name }) => ({ kind, name }) },
  });

interface Editor<Drive, Array> {
  edit: (state: State, writable: boolean) => Edit<Drive, Array>;
  drive: { show: (page: Page, drive: Drive) => void; document: (drive: Drive) => DriveDocument };
  array: { show: (page: Page, array: Array) => void; document: (array: Array) => ArrayDocument };
}

async function apply<Drive, Array>(
  invocation: Invocation,
  { edit, drive, array }: Editor<Drive, Array>,
): Promise<number> {
  const { environment } = invocation;
  const { problems, drives, arrays, refused, withdraws } = await updateState(environment, edit);
  const unsaved = problems.find(({ severity }) => severity === 'unknown');
  if (unsaved) throw new Failure('failed', `${unsaved.message} ${unsaved.advice}`);

  const news = newsFile(environment.state);
  if (news.peek().origin !== null) {
    await news.hold(environment.now, NEWS_WAIT_MS, (file) =>
      file.save(withBackup(withdrawn(file.content, withdraws), peekState(environment.state))),
    );
  }

  if (invocation.options.json) {
    invocation.printJson({
      findings: problems,
      drives: [...drives.map(drive.document), ...refused.map(driveDocument)],
      arrays: arrays.map(array.document),
    });
  } else {
    await invocation.printPage((page) => {
      for (const it of drives) drive.show(page, it);
      for (const it of arrays) array.show(page, it);
    });
    for (const { message } of problems) invocation.complain(message);
    for (const { source, message } of refused) invocation.complain(`${source}: ${message ?? ''}`);
  }
  return refused.length > 0 || drives.length + arrays.length === 0 ? EXIT.unread : EXIT.read;
}
