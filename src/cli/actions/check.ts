import { pause } from '../../common/concurrency.js';
import { Failure, reasonOf, UsageError } from '../../common/failure.js';
import { writeAtomically } from '../../common/files.js';
import { isDevice } from '../../devices/targets.js';
import { PLUGIN_STATUS, type Finding } from '../../health/finding.js';
import type { Config } from '../../health/settings.js';
import {
  checkUp,
  checkupOf,
  eachOnce,
  isCovered,
  metricsNotWritten,
  noDrives,
  withFindings,
  type Checkup,
} from '../../monitor/checkup.js';
import { peekMemory } from '../../monitor/state-file.js';
import type { NewsItem } from '../../news/ledger.js';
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
  const config = await loadConfig(invocation);
  if (testNotify) return (await import('./announce.js')).testNotify(invocation, config);

  const sources = await read(invocation, config);
  const judge = () => judgeAll(invocation, config, sources);
  const conclude = async (judged: Checkup, news?: NewsItem[]) => {
    const checkup = prometheus === undefined ? judged : await withMetrics(invocation, judged, prometheus);
    const isSilent = prometheus === '-' || (quiet === true && checkup.verdict === 'ok');
    const hasNews = news?.length !== 0 || checkup.findings.some(isOwnTrouble);
    if (hasNews && !isSilent) await print(invocation, checkup, sources, news);
    return PLUGIN_STATUS[checkup.verdict];
  };
  return changes
    ? (await import('./announce.js')).announce(invocation, config, judge, conclude)
    : conclude(await judge());
}

/** It arises once the news has been gathered, and so is said by every run that it befalls. */
const isOwnTrouble = ({ rule }: Finding): boolean => rule === 'metrics-file';

interface Sources {
  all: boolean;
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
  // Side by side, so that a pipe that never delivers takes no time from the drives.
  const [probed, files] = await Promise.all([
    probeDevices(invocation, [...devices], all).catch(unlessFailure),
    others.length > 0
      ? import('./check-files.js').then(({ judgeFiles }) => judgeFiles(invocation, others, config))
      : null,
    (all || devices.size > 0) && getReady(invocation),
  ]);
  return { all, probed, files };
}

/** What judging and printing need is loaded while the drives are being read. */
async function getReady({ environment, options }: Invocation): Promise<void> {
  await pause(0);
  peekMemory(environment.state);
  if (!options.json) await import('../../output/check-text.js');
}

async function judgeAll(
  { operands, environment }: Invocation,
  config: Config,
  sources: Sources,
): Promise<Checkup> {
  const { probed, files } = sources;
  const failed = probed instanceof Failure;
  const { named, discovered } = failed ? { named: [], discovered: [] } : probed;
  const all = sources.all && !failed;
  const reports = eachOnce([...named, ...discovered.filter(isCovered)]);
  const live = await checkUp(reports, all, { ...environment, config });

  const bySource = new Map(live.drives.slice(0, reports.length).map((drive) => [drive.source, drive]));
  const asNamed = operands.flatMap((source) => files?.drives.get(source) ?? bySource.get(source) ?? []);
  const drives = [...new Set([...asNamed, ...live.drives])];
  const nothing = failed ? probed.message : drives.length === 0 ? 'No SATA or SAS drives were found.' : null;
  return checkupOf({
    time: environment.now(),
    all,
    drives,
    findings: [...(nothing === null ? [] : [noDrives(nothing)]), ...live.findings],
    notCovered: [...discovered.filter((report) => !isCovered(report)), ...(files?.notCovered ?? [])],
  });
}

async function withMetrics({ runtime }: Invocation, checkup: Checkup, path: string): Promise<Checkup> {
  const text = (await import('../../output/metrics.js')).metricsText(checkup);
  if (path === '-') {
    runtime.stdout.write(text);
    return checkup;
  }
  try {
    writeAtomically(path, text, 0o644);
    return checkup;
  } catch (error) {
    return withFindings(checkup, [metricsNotWritten(path, reasonOf(error))]);
  }
}

async function print(
  invocation: Invocation,
  checkup: Checkup,
  { files }: Sources,
  news?: NewsItem[],
): Promise<void> {
  const { options, runtime, terminal } = invocation;
  if (options.json) {
    const { checkDocument, driveJson } = await import('../../output/check-document.js');
    for (const part of checkDocument(checkup, news, (drive) => files?.jsonOf(drive) ?? driveJson(drive)))
      runtime.stdout.write(part);
  } else if (news?.length)
    runtime.stdout.write((await import('../../output/news-text.js')).newsText(checkup, news, terminal));
  else runtime.stdout.write((await import('../../output/check-text.js')).checkText(checkup, terminal));
}
