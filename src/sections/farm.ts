import { PAGE } from '../common/bytes.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import type { Drive } from '../drive/contact.js';
import {
  FARM_FRAME_PAGES,
  FARM_PAGES,
  FARM_PAGES_USED,
  FARM_PARTS,
  farmFrames,
  farmLog,
  farmSerial,
  hasFarmSignature,
} from '../logs/ata/farm.js';
import { HOURS_WRAP } from '../logs/ata/power-on-time.js';
import type { Farm } from '../logs/farm.js';
import { farmPage } from '../logs/scsi/farm.js';
import { decodeIfSound } from '../logs/structure.js';
import { LOG } from '../transport/ata-commands.js';
import { powerOnHours } from './age.js';
import { borrowSmartData } from './attributes.js';
import { byProtocol, type Reading } from './reading.js';

export interface FarmReport extends Farm {
  smartHours: number | null;
  /** FARM's hours less SMART's. */
  hoursGap: number | null;
  /** `wrapped`: the gap is what a 16-bit counter loses. `match` proves nothing, as both can be forged. */
  hoursComparison: 'match' | 'wrapped' | 'differ' | null;
}

/** Honest drives differ by about an hour. */
const HOURS_TOLERANCE = 24;

const FARM_LOG = 'FARM log, which recent Seagate drives keep';

export const readFarm = byProtocol<FarmReport>({
  async ata(drive, reading) {
    const farm =
      reading.options.brief && drive.session.source.whole
        ? await readForVerdict(drive, reading)
        : reading.decode(farmLog, await readFarmLog(drive));
    return withHours(farm, drive, reading);
  },
  scsi: async (drive, reading) => withHours(await reading.page(drive, farmPage), drive, reading),
});

/** That a drive was resold is for a report to say, and not for every check. */
const withHours = async (farm: Farm, drive: Drive, { options }: Reading) =>
  withSmartHours(farm, options.brief ? null : await powerOnHours(drive));

/**
 * Other makers use log A6h for other things, with unknown effects, and Seagate drives are sold under other names.
 * So it is read only if it has exactly FARM's size, and then its signature decides, or the serial number in it.
 */
export async function hasFarm(drive: Drive): Promise<boolean> {
  if (drive.protocol === 'scsi') return drive.hasLogPage(farmPage.id);
  const size = await drive.sizeOf('gpl', LOG.farm);
  const fits = drive.session.source.whole ? size === FARM_PAGES : size > 0;
  return fits && hasFarmSignature(await drive.log('gpl', LOG.farm));
}

async function readFarmLog(drive: AtaDrive): Promise<Buffer> {
  if (!(await hasFarm(drive))) throw drive.session.lacks(FARM_LOG);
  const size = await drive.sizeOf('gpl', LOG.farm);
  const log = Buffer.alloc(Math.min(size, FARM_PAGES) * PAGE);
  for (const [frame, used] of FARM_PAGES_USED.entries()) {
    const first = frame * FARM_FRAME_PAGES;
    if (first < size)
      (await drive.log('gpl', LOG.farm, Math.min(used, size - first), first)).copy(log, first * PAGE);
  }
  return log;
}

/** Two commands. The drive's own serial number in its place shows that the log is FARM, and saves reading the header. */
async function readForVerdict(drive: AtaDrive, reading: Reading): Promise<Farm> {
  if ((await drive.sizeOrZero('gpl', LOG.farm)) !== FARM_PAGES) throw drive.session.lacks(FARM_LOG);
  const log = Buffer.alloc(FARM_PAGES * PAGE);
  const read = async ([first, pages]: readonly [number, number]) => {
    const bytes = await drive.log('gpl', LOG.farm, pages, first);
    bytes.copy(log, first * PAGE);
    return bytes;
  };
  const serial = decodeIfSound(farmSerial, await read(FARM_PARTS.drive));
  const isOwn = serial !== null && drive.identify?.serial.startsWith(serial);
  if (!isOwn && !(await hasFarm(drive))) throw drive.session.lacks(FARM_LOG);
  await reading.optional(() => read(FARM_PARTS.headSectors));
  if (!(await borrowSmartData(drive))) await reading.optional(() => read(FARM_PARTS.errors));
  return reading.decode(farmFrames, log);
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
