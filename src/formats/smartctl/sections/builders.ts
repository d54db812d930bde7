import type { SectionData, SectionName } from '../../../sections/registry.js';
import type { Printout } from '../printout.js';

/** How a printout gives each section that it can. Null if this one does not hold it. */
export type Builders = { [Name in SectionName]?: () => SectionData[Name] | null };

/** For the tables that are keyed by label, whose values are numbers in JSON and digits in text. */
export function countIn(table: Record<string, unknown> | undefined, key: string): bigint | null {
  const value = table?.[key];
  const isCount =
    (typeof value === 'number' || typeof value === 'string') && /^-?\d{1,20}$/.test(String(value));
  return isCount ? BigInt(value) : null;
}

const DISK_FAILING = 0x08;
const SELF_TEST_FAILED = 0x80;

/** The drive's own verdict, which JSON may have nowhere else. */
export const isFailingByExitStatus = ({ smartctl }: Printout): boolean =>
  ((smartctl?.exit_status ?? 0) & DISK_FAILING) !== 0;

/** For JSON without the self-test log, which that of a SAS drive was until 7.3. */
export const failureByExitStatus = ({ smartctl }: Printout): { failureByExitStatus: true } | null =>
  (smartctl?.exit_status ?? 0) & SELF_TEST_FAILED ? { failureByExitStatus: true } : null;
