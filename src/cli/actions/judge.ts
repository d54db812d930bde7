/** The configuration and the rules, for commands that only show. Neither may make such a command fail. */
import { UsageError } from '../../common/failure.js';
import { needsVerdict } from '../../drive/discovery.js';
import { assess, type Judged } from '../../health/assess.js';
import { verdictOf } from '../../health/finding.js';
import { NO_CONFIG, withConfiguredName, type Config } from '../../health/settings.js';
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
  counts(invocation, report) || (report.attachment !== null && needsVerdict(report.attachment));

/** Judges as `check` would, against its memory, and changes nothing. With `all`, drives that have gone come last. */
export async function judged(
  { environment }: Invocation,
  reports: Report[],
  config: Config,
  all = false,
): Promise<Judged[]> {
  const memory =
    all || reports.some(isLive)
      ? (await import('../../monitor/state-file.js')).peekMemory(environment.state)
      : [];
  return assess(reports, memory, { now: environment.now(), config, all }).drives;
}

/** One log is no ground for a verdict, so what the rules say of the logs that were not read is dropped. */
export async function withFindings(invocation: Invocation, reports: Report[]): Promise<Judged[]> {
  const drives = await judged(invocation, reports, await configIfSound(invocation));
  return drives.map((drive) => {
    const findings = drive.findings.filter(({ subject }) => subject !== 'monitoring');
    return { ...drive, findings, verdict: verdictOf(findings) };
  });
}
