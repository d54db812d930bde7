/** A folder may hold tens of thousands of reports, so each is judged as it comes, and only what is printed is kept. */
import { monotonicNow } from '../../common/concurrency.js';
import { judgeAlone, type Judged } from '../../health/judge-drive.js';
import type { Config } from '../../health/settings.js';
import { driveJson } from '../../output/check-document.js';
import type { Report } from '../../report/report.js';
import { readEach } from '../../sources/read.js';
import { PackedTexts } from '../packed-texts.js';
import { withProgress } from '../progress.js';
import type { Invocation } from '../runtime.js';
import { verdictRequest } from './read-for-verdict.js';
import { counts } from './read-reports.js';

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
  const withoutLogs = options.json ? withFindingsAlone : withPerformanceData;
  const judge = (source: string, report: Report) => {
    const drive = judgeAlone(report, config, environment.now());
    const kept = options.prometheus === undefined ? compact({ ...withoutLogs(drive), changes: [] }) : drive;
    if (options.json) packed.set(kept, driveJson(drive));
    drives.get(source)?.push(kept);
  };
  await withProgress(invocation, sources.length, async (advance) => {
    for (const source of sources) {
      const request = { ...verdictRequest(invocation), timeoutSeconds: secondsLeft(invocation) };
      for await (const report of readEach(source, request, environment)) {
        if (counts(invocation, report)) judge(source, report);
        else notCovered.push({ ...report, sections: {} });
        advance();
      }
    }
  });
  return { drives, notCovered, jsonOf: (drive) => packed.get(drive) };
}

/** Even at the deadline, a pipe gets the moment that it takes to hand over what it has. */
const secondsLeft = ({ runtime, options }: Invocation): number =>
  Math.max(options.timeout - (monotonicNow() - runtime.started) / 1000, 0.1);

const withFindingsAlone = (drive: Judged): Judged => ({ ...drive, sections: {}, counters: {} });

const withPerformanceData = ({
  sections: { gpes, temps },
  counters: { reallocated, pending },
  ...drive
}: Judged): Judged => ({
  ...drive,
  sections: { gpes, temps: temps && { ...temps, data: temps.data && { ...temps.data, history: null } } },
  counters: { ...(reallocated && { reallocated }), ...(pending && { pending }) },
});

/** The copy has flat strings and objects of one shape, and takes about half the memory. */
const compact = (drive: Judged): Judged => JSON.parse(JSON.stringify(drive)) as Judged;
