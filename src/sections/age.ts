import type { Protocol } from '../drive/connection.js';
import type { Drive } from '../drive/contact.js';
import { believableHours } from '../logs/ata/attribute-meanings.js';
import { backgroundScanPage } from '../logs/scsi/defects.js';
import { decodeIfSound } from '../logs/structure.js';
import type { Statistic } from '../logs/statistic.js';
import { borrowAttributes, readingOf, type Attribute } from './attributes.js';
import { borrowStatistics, countOf } from './stats.js';

const POWER_ON_HOURS = 9;
const GENERAL_STATISTICS = 1;
const WRAP = 0x10000;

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

/** Power-on hours since a 16-bit timestamp, which wraps on SATA and sticks at its maximum on SAS. */
export function hoursSince(stamp: number, now: number | null, protocol: Protocol): number | null {
  if (now === null || (stamp > now && now < WRAP)) return null;
  if (protocol === 'ata') return (now - stamp) % WRAP;
  return stamp === WRAP - 1 ? null : now - stamp;
}
