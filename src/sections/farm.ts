import { PAGE } from '../common/bytes.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import type { Drive } from '../drive/contact.js';
import {
  FARM_FRAME_PAGES,
  FARM_PAGES,
  FARM_PAGES_USED,
  farmLog,
  hasFarmSignature,
} from '../logs/ata/farm.js';
import type { Farm } from '../logs/farm.js';
import { farmPage } from '../logs/scsi/farm.js';
import { LOG } from '../transport/ata-commands.js';
import { powerOnHours } from './age.js';
import { byProtocol } from './reading.js';

export interface FarmReport extends Farm {
  smartHours: number | null;
  /** FARM's hours less SMART's. */
  hoursGap: number | null;
  /** `wrapped`: the gap is what a 16-bit counter loses. `match` proves nothing, as both can be forged. */
  hoursComparison: 'match' | 'wrapped' | 'differ' | null;
}

/** Honest drives differ by about an hour. */
const HOURS_TOLERANCE = 24;
const HOURS_WRAP = 0x10000;

export const readFarm = byProtocol<FarmReport>({
  ata: async (drive, reading) =>
    withSmartHours(reading.decode(farmLog, await readFarmLog(drive)), await powerOnHours(drive)),
  scsi: async (drive, reading) =>
    withSmartHours(await reading.page(drive, farmPage), await powerOnHours(drive)),
});

/**
 * Other makers use log A6h for other things, with unknown effects, and Seagate drives are sold under other names.
 * So it is read only if it has exactly FARM's size, and then its signature decides.
 */
export async function hasFarm(drive: Drive): Promise<boolean> {
  if (drive.protocol === 'scsi') return drive.hasLogPage(farmPage.id);
  const size = await drive.sizeOf('gpl', LOG.farm);
  const fits = drive.session.source.whole ? size === FARM_PAGES : size > 0;
  return fits && hasFarmSignature(await drive.log('gpl', LOG.farm));
}

async function readFarmLog(drive: AtaDrive): Promise<Buffer> {
  if (!(await hasFarm(drive))) throw drive.session.lacks('FARM log, which recent Seagate drives keep');
  const size = await drive.sizeOf('gpl', LOG.farm);
  const log = Buffer.alloc(Math.min(size, FARM_PAGES) * PAGE);
  for (const [frame, used] of FARM_PAGES_USED.entries()) {
    const first = frame * FARM_FRAME_PAGES;
    if (first < size)
      (await drive.log('gpl', LOG.farm, Math.min(used, size - first), first)).copy(log, first * PAGE);
  }
  return log;
}

export function withSmartHours(farm: Farm, smartHours: number | null): FarmReport {
  if (smartHours === null || farm.powerOnHours === null)
    return { ...farm, smartHours, hoursGap: null, hoursComparison: null };
  const hoursGap = farm.powerOnHours - smartHours;
  const wraps = Math.round(hoursGap / HOURS_WRAP);
  const close = Math.abs(hoursGap - wraps * HOURS_WRAP) <= HOURS_TOLERANCE;
  return {
    ...farm,
    smartHours,
    hoursGap,
    hoursComparison: !close ? 'differ' : wraps === 0 ? 'match' : 'wrapped',
  };
}
