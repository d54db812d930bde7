/** Blocks that the drive has found unreadable and not yet replaced, the same on SATA and SAS. */
export interface PendingDefects {
  /** The drive's own count; `entries` may hold fewer. */
  pending: number;
  entries: PendingDefect[];
}

export interface PendingDefect {
  lba: number;
  lbaExact?: string;
  /** The partition that holds it, on a live drive. */
  partition?: string;
  powerOnHours: number | null;
}
