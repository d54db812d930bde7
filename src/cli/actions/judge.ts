/** The configuration and the rules, for commands that only show. Neither may make such a command fail. */
import { UsageError } from '../../common/failure.js';
import { assess, type Assessment, type Scan } from '../../health/assess.js';
import { verdictOf } from '../../health/finding.js';
import { judgeAlone, type Judged } from '../../health/judge-drive.js';
import { NO_CONFIG, withConfiguredName, type Config } from '../../health/settings.js';
import { isCovered } from '../../monitor/checkup.js';
import { isLive, type Report } from '../../report/report.js';
import type { Invocation } from '../runtime.js';
import { loadConfig } from './config.js';
import { counts } from './read-reports.js';

async function configIfSound(invocation: Invocation): Promise<Config> {
  try {
    return await loadConfig(invocation);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    invocation.complain(`${error.message} Going on without it.`);
    return NO_CONFIG;
  }
}

export async function withNames(invocation: Invocation, reports: Report[]): Promise<Report[]> {
  const config = await configIfSound(invocation);
  return reports.map((report) => withConfiguredName(config, report));
}

/** A drive, or whatever was named; also a RAID volume whose drives nobody is watching. */
export const isJudged = (invocation: Invocation, report: Report): boolean =>
  counts(invocation, report) || (report.attachment !== null && isCovered(report));

/** Judges devices as `check` would, against its state, and changes nothing. */
export async function assessed(
  { environment }: Invocation,
  scan: Pick<Scan, 'reports' | 'others' | 'all'>,
  config: Config,
): Promise<Pick<Assessment, 'drives' | 'arrays'>> {
  if (!scan.all && scan.reports.length === 0) return { drives: [], arrays: [] };
  const state = (await import('../../monitor/state-file.js')).peekState(environment.state);
  const now = environment.now();
  return assess({ ...scan, arrays: await environment.host.arrays(), started: now }, state, { now, config });
}

/** Devices and files, in the order given. */
export async function judged(invocation: Invocation, reports: Report[], config: Config): Promise<Judged[]> {
  const devices = reports.filter(isLive);
  const { drives } = await assessed(invocation, { reports: devices, others: [], all: false }, config);
  return reports.map(
    (it) => drives[devices.indexOf(it)] ?? judgeAlone(it, config, invocation.environment.now()),
  );
}

/** One log is no ground for a verdict, so what the rules say of the logs that were not read is dropped. */
export async function withFindings(invocation: Invocation, reports: Report[]): Promise<Judged[]> {
  const drives = await judged(invocation, reports, await configIfSound(invocation));
  return drives.map((drive) => {
    const findings = drive.findings.filter(({ subject }) => subject !== 'monitoring');
    return { ...drive, findings, verdict: verdictOf(findings) };
  });
}
