/** From reports and memory to verdicts and new memory. Pure. */
import { Failure, Gone } from '../common/failure.js';
import { hiddenBy } from '../drive/discovery.js';
import { bareIdentity } from '../drive/identity.js';
import { blankReport, failedReport, isLive, type Report } from '../report/report.js';
import { accept, stillAccepted, unlessAccepted } from './acceptance.js';
import { corrected, momentOf, type Moment } from './clock.js';
import { advance, withCorrectedTimes, withoutOldGrowth, type Counters } from './counters.js';
import { verdictOf, worstFirst, type Finding, type RuleId, type Verdict } from './finding.js';
import { isIdentified, keyOfRemembered, pathOf, recall, STRANGER, type Remembered } from './memory.js';
import { observe, type Observation } from './observations.js';
import { observeHeatPeak } from './rules/heat-peak.js';
import { RULES } from './rules/index.js';
import { reachFindings, wasJudged } from './rules/reach.js';
import { settingsFor, withConfiguredName, type Config, type Settings } from './settings.js';

export interface Judged extends Report {
  verdict: Verdict;
  /** The worst first. */
  findings: Finding[];
  /** When its health was last read: now, unless it is asleep or cannot be read. */
  lastRead: string | null;
  counters: Counters;
  /** What the memory knows it by, if it is there. */
  key: string | null;
}

export interface Occasion {
  now: Date;
  config: Config;
  /** Every drive of the host was looked for, so a remembered one that is absent has gone. */
  all?: boolean;
  /** Before judging, take what these rules find as the new baseline. */
  accepting?: RuleId[];
  /** Counts that are known of a drive from elsewhere, and replace those of its report. */
  counted?: (report: Report, before: Remembered | undefined) => Record<string, Observation>;
}

export function assess(
  reports: Report[],
  memory: Remembered[],
  occasion: Occasion,
): { drives: Judged[]; memory: Remembered[] } {
  // A file is of another time, and perhaps another machine: it neither uses nor changes the memory.
  const devices = reports.filter(isLive);
  const recalled = new Map(recall(devices, memory).map((drive, i) => [devices[i], drive]));
  const seen = new Set(recalled.values());
  const absent = memory.filter((drive) => !seen.has(drive));

  const outcomes = [
    ...reports.map((report) => judge(report, recalled.get(report), occasion)),
    ...absent
      .filter(({ fixed }) => occasion.all && fixed)
      .map((drive) => judge(absentReport(drive, devices), drive, occasion)),
  ];
  return {
    drives: outcomes.map(({ judged }) => judged),
    memory: withoutTwins([...absent, ...outcomes.flatMap(({ remembered }) => remembered ?? [])]),
  };
}

function absentReport(drive: Remembered, found: Report[]): Report {
  const controller = hiddenBy(reportOn(drive), found);
  const hidden =
    controller && new Failure('failed', `Its controller, ${controller.source}, would not list its drives.`);
  return failedReport(reportOn(drive), hidden ?? new Gone('The drive is gone.'));
}

/** A report that says only who and where a remembered drive is. */
export const reportOn = (drive: Pick<Remembered, 'path' | 'identity' | 'location' | 'usedBy'>): Report => ({
  ...blankReport(drive.path),
  medium: 'device',
  identity: { ...bareIdentity(drive.identity.protocol, drive.identity.model), ...drive.identity },
  location: drive.location,
  usedBy: drive.usedBy,
});

function judge(
  asRead: Report,
  stored: Remembered | undefined,
  occasion: Occasion,
): { judged: Judged; remembered: Remembered | undefined } {
  const report = stored && !isIdentified(asRead) ? filledIn(asRead, stored) : asRead;
  const settings = settingsFor(occasion.config, report);
  const now = !isLive(report) && report.time ? new Date(report.time) : occasion.now;
  const moment = momentOf(now, stored?.clock ?? null);
  const before = stored && moment.rewoundTo ? rewound(stored, moment) : stored;
  const overtaken = isOvertaken(report, before, now);

  const observed = observedIn(report, before, settings, occasion, overtaken);
  const learnt = learn(report, before ?? STRANGER, observed, settings, {
    moment,
    firmwareChanged: report.identity?.firmware !== before?.identity.firmware,
  });
  const facts = occasion.accepting ? accept(learnt, before, occasion.accepting) : learnt;
  const counters = withoutOldGrowth(facts.counters, moment, settings.growthDays);

  const ofRules = RULES.flatMap((rule) =>
    rule.remembered
      ? (learnt.byRule.get(rule) ?? [])
      : rule.judge({ report, counters, settings, remembered: [] }),
  ).map((finding) => unlessAccepted(finding, facts.acceptedFaults));
  // A drive that was only looked up was not asked, and so did not fail to answer.
  const lookedUp = isLive(report) && report.status === 'ok' && report.time === null;
  const presumed = asRead.identity?.serial !== report.identity?.serial;
  const acquaintance = { known: before !== undefined, presumed, lastRead: facts.lastRead, moment };
  const findings = worstFirst(
    [...(lookedUp ? [] : reachFindings(report, acquaintance, settings)), ...ofRules].filter(
      ({ rule }) => !settings.ignore.includes(rule),
    ),
  );

  const remembered =
    before && overtaken ? { ...before, counters: facts.counters } : remember(report, before, facts, moment);
  return {
    judged: {
      ...withConfiguredName(occasion.config, report),
      verdict: verdictOf(findings),
      findings,
      lastRead: facts.lastRead,
      counters,
      key: remembered ? keyOfRemembered(remembered) : null,
    },
    remembered,
  };
}

