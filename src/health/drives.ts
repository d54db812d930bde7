/** Accounts for every drive in one check: those that were found, and those that are only in the state. */
import { Failure, Gone } from '../common/failure.js';
import { hiddenBy } from '../drive/discovery.js';
import { failedReport, type Report } from '../report/report.js';
import { isExcluded } from '../report/selector.js';
import type { Scan } from './assess.js';
import { recordFor, withIdentity, withPlace } from './drive-record.js';
import { nothingSeen, whatWasSeen, type Seen } from './freshness.js';
import { judgeAlone, judgeDrive, type Judged, type JudgeOptions } from './judge-drive.js';
import {
  isAt,
  isIdentified,
  matchDrives,
  matchOf,
  pathOf,
  turnsOutToBe,
  withKnownIdentity,
  type Match,
} from './matching.js';
import { hasHung, isMissing, reportOf, type DriveState } from './state.js';
import { mayBeOneDrive, readAlike } from './twins.js';

type Options = JudgeOptions & { now: Date };

export function judgeDrives(
  scan: Scan,
  stored: DriveState[],
  options: Options,
): { judged: Judged[]; states: DriveState[] } {
  const drives = new Drives(scan, stored, options);
  return {
    judged: [...drives.judgeFound(), ...stored.flatMap((it) => drives.judgeIfAbsent(it) ?? [])],
    states: drives.states(),
  };
}

class Drives {
  private readonly matches: Map<Report, DriveState>;
  /** The next state, by `id`. */
  private readonly next: Map<string, DriveState>;
  private readonly found: { report: Report; before: DriveState; judged: Judged }[] = [];

  constructor(
    private readonly scan: Scan,
    stored: DriveState[],
    private readonly options: Options,
  ) {
    this.matches = matchDrives([...scan.reports, ...scan.others], stored);
    this.next = new Map(stored.map((drive) => [drive.id, drive]));
  }

  states(): DriveState[] {
    return [...this.next.values()];
  }

  /** Known drives go first: any other report may be a second path to one of them. */
  judgeFound(): Judged[] {
    const { reports } = this.scan;
    const known = reports.map((report) => {
      const drive = this.matches.get(report);
      return drive?.key ? this.judge(report, drive, matchOf(report, drive)) : null;
    });
    return reports.map(
      (report, i) => known[i] ?? this.judgeAsSecondPath(report) ?? this.judgeUnknown(report),
    );
  }

  /** It has not been read before, though a device that could not be read may have been seen here. */
  private judgeUnknown(report: Report): Judged {
    const unread = this.matches.get(report);
    if (unread) return this.judge(report, unread, matchOf(report, unread));
    if (report.gone && !report.attachment) return judgeAlone(report, this.options.config, this.options.now);
    return this.judge(report, recordFor(report, this.states()), 'new');
  }

  /** Null unless the report is of a drive that this run has judged, or was until now taken to be. */
  private judgeAsSecondPath(report: Report): Judged | null {
    const path = pathOf(report);
    const wasPathOf = ({ otherPaths }: DriveState) => otherPaths.includes(path);
    const isAsleep = report.status === 'asleep';
    const first = this.found.find((it) =>
      isAsleep ? wasPathOf(it.before) : mayBeOneDrive(report, it.report),
    );
    const shared = first && this.next.get(first.before.id);
    if (!first || !shared) return null;

    const seen = this.see(report, first.before);
    const isSame =
      isAsleep || readAlike(first.judged, judgeDrive(seen, first.before, 'certain', this.options).judged);
    if (!isSame && !wasPathOf(first.before)) return null;
    const unread = this.matches.get(report);
    if (unread) this.next.delete(unread.id);
    if (isSame) {
      this.next.set(shared.id, { ...shared, otherPaths: [...new Set([...shared.otherPaths, path])] });
      return { ...first.judged, ...seen.report };
    }
    // Twins that have read alike until now share their past.
    const { counters, findings, accepted, lastRead } = first.before;
    return this.judge(
      report,
      { ...recordFor(report, this.states()), counters, findings, accepted, lastRead },
      'certain',
    );
  }

  judgeIfAbsent(drive: DriveState): Judged | null {
    const { all, reports, others, lookUp = [] } = this.scan;
    if (reports.some((it) => this.matches.get(it) === drive)) return null;
    const unjudged = others.find((it) => this.matches.get(it) === drive);
    const { raid } = unjudged?.attachment ?? {};
    // A volume looks whole while its controller will not say what it is made of.
    const isInDoubt = raid?.role === 'volume' && raid.lostDrives === null && 'controller' in drive.alerts;
    if (isInDoubt || lookUp.includes(drive.id)) return this.keep(nothingSeen(drive), drive, 'certain');
    if (this.isObsolete(drive, unjudged !== undefined)) this.next.delete(drive.id);
    if (unjudged || !this.next.has(drive.id)) return null;

    if (this.wasBlamedInError(drive)) {
      const findings = drive.findings.filter(({ rule }) => rule !== 'no-answer');
      this.next.set(drive.id, { ...drive, findings });
      return null;
    }
    const report = reportOf(drive);
    // A USB drive may be unplugged at any time, but one that hung and then went has dropped off the bus.
    const isMissed = all && (drive.fixed || hasHung(drive));
    if (!isMissed || isExcluded(this.options.config.drives, report)) return null;
    const controller = hiddenBy(report, reports);
    const failure = controller
      ? new Failure('failed', `Its controller, ${controller.source}, would not list its drives.`)
      : new Gone('The drive is gone.');
    return this.keep(
      this.see({ ...failedReport(report, failure), attachment: null }, drive),
      drive,
      'certain',
    );
  }

  /** It stood for drives that are now watched in their own right. */
  private isObsolete(drive: DriveState, isFound: boolean): boolean {
    if (drive.kind === 'raid-controller') return this.scan.all;
    if (drive.kind !== 'drive') return isFound;
    return !isFound && this.found.some(({ report, before }) => turnsOutToBe(drive, report, before));
  }

  /** A hang in a dock was put down to the drive that was last there, and another answers in it before it was seen empty. */
  private wasBlamedInError(drive: DriveState): boolean {
    return (
      !drive.fixed &&
      !isMissing(drive) &&
      drive.findings.some(({ rule, evidence }) => rule === 'no-answer' && evidence.presumed) &&
      this.found.some(({ report }) => report.status === 'ok' && isIdentified(report) && isAt(report, drive))
    );
  }

  private see(report: Report, drive: DriveState): Seen {
    return whatWasSeen(withKnownIdentity(report, drive), drive, this.scan.started, this.options.now);
  }

  private judge(report: Report, before: DriveState, match: Match): Judged {
    const seen = this.see(report, before);
    const others = () => this.states().filter(({ id }) => id !== before.id);
    const judged = this.keep(seen, withPlace(withIdentity(before, seen, others), seen, this.scan.all), match);
    this.found.push({ report, before, judged });
    return judged;
  }

  private keep(seen: Seen, drive: DriveState, match: Match): Judged {
    const { judged, state } = judgeDrive(seen, drive, match, this.options);
    this.next.set(state.id, state);
    return judged;
  }
}
