/** The findings on hddlog's own running. */
import { listed } from '../common/text.js';
import type { Finding, RuleId, Severity } from '../health/finding.js';
import type { Config } from '../health/settings.js';
import type { Report } from '../report/report.js';
import { isExcluded, selects } from '../report/selector.js';

const onRun = (
  rule: RuleId,
  severity: Severity,
  { message, evidence = {}, advice }: Pick<Finding, 'message' | 'advice'> & Partial<Finding>,
): Finding => ({ rule, severity, subject: 'monitoring', message, evidence, advice });

export const noDrives = (message: string, all: boolean): Finding =>
  onRun('no-drives', 'unknown', {
    message,
    evidence: { all },
    advice: '`hddlog list` shows what this host has. In a container, pass the devices in and name them.',
  });

export const metricsNotWritten = (path: string, reason: string): Finding =>
  onRun('metrics-file', 'unknown', {
    message: `The metrics were not written to ${path}: ${reason}.`,
    evidence: { path },
    advice: 'Check the path given to --prometheus.',
  });

export const historyNotWritten = (reasons: string[]): Finding =>
  onRun('history', 'note', {
    message: `The history was not written: ${listed(reasons)}.`,
    advice: 'Fix that, and the next check records what has changed meanwhile.',
  });

export const configNotUsable = (mistake: string): Finding =>
  onRun('config', 'unknown', {
    message: `No drive is being checked, because of a mistake in the configuration. ${mistake}`,
    advice: 'Correct the file, then run `hddlog check`.',
  });

/** A slip in a serial number would otherwise leave a drive on the defaults for years. */
export function idleEntries({ drives: entries }: Config, drives: Report[]): Finding[] {
  return entries.flatMap((entry, index) => {
    if (drives.some((drive) => selects(entry, drive))) return [];
    const given = (['serial', 'model', 'path'] as const).flatMap((key) =>
      entry[key] === undefined ? [] : `${key} "${entry[key]}"`,
    );
    return onRun('config', 'note', {
      message: `The configuration's entry for ${listed(given)} matches no drive.`,
      evidence: { entry: index },
      advice: '`hddlog list` shows the names as the drives give them.',
    });
  });
}

/** Behind a USB bridge, a drive's model and serial number are known only once it has been asked. */
export const lateExclusions = (config: Config, found: Report[]): Finding[] =>
  found
    .filter((drive) => isExcluded(config.drives, drive))
    .map(({ source, attachment }) =>
      onRun('config', 'note', {
        message: `${source} is excluded, but was read: the operating system does not know it by that name.`,
        evidence: { source },
        advice: `Exclude it by "path": "${attachment?.stablePath ?? source}".`,
      }),
    );
