/** `check --changes` and `--test-notify`. */
import { hostname } from 'node:os';
import { requireTrusted } from '../../../native-shims/trusted-file.js';
import { reasonOf, UsageError } from '../../common/failure.js';
import { printable } from '../../common/text.js';
import type { StateDirectory } from '../../drive/state-directory.js';
import type { CheckTime } from '../../health/clock.js';
import { PLUGIN_STATUS, type Finding, type Verdict } from '../../health/finding.js';
import { defaultsOf, type Config } from '../../health/settings.js';
import { resultOf } from '../../monitor/check-result.js';
import { withFindings, type Checkup } from '../../monitor/checkup.js';
import { withBackup } from '../../monitor/news-file.js';
import { DEFAULT_NOTIFY_SECONDS, deliver, notDelivered } from '../../monitor/notify.js';
import { markSent, removeMarkers, sentAt } from '../../monitor/sent-marker.js';
import { newsFile } from '../../monitor/state-file.js';
import type { NewsItem } from '../../news/news-state.js';
import { gatherNews, isReminderDue } from '../../news/news.js';
import { formatDocument } from '../../output/document.js';
import { headline, newsText, type Message } from '../../output/news-text.js';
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
  conclude: (checkup: Checkup, message: Message) => Promise<number>,
): Promise<number> {
  const { state, now } = invocation.environment;
  const waitMs = 1000 * ((config.notifySeconds ?? DEFAULT_NOTIFY_SECONDS) + LOCK_MARGIN_SECONDS);
  return newsFile(state).hold(now, waitMs, async (file) => {
    const judged = await judge();
    const gather = () => gatherNews(file.content, resultOf(withFindings(judged, file.problems), config));
    const first = gather();
    const isSaved = file.save(withBackup(first.pending, judged.state));
    // That it could not be saved is news too.
    const { items, delivered } = isSaved ? first : gather();
    if (isSaved) removeMarkers(state);
    const news = isSaved || !wasSent(state, items, judged.time, config) ? items : [];

    const checkup = withFindings(judged, file.problems);
    const problem = news.length > 0 ? await notify(invocation, config, checkup, news) : null;
    const status = await conclude(withFindings(checkup, problem ? [problem] : []), {
      host: hostname(),
      news,
    });
    if (news.length > 0 && !problem && !file.save(withBackup(delivered, judged.state)))
      markSent(state, news, judged.time.now);
    return status;
  });
}

function wasSent(state: StateDirectory, items: NewsItem[], time: CheckTime, config: Config): boolean {
  const sent = sentAt(state, items);
  const { reminderDays } = defaultsOf(config);
  return sent !== null && !items.some(({ finding }) => isReminderDue(finding, sent, reminderDays, time));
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
  const message = { host: hostname(), news };
  const input = {
    body:
      notifyFormat === 'json'
        ? formatDocument({ verdict, ...message, drives: [] })
        : newsText(checkup, message),
    variables: {
      ...invocation.runtime.variables,
      HDDLOG_VERDICT: verdict,
      HDDLOG_SUBJECT: headline(verdict, message),
    },
  };
  const reason = await deliver(command, input, notifySeconds);
  return reason === null ? null : notDelivered(reason);
}
