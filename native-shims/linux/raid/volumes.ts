import { join } from 'node:path';
import type { Device } from '../../host.js';
import type { RaidVolume } from '../../raid.js';
import { entriesOf, textOf } from '../attributes.js';
import type { RaidHost, ScsiAddress } from './hosts.js';

/** A device that Linux has on a RAID controller's host. */
export interface Attached extends ScsiAddress {
  device: Device;
  isVolume: boolean;
}

export function asVolume(device: Device, { driver }: RaidHost, known: Partial<RaidVolume> = {}): Device {
  return {
    ...device,
    raid: { role: 'volume', driver, smartctl: null, watched: false, drives: [], lostDrives: null, ...known },
  };
}

/** The devices of a controller that hddlog does not talk to. Its volumes say what does reach their drives. */
export function withoutFirmware(
  host: RaidHost,
  attached: Attached[],
  ownNode: () => string | null,
): Device[] {
  const shown = attached.filter(({ device, isVolume }) => !isVolume && device.id.startsWith('sg'));
  const drives = host.reach === 'sg' ? shown.map(({ device }) => device.path) : [];
  return attached.map(({ device, isVolume }) => {
    if (!isVolume) return device;
    if (drives.length > 0 || !host.smartctl)
      return asVolume(device, host, { drives, watched: drives.length > 0 });
    const { type, node } = host.smartctl;
    const path = node === 'volume' ? device.path : node === 'controller' ? (ownNode() ?? '/dev/sgN') : node;
    return asVolume(device, host, { smartctl: { device: path, type } });
  });
}

/** Processor and storage array controller. */
const CONTROLLER_TYPES = ['3', '12'];

/** The sg node of the controller itself. There is none unless the sg module is loaded. */
export function ownNodeOf(sys: string, dev: string, host: RaidHost): string | null {
  const [node] = entriesOf(sys, 'class/scsi_device')
    .filter((address) => address.startsWith(`${host.number}:`))
    .map((address) => join(sys, 'class/scsi_device', address, 'device'))
    .filter((hardware) => CONTROLLER_TYPES.includes(textOf(hardware, 'type') ?? ''))
    .flatMap((hardware) => entriesOf(hardware, 'scsi_generic'));
  return node ? join(dev, node) : null;
}
