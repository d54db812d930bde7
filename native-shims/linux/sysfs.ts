import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import {
  OsError,
  unknownDevice,
  type Bus,
  type Device,
  type DeviceKind,
  type Label,
  type UsbBridge,
} from '../host.js';
import { once, Surveys } from '../survey.js';
import { attempt, bytesOf, deviceNumber, entriesOf, inNodeOrder, targetOf, textOf } from './attributes.js';
import { openError } from './errors.js';
import { Locations } from './location.js';
import { Users } from './users.js';

const DISK_TYPES = ['0', '20'];
const OPTICAL_TYPE = '5';
/** Any other SCSI disk is known by its type: Synology's kernel names them `sata1`, `sas1` and `usb1`. */
const PHYSICAL_DISK_NAME = /^(sd[a-z]+|nvme\d+n\d+|x?vd[a-z]+)$/;
/** Opening a watchdog arms it, and closing a tape rewinds it. */
const UNSAFE_TO_OPEN = /\/(watchdog|scsi_tape)(\/|$)/;
/** The management LUN of some storage arrays poses as a disk. */
const NOT_A_DRIVE = 'Universal Xport';

/** What all the drives of a host have in common. Each table is read when a drive first needs it. */
interface Survey {
  stablePaths: () => Map<string, string>;
  locations: Locations;
  users: Users;
}

/** What the kernel has cached about its disks. None of these reads reaches a drive. */
export class Sysfs {
  private readonly surveys = new Surveys(() => this.survey());

  constructor(
    private readonly root: string,
    private readonly nodes: string,
  ) {}

  describe(name: string): Device {
    let path: string;
    let entry: string | undefined;
    try {
      path = realpathSync.native(name);
      const stats = statSync(path, { bigint: true });
      entry = targetOf(this.root, 'dev', stats.isBlockDevice() ? 'block' : 'char', deviceNumber(stats.rdev));
    } catch (error) {
      throw openError(error);
    }
    if (!entry) return unknownDevice(path);
    if (UNSAFE_TO_OPEN.test(entry)) {
      throw new OsError('not-scsi', 'This is a tape or a watchdog, which is not safe to open.');
    }
    // An sg node gives way to its disk too: if the process is stopped in an sg ioctl, the kernel sends the command again.
    const [sibling] = entriesOf(entry, 'device/block');
    const disk = existsSync(join(entry, 'partition'))
      ? dirname(entry)
      : sibling && join(entry, 'device/block', sibling);
    const survey = this.surveys.for(basename(disk ?? entry));
    if (!disk) return this.device(entry, path, survey);
    const diskNode = join(this.nodes, basename(disk));
    const isThatDisk = attempt(
      () => deviceNumber(statSync(diskNode, { bigint: true }).rdev) === textOf(disk, 'dev'),
    );
    return this.device(disk, isThatDisk ? diskNode : path, survey);
  }

  discover(): Device[] {
    const disks = entriesOf(this.root, 'block')
      .map((name) => join(this.root, 'block', name))
      .filter((entry) => PHYSICAL_DISK_NAME.test(basename(entry)) || isScsiDisk(entry));
    // mpt3sas, hpsa and aacraid show the members of a RAID volume as sg nodes that no disk driver claims.
    const hiddenMembers = entriesOf(this.root, 'class/scsi_generic')
      .map((name) => join(this.root, 'class/scsi_generic', name))
      .filter((entry) => isScsiDisk(entry) && !existsSync(join(entry, 'device/driver')));
    const survey = this.survey();
    return [...disks.sort(inNodeOrder), ...hiddenMembers.sort(inNodeOrder)]
      .filter((entry) => textOf(entry, 'device/model') !== NOT_A_DRIVE)
      .map((entry) => this.device(entry, join(this.nodes, basename(entry)), survey));
  }

