import type { Protocol } from '../drive/connection.js';
import type { Drive } from '../drive/contact.js';
import { believableHours } from '../logs/ata/attribute-meanings.js';
import { HOURS_WRAP, TOLERANCE_HOURS } from '../logs/ata/power-on-time.js';
import { backgroundScanPage } from '../logs/scsi/defects.js';
import { decodeIfSound } from '../logs/structure.js';
import type { Statistic } from '../logs/statistic.js';
import { borrowAttributes, POWER_ON_HOURS, readingOf, type Attribute } from './attributes.js';
import { borrowStatistics, countOf } from './stats.js';

const GENERAL_STATISTICS = 1;

type Hours = number | null;

/** The statistic stands in where attribute 9 is absent, or holds something else. */
export const powerOnHoursOf = (attributes: Attribute[], statistics: Statistic[] = []): number | null =>
  readingOf(attributes, POWER_ON_HOURS) ?? believableHours(countOf(statistics, 'powerOnHours'));

export async function powerOnHours(drive: Drive): Promise<number | null> {
  if (drive.protocol === 'ata') {
    return (
      powerOnHoursOf(await borrowAttributes(drive)) ??
      powerOnHoursOf([], await borrowStatistics(drive, GENERAL_STATISTICS))
    );
  }
  const scan = decodeIfSound(
    backgroundScanPage,
    await drive.logPage(backgroundScanPage.id).catch(() => undefined),
  );
  return scan && Math.floor(scan.powerOnMinutes / 60);
}

/**
 * Power-on hours since each 16-bit timestamp of a log, newest first. A null is an entry that has no timestamp.
 * SATA timestamps wrap. SPC has a SAS drive's stick at FFFFh, so they count as wrapped only if their order shows it.
 */
export function agesOf(stamps: Hours[], now: Hours, protocol: Protocol): Hours[] {
  if (now === null) return stamps.map(() => null);
  // If the order is impossible at the drive's age, some entry is junk, and each is dated alone.
  if (protocol === 'ata')
    return unwrappedAges(stamps, now) ?? stamps.map((stamp) => unwrappedAges([stamp], now)?.[0] ?? null);
  const ages =
    (showsWrap(stamps) ? unwrappedAges(stamps, now) : null) ??
    stamps.map((stamp) => (stamp === null || stamp > now ? null : now - stamp));
  return ages.map((age, i) => (stamps[i] === HOURS_WRAP - 1 ? null : age));
}

const showsWrap = (stamps: Hours[]): boolean =>
  stamps
    .filter((stamp) => stamp !== null)
    .some((stamp, i, all) => stamp > (all[i - 1] ?? Infinity) + TOLERANCE_HOURS);

/** The least ages that keep the entries in order, or null if one would then be older than the drive. */
function unwrappedAges(stamps: Hours[], now: number): Hours[] | null {
  let newer = 0;
  const ages = stamps.map((stamp) => {
    if (stamp === null) return null;
    const wraps = Math.floor((now - stamp - newer + TOLERANCE_HOURS) / HOURS_WRAP);
    const age = Math.max(now - stamp - wraps * HOURS_WRAP, 0);
    // Zero may be a field that was never filled in, and must not age the entries behind it.
    if (stamp !== 0) newer = age;
    return age;
  });
  return ages.some((age) => age !== null && age > now) ? null : ages;
}
