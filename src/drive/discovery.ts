import type { Bus, Device, UsbBridge } from '../../native-shims/host.js';
import { cachedIdentity, keyOf } from './identity.js';
import type { UncoveredKind } from './not-covered.js';
import { volumeKind } from './volumes.js';

/** One drive of this host, and every path to it. */
export interface Found {
  device: Device;
  otherPaths: Device[];
}

/** Where a drive is, for `list` and for `check`'s memory. */
export interface Attachment {
  kind: 'drive' | UncoveredKind;
  /** More than one if the drive is multipathed. */
  paths: string[];
  stablePath: string | null;
  bus: Bus | null;
  usb: UsbBridge | null;
}

export function kindOf({ kind, label, bus }: Device): Attachment['kind'] {
  return kind === 'disk' ? (volumeKind(label?.model ?? '', bus) ?? 'drive') : kind;
}

export const attachmentOf = ({ device, otherPaths }: Found): Attachment => ({
  kind: kindOf(device),
  paths: [device, ...otherPaths].map(({ path }) => path),
  stablePath: device.stablePath,
  bus: device.bus,
  usb: device.usb,
});

/** Makes one drive of the several devices that multipathing gives it. */
export function mergePaths(devices: Device[]): Found[] {
  const drives = new Map<string, Found>();
  for (const device of devices) {
    const key = multipathKey(device) ?? device.path;
    const first = drives.get(key);
    if (first) first.otherPaths.push(device);
    else drives.set(key, { device, otherPaths: [] });
  }
  return [...drives.values()];
}

/** Null where equal names would prove nothing: USB docks give every bay the same serial number. */
function multipathKey(device: Device): string | null {
  const identity = cachedIdentity(device);
  const trustworthy =
    identity?.serial && device.bus !== 'usb' && (identity.wwn !== null || device.bus === 'sas');
  return trustworthy ? keyOf(identity) : null;
}
