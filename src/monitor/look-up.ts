import { Failure } from '../common/failure.js';
import { asTyped, listed } from '../common/text.js';
import type { Remembered } from '../health/memory.js';
import { blankReport, failedReport, type Report } from '../report/report.js';

type Known = Pick<Remembered, 'identity' | 'path'> & Partial<Pick<Remembered, 'stablePath'>>;

/** Finds drives by serial number, world wide name or last path. Each of `refused` says why it names none. */
export function lookUp<Drive extends Known>(
  names: string[],
  drives: Drive[],
): { found: Drive[]; refused: Report[] } {
  const found = new Set<Drive>();
  const refused: Report[] = [];
  for (const name of names) {
    const is = (text: string | null) => text !== null && asTyped(text) === asTyped(name);
    // The two halves of a dual-actuator drive may share a serial number, and are one drive.
    const bySerial = drives.filter(({ identity }) => is(identity.serial));
    const others = drives.filter(
      ({ identity: { wwn }, path, stablePath }) =>
        is(wwn) || is(wwn && `0x${wwn}`) || [path, stablePath].includes(name),
    );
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

function ambiguous(drives: Known[]): string {
  const serials = drives.map(({ identity }) => identity.serial ?? '?');
  return `That fits several drives. Name one by its serial number: ${listed(serials, 'or')}.`;
}
