/** A folder may hold tens of thousands of reports, so each is judged as it comes, and only what is printed is kept. */
import { monotonicNow } from '../../common/concurrency.js';
import { Failure } from '../../common/failure.js';
import { plural } from '../../common/text.js';
import { judgeAlone, type Judged } from '../../health/judge-drive.js';
import type { Config } from '../../health/settings.js';
import { driveJson } from '../../output/check-document.js';
import { blankReport, failedReport, type Report } from '../../report/report.js';
import { readEach } from '../../sources/read.js';
import { PackedTexts } from '../packed-texts.js';
import { withProgress } from '../progress.js';
import type { Invocation } from '../runtime.js';
import { verdictRequest } from './read-for-verdict.js';
import { counts } from './read-reports.js';

/** Even at the deadline, a pipe gets the time to hand over what it has, and the files after it to be read. */
const GRACE_SECONDS = 0.1;

export interface JudgedFiles {
  /** By the source that the user named. */
  drives: Map<string, Judged[]>;
  notCovered: Report[];
  /** The JSON of a drive whose logs have been let go. */
  jsonOf(drive: Judged): Buffer | undefined;
}

export async function judgeFiles(
  invocation: Invocation,
  sources: string[],
  config: Config,
): Promise<JudgedFiles> {
  const { environment, options } = invocation;
  const drives = new Map<string, Judged[]>(sources.map((source) => [source, []]));
  const notCovered: Report[] = [];
  const packed = new PackedTexts<Judged>();
  const withoutLogs = !options.json
    ? withPerformanceData
    : options.changes
      ? withFindingsAlone
      : withVerdictAlone;
  const judge = (source: string, report: Report) => {
    const drive = judgeAlone(report, config, environment.now());
    const kept = options.prometheus === undefined ? compact(withoutLogs(drive)) : drive;
    if (options.json) packed.set(kept, driveJson(drive));
    drives.get(source)?.push(kept);
  };
  await withProgress(invocation, sources.length, async (advance) => {
    for await (const [source, report] of readInTime(invocation, sources)) {
      if (counts(invocation, report)) judge(source, report);
      else notCovered.push({ ...report, sections: {} });
      advance();
    }
  });
  return { drives, notCovered, jsonOf: (drive) => packed.get(drive) };
}

const secondsLeft = ({ runtime, options }: Invocation): number =>
  options.timeout - (monotonicNow() - runtime.started) / 1000;

/** Only a --timeout that is given cuts files short. The default is meant for drives, and a large folder takes longer. */
function deadlineOf(invocation: Invocation): () => boolean {
  let graceEnds: number | undefined;
  return () => {
    if (!invocation.options.timeoutGiven || secondsLeft(invocation) > 0) return false;
    const now = monotonicNow();
    graceEnds ??= now + 1000 * GRACE_SECONDS;
    return now > graceEnds;
  };
}

/** Each report with its source. One failed report stands for all that was not reached, so that the verdict cannot be OK. */
async function* readInTime(invocation: Invocation, sources: string[]): AsyncIterable<[string, Report]> {
  const isLate = deadlineOf(invocation);
  let wasLate = false;
  for (const [i, source] of sources.entries()) {
    const timeoutSeconds = Math.max(secondsLeft(invocation), GRACE_SECONDS);
    const request = { ...verdictRequest(invocation), timeoutSeconds };
    for await (const report of readEach(source, request, invocation.environment)) {
      // Only a further report shows that something is left.
      if (wasLate) {
        const failure = outOfTime(sources.length - i - 1);
        yield [source, failedReport(blankReport(source), failure, request.sections)];
        return;
      }
      yield [source, report];
      wasLate = isLate();
    }
  }
}

/** The status is not `timeout`, which says that a drive does not answer. */
function outOfTime(later: number): Failure {
  const others = later > 0 ? `, or any of the ${plural(later, 'source')} after it` : '';
  return new Failure(
    'failed',
    `The time ran out before all of this was read${others}. Raise --timeout, or leave it out.`,
  );
}

const withFindingsAlone = (drive: Judged): Judged => ({ ...drive, sections: {}, counters: {} });

/** Its JSON is already packed, and the run's verdict needs only its worst finding. */
const withVerdictAlone = (drive: Judged): Judged => ({
  ...withFindingsAlone(drive),
  identity: null,
  findings: drive.findings.slice(0, 1),
});

const withPerformanceData = ({
  sections: { temps },
  counters: { reallocated, pending },
  ...drive
}: Judged): Judged => ({
  ...drive,
  sections: { temps: temps && { ...temps, data: temps.data && { ...temps.data, history: null } } },
  counters: { ...(reallocated && { reallocated }), ...(pending && { pending }) },
});

/** A file has no past, so its drives can share these. */
const NO_PAST = { changes: [], accepted: {} };

/** The copy has flat strings and objects of one shape, and takes about half the memory. */
const compact = (drive: Judged): Judged =>
  Object.assign(JSON.parse(JSON.stringify({ ...drive, ...NO_PAST })) as Judged, NO_PAST, {
    ignored: drive.ignored,
  });
