// What a device has to do with a RAID controller.

export type Raid = RaidDrive | RaidVolume | RaidController;

/** What smartctl needs to reach a drive: `smartctl -d TYPE DEVICE`. */
export interface SmartctlAddress {
  device: string;
  type: string;
}

export type RaidState =
  | 'unconfigured'
  | 'unconfigured-bad'
  | 'hot-spare'
  | 'offline'
  | 'failed'
  | 'rebuilding'
  | 'online'
  | 'copy-back'
  | 'jbod';

/** The controller's own word on a drive. A part is null where it gave none. */
export interface Standing {
  state: RaidState | null;
  /** MegaRAID's firmware state, or a Smart Array's byte of flags. */
  stateCode: number | null;
  /** The controller's counts, not the drive's. They may start again from zero. */
  mediaErrors: number | null;
  otherErrors: number | null;
  /** A Smart Array has only a flag, and so gives 0 or 1. */
  predictiveFailures: number | null;
}

export interface RaidDrive extends Standing {
  role: 'drive';
  driver: string;
  /** Null for a drive that has a node of its own. */
  smartctl: SmartctlAddress | null;
  /** The volumes that it serves, where the controller says. */
  volumes: string[];
}

export interface RaidVolume {
  role: 'volume';
  driver: string;
  /** Of the first drive, where hddlog does not cover the controller and smartctl does. */
  smartctl: SmartctlAddress | null;
  /** Every drive that it may be made of was found, and can be read in its own right. */
  watched: boolean;
  /** Its drives; all those of the controller, if that does not say which they are. */
  drives: string[];
  /** How many of its drives the controller has lost. Null where it does not say. */
  lostDrives: number | null;
}

/** Stands for the drives of a controller that would not list them. */
export interface RaidController {
  role: 'controller';
  driver: string;
  /** Why not, and what to do. */
  trouble: string;
  denied: boolean;
}

/** `megaraid:HOST:ID` or `cciss:HOST:INDEX`. A near miss, such as smartctl's `megaraid,8`, counts too, and so gets a fitting error. */
export const isBehindController = (name: string): boolean => /^(megaraid|cciss)[:,][\d:,-]*$/.test(name);
