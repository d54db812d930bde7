import { PAGE, pageOf } from '../common/bytes.js';
import { Failure } from '../common/failure.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import { statisticsIndex, statisticsPage } from '../logs/ata/statistics.js';
import { consecutiveRuns } from '../logs/numbers.js';
import { generalStatisticsPage, solidStatePage, startStopPage } from '../logs/scsi/statistics.js';
import type { Statistic } from '../logs/statistic.js';
import { decodeIfSound } from '../logs/structure.js';
import { LOG, type LogAccess } from '../transport/ata-commands.js';
import { makerOf } from './attributes.js';
import { byProtocol, type Reading } from './reading.js';

export interface Stats {
  statistics: Statistic[];
  /** An ISO week, as in 2023-W07. SAS drives give it. */
  manufactured: string | null;
}

/** Rotating media, errors and temperature: all that the verdict on a hard drive uses. */
const BRIEF_PAGES = [3, 4, 5];
/** Those of an SSD, with its endurance. Page 6 is not needed, but lets one command read them all. */
const BRIEF_SOLID_STATE_PAGES = [4, 5, 6, 7];
/** SMART READ LOG must read from page 0 on, in one transfer. */
const MOST_SMART_PAGES = 8;

export const statisticOf = (statistics: Statistic[] | undefined, key: string): number | null =>
  statistics?.find((statistic) => statistic.key === key)?.value ?? null;

/** A normalised count is on a scale of the maker's own, and so counts nothing. */
export const countOf = (statistics: Statistic[] | undefined, key: string): number | null =>
  statisticOf(
    statistics?.filter(({ normalized }) => !normalized),
    key,
  );

const scsiStats = (general: Statistic[] | null, cycles: Stats | null, wear: Statistic[] | null): Stats => ({
  statistics: [...(general ?? []), ...(cycles?.statistics ?? []), ...(wear ?? [])],
  manufactured: cycles?.manufactured ?? null,
});

export const readStats = byProtocol<Stats>({
  async ata(drive, reading) {
    const stats = { statistics: await readStatistics(drive, reading), manufactured: null };
    // A damaged page gives no statistics.
    await reading.salvage(() => stats);
    return stats;
  },

  async scsi(drive, reading) {
    const general = reading.options.brief ? null : await reading.optionalPage(drive, generalStatisticsPage);
    const cycles = await reading.optionalPage(drive, startStopPage);
    const wear =
      reading.identity?.solidState === false ? null : await reading.optionalPage(drive, solidStatePage);
    reading.requireSomething('statistics pages');
    await reading.salvage(() =>
      scsiStats(reading.ifSound(general), reading.ifSound(cycles), reading.ifSound(wear)),
    );
    return scsiStats(general, cycles, wear);
  },
});

/** The log's size in pages, and a way to read some of them. */
async function openStatistics(drive: AtaDrive) {
  const access: LogAccess = (await drive.sizeOrZero('gpl', LOG.statistics)) > 0 ? 'gpl' : 'smart';
  const size = Math.min(
    await drive.sizeOrZero(access, LOG.statistics),
    access === 'gpl' ? Infinity : MOST_SMART_PAGES,
  );
  const read = async (first: number, pages: number) =>
    access === 'gpl'
      ? drive.log(access, LOG.statistics, pages, first)
      : (await drive.log(access, LOG.statistics, size)).subarray(first * PAGE);
  return { size, read, held: drive.pagesHeld(access, LOG.statistics) };
}

/** One page, for a section that only borrows from it and should not fail with it. */
export async function borrowStatistics(drive: AtaDrive, page: number): Promise<Statistic[]> {
  try {
    const { size, read, held } = await openStatistics(drive);
    if (page >= size) return [];
    const listed = held ?? decodeIfSound(statisticsIndex, pageOf(await read(0, 1), 0));
    if (!listed?.includes(page)) return [];
    return decodeIfSound(statisticsPage(page), pageOf(await read(page, 1), 0)) ?? [];
  } catch (error) {
    if (error instanceof Failure) return [];
    throw error;
  }
}

export async function readStatistics(drive: AtaDrive, reading: Reading): Promise<Statistic[]> {
  const { size, read, held } = await openStatistics(drive);
  if (size === 0) await drive.requireLog(LOG.statistics, 'Device Statistics (log 04h)');
  const listed = held ?? reading.decode(statisticsIndex, pageOf(await read(0, 1), 0));
  const needed = makerOf(drive).solidState ? BRIEF_SOLID_STATE_PAGES : BRIEF_PAGES;
  const wanted = listed.filter(
    (page) => page > 0 && page < size && (!reading.options.brief || needed.includes(page)),
  );
  const statistics: Statistic[] = [];
  for (const run of consecutiveRuns(wanted)) {
    const bytes = await reading.optional(() => read(run[0] ?? 0, run.length));
    if (bytes)
      statistics.push(...run.flatMap((page, i) => reading.decode(statisticsPage(page), pageOf(bytes, i))));
  }
  return statistics;
}
