/** One self-test, the same on SATA and SAS. */
export interface SelfTest {
  type: 'offline' | 'short' | 'extended' | 'conveyance' | 'selective' | 'default' | 'other';
  typeCode: number;
  /** Only `failed` speaks against the drive. */
  result: 'passed' | 'failed' | 'aborted' | 'incomplete' | 'running' | 'reserved';
  resultCode: number;
  description: string;
  remainingPercent: number | null;
  /** Sixteen bits: SATA wraps at 65536 hours, and SAS sticks at 65535 or wraps. */
  powerOnHours: number;
  /** The first block that failed. */
  lba: number | null;
  lbaExact?: string;
  /** The drive's own diagnosis, on SAS. */
  sense: string | null;
}

export type SelfTestResult = [SelfTest['result'], description: string];