  private device(entry: string, path: string, survey: Survey): Device {
    const hardware = targetOf(entry, 'device');
    if (!hardware) {
      const suspended = entriesOf(entry, 'slaves').some((member) => isSuspended(entry, 'slaves', member));
      return { ...unknownDevice(path), kind: kindOf(entry), suspended };
    }
    const [blockName] = entriesOf(hardware, 'block');
    const block = blockName ? join(hardware, 'block', blockName) : entry;
    const sectors = textOf(block, 'size');
    const bus = busOf(hardware.slice(this.root.length));
    return {
      ...unknownDevice(path),
      id: basename(block),
      kind: kindOf(block),
      bus,
      usb: bus === 'usb' ? usbBridgeAbove(hardware) : null,
      suspended: isSuspended(entry),
      // Always in 512-byte units, whatever the drive's sector size.
      sizeBytes: sectors ? Number(sectors) * 512 : null,
      stablePath: survey.stablePaths().get(basename(block)) ?? null,
      location: survey.locations.of(hardware),
      // An sg node that no disk driver claims has no size, and a number that is not a block device's.
      ...(sectors && survey.users.of(block)),
      label: labelOf(hardware),
      cached: {
        inquiry: bytesOf(hardware, 'inquiry'),
        serialPage: bytesOf(hardware, 'vpd_pg80'),
        identifiersPage: bytesOf(hardware, 'vpd_pg83'),
        ataPage: bytesOf(hardware, 'vpd_pg89'),
      },
    };
  }

  private survey(): Survey {
    const beside = (name: string) => join(dirname(this.root), name);
    return {
      stablePaths: once(() => stablePaths(join(this.nodes, 'disk/by-id'))),
      locations: new Locations(this.root),
      users: new Users({ sys: this.root, dev: this.nodes, proc: beside('proc'), run: beside('run') }),
    };
  }
}

/** Of a disk's several links the first by name, which is the one with model and serial (`ata-`, before `wwn-`). */
const stablePaths = (links: string): Map<string, string> =>
  new Map(
    entriesOf(links)
      .sort()
      .reverse()
      .map((link) => [basename(targetOf(links, link) ?? ''), join(links, link)]),
  );

const isScsiDisk = (entry: string): boolean => DISK_TYPES.includes(textOf(entry, 'device/type') ?? '');

function kindOf(entry: string): DeviceKind {
  const name = basename(entry);
  if (/^(nvme|ng)\d/.test(name)) return 'nvme';
  if (/^x?vd[a-z]/.test(name)) return 'virtual';
  if (/^(dm-|md|loop)\d/.test(name)) return 'mapped';
  if (textOf(entry, 'device/type') === OPTICAL_TYPE) return 'optical';
  // The flash module that a Synology boots from.
  if (name === 'synoboot') return 'removable';
  // A SATA drive in a hot-plug bay may be flagged removable too.
  const isSata =
    textOf(entry, 'device/vendor') === 'ATA' || busOf(targetOf(entry, 'device') ?? '') === 'sata';
  return textOf(entry, 'removable') === '1' && !isSata ? 'removable' : 'disk';
}

function busOf(hardware: string): Bus | null {
  if (/\/usb\d+\//.test(hardware)) return 'usb';
  if (hardware.includes('/end_device-')) return 'sas';
  return /\/ata\d+\//.test(hardware) ? 'sata' : null;
}

function isSuspended(...entry: string[]): boolean {
  // A partition has no device link of its own.
  const status =
    textOf(...entry, 'device/power/runtime_status') ??
    textOf(dirname(targetOf(...entry) ?? ''), 'device/power/runtime_status');
  return status === 'suspended' || status === 'suspending';
}

function usbBridgeAbove(hardware: string): UsbBridge | null {
  // The nearest ancestor whose parent has a vendor ID is the USB interface, which holds the driver.
  for (let at = hardware; at !== dirname(at); at = dirname(at)) {
    const vendor = textOf(dirname(at), 'idVendor');
    if (!vendor) continue;
    const driver = basename(targetOf(at, 'driver') ?? '');
    return { id: `${vendor}:${textOf(dirname(at), 'idProduct') ?? ''}`, driver };
  }
  return null;
}

function labelOf(hardware: string): Label | null {
  const model = textOf(hardware, 'model');
  if (!model) return null;
  const vendor = textOf(hardware, 'vendor');
  return {
    model: vendor && vendor !== 'ATA' ? `${vendor} ${model}` : model,
    serial: textOf(hardware, 'serial') ?? null,
    firmware: textOf(hardware, 'rev') ?? textOf(hardware, 'firmware_rev') ?? null,
  };
}
