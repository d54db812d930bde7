/** The ring of entries, so many to a page, in which the error and self-test logs are kept. */
import { PAGE, range } from '../../common/bytes.js';
import type { Fields } from '../fields.js';
import { ringSlots } from '../numbers.js';

export interface Ring {
  firstEntry: number;
  entrySize: number;
  perPage: number;
}

/** The part of a log that was read: which of its `size` pages, in the order of the bytes. */
export interface Excerpt {
  size: number;
  pages: number[];
}

/** All that any hard drive keeps. Some SSDs list megabytes. */
export const MOST_ENTRIES = 256;

/** The first page, which has the index, and those with the newest `count` entries. */
export function newestPages({ perPage }: Ring, size: number, index: number, count: number): Excerpt {
  const capacity = size * perPage;
  const slots =
    index > 0 && index <= capacity ? ringSlots(index, capacity, Math.min(count, MOST_ENTRIES)) : [];
  const pages = new Set([0, ...slots.map((slot) => Math.floor(slot / perPage))]);
  return { size, pages: [...pages].sort((a, b) => a - b) };
}

/** Newest first, and no more than `count`. An index beyond the pages is a fault, and gives none. */
export function ringEntries(
  fields: Fields,
  { firstEntry, entrySize, perPage }: Ring,
  { index, count = Infinity }: { index: number; count?: number },
  excerpt?: Excerpt,
): Fields[] {
  const { size, pages } = excerpt ?? { size: fields.length / PAGE, pages: range(fields.length / PAGE) };
  const capacity = size * perPage;
  if (index > capacity)
    fields.fault(`its newest entry is number ${index}, but the pages read hold ${capacity}`);
  if (index === 0 || index > capacity) return [];
  return ringSlots(index, capacity, Math.min(count, MOST_ENTRIES)).flatMap((slot) => {
    const place = pages.indexOf(Math.floor(slot / perPage));
    const offset = place * PAGE + firstEntry + (slot % perPage) * entrySize;
    return place < 0 ? [] : fields.part(offset, entrySize, `Entry ${slot + 1}`);
  });
}
