import { Failure } from '../common/failure.js';
import { asTyped, listed } from '../common/text.js';
import type { DriveState } from '../health/state.js';
import { blankReport, failedReport, type Report } from '../report/report.js';

const UNKNOWN =
  'No drive of that name is remembered, nor an array. `hddlog check` shows serial numbers; each user and --state-dir has a state of its own.';

/** Finds drives by serial number, world wide name or last path. Each of `refused` says why it names none. */
export function lookUp(names: string[], drives: DriveState[]): { found: DriveState[]; refused: Report[] } {
  const found = new Set<DriveState>();
  const refused: Report[] = [];
  for (const name of names) {
    const named = drivesNamed(name, drives);
    if (typeof named === 'string')
      refused.push(failedReport(blankReport(name), new Failure('failed', named)));
    else for (const drive of named) found.add(drive);
  }
  return { found: [...found], refused };
}

/** Or the sentence that says why there are none. */
function drivesNamed(name: string, drives: DriveState[]): DriveState[] | string {
  const is = (text: string | null | undefined) => !!text && asTyped(text) === asTyped(name);
  // The two halves of a dual-actuator drive may share a serial number, and are one drive.
  const bySerial = drives.filter(({ identity }) => is(identity?.serial));
  if (bySerial.length > 0) return bySerial;
  const others = drives.filter(
    ({ identity, path, stablePath, otherPaths }) =>
      is(identity?.wwn) ||
      is(identity?.wwn && `0x${identity.wwn}`) ||
      [path, stablePath, ...otherPaths].includes(name),
  );
  if (others.length <= 1) return others.length > 0 ? others : UNKNOWN;
  // A drive without a serial number has no other name.
  const nameless = others.filter(({ identity }) => !identity?.serial);
  if (nameless.length > 0) return nameless;
  const serials = others.map(({ identity }) => identity?.serial ?? '');
  return `That fits several drives. Name one by its serial number: ${listed(serials, 'or')}.`;
}