/** A drive that is asleep, hung or gone is who and where it was. */
const filledIn = (report: Report, before: Remembered): Report => ({
  ...report,
  identity: reportOn(before).identity,
  location: report.location.name === null ? before.location : report.location,
});

const rewound = (drive: Remembered, moment: Moment): Remembered => ({
  ...drive,
  lastRead: drive.lastRead && corrected(drive.lastRead, moment),
  counters: withCorrectedTimes(drive.counters, moment),
});

/** Of two runs at once, the one that read first may come here second. Its older totals must not pass for a fall. */
const isOvertaken = ({ time }: Report, before: Remembered | undefined, now: Date): boolean =>
  !!before?.lastRead && !!time && before.lastRead > time && Date.parse(before.lastRead) <= now.getTime();

function observedIn(
  report: Report,
  before: Remembered | undefined,
  settings: Settings,
  { counted }: Occasion,
  overtaken: boolean,
): Record<string, Observation> {
  const own = { ...observe(report, settings), ...observeHeatPeak(report, settings) };
  const usable = overtaken ? Object.fromEntries(Object.entries(own).filter(([, it]) => it.increment)) : own;
  return { ...usable, ...counted?.(report, before) };
}

type Facts = Pick<Remembered, 'lastRead' | 'counters' | 'findings' | 'acceptedFaults'>;

/** What is known of the drive once this report has been added to what was known before. */
function learn(
  report: Report,
  before: Facts,
  observed: Record<string, Observation>,
  settings: Settings,
  { moment, firmwareChanged }: { moment: Moment; firmwareChanged: boolean },
) {
  const { growthDays } = settings;
  const { lastRead } = before;
  const counters = advance(before.counters, observed, { moment, firmwareChanged, growthDays, lastRead });
  const byRule = new Map(
    RULES.filter(({ remembered }) => remembered).map((rule) => [
      rule,
      rule.judge({ report, counters, settings, remembered: before.findings }),
    ]),
  );
  const findings = [...byRule.values()].flat();
  const readAt = moment.clock.behindSince === null ? report.time : moment.time.toISOString();
  return {
    lastRead: wasJudged(report) ? readAt : lastRead,
    counters,
    findings,
    acceptedFaults: stillAccepted(before.acceptedFaults, findings),
    byRule,
  };
}

function remember(
  report: Report,
  before: Remembered | undefined,
  { lastRead, counters, findings, acceptedFaults }: Facts,
  { clock }: Moment,
): Remembered | undefined {
  if (!isLive(report) || !report.identity || !(before ?? isIdentified(report))) return undefined;
  const { attachment, location, usedBy } = report;
  const { protocol, model, serial, wwn, firmware } = report.identity;
  const known = before ?? { ...STRANGER, path: pathOf(report) };
  return {
    ...known,
    ...(attachment && {
      path: pathOf(report),
      stablePath: attachment.stablePath,
      fixed: attachment.bus !== 'usb',
    }),
    identity: { protocol, model, serial, wwn, firmware },
    location,
    // Their states would be out of date by the time that they were wanted.
    usedBy: usedBy.map(({ kind, name }) => ({ kind, name, state: null })),
    clock,
    lastRead,
    counters,
    findings,
    acceptedFaults,
  };
}

/** One drive may have been named twice, by two of its paths. */
const withoutTwins = (memory: Remembered[]): Remembered[] => [
  ...new Map(memory.map((drive) => [keyOfRemembered(drive), drive])).values(),
];
