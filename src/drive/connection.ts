import type { Bus, DeviceKind, UsbBridge } from '../../native-shims/host.js';
import type { SenseCode } from '../common/sense.js';
import type { LogAccess } from '../transport/ata-commands.js';
import type { Transport } from '../transport/command.js';
import type { Identity } from './identity.js';
import type { Medium } from './medium.js';

export type Protocol = 'ata' | 'scsi';

/** How a drive is attached, as far as the OS knows. */
export interface Adapter {
  kind: DeviceKind;
  bus: Bus | null;
  usb: UsbBridge | null;
  /** The OS's copy of the INQUIRY data, which saves asking before the power check. */
  inquiry: Buffer | null;
}

export const UNKNOWN_ADAPTER: Adapter = { kind: 'disk', bus: null, usb: null, inquiry: null };

/** What first contact tells those who look after a live drive. */
export interface LiveDrive {
  /** Who it is, as far as is now known. That decides what it may be sent. */
  meet(identity: Identity, locked?: boolean): void;
  /** Its next commands may have to wait for it to spin up. */
  expectSpinUp(): void;
}

/** What any source comes down to. */
export interface Connection {
  medium: Medium;
  transport: Transport;
  adapter: Adapter;
  /** Warnings that the drive raised in passing. Appended to as they come. */
  alerts: SenseCode[];
  live?: LiveDrive;
  /** A dump cannot be probed and has no directory, so it says outright what it holds. */
  contents?: { protocol: Protocol; pagesHeld(access: LogAccess, address: number): number[] };
}
