/** The changes that a user makes to `check`'s memory. */
import { Failure } from '../common/failure.js';
import { assess, reportOn, type Judged } from '../health/assess.js';
import type { Finding, RuleId } from '../health/finding.js';
import { keyOfRemembered, type Remembered } from '../health/memory.js';
import { isAlert, topicOf } from '../health/topics.js';
import { failedReport, type Report } from '../report/report.js';
import { review, type Setting } from './checkup.js';
import { lookUp } from './look-up.js';
import type { Update } from './state-file.js';

export interface Edit<Drive> {
  done: (Drive & Pick<Judged, 'key' | 'findings'>)[];
  /** Each says why. */
  refused: Report[];
}

export interface Accepted extends Judged {
  /** The findings that were taken, as they read before. */
  accepted: Finding[];
  /** Those that were not, because no earlier run had shown them as they now are. */
  unseen: Finding[];
}

/** `fresh` are new readings; drives in `names` are taken as they were last seen. */
export function acceptFindings(
  { fresh, names, rules }: { fresh: Report[]; names: string[]; rules: RuleId[] },
  memory: Remembered[],
  setting: Setting,
  writable: boolean,
): Update<Edit<Accepted>> {
  const { found, refused } = lookUp(names, memory);
  const occasion = { now: setting.now(), config: setting.config };
  const freshKeys = assess(fresh, memory, occasion).drives.map(({ key }) => key);
  const reports = [...fresh, ...found.filter((it) => !freshKeys.includes(keyOfRemembered(it))).map(reportOn)];

  const asTheyAre = review(reports, memory, {}, setting, false).result.drives;
  const update = review(reports, memory, { accepting: rules }, setting, writable);
  const ifAcceptedAgain = assess(reports, update.memory, { ...occasion, accepting: rules }).drives;
  const drives = update.result.drives.map((drive, i): Accepted => ({
    ...drive,
    accepted: changedIn(asTheyAre[i], drive).filter(
      (it) => !drive.findings.some((left) => isSameAlert(it, left)),
    ),
    unseen: changedIn(drive, ifAcceptedAgain[i]).filter(({ rule }) => rules.includes(rule)),
  }));

  const wasEverRead = ({ lastRead }: Judged) => lastRead !== null;
  const why = ({ message }: Judged) =>
    new Failure('failed', `There are no counts to accept. ${message ?? ''}`.trim());
  const unread = drives
    .filter((drive) => !wasEverRead(drive))
    .map((drive) => failedReport(drive, why(drive)));
  return {
    memory: update.memory,
    result: { done: drives.filter(wasEverRead), refused: [...unread, ...refused] },
  };
}

const isSameAlert = (a: Finding, b: Finding) => isAlert(b) && topicOf(a) === topicOf(b);

const changedIn = (before: Judged | undefined, after: Judged | undefined): Finding[] =>
  before?.findings.filter(({ message }) => !after?.findings.some((it) => it.message === message)) ?? [];

export function forgetDrives(names: string[], memory: Remembered[]): Update<Edit<Report>> {
  const { found, refused } = lookUp(names, memory);
  return {
    memory: memory.filter((drive) => !found.includes(drive)),
    result: {
      done: found.map((drive) => ({ ...reportOn(drive), key: keyOfRemembered(drive), findings: [] })),
      refused,
    },
  };
}
