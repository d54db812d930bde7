import type { Bus, Device, UsbBridge } from '../../native-shims/host.js';
import { isBehindController, type Raid } from '../../native-shims/raid.js';
import { cachedIdentity, keyOf } from './identity.js';
import type { UncoveredKind } from './not-covered.js';
import type { Location } from './surroundings.js';
import { volumeKind } from './volumes.js';

/** One drive of this host, and every path to it. */
export interface Found {
  device: Device;
  otherPaths: Device[];
}

/** Where a drive is, for `list` and for `check`'s state. */
export interface Attachment {
  kind: 'drive' | UncoveredKind;
  /** More than one if the drive is multipathed. */
  paths: string[];
  stablePath: string | null;
  bus: Bus | null;
  usb: UsbBridge | null;
  /** Null unless it is a RAID controller, or one's drive or volume. */
  raid: Raid | null;
}

export function kindOf({ kind, label, bus, raid }: Device): Attachment['kind'] {
  if (raid && raid.role !== 'drive') return `raid-${raid.role}`;
  return kind === 'disk' ? (volumeKind(label?.model ?? '', bus) ?? 'drive') : kind;
}

export const attachmentOf = ({ device, otherPaths }: Found): Attachment => ({
  kind: kindOf(device),
  paths: [device, ...otherPaths].map(({ path }) => path),
  stablePath: device.stablePath,
  bus: device.bus,
  usb: device.usb,
  raid: device.raid,
});

/** Whether `check` judges it. What stands for drives that nobody is watching is judged: as unknown. */
export function needsVerdict({ kind, raid }: Attachment): boolean {
  if (kind === 'raid-volume') return raid?.role !== 'volume' || !raid.watched;
  return kind === 'drive' || kind === 'raid-controller';
}

interface Placed {
  source: string;
  location: Location;
  attachment: Attachment | null;
}

/** Of the things found, the controller that would not list its drives and was last known to hold this one. */
export function hiddenBy<T extends Placed>(absent: Placed, found: T[]): T | undefined {
  if (!isBehindController(absent.source)) return undefined;
  // Host numbers can change with a reboot; a PCI address does not.
  const holds = ({ source, location }: Placed) =>
    location.controller !== null && absent.location.controller !== null
      ? location.controller === absent.location.controller
      : absent.source.startsWith(`${source}:`);
  return found.find((it) => it.attachment?.kind === 'raid-controller' && holds(it));
}

type Place = { bus?: Bus | null; location: Location };

/** Two devices that cannot be paths to one drive. A SAS drive has two ports, but lies in one slot. */
export function areApart({ bus, location: a }: Place, { bus: otherBus, location: b }: Place): boolean {
  const differ = (part: 'slot' | 'port' | 'controller') =>
    a[part] !== null && b[part] !== null && a[part] !== b[part];
  const isOn = (it: Bus) => bus === it || otherBus === it;
  return (
    isOn('usb') ||
    (isOn('sata') && (differ('port') || differ('controller'))) ||
    (a.enclosure === b.enclosure && differ('slot'))
  );
}

/** Makes one drive of the several devices that multipathing gives it. */
export function mergePaths(devices: Device[]): Found[] {
  const drives: (Found & { key: string | null })[] = [];
  for (const device of devices) {
    const key = multipathKey(device);
    const first =
      key === null ? undefined : drives.find((it) => it.key === key && !areApart(it.device, device));
    if (first) first.otherPaths.push(device);
    else drives.push({ key, device, otherPaths: [] });
  }
  return drives.map(({ device, otherPaths }) => ({ device, otherPaths }));
}

/** Null where equal names would prove nothing: a SATA port has one path, and USB docks give every bay one name. */
function multipathKey(device: Device): string | null {
  if (device.bus === 'sata' || device.bus === 'usb') return null;
  const identity = cachedIdentity(device);
  return identity?.serial && (identity.wwn !== null || device.bus === 'sas') ? keyOf(identity) : null;
}
