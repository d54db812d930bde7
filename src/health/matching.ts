/** Which stored drive a report is of. */
import { keyOf, type Identity } from '../drive/identity.js';
import type { Location } from '../drive/surroundings.js';
import type { Report } from '../report/report.js';
import { hasHung, isMissing, reportOf, type DriveState, type StoredIdentity } from './state.js';

export const pathOf = ({ source, attachment }: Report): string => attachment?.paths[0] ?? source;

/** The drive itself gave its identity in this run. */
export const isIdentified = (report: Report): report is Report & { identity: Identity } =>
  report.identity !== null &&
  Object.values(report.sections).some(
    ({ data, status }) => data !== null || (report.status === 'ok' && status !== 'ok'),
  );

/** Drives that give no serial number can be told apart only by where they are. */
export const driveKey = (identity: StoredIdentity, path: string): string =>
  identity.serial ? keyOf(identity) : `${keyOf(identity)}|${path}`;

/** What a device is known by until it gives its identity. */
export const pathKey = (path: string): string => `path ${path}`;

/** Pairs reports with stored drives, one to one and the best fit first. */
export function matchDrives(reports: Report[], drives: DriveState[]): Map<Report, DriveState> {
  const pairs = reports.flatMap((report) => {
    const fit = isIdentified(report) ? fitOfIdentified : fitOfUnread;
    return drives.flatMap((drive) => {
      const names = (report.attachment?.kind ?? drive.kind) === drive.kind ? fit(report, drive) : null;
      return names === null ? [] : { report, drive, names, place: nearness(report, drive) };
    });
  });
  pairs.sort(
    (a, b) =>
      b.names - a.names ||
      b.place - a.place ||
      (b.drive.lastRead ?? '').localeCompare(a.drive.lastRead ?? ''),
  );
  const matches = new Map<Report, DriveState>();
  const taken = new Set<DriveState>();
  for (const { report, drive } of pairs) {
    if (matches.has(report) || taken.has(drive)) continue;
    matches.set(report, drive);
    taken.add(drive);
  }
  return matches;
}

/** How a report was matched to the state: not at all, by a serial number or WWN, or only by where it is. */
export type Match = 'new' | 'certain' | 'presumed';

export const matchOf = (report: Report, drive: DriveState): Match =>
  isIdentified(report) || namesInCommon(report.identity, drive.identity) ? 'certain' : 'presumed';

/** How many of the serial number and the WWN agree, or null if one differs. A page that failed gave neither. */
export function namesInCommon(a: StoredIdentity | null, b: StoredIdentity | null): number | null {
  const known = (['serial', 'wwn'] as const).filter((name) => a?.[name] && b?.[name]);
  return known.every((name) => a?.[name] === b?.[name]) ? known.length : null;
}

/** Higher is better. Null if the report cannot be of this drive. */
function fitOfIdentified(report: Report, drive: DriveState): number | null {
  const names = namesInCommon(report.identity, drive.identity);
  if (drive.key === null) {
    // The OS may spell a serial number in its own way. But another drive in its place does not end a hang.
    const isAnother = names === null && drive.fixed && hasHung(drive);
    return names ? 0 : isAt(report, drive) && !isAnother ? -1 : null;
  }
  if (report.identity?.model !== drive.identity?.model) return null;
  return names === 0 && !isAt(report, drive) ? null : names;
}

/** For a drive that is asleep, hung or gone, of which only the OS's records are known. */
function fitOfUnread(report: Report, drive: DriveState): number | null {
  const names = namesInCommon(report.identity, drive.identity);
  // A USB bridge gives a model and a serial number of its own.
  if (report.attachment?.bus === 'usb') return names && drive.key ? names : isAt(report, drive) ? 0 : null;
  // The OS may know only the start of the model's name.
  const mayBe = drive.identity?.model.startsWith(report.identity?.model ?? '') ?? true;
  return names === 0 && !(mayBe && isAt(report, drive)) ? null : names;
}

export function isAt(report: Report, drive: DriveState): boolean {
  const { attachment, location } = report;
  // Behind a controller, names shift when a drive comes or goes, and bays do not.
  if (attachment?.raid && isSameBay(location, drive.location)) return true;
  return attachment?.stablePath && drive.stablePath
    ? attachment.stablePath === drive.stablePath
    : [drive.path, drive.stablePath, ...drive.otherPaths].includes(pathOf(report));
}

/** Decides between drives with the same names. A bay outlasts a reboot, so a path counts for more only without one. */
function nearness(report: Report, drive: DriveState): number {
  const { slot, port } = report.location;
  if (isSameBay(report.location, drive.location)) return 3;
  if (pathOf(report) === drive.path) return (slot ?? port) === null ? 4 : 2;
  return Number(isAt(report, drive));
}

const isSameBay = (a: Location, b: Location): boolean =>
  (a.slot ?? a.port) !== null &&
  (['controller', 'port', 'enclosure', 'slot'] as const).every((part) => a[part] === b[part]);

/** A device that was never read has turned out to be `known`, a drive that is in the state already. */
export function turnsOutToBe(unread: DriveState, report: Report, known: DriveState): boolean {
  if (unread.key !== null || known.key === null || !isIdentified(report)) return false;
  // A drive that was elsewhere while the device was here is not that device.
  const couldHaveBeen = isMissing(known) || !known.fixed || isAt(reportOf(unread), known);
  return !!namesInCommon(report.identity, unread.identity) || (isAt(report, unread) && couldHaveBeen);
}

/** The report, with what the state knows and this run could not learn. */
export function withKnownIdentity(report: Report, drive: DriveState): Report {
  if (isIdentified(report)) {
    const { serial = null, wwn = null } = drive.key === null ? {} : (drive.identity ?? {});
    const { identity } = report;
    return {
      ...report,
      identity: { ...identity, serial: identity.serial ?? serial, wwn: identity.wwn ?? wwn },
    };
  }
  const stored = reportOf(drive);
  return {
    ...report,
    identity: drive.key === null ? (report.identity ?? stored.identity) : stored.identity,
    location: report.location.name === null ? drive.location : report.location,
  };
}
