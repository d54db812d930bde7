// Where a drive is and what uses it, from the operating system's own records. Every string is untrusted text.

/** A part is null where it is not known. */
export interface Location {
  /** What to call the place: its name in the configuration, or else the best that the other parts give. */
  name: string | null;
  enclosure: string | null;
  slot: number | null;
  port: string | null;
  controller: string | null;
}

export interface User {
  kind: 'md' | 'lvm' | 'luks' | 'multipath' | 'bcache' | 'btrfs' | 'zfs' | 'mount' | 'swap';
  name: string;
  state: string | null;
}

export interface Partition {
  name: string;
  startByte: number;
  sizeBytes: number;
}

export interface Surroundings {
  location: Location;
  /** Empty means that no user was found, not that there is none. */
  usedBy: User[];
  partitions: Partition[];
}

export const UNKNOWN_SURROUNDINGS: Surroundings = {
  location: { name: null, enclosure: null, slot: null, port: null, controller: null },
  usedBy: [],
  partitions: [],
};
