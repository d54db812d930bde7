/** From reports and memory to verdicts and new memory. Pure. */
import { Gone } from '../common/failure.js';
import { bareIdentity } from '../drive/identity.js';
import { blankReport, failedReport, isLive, type Report } from '../report/report.js';
import { accept, advance, expire, type Counters } from './counters.js';
import { verdictOf, worstFirst, type Finding, type Verdict } from './finding.js';
import { hasHealthData } from './health-data.js';
import { isIdentified, memoryKey, pathOf, recall, type Remembered } from './memory.js';
import { observe } from './observations.js';
import { RULES } from './rules/index.js';
import { reachFindings } from './rules/reach.js';
import { settingsFor, withConfiguredName, type Config, type Settings } from './settings.js';

export interface Judged extends Report {
  verdict: Verdict;
  /** The worst first. */
  findings: Finding[];
  /** When its health was last read: now, unless it is asleep or cannot be read. */
  lastRead: string | null;
  counters: Counters;
}

export interface Occasion {
  now: Date;
  config: Config;
  /** Every drive of the host was looked for, so a remembered one that is absent has gone. */
  all?: boolean;
  /** Take the counts as the new baseline before judging. */
  accepting?: boolean;
}

export function assess(
  reports: Report[],
  memory: Remembered[],
  occasion: Occasion,
): { drives: Judged[]; memory: Remembered[] } {
  // A capture or dump is of another time, and perhaps another machine: it neither uses nor changes the memory.
  const devices = reports.filter(isLive);
  const recalled = new Map(recall(devices, memory).map((drive, i) => [devices[i], drive]));
  const seen = new Set(recalled.values());
  const absent = memory.filter((drive) => !seen.has(drive));

  const outcomes = reports.map((report) => judge(report, recalled.get(report), occasion));
  const missing = occasion.all ? absent.filter(({ fixed }) => fixed) : [];
  const drives = [
    ...outcomes,
    ...missing.map((drive) =>
      judge(failedReport(reportOn(drive), new Gone('The drive is gone.')), drive, occasion),
    ),
  ];
  return {
    drives: drives.map(({ judged }) => judged),
    memory: withoutTwins([...absent, ...outcomes.flatMap(({ remembered }) => remembered ?? [])]),
  };
}

/** A report that says only who and where a remembered drive is. */
export const reportOn = (drive: Remembered): Report => ({
  ...blankReport(drive.path),
  medium: 'device',
  identity: { ...bareIdentity(drive.identity.protocol, drive.identity.model), ...drive.identity },
});

function judge(
  unnamed: Report,
  before: Remembered | undefined,
  occasion: Occasion,
): { judged: Judged; remembered: Remembered | undefined } {
  const report =
    before && !isIdentified(unnamed) ? { ...unnamed, identity: reportOn(before).identity } : unnamed;
  const settings = settingsFor(occasion.config, report);
  const counters = currentCounters(report, before, settings, occasion);
  const facts = { report, counters, settings, remembered: before?.findings ?? [] };
  const byRule = RULES.map((rule) => ({ rule, findings: rule.judge(facts) }));
  const lastRead = hasHealthData(report) ? report.time : (before?.lastRead ?? null);
  // A drive that `accept` only looked up was not asked, and so did not fail to answer.
  const lookedUp = occasion.accepting && report.status === 'ok' && report.time === null;
  const reach = lookedUp
    ? []
    : reachFindings(
        report,
        {
          known: before !== undefined,
          presumed: unnamed.identity?.serial !== report.identity?.serial,
          lastRead,
          now: occasion.now,
        },
        settings,
      );
  const findings = worstFirst(
    [...reach, ...byRule.flatMap((it) => it.findings)].filter(({ rule }) => !settings.ignore.includes(rule)),
  );
  const judged = {
    ...withConfiguredName(occasion.config, report),
    verdict: verdictOf(findings),
    findings,
    lastRead,
    counters,
  };

  if (!isLive(report) || !report.identity || !(before ?? isIdentified(report)))
    return { judged, remembered: undefined };
  if (before && isOvertaken(report, before, occasion.now))
    return { judged, remembered: { ...before, counters } };
  const { protocol, model, serial, wwn, firmware } = report.identity;
  const remembered: Remembered = {
    identity: { protocol, model, serial, wwn, firmware },
    path: report.attachment || !before ? pathOf(report) : before.path,
    stablePath: report.attachment ? report.attachment.stablePath : (before?.stablePath ?? null),
    fixed: report.attachment ? report.attachment.bus !== 'usb' : (before?.fixed ?? true),
    lastRead,
    counters,
    findings: byRule.flatMap((it) => (it.rule.remembered ? it.findings : [])),
  };
  return { judged, remembered };
}

/** Of two runs at once, the one that read first may come here second. Its older totals must not pass for a fall. */
const isOvertaken = ({ time }: Report, before: Remembered | undefined, now: Date): boolean =>
  !!before?.lastRead && !!time && before.lastRead > time && Date.parse(before.lastRead) <= now.getTime();

function currentCounters(
  report: Report,
  before: Remembered | undefined,
  settings: Settings,
  { now, accepting }: Occasion,
): Counters {
  const observations = Object.entries(observe(report, settings));
  const overtaken = isOvertaken(report, before, now);
  const counters = advance(
    expire(before?.counters ?? {}, now, settings.growthDays),
    Object.fromEntries(observations.filter(([, it]) => !overtaken || it.increment)),
    {
      now: !isLive(report) && report.time ? new Date(report.time) : now,
      firmwareChanged: report.identity?.firmware !== before?.identity.firmware,
    },
  );
  return accepting ? accept(counters) : counters;
}

/** One drive may have been named twice, as `sda` and `sg0`. */
const withoutTwins = (memory: Remembered[]): Remembered[] => [
  ...new Map(memory.map((drive) => [memoryKey(drive.identity, drive.path), drive])).values(),
];
