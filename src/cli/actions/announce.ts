/** `check --changes` and `--test-notify`. */
import { requireTrusted } from '../../../native-shims/trusted-file.js';
import { reasonOf, UsageError } from '../../common/failure.js';
import { printable } from '../../common/text.js';
import { PLUGIN_STATUS, type Finding, type Verdict } from '../../health/finding.js';
import type { Config } from '../../health/settings.js';
import { withFindings, type Checkup } from '../../monitor/checkup.js';
import { editionOf } from '../../monitor/edition.js';
import { newsFile } from '../../monitor/news-file.js';
import { DEFAULT_NOTIFY_SECONDS, deliver, notDelivered } from '../../monitor/notify.js';
import type { NewsItem } from '../../news/ledger.js';
import { afterDelivery, gatherNews } from '../../news/news.js';
import { formatDocument } from '../../output/document.js';
import { headline, newsText } from '../../output/news-text.js';
import type { Invocation } from '../runtime.js';
import { configPath } from './config.js';

const LOCK_MARGIN_SECONDS = 15;

/**
 * Judges under the news file's lock, so that two runs at once tell a thing once and in order. The news is saved as
 * unsent before it goes, so that a kill can repeat a message but never lose one.
 */
export function announce(
  invocation: Invocation,
  config: Config,
  judge: () => Promise<Checkup>,
  conclude: (checkup: Checkup, news: NewsItem[]) => Promise<number>,
): Promise<number> {
  const { state, now } = invocation.environment;
  const waitMs = 1000 * ((config.notifySeconds ?? DEFAULT_NOTIFY_SECONDS) + LOCK_MARGIN_SECONDS);
  return newsFile(state).hold(now, waitMs, async (file) => {
    const checkup = withFindings(await judge(), file.problems.splice(0));
    const edition = editionOf(checkup, config);
    const { items, ledger } = gatherNews(file.content, edition);
    file.save(ledger);

    const problem = items.length > 0 ? await notify(invocation, config, checkup, items) : null;
    const status = await conclude(
      withFindings(checkup, [...file.problems, ...(problem ? [problem] : [])]),
      items,
    );
    if (items.length > 0 && !problem) file.save(afterDelivery(ledger, edition));
    return status;
  });
}

export async function testNotify(invocation: Invocation, config: Config): Promise<number> {
  if (!config.notify)
    throw new UsageError(
      `There is no notify command in ${configPath(invocation)}. docs/monitoring.md shows how to add one.`,
    );
  const finding: Finding = {
    rule: 'notify',
    severity: 'note',
    subject: 'monitoring',
    message: 'This is a test of the notify command. No drive was read.',
    evidence: {},
    advice: 'No action is needed.',
  };
  const item: NewsItem = {
    change: 'new',
    time: invocation.environment.now().toISOString(),
    drive: null,
    finding,
  };
  const problem = await notify(invocation, config, { verdict: 'ok', findings: [] }, [item]);
  const verdict: Verdict = problem ? 'unknown' : 'ok';
  if (invocation.options.json)
    invocation.printJson({ verdict, findings: problem ? [problem] : [], drives: [] });
  else {
    const outcome =
      problem?.message ?? `The test message was given to ${config.notify[0] ?? ''}, which took it.`;
    invocation.runtime.stdout.write(
      `HDDLOG ${verdict.toUpperCase()}: ${printable(outcome).replaceAll('|', '/')}\n`,
    );
  }
  return PLUGIN_STATUS[verdict];
}

/** Null if the news was taken, or there is no command to take it. */
async function notify(
  invocation: Invocation,
  { notify: command, notifyFormat, notifySeconds = DEFAULT_NOTIFY_SECONDS }: Config,
  checkup: Pick<Checkup, 'verdict' | 'findings'>,
  news: NewsItem[],
): Promise<Finding | null> {
  if (!command) return null;
  try {
    await requireTrusted(configPath(invocation), invocation.environment.host);
  } catch (error) {
    return notDelivered(
      `notify is run only from a configuration that no other user can write, and ${reasonOf(error)}`,
    );
  }
  const { verdict } = checkup;
  const message = {
    body: notifyFormat === 'json' ? formatDocument({ verdict, news, drives: [] }) : newsText(checkup, news),
    variables: {
      ...invocation.runtime.variables,
      HDDLOG_VERDICT: verdict,
      HDDLOG_SUBJECT: headline(verdict, news),
    },
  };
  const reason = await deliver(command, message, notifySeconds);
  return reason === null ? null : notDelivered(reason);
}
