import { pause } from '../../common/concurrency.js';
import { Failure, reasonOf, UsageError } from '../../common/failure.js';
import { writeAtomically } from '../../common/files.js';
import { isDevice } from '../../devices/targets.js';
import { PLUGIN_STATUS } from '../../health/finding.js';
import { ConfigMistake, type Config } from '../../health/settings.js';
import { checkHost, unstoredCheck } from '../../monitor/check-host.js';
import { checkupOf, eachOnce, isCovered, withFindings, type Checkup } from '../../monitor/checkup.js';
import { configNotUsable, lateExclusions, metricsNotWritten, noDrives } from '../../monitor/run-findings.js';
import { peekState } from '../../monitor/state-file.js';
import type { Message } from '../../output/news-text.js';
import type { Report } from '../../report/report.js';
import type { Invocation } from '../runtime.js';
import type { JudgedFiles } from './check-files.js';
import { loadConfig } from './config.js';
import { probeDevices } from './read-for-verdict.js';
import { requireOneStdin } from './read-reports.js';

export async function check(invocation: Invocation): Promise<number> {
  const { prometheus, json, quiet, changes, testNotify } = invocation.options;
  if (prometheus === '-' && (json ?? changes))
    throw new UsageError(
      `--prometheus - and ${json ? '--json' : '--changes'} both want standard output; choose one.`,
    );
  const config = await loadConfig(invocation).catch(async (error: unknown) => {
    if (changes && error instanceof ConfigMistake) await announceMistake(invocation, error);
    throw error;
  });
  if (testNotify) return (await import('./announce.js')).testNotify(invocation, config);

  const sources = await read(invocation, config);
  let judged: Checkup;
  const judge = async () =>
    (judged = await withMetricsFile(invocation, await judgeAll(invocation, config, sources)));
  const conclude = async (checkup: Checkup, message?: Message) => {
    // Trouble with the news is found after the metrics are written, and belongs in them too.
    if (checkup.findings.length > judged.findings.length) await withMetricsFile(invocation, checkup);
    if (prometheus === '-') invocation.runtime.stdout.write(await metricsOf(checkup));
    else if (message?.news.length !== 0 && !(quiet && checkup.verdict === 'ok'))
      await print(invocation, checkup, sources, message);
    return PLUGIN_STATUS[checkup.verdict];
  };
  return changes
    ? (await import('./announce.js')).announce(invocation, config, judge, conclude)
    : conclude(await judge());
}

/** Under cron, the notify command may be the only way to the owner. Nothing is being watched, so it is told daily. */
async function announceMistake(invocation: Invocation, { message, usable }: ConfigMistake): Promise<void> {
  if (!usable.notify) return;
  const { environment } = invocation;
  const config = { ...usable, defaults: { reminderDays: 1 } };
  const judge = async () => {
    const ranAt = environment.now();
    const scan = { reports: [], others: [], arrays: [], all: false, started: ranAt };
    const { problems, ...host } = await checkHost(scan, { ...environment, config });
    const findings = [configNotUsable(message), ...problems];
    return checkupOf({ ...host, ranAt, all: false, metrics: false, findings, notCovered: [] });
  };
  await (await import('./announce.js')).announce(invocation, config, judge, () => Promise.resolve(0));
}

interface Sources {
  all: boolean;
  started: Date;
  /** Or why no device could be read. Even then there is a verdict, so that a metrics file does not go stale. */
  probed: { named: Report[]; discovered: Report[] } | Failure;
  files: JudgedFiles | null;
}

async function read(invocation: Invocation, config: Config): Promise<Sources> {
  const { operands, options, environment } = invocation;
  requireOneStdin(operands);
  const all = options.all ?? operands.length === 0;
  const devices = new Set(operands.filter((source) => isDevice({ source }, environment.host)));
  const others = [...new Set(operands)].filter((source) => !devices.has(source));
  const unlessFailure = (error: unknown) => {
    if (error instanceof Failure) return error;
    throw error;
  };
  const started = environment.now();
  // Side by side, so that a pipe that never delivers takes no time from the drives.
  const [probed, files] = await Promise.all([
    probeDevices(invocation, [...devices], all, config).catch(unlessFailure),
    others.length > 0
      ? import('./check-files.js').then(({ judgeFiles }) => judgeFiles(invocation, others, config))
      : null,
    (all || devices.size > 0) && getReady(invocation),
  ]);
  return { all, started, probed, files };
}

/** What judging and printing need is loaded while the drives are being read. */
async function getReady({ environment, options }: Invocation): Promise<void> {
  await pause(0);
  peekState(environment.state);
  if (!options.json) await import('../../output/check-text.js');
}

async function judgeAll(
  { operands, options, environment }: Invocation,
  config: Config,
  sources: Sources,
): Promise<Checkup> {
  const { probed, files, started } = sources;
  const failed = probed instanceof Failure;
  const { named, discovered } = failed ? { named: [], discovered: [] } : probed;
  const all = sources.all && !failed;
  const found = eachOnce([...named, ...discovered]);
  const isJudged = (report: Report) => named.includes(report) || isCovered(report);
  const [reports, others] = [found.filter(isJudged), found.filter((it) => !isJudged(it))];
  // Files leave no trace, unless their news is to be remembered.
  const isStored = all || reports.length > 0 || options.changes;
  const { problems, ...host } = isStored
    ? await checkHost(
        { reports, others, arrays: await environment.host.arrays(), all, started },
        { ...environment, config },
      )
    : unstoredCheck(environment.now());

  const bySource = new Map(host.drives.slice(0, reports.length).map((drive) => [drive.source, drive]));
  const asNamed = operands.flatMap((source) => files?.drives.get(source) ?? bySource.get(source) ?? []);
  const drives = [...new Set([...asNamed, ...host.drives])];
  const nothing = failed ? probed.message : drives.length === 0 ? 'No SATA or SAS drives were found.' : null;
  return checkupOf({
    ...host,
    ranAt: environment.now(),
    all,
    metrics: options.prometheus !== undefined,
    drives,
    findings: [
      ...host.arrays.flatMap(({ findings }) => findings),
      ...(nothing === null ? [] : [noDrives(nothing, sources.all)]),
      ...problems,
      ...lateExclusions(
        config,
        reports.filter((it) => !named.includes(it)),
      ),
    ],
    notCovered: [...others, ...(files?.notCovered ?? [])],
  });
}

const metricsOf = async (checkup: Checkup): Promise<string> =>
  (await import('../../output/metrics.js')).metricsText(checkup);

async function withMetricsFile({ options: { prometheus } }: Invocation, checkup: Checkup): Promise<Checkup> {
  if (prometheus === undefined || prometheus === '-') return checkup;
  const text = await metricsOf(checkup);
  try {
    writeAtomically(prometheus, text, 0o644);
    return checkup;
  } catch (error) {
    return withFindings(checkup, [metricsNotWritten(prometheus, reasonOf(error))]);
  }
}

async function print(
  invocation: Invocation,
  checkup: Checkup,
  { files }: Sources,
  message?: Message,
): Promise<void> {
  const { options, runtime, terminal } = invocation;
  if (options.json) {
    const { checkDocument, driveJson } = await import('../../output/check-document.js');
    for (const part of checkDocument(checkup, message, (drive) => files?.jsonOf(drive) ?? driveJson(drive)))
      runtime.stdout.write(part);
  } else if (message)
    runtime.stdout.write((await import('../../output/news-text.js')).newsText(checkup, message, terminal));
  else runtime.stdout.write((await import('../../output/check-text.js')).checkText(checkup, terminal));
}
