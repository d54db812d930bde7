/** Keeps a stored drive's names and place up to date. */
import type { Report } from '../report/report.js';
import type { Seen } from './freshness.js';
import { driveKey, isIdentified, pathKey, pathOf } from './matching.js';
import { newDrive, type DriveState } from './state.js';

export function recordFor(report: Report, others: DriveState[]): DriveState {
  const path = pathOf(report);
  return newDrive(
    unused(isIdentified(report) ? driveKey(report.identity, path) : pathKey(path), others),
    path,
  );
}

/** Twins share their identity, and a path serves one drive after another. */
function unused(name: string, others: DriveState[]): string {
  const taken = new Set(others.flatMap(({ id, key }) => [id, key]));
  let candidate = name;
  for (let n = 2; taken.has(candidate); n++) candidate = `${name}|${n}`;
  return candidate;
}

export function withIdentity(
  drive: DriveState,
  { report, contact }: Seen,
  others: () => DriveState[],
): DriveState {
  if (!contact || !report.identity) return drive;
  const { protocol, model, serial, wwn, firmware } = report.identity;
  const key =
    drive.key ?? (isIdentified(report) ? unused(driveKey(report.identity, pathOf(report)), others()) : null);
  return { ...drive, key, identity: { protocol, model, serial, wwn, firmware } };
}

/** Only a check of `all` drives finds every path to one. */
export function withPlace(drive: DriveState, { report, host }: Seen, all: boolean): DriveState {
  const { attachment, source, location, usedBy } = report;
  if (!host || !attachment) return drive;
  const path = pathOf(report);
  const earlier = all || !drive.otherPaths.includes(path) ? [] : [drive.path];
  const paths = new Set([source, ...attachment.paths, ...earlier, ...(all ? [] : drive.otherPaths)]);
  // A device that has given no name at all could not be known again under another path.
  const hasName = drive.key !== null || !!drive.identity?.serial;
  return {
    ...drive,
    kind: attachment.kind,
    path,
    stablePath: attachment.stablePath,
    otherPaths: [...paths].filter((it) => it !== path),
    fixed: attachment.kind === 'drive' && attachment.bus !== 'usb' && hasName,
    location,
    // Their states would be out of date by the time that they were wanted.
    usedBy: usedBy.map(({ kind, name }) => ({ kind, name, state: null })),
  };
}
