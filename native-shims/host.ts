import type { Raid } from './raid.js';
import { UNKNOWN_SURROUNDINGS, type StorageArray, type Surroundings } from './surroundings.js';

/**
 * Everything hddlog asks of an operating system. Nothing outside this folder knows which one it runs on.
 * A `deadline` is in milliseconds since the process began, and bounds the wait for a RAID controller.
 */
export interface Host {
  /** Whether a source names a device rather than a file. Loads no native code. */
  isDevice(name: string): boolean;
  /** What the OS already knows of a device. Sends it nothing. Rejects with an {@link OsError}. */
  describe(name: string, deadline?: number): Promise<Device>;
  /** Every disk of this machine, including the kinds hddlog does not cover. Sends them nothing. */
  discover(deadline?: number): Promise<Device[]>;
  open(device: Device, deadline?: number): Promise<Port>;
  /** Every software array of this machine, whether or not any of its drives is still there. Never blocks. */
  arrays(): Promise<StorageArray[]>;

  defaultStateDirectory(): string;
  defaultConfigFile(): string;
  /** Creates the directory if need be, and rejects if another user could plant or redirect files in it. */
  securePrivateDirectory(path: string): Promise<void>;
  /** Takes a lock that the OS drops when its holder dies. Gives the release function, or null if it is held. */
  tryLock(path: string): Promise<(() => void) | null>;
  /** Ends the process at once. `process.exit` would wait for a native call that may never return. */
  exitNow(status: number): Promise<void>;
}

export const BUSES = ['sata', 'sas', 'usb', 'raid'] as const;
export type Bus = (typeof BUSES)[number];

/** `disk` is anything that may answer ATA or SCSI commands; the other kinds are known not to be hard drives. */
export const DEVICE_KINDS = ['disk', 'nvme', 'virtual', 'optical', 'removable', 'mapped'] as const;
export type DeviceKind = (typeof DEVICE_KINDS)[number];

export interface Device extends Surroundings {
  /** The node to open: the whole drive, even if a partition or a link was named. */
  path: string;
  /** The same for every node of one path to a drive (`sda` and its `sg0`). */
  id: string;
  kind: DeviceKind;
  bus: Bus | null;
  usb: UsbBridge | null;
  raid: Raid | null;
  /** The OS or a RAID controller has powered the drive down, and any command, or even an open, would spin it up. */
  suspended: boolean;
  /** The OS hung when it was asked about the device. */
  unresponsive: boolean;
  sizeBytes: number | null;
  /** A name that survives a reboot. */
  stablePath: string | null;
  label: Label | null;
  /** Replies the OS kept from when it found the drive. */
  cached: { inquiry?: Buffer; serialPage?: Buffer; identifiersPage?: Buffer; ataPage?: Buffer };
}

export interface UsbBridge {
  /** Vendor and product, as in `0bc2:2322`. */
  id: string;
  driver: string;
}

/** The names the OS gives a device. Untrusted text. */
export interface Label {
  model: string;
  serial: string | null;
  firmware: string | null;
}

/** An open device. */
export interface Port {
  /** The ways to reach the drive, the most promising first. */
  channels: Channel[];
  /**
   * Where drives share a controller, a command that is late may never have reached its drive.
   * If that may be so now, this says what held it up, and the drive is not to be blamed.
   */
  holdUp?(): string | null;
  /** Must not be called while a request is outstanding. */
  close(): Promise<void>;
}

export type Channel = ScsiChannel | AtaChannel;

/** `send` resolves if the request was delivered, whatever the drive made of it, and else rejects with an {@link OsError}. */
export interface ScsiChannel {
  kind: 'scsi';
  name: string;
  send(request: ScsiRequest): Promise<ScsiResult>;
}

export interface AtaChannel {
  kind: 'ata';
  name: string;
  send(request: AtaRequest): Promise<AtaResult>;
}

export interface Transfer {
  direction: 'none' | 'in' | 'out';
  length: number;
  /** The bytes to send, when the direction is out. */
  payload?: Buffer;
  timeoutSeconds: number;
}

export interface ScsiRequest extends Transfer {
  cdb: Buffer;
}

export interface ScsiResult {
  status: number;
  sense: Buffer;
  data: Buffer;
}

export interface TaskFile {
  opcode: number;
  feature: number;
  count: number;
  lba: number;
  device: number;
  /** A 48-bit command. */
  extended: boolean;
  dma: boolean;
}

export type AtaRequest = TaskFile & Transfer;

export interface Registers {
  status: number;
  error: number;
  count: number;
  /** Null when the adapter returned too little of it. */
  lba: number | null;
}

export interface AtaResult {
  /** Null when the driver did not return them. */
  registers: Registers | null;
  data: Buffer;
}

export type OsFault =
  | 'denied'
  | 'missing'
  /** The device does not take pass-through commands at all. */
  | 'not-scsi'
  /** This channel will not carry this command; another might. */
  | 'refused'
  /** The driver failed the request without saying whether it sent it. */
  | 'unexplained'
  /** The command did not run, and may if it is sent again. */
  | 'busy'
  /** The command may or may not have run. */
  | 'disturbed'
  | 'timeout'
  | 'gone'
  | 'failed';

/** The message says what happened and what to do next, in that OS's own terms. */
export class OsError extends Error {
  constructor(
    readonly fault: OsFault,
    message: string,
  ) {
    super(message);
  }
}

/** A device of which the OS knows nothing but its name. */
export function unknownDevice(path: string): Device {
  return {
    path,
    id: path,
    kind: 'disk',
    bus: null,
    usb: null,
    raid: null,
    suspended: false,
    unresponsive: false,
    sizeBytes: null,
    stablePath: null,
    label: null,
    cached: {},
    ...UNKNOWN_SURROUNDINGS,
  };
}
