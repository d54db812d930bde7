import type { Protocol } from '../drive/connection.js';
import type { Drive } from '../drive/contact.js';
import { backgroundScanPage } from '../logs/scsi/defects.js';
import { decodeIfSound } from '../logs/structure.js';
import { borrowAttributes, readingOf } from './attributes.js';

const POWER_ON_HOURS = 9;
const WRAP = 0x10000;

export async function powerOnHours(drive: Drive): Promise<number | null> {
  if (drive.protocol === 'ata') return readingOf(await borrowAttributes(drive), POWER_ON_HOURS);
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
