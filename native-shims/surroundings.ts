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
  kind: 'md' | 'lvm' | 'luks' | 'multipath' | 'bcache' | 'btrfs' | 'zfs' | 'mount' | 'swap' | 'dm';
  name: string;
  /** In a few words, such as `degraded, rebuilding`. Null where there is nothing to say. */
  state: string | null;
  /** Of an md array that is running. */
  array?: Membership;
}

export interface Membership {
  /** As md names it, such as `raid5`. */
  level: string;
  /** How many members the array should have. */
  members: number;
  /** How many of those are absent, failed or not yet rebuilt. */
  missing: number;
  /**
   * This drive's part. `removed` bears the array's label and is not in it. `indirect` lies under a member that other
   * drives may share, such as a logical volume or another array.
   */
  role: 'active' | 'rebuilding' | 'spare' | 'journal' | 'faulty' | 'removed' | 'indirect';
}

/** An md array, an imported ZFS pool or a mounted btrfs. `name` is the one that its members' `User` has. */
export interface StorageArray {
  kind: 'md' | 'zfs' | 'btrfs';
  name: string;
  /** Survives a renumbering; null if unknown. */
  uuid: string | null;
  /** The same words as User.state, without any member's role. */
  state: string | null;
  /** Of an md array that is running. */
  shape?: Omit<Membership, 'role'>;
  /** md is read-only or being written to, and would not say now that it is broken. */
  mayBeBroken?: true;
}

export interface Partition {
  name: string;
  startByte: number;
  sizeBytes: number;
}

export interface Surroundings {
  location: Location;
  /** From the drive upwards. Empty means that no user was found, not that there is none. */
  usedBy: User[];
  partitions: Partition[];
}

/** A location of which only these parts are known. Unless it is given a name, its slot or its port names it. */
export function located(parts: Partial<Location>): Location {
  const { enclosure = null, slot = null, port = null, controller = null } = parts;
  return { name: parts.name ?? (slot === null ? port : `slot ${slot}`), enclosure, slot, port, controller };
}

export const UNKNOWN_SURROUNDINGS: Surroundings = { location: located({}), usedBy: [], partitions: [] };
