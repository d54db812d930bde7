import { reasonOf } from '../common/failure.js';
import { listed } from '../common/text.js';
import { needsVerdict } from '../drive/discovery.js';
import { Journal } from '../drive/journal.js';
import type { StateDirectory } from '../drive/state-directory.js';
import { assess, reportOn, type Judged, type Occasion } from '../health/assess.js';
import { verdictOf, type Finding, type Verdict } from '../health/finding.js';
import { keyOfRemembered, pathOf, type JournalTally, type Remembered } from '../health/memory.js';
import { selects, settingsFor, type Config } from '../health/settings.js';
import { NOTHING_RECORDED, record } from '../history/recorder.js';
import { isLive, type Report } from '../report/report.js';
import { updateMemory, type Update } from './state-file.js';
import { tallyStreamErrors } from './stream-tally.js';

/** The outcome of one `check`. */
export interface Checkup {
  verdict: Verdict;
  time: Date;
  /** Every drive of the host was looked for. */
  all: boolean;
  drives: Judged[];
  /** Those that concern no one drive. */
  findings: Finding[];
  /** Devices found and not judged, such as NVMe drives. */
  notCovered: Report[];
}

export interface Setting {
  state: StateDirectory;
  now: () => Date;
  config: Config;
}

export const noDrives = (message: string): Finding => ({
  rule: 'no-drives',
  severity: 'unknown',
  subject: 'monitoring',
  message,
  evidence: {},
  advice: '`hddlog list` shows what this host has. In a container, pass the devices in and name them.',
});

export const metricsNotWritten = (path: string, reason: string): Finding => ({
  rule: 'metrics-file',
  severity: 'unknown',
  subject: 'monitoring',
  message: `The metrics were not written to ${path}: ${reason}.`,
  evidence: { path },
  advice: 'Check the path given to --prometheus.',
});

/** A RAID volume whose drives nobody is watching is judged too: as unknown. */
export const isCovered = ({ attachment }: Report): boolean => !attachment || needsVerdict(attachment);

/** A drive may be named twice, or named and found, and is one drive. */
export function eachOnce(reports: Report[]): Report[] {
  const paths = new Set<string>();
  return reports.filter((report) => {
    const own = [pathOf(report), ...(report.attachment?.paths ?? [])];
    const isNew = !own.some((path) => paths.has(path));
    for (const path of own) paths.add(path);
    return isNew;
  });
}

/** Judges drives of this host against the memory, and adds them to it and to their histories. */
export async function checkUp(
  reports: Report[],
  all: boolean,
  setting: Setting,
): Promise<Pick<Checkup, 'drives' | 'findings'>> {
  if (!all && reports.length === 0) return { drives: [], findings: [] };
  const { result, problems } = await updateMemory(setting.state, setting.now, (memory, writable) => {
    const update = review(reports, memory, { all }, setting, writable);
    const { drives, findings } = update.result;
    const known = [...drives, ...update.memory.map(reportOnRemembered)];
    return {
      ...update,
      result: { drives, findings: [...findings, ...(all ? idleEntries(setting.config, known) : [])] },
    };
  });
  return { ...result, findings: [...problems, ...result.findings] };
}

/** {@link assess}, with the two stores that lie beside the memory: the journal is counted, and the history written. */
export function review(
  reports: Report[],
  memory: Remembered[],
  purpose: Pick<Occasion, 'all' | 'accepting'>,
  { state, now: clock, config }: Setting,
  writable: boolean,
): Update<Pick<Checkup, 'drives' | 'findings'>> {
  const now = clock();
  const journal = new Journal(state, clock);
  const tallies = new Map<string, JournalTally>();
  const counted: Occasion['counted'] = (report, before) => {
    const { identity } = report;
    if (!identity || !isLive(report)) return {};
    const days = settingsFor(config, report).growthDays;
    const found = tallyStreamErrors(journal, identity, before?.journal ?? null, { now, days });
    if (found) tallies.set(pathOf(report), found.tally);
    return found?.observations ?? {};
  };
  const assessed = assess(reports, memory, {
    ...purpose,
    now,
    config,
    ...(!journal.isEmpty() && { counted }),
  });

  const before = new Map(memory.map((drive) => [keyOfRemembered(drive), drive]));
  const judged = new Map(assessed.drives.map((drive) => [drive.key, drive]));
  const failures = new Set<string>();
  const withStores = (drive: Remembered): Remembered => {
    const key = keyOfRemembered(drive);
    const seen = judged.get(key);
    if (!seen || !writable) return drive;
    const counts = { ...drive, journal: tallies.get(pathOf(seen)) ?? drive.journal };
    try {
      return { ...counts, recorded: record(state, seen, drive, before.get(key)) };
    } catch (error) {
      failures.add(reasonOf(error).replace(/\.$/, ''));
      return {
        ...counts,
        recorded: { ...(drive.recorded ?? NOTHING_RECORDED), bytes: NOTHING_RECORDED.bytes },
      };
    }
  };
  return {
    memory: assessed.memory.map(withStores),
    result: { drives: assessed.drives, findings: failures.size > 0 ? [notRecorded([...failures])] : [] },
  };
}

const notRecorded = (reasons: string[]): Finding => ({
  rule: 'history',
  severity: 'note',
  subject: 'monitoring',
  message: `The history was not written: ${listed(reasons)}.`,
  evidence: {},
  advice: 'Mend that, and the next check records what has changed meanwhile.',
});

const reportOnRemembered = (drive: Remembered): Report => ({
  ...reportOn(drive),
  source: drive.stablePath ?? drive.path,
});

/** A slip in a serial number would otherwise leave a drive on the defaults for years. */
function idleEntries({ drives: entries }: Config, drives: Report[]): Finding[] {
  return entries.flatMap((entry, index): Finding[] => {
    if (drives.some((drive) => selects(entry, drive))) return [];
    const given = (['serial', 'model', 'path'] as const).flatMap((key) =>
      entry[key] === undefined ? [] : `${key} "${entry[key]}"`,
    );
    return [
      {
        rule: 'config',
        severity: 'note',
        subject: 'monitoring',
        message: `The configuration's entry for ${listed(given)} matches no drive.`,
        evidence: { entry: index },
        advice: '`hddlog list` shows the names as the drives give them.',
      },
    ];
  });
}

export function checkupOf(parts: Omit<Checkup, 'verdict'>): Checkup {
  const verdicts = parts.drives.flatMap(({ findings }) => findings.slice(0, 1));
  return { ...parts, verdict: verdictOf([...parts.findings, ...verdicts]) };
}

export const withFindings = (checkup: Checkup, findings: Finding[]): Checkup =>
  checkupOf({ ...checkup, findings: [...checkup.findings, ...findings] });
