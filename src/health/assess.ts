/** From the reports of this host's drives and the state, to verdicts and the next state. Pure. */
import { Failure, Gone } from '../common/failure.js';
import { hiddenBy } from '../drive/discovery.js';
import type { StorageArray } from '../drive/surroundings.js';
import { failedReport, type Report } from '../report/report.js';
import { judgeArrays, type JudgedArray } from './arrays.js';
import { readClock, type CheckTime } from './clock.js';
import { recordFor, withIdentity, withPlace } from './drive-record.js';
import { nothingSeen, whatWasSeen, type Seen } from './freshness.js';
import { judgeAlone, judgeDrive, type Judged, type JudgeOptions } from './judge-drive.js';
import {
  hasHung,
  isIdentified,
  matchDrives,
  matchOf,
  mayBeOneDrive,
  pathOf,
  turnsOutToBe,
  withKnownIdentity,
  type Match,
} from './matching.js';
import { settingsFor } from './settings.js';
import { reportOf, stateAt, type DriveState, type State } from './state.js';

/** What one run found of this host. */
export interface Scan {
  /** The devices to judge. */
  reports: Report[];
  /** Those that were found and are not judged, such as excluded drives. */
  others: Report[];
  arrays: StorageArray[];
  /** Every drive of the host was looked for, so a stored one that is absent has gone. */
  all: boolean;
  started: Date;
  /** The `id`s of drives and arrays to judge as they are stored, if the scan does not have them. */
  lookUp?: string[];
}

export interface AssessOptions extends Omit<JudgeOptions, 'time'> {
  now: Date;
}

export interface Assessment {
  /** Those of the scan's reports, in their order; then those that are gone or were looked up. */
  drives: Judged[];
  arrays: JudgedArray[];
  state: State;
  time: CheckTime;
}

export function assess(scan: Scan, stored: State, options: AssessOptions): Assessment {
  const time = readClock(options.now, stored.clock);
  const before = stateAt(stored, time);
  const drives = new DriveAssessment(scan, before.drives, { ...options, time });
  const judged = [...drives.judgeFound(), ...drives.judgeAbsent()];
  const arrays = judgeArrays(scan, before.arrays, drives.states, options.config);
  return {
    drives: judged,
    arrays: arrays.judged,
    state: { ...before, drives: drives.states, arrays: arrays.states },
    time,
  };
}

class DriveAssessment {
  private readonly matches: Map<Report, DriveState>;
  private readonly next: Map<string, DriveState>;
  private readonly done: { report: Report; before: DriveState; judged: Judged }[] = [];

  constructor(
    private readonly scan: Scan,
    private readonly stored: DriveState[],
    private readonly options: AssessOptions & JudgeOptions,
  ) {
    this.matches = matchDrives([...scan.reports, ...scan.others], stored);
    this.next = new Map(stored.map((drive) => [drive.id, drive]));
  }

  get states(): DriveState[] {
    return [...this.next.values()];
  }

  /** Known drives go first: a report that matches none may be another path to one of them. */
  judgeFound(): Judged[] {
    const known = this.scan.reports.map((report) => {
      const drive = this.matches.get(report);
      return drive && this.judge(report, drive, matchOf(report, drive));
    });
    return this.scan.reports.map((report, i) => known[i] ?? this.judgeUnmatched(report));
  }

  judgeAbsent(): Judged[] {
    const { all, reports, lookUp = [] } = this.scan;
    const found = new Set(this.matches.values());
    for (const drive of this.stored) if (this.isObsolete(drive, found.has(drive))) this.next.delete(drive.id);
    return this.stored.flatMap((drive) => {
      if (found.has(drive) || !this.next.has(drive.id)) return [];
      if (lookUp.includes(drive.id)) return this.keep(nothingSeen(drive), drive, 'certain');
      const report = reportOf(drive);
      // A USB drive may be unplugged at any time, but one that hung and then went has dropped off the bus.
      const isMissed = all && (drive.fixed || hasHung(drive));
      if (!isMissed || settingsFor(this.options.config, report).exclude) return [];
      const controller = hiddenBy(report, reports);
      const failure = controller
        ? new Failure('failed', `Its controller, ${controller.source}, would not list its drives.`)
        : new Gone('The drive is gone.');
      return this.judge({ ...failedReport(report, failure), attachment: null }, drive, 'certain');
    });
  }

  /** It stood for drives that are now watched in their own right. */
  private isObsolete(drive: DriveState, isFound: boolean): boolean {
    const { all, others } = this.scan;
    if (drive.kind === 'raid-controller') return all && !isFound;
    if (drive.kind !== 'drive') return others.some((report) => this.matches.get(report) === drive);
    return (
      !isFound && drive.key === null && this.done.some((it) => turnsOutToBe(drive, it.report, it.before))
    );
  }

  private judgeUnmatched(report: Report): Judged {
    if (report.gone && !report.attachment) return judgeAlone(report, this.options.config, this.options.now);
    const path = pathOf(report);
    const wasPathOf = ({ otherPaths }: DriveState) => otherPaths.includes(path);
    const isAsleep = report.status === 'asleep';
    const first = this.done.find((it) =>
      isAsleep ? wasPathOf(it.before) : isIdentified(report) && mayBeOneDrive(report, it.report),
    );
    const record = recordFor(report, this.states);
    const shared = first && this.next.get(first.before.id);
    if (!first || !shared) return this.judge(report, record, 'new');

    const { judged } = judgeDrive(this.see(report, first.before), first.before, 'certain', this.options);
    if (isAsleep || signatureOf(judged) === signatureOf(first.judged)) {
      this.next.set(shared.id, { ...shared, otherPaths: [...new Set([...shared.otherPaths, path])] });
      return judged;
    }
    if (!wasPathOf(first.before)) return this.judge(report, record, 'new');
    // Twins that have read alike until now share their past.
    const { counters, findings, accepted, lastRead } = first.before;
    return this.judge(report, { ...record, counters, findings, accepted, lastRead }, 'certain');
  }

  private see(report: Report, drive: DriveState): Seen {
    return whatWasSeen(withKnownIdentity(report, drive), drive, this.scan.started, this.options.now);
  }

  private judge(report: Report, before: DriveState, match: Match): Judged {
    const seen = this.see(report, before);
    const others = () => this.states.filter(({ id }) => id !== before.id);
    const judged = this.keep(seen, withPlace(withIdentity(before, seen, others), seen, this.scan.all), match);
    this.done.push({ report, before, judged });
    return judged;
  }

  private keep(seen: Seen, drive: DriveState, match: Match): Judged {
    const { judged, state } = judgeDrive(seen, drive, match, this.options);
    this.next.set(state.id, state);
    return judged;
  }
}

/** Two paths to one drive give the same faults and counts, but for those of the link. */
const signatureOf = ({ findings, counters }: Judged): string =>
  JSON.stringify([
    findings.filter(({ subject }) => subject === 'drive').map(({ rule, faults }) => [rule, faults]),
    Object.entries(counters).flatMap(([name, { value }]) => (name.startsWith('link:') ? [] : [name, value])),
  ]);
