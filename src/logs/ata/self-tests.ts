/** The self-test logs: extended (07h), the older SMART one (06h), and selective (09h). */
import { isZero, range } from '../../common/bytes.js';
import type { Fields } from '../fields.js';
import { numberOrNull, unlessZero, wide } from '../numbers.js';
import type { SelfTest, SelfTestResult } from '../self-test.js';
import type { Structure } from '../structure.js';
import { MOST_ENTRIES, newestPages, ringEntries, type Excerpt, type Ring } from './ring.js';

const TYPES: SelfTest['type'][] = ['offline', 'short', 'extended', 'conveyance', 'selective'];
const CAPTIVE = 0x80;

const RESULTS: Record<number, SelfTestResult> = {
  0x0: ['passed', 'passed'],
  0x1: ['aborted', 'aborted by the host'],
  0x2: ['aborted', 'interrupted by a reset'],
  0x3: ['failed', 'fatal error'],
  0x4: ['failed', 'failed, part unknown'],
  0x5: ['failed', 'electrical failure'],
  0x6: ['failed', 'servo or seek failure'],
  0x7: ['failed', 'read failure'],
  0x8: ['failed', 'handling damage'],
  0xf: ['running', 'running'],
};

export const selfTestResult = (code: number): SelfTestResult =>
  RESULTS[code] ?? ['reserved', 'reserved code'];

const typeOf = (code: number): SelfTest['type'] => TYPES[code & ~CAPTIVE] ?? 'other';

interface Layout extends Ring {
  index: [offset: number, size: number];
  lbaSize: number;
  vendorBytes: number;
}

/** Newest first, by position in the ring: the hours wrap, and so cannot order the entries. */
const selfTestLog = (title: string, layout: Layout, excerpt?: Excerpt): Structure<SelfTest[]> => ({
  title,
  order: 'le',
  paged: true,
  decode(fields) {
    fields.checksums();
    fields.uint(0, 1, 'Revision');
    fields.raw(layout.vendorBytes, 2, 'Vendor-specific');
    const index = fields.uint(...layout.index, 'Index of the newest entry');
    return ringEntries(fields, layout, { index }, excerpt)
      .filter((entry) => !isZero(entry.bytes))
      .map((entry) => decodeEntry(entry, layout.lbaSize));
  },
});

function decodeEntry(entry: Fields, lbaSize: number): SelfTest {
  const typeCode = entry.uint(0, 1, 'Type', typeOf);
  entry.bits(1, 1, [7, 4], 'Status', (code) => selfTestResult(code)[1]);
  entry.bits(1, 1, [3, 0], 'Remaining', () => 'tenths');
  const powerOnHours = entry.uint(2, 2, 'Power-on hours');
  entry.uint(4, 1, 'Vendor checkpoint');
  const lba = entry.bigOrNull(5, lbaSize, 'First failing LBA');
  entry.raw(5 + lbaSize, 15, 'Vendor-specific');
  return ataSelfTest(typeCode, entry.peek(1, 1), powerOnHours, lba);
}

/** All ones, at each width that an ATA address has: the test found no address, or one that does not fit. */
const NO_ADDRESS = [28n, 32n, 48n].map((bits) => 2n ** bits - 1n);

/** `status` is the whole byte: the result, and the tenths that remain. */
export function ataSelfTest(
  typeCode: number,
  status: number,
  powerOnHours: number,
  lba: bigint | null,
): SelfTest {
  const resultCode = status >> 4;
  const [result, description] = selfTestResult(resultCode);
  return {
    type: typeOf(typeCode),
    typeCode,
    result,
    resultCode,
    description,
    remainingPercent: Math.min(10 * (status & 0x0f), 100),
    powerOnHours,
    lba: result === 'failed' && !NO_ADDRESS.some((it) => it === lba) ? numberOrNull(lba) : null,
    sense: null,
  };
}

// WD's manual says 18 entries a page, but its own offsets make room for 19, and drives use them.
const EXTENDED: Layout = {
  index: [2, 2],
  firstEntry: 4,
  entrySize: 26,
  perPage: 19,
  lbaSize: 6,
  vendorBytes: 498,
};
const SMART: Layout = {
  index: [508, 1],
  firstEntry: 2,
  entrySize: 24,
  perPage: 21,
  lbaSize: 4,
  vendorBytes: 506,
};

/** A longer extended log is read in part. */
export const MOST_SELF_TEST_PAGES = Math.ceil(MOST_ENTRIES / EXTENDED.perPage);

/** The pages of the extended log that are worth reading. It keeps no count, but has not wrapped while its first has room. */
export function extendedSelfTestPages(firstPage: Buffer, size: number): Excerpt {
  const { firstEntry, entrySize, perPage } = EXTENDED;
  const index = firstPage.readUIntLE(...EXTENDED.index);
  const lastEntry = firstPage.subarray(
    firstEntry + (perPage - 1) * entrySize,
    firstEntry + perPage * entrySize,
  );
  return newestPages(EXTENDED, size, index, isZero(lastEntry) ? index : Infinity);
}

export const extendedSelfTestLogPart = (excerpt?: Excerpt) =>
  selfTestLog('Extended self-test log', EXTENDED, excerpt);
export const extendedSelfTestLog = extendedSelfTestLogPart();
export const smartSelfTestLog = selfTestLog('SMART self-test log', SMART);

export interface SelectiveSelfTest {
  spans: { span: number; firstLba: number; firstLbaExact?: string; lastLba: number; lastLbaExact?: string }[];
  /** Above 5, the drive is scanning the rest of the disk. */
  currentSpan: number | null;
  /** Null in a smartctl report that leaves it out. */
  currentLba: number | null;
  currentLbaExact?: string;
  scanRest: boolean;
}

export const selectiveSelfTestLog: Structure<SelectiveSelfTest> = {
  title: 'Selective self-test log',
  order: 'le',
  paged: true,
  partlyDecoded: true,
  // The host writes this log, and many drives leave it blank until it does.
  mayBeZero: true,
  decode(fields) {
    fields.checksums();
    fields.uint(0, 2, 'Revision');
    const spans = range(5, 1).map((span) => {
      const entry = fields.part(2 + 16 * (span - 1), 16, `Span ${span}`);
      return {
        span,
        ...wide('firstLba', entry.big(0, 8, 'First LBA')),
        ...wide('lastLba', entry.big(8, 8, 'Last LBA')),
      };
    });
    return {
      spans: spans.filter((span) => span.firstLba !== 0 || span.lastLba !== 0),
      ...wide('currentLba', fields.big(492, 8, 'LBA under test')),
      currentSpan: unlessZero(fields.uint(500, 2, 'Span under test')),
      scanRest: fields.flag(502, 2, 1, 'Scan the rest afterwards'),
    };
  },
};
