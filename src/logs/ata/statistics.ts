/** Device Statistics (log 04h), one page at a time. */
import { isZero, PAGE } from '../../common/bytes.js';
import { hex } from '../../common/text.js';
import { wide } from '../numbers.js';
import type { Statistic } from '../statistic.js';
import type { Structure } from '../structure.js';
import { STATISTICS } from './statistic-names.js';

const VENDOR_PAGE = 0xff;

const meaningOf = (page: number, offset: number) =>
  STATISTICS[page]?.[offset] ??
  ([null, page === VENDOR_PAGE ? 'Vendor-specific' : 'Unnamed', 7, null] as const);

export type StatisticFlags = Pick<
  Statistic,
  'normalized' | 'supportsNotification' | 'conditionMet' | 'resettable'
>;

/** `stored` is null if the drive marks it not valid. */
export function statisticAt(
  page: number,
  offset: number,
  stored: bigint | null,
  flags: StatisticFlags,
): Statistic {
  const [key, name, width, unit = null] = meaningOf(page, offset);
  const value = stored && (unit === 'celsius' ? BigInt.asIntN(8, stored) : BigInt.asUintN(8 * width, stored));
  // A normalised count is on a scale of the maker's own. A percentage or a temperature is on its scale already.
  const scaled = flags.normalized && unit !== 'percent' && unit !== 'celsius';
  return { key, name, page, offset, ...wide('value', value), unit: scaled ? null : unit, ...flags };
}

/** Page 00h: the numbers of the other pages that the drive keeps. */
export const statisticsIndex: Structure<number[]> = {
  title: 'Device statistics page list',
  order: 'le',
  paged: true,
  decode(fields) {
    fields.uint(0, 2, 'Revision');
    const page = fields.uint(2, 1, 'Page number');
    if (page !== 0) fields.fault(`it calls itself page ${hex(page)}`);
    const pages = fields.raw(9, fields.uint(8, 1, 'Number of pages'), 'Page numbers');
    return [...new Set(pages)].filter((number) => number !== 0).sort((a, b) => a - b);
  },
};

const structures: Structure<Statistic[]>[] = [];

/** The same structure for the same page, so that a session knows when it has decoded one. */
export const statisticsPage = (page: number): Structure<Statistic[]> =>
  (structures[page] ??= pageStructure(page));

const pageStructure = (page: number): Structure<Statistic[]> => ({
  title: `Device statistics page ${hex(page)}`,
  order: 'le',
  paged: true,
  // That is how a drive answers for a page it does not keep.
  mayBeZero: true,
  decode(fields) {
    if (isZero(fields.bytes)) return [];
    fields.uint(0, 2, 'Revision');
    const claimed = fields.uint(2, 1, 'Page number');
    if (claimed !== page) {
      fields.fault(`it calls itself page ${hex(claimed)}`);
      return [];
    }
    const statistics: Statistic[] = [];
    for (let offset = 8; offset < PAGE; offset += 8) {
      const flags = fields.peek(offset + 7, 1);
      const has = (bit: number) => (flags & (1 << (bit - 56))) !== 0;
      if (!has(63)) continue;
      const [key, name] = meaningOf(page, offset);
      // Some firmware leaves garbage after the last statistic it knows.
      if (key === null && page !== VENDOR_PAGE && fields.peek(offset + 5, 2) !== 0) break;
      const qword = fields.flagged(offset, name);
      statistics.push(
        statisticAt(page, offset, has(62) ? qword : null, {
          normalized: has(61),
          supportsNotification: has(60),
          conditionMet: has(59),
          resettable: has(58),
        }),
      );
    }
    return statistics;
  },
});
