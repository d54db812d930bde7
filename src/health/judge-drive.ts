/** One drive in one check: from what was seen and what was stored, to its findings and what to store next. */
import type { StorageArray } from '../drive/surroundings.js';
import { isLive, type Report } from '../report/report.js';
import { stillAccepted, withAcceptance } from './acceptance.js';
import { byTopic, changesSince, isAlert, levelsOf, type AlertChange } from './alerts.js';
import { readClock, type CheckTime } from './clock.js';
import { updateCounters, type Counters, type Observation } from './counters.js';
import { verdictOf, worstFirst, type Faults, type Finding, type RuleId, type Verdict } from './finding.js';
import { wholeReport, type Seen } from './freshness.js';
import { wasJudged } from './health-data.js';
import { headsOf, updateHeadCodes, type Head } from './heads.js';
import { withSources } from './inherited-counters.js';
import type { Match } from './matching.js';
import { observe } from './observations/index.js';
import { RULES } from './rules/index.js';
import type { Facts } from './rules/rule.js';
import { withTestAges } from './self-test-ages.js';
import { settingsFor, withConfiguredName, type Config, type Settings } from './settings.js';
import { newDrive, type AlertState, type DriveState, type JournalTally } from './state.js';

export interface Outcome {
  /** The worst first. */
  findings: Finding[];
  /** Since the last check. */
  changes: AlertChange[];
  /** What has been kept from being an alert. */
  accepted: Faults;
  ignored: RuleId[];
}

export interface Judged extends Report, Outcome {
  verdict: Verdict;
  /** When its health was last read: now, unless it is asleep or cannot be read. */
  lastRead: string | null;
  counters: Counters;
  /** Empty unless this run read their status. */
  heads: Head[];
  /** No earlier check has seen it. */
  isNew: boolean;
  /** False if the state has a later reading than this run's. */
  isLatest: boolean;
  /** Its `id` in the state, if it is there. */
  id: string | null;
}

export interface JudgeOptions {
  time: CheckTime;
  config: Config;
  arrays?: StorageArray[];
  /** Counts a drive's stream errors in the journal. */
  countStreamErrors?: (
    drive: DriveState,
    settings: Settings,
  ) => { tally: JournalTally; observations: Record<string, Observation> } | null;
}

export function judgeDrive(
  seen: Seen,
  before: DriveState,
  match: Match,
  { time, config, arrays = [], countStreamErrors }: JudgeOptions,
): { judged: Judged; state: DriveState } {
  const { report, log: selfTests } = withTestAges(seen.fresh, before.selfTests, time);
  const settings = settingsFor(config, report);
  const streams = countStreamErrors?.(before, settings);
  const heads = updateHeadCodes(before, report);
  const observations = { ...observe(report, heads, settings), ...streams?.observations };
  const known = withSources(before, observations, report);
  const interval = { time, lastRead: before.lastRead, growthDays: settings.growthDays };
  const counters = updateCounters(known.counters, observations, interval);
  const readAt = time.clock.behindSince === null ? report.time : time.now;
  const lastRead = wasJudged(report) ? readAt : before.lastRead;

  const accepted = stillAccepted(known.accepted, before.findings, counters);
  const facts: Facts = {
    report,
    seen,
    match,
    drive: { ...known, counters, heads, lastRead, accepted },
    arrays,
    settings,
    time,
    previous: [],
  };
  const found = RULES.map((rule) => {
    const previous = before.findings.filter((it) => it.rule === rule.id);
    return { rule, findings: rule.judge(previous.length > 0 ? { ...facts, previous } : facts) };
  });
  const stored = found.flatMap(({ rule, findings }) => (rule.onCounters ? [] : findings));
  const drive = {
    ...facts.drive,
    findings: stored,
    accepted: stillAccepted(accepted, stored, counters),
    readAt: seen.readAt,
    selfTests,
    journal: streams?.tally ?? before.journal,
  };
  const all = found.flatMap(({ findings }) => findings);
  const { state, ...outcome } = conclude(drive, all, settings.ignore);
  return {
    judged: {
      ...withConfiguredName(config, seen.report),
      ...outcome,
      verdict: verdictOf(outcome.findings),
      isNew: match === 'new',
      lastRead,
      counters,
      heads: headsOf(seen.report, heads),
      isLatest: seen.contact,
      id: state.id,
    },
    state,
  };
}

/** Applies what the user has accepted and ignored, and compares the result with the last check's. */
export function conclude<Subject extends AlertState>(
  subject: Subject,
  found: Finding[],
  ignored: RuleId[],
): Outcome & { state: Subject } {
  const findings = worstFirst(
    found.filter(({ rule }) => !ignored.includes(rule)).map((it) => withAcceptance(it, subject.accepted)),
  );
  const alerts = byTopic(findings.filter(isAlert));
  return {
    findings,
    changes: changesSince(subject.alerts, alerts),
    accepted: subject.accepted,
    ignored,
    state: { ...subject, alerts: levelsOf(alerts) },
  };
}

/** For a file, which is of another time and perhaps another machine, and for a device that is not there. */
export function judgeAlone(report: Report, config: Config, now: Date): Judged {
  const time = readClock(!isLive(report) && report.time ? new Date(report.time) : now, null);
  const { judged } = judgeDrive(wholeReport(report), newDrive('', report.source), 'new', { time, config });
  return { ...judged, id: null };
}
