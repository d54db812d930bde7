/** What MegaRAID and Smart Array have in common. */
import { OsError, type Device, type ScsiRequest, type ScsiResult } from '../../host.js';
import type { SmartctlAddress, Standing } from '../../raid.js';
import type { Location } from '../../surroundings.js';

/** Waits for the controller to be free, then runs one command on it. */
export type InTurn = <T>(command: () => Promise<T>) => Promise<T>;

export interface Firmware {
  /** Asks the controller alone: nothing is sent to a drive. */
  inventory(inTurn: InTurn): Promise<Inventory>;
}

export interface Inventory {
  /** What `--verbose` calls the way to its drives. */
  channelName: string;
  /** Drives only: no enclosures or expanders. */
  members: Member[];
  /** The IDs of each volume's drives, by the volume's SCSI address. Null if the controller does not say. */
  drivesOf(channel: number, target: number): number[] | null;
  /** The way to a drive, or why there is none. */
  passThrough(id: number): PassThrough | OsError;
  smartctl(id: number): SmartctlAddress;
}

export type PassThrough = (request: ScsiRequest, inTurn: InTurn) => Promise<ScsiResult>;

export interface Member extends Pick<Device, 'kind' | 'suspended' | 'label' | 'cached'> {
  id: number;
  /** Whether Linux has it as an ordinary disk. MegaRAID does not say, and gives the usual address of one. */
  exposed: boolean | { channel: number; target: number };
  /** The controller's copy of VPD page 83h. It may be cut short. */
  identifiersPage?: Buffer;
  /** `name` is without the controller's. */
  place: Partial<Location>;
  standing: Standing;
}

export const NO_STANDING: Standing = {
  state: null,
  stateCode: null,
  mediaErrors: null,
  otherErrors: null,
  predictiveFailures: null,
};

/** Both controllers fill a buffer of fixed size, or leave it as zeros. */
export function senseIn(buffer: Buffer): Buffer {
  const isSense = ((buffer[0] ?? 0) & 0x7c) === 0x70;
  return buffer.subarray(0, isSense ? 8 + (buffer[7] ?? 0) : 0);
}

export const noList = (why?: string): OsError =>
  new OsError(
    'failed',
    `The controller would not list its drives${why ? `: ${why}` : ''}. See the controller's log.`,
  );

/** The layers above take this for a fault of hddlog's own, which it would be. */
export const offTheList = (what: string): Error =>
  new Error(`${what} is not on the controller's allow-list, and was not sent`);
