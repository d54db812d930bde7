/** The changes that a user makes to `check`'s memory. Pure. */
import { Failure } from '../common/failure.js';
import { listed } from '../common/text.js';
import { assess, reportOn, type Judged, type Occasion } from '../health/assess.js';
import type { Remembered } from '../health/memory.js';
import { blankReport, failedReport, type Report } from '../report/report.js';
import type { Update } from './state-file.js';

export interface Edit<Drive> {
  done: Drive[];
  /** Each says why. */
  refused: Report[];
}

/** `reports` are fresh readings; drives in `names` are taken as they were last seen. */
export function acceptCounts(
  reports: Report[],
  names: string[],
  memory: Remembered[],
  occasion: Occasion,
): Update<Edit<Judged>> {
  const { found, refused } = lookUp(names, memory);
  const assessed = assess([...reports, ...found.map(reportOn)], memory, { ...occasion, accepting: true });
  const wasEverRead = ({ lastRead }: Judged) => lastRead !== null;
  const unread = assessed.drives.filter((drive) => !wasEverRead(drive));
  const why = ({ message }: Judged) =>
    new Failure('failed', `There are no counts to accept. ${message ?? ''}`.trim());
  return {
    memory: assessed.memory,
    result: {
      done: assessed.drives.filter(wasEverRead),
      refused: [...unread.map((drive) => failedReport(drive, why(drive))), ...refused],
    },
  };
}

export function forgetDrives(names: string[], memory: Remembered[]): Update<Edit<Report>> {
  const { found, refused } = lookUp(names, memory);
  return {
    memory: memory.filter((drive) => !found.includes(drive)),
    result: { done: found.map(reportOn), refused },
  };
}

/** A name is a serial number, a world wide name or the last path. */
function lookUp(names: string[], memory: Remembered[]): { found: Remembered[]; refused: Report[] } {
  const found = new Set<Remembered>();
  const refused: Report[] = [];
  for (const name of names) {
    const bySerial = memory.filter(({ identity }) => identity.serial === name);
    const others = memory.filter(({ identity, path, stablePath }) =>
      [identity.wwn, `0x${identity.wwn ?? ''}`, path, stablePath].includes(name),
    );
    // The two halves of a dual-actuator drive may share a serial number, and are one drive.
    if (bySerial.length > 0 || others.length === 1)
      for (const drive of bySerial.length > 0 ? bySerial : others) found.add(drive);
    else
      refused.push(
        failedReport(
          blankReport(name),
          new Failure('failed', others.length > 0 ? ambiguous(others) : UNKNOWN),
        ),
      );
  }
  return { found: [...found], refused };
}

const UNKNOWN =
  'No drive of that name is remembered. `hddlog check` shows serial numbers; each user and --state-dir has a memory of its own.';

const ambiguous = (drives: Remembered[]) =>
  `That fits several drives. Name one by its serial number: ${listed(
    drives.map(({ identity }) => identity.serial ?? '?'),
    'or',
  )}.`;
