/** IDENTIFY DEVICE. Offsets are in 16-bit words, as in ACS. */
import { isAllOnes, isZero, swapPairs } from '../../common/bytes.js';
import { Failure } from '../../common/failure.js';
import type { Fields } from '../fields.js';
import { FORM_FACTORS, mediumOf, ZONING, type MediumTraits } from '../medium.js';
import type { Structure } from '../structure.js';

export interface Security {
  enabled: boolean;
  locked: boolean;
  frozen: boolean;
}

export interface Identify extends MediumTraits {
  model: string;
  serial: string;
  firmware: string;
  wwn: string | null;
  blocks: number;
  logicalBlockSize: number;
  physicalBlockSize: number;
  /** The highest bit set in word 80: 10 is ACS-3. */
  majorVersion: number | null;
  standard: string | null;
  link: { standard: string | null; maxGbps: number | null; currentGbps: number | null };
  security: Security | null;
  features: Record<Feature, boolean>;
}

/** Word, bit and name. */
const FEATURES = {
  phyCounters: [76, 10, 'Phy event counters'],
  rebuildAssist: [78, 11, 'Rebuild Assist'],
  rebuildAssistEnabled: [79, 11, 'Rebuild Assist enabled'],
  smart: [82, 0, 'SMART'],
  security: [82, 1, 'Security'],
  lba48: [83, 10, '48-bit addressing'],
  errorLog: [84, 0, 'SMART error log'],
  selfTest: [84, 1, 'SMART self-test'],
  streaming: [84, 4, 'Streaming'],
  gpl: [84, 5, 'General purpose logging'],
  smartEnabled: [85, 0, 'SMART enabled'],
  powerConditions: [119, 7, 'Extended power conditions'],
  trim: [169, 0, 'TRIM'],
  sct: [206, 0, 'SCT'],
  sctRecoveryLimits: [206, 3, 'SCT error recovery control'],
  sctTables: [206, 5, 'SCT data tables'],
} as const;

export type Feature = keyof typeof FEATURES;

/** These count only when their bits 15:14 are 01b. */
const SIGNED_WORDS = [83, 84, 106, 119];

export const STANDARDS: Record<number, string> = {
  4: 'ATA-4',
  5: 'ATA-5',
  6: 'ATA-6',
  7: 'ATA-7',
  8: 'ATA8-ACS',
  9: 'ACS-2',
  10: 'ACS-3',
  11: 'ACS-4',
  12: 'ACS-5',
  13: 'ACS-6',
};
const SATA_VERSIONS: Record<number, string> = {
  1: '1.0a',
  2: 'II',
  3: '2.5',
  4: '2.6',
  5: '3.0',
  6: '3.1',
  7: '3.2',
  8: '3.3',
  9: '3.4',
  10: '3.5',
};
const GBPS: Record<number, number> = { 1: 1.5, 2: 3, 3: 6 };

export const CHECKSUM_SIGNATURE = 0xa5;
export const SERIAL_FIELD = { offset: 20, length: 20 };
export const WWN_FIELD = { offset: 216, length: 8 };

export const identify: Structure<Identify> = {
  title: 'IDENTIFY DEVICE data',
  order: 'le',
  paged: true,
  partlyDecoded: true,
  decode(fields) {
    const model = fields.text(2 * 27, 40, 'Model', 'swapped');
    if (model === '') throw new Failure('corrupt', 'it names no model');
    if (fields.uint(510, 1, 'Checksum signature') === CHECKSUM_SIGNATURE) fields.checksums();
    const features = decodeFeatures(fields);
    const majorVersion = highestBit(wordBits(fields, 80, [14, 0], 'Standards supported'));
    const wwn = fields.raw(WWN_FIELD.offset, WWN_FIELD.length, 'World wide name');
    return {
      model,
      serial: fields.text(SERIAL_FIELD.offset, SERIAL_FIELD.length, 'Serial number', 'swapped'),
      firmware: fields.text(2 * 23, 8, 'Firmware revision', 'swapped'),
      wwn: isZero(wwn) || isAllOnes(wwn) ? null : swapPairs(wwn).toString('hex'),
      ...decodeSize(fields, features.lba48),
      ...mediumOf(fields.uint(2 * 217, 2, 'Rotation rate')),
      formFactor: FORM_FACTORS[wordBits(fields, 168, [3, 0], 'Form factor')] ?? null,
      zoning: ZONING[wordBits(fields, 69, [1, 0], 'Zoned capabilities')] ?? null,
      majorVersion,
      standard: STANDARDS[majorVersion ?? 0] ?? null,
      link: decodeLink(fields),
      security: features.security ? decodeSecurity(fields) : null,
      features,
    };
  },
};

/** Zero if the word is not in use. */
function wordBits(fields: Fields, word: number, bits: [number, number], name: string): number {
  const value = fields.peek(2 * word, 2);
  const inUse = SIGNED_WORDS.includes(word) ? value >> 14 === 0b01 : value !== 0xffff;
  const field = fields.bits(2 * word, 2, bits, name, () =>
    inUse ? `word ${word}` : `word ${word}, not in use`,
  );
  return inUse ? field : 0;
}

const wordFlag = (fields: Fields, word: number, bit: number, name: string): boolean =>
  wordBits(fields, word, [bit, bit], name) === 1;

const highestBit = (value: number): number | null => (value === 0 ? null : 31 - Math.clz32(value));

function decodeFeatures(fields: Fields): Record<Feature, boolean> {
  const entries = Object.entries(FEATURES).map(([feature, [word, bit, name]]) => [
    feature,
    wordFlag(fields, word, bit, name),
  ]);
  return Object.fromEntries(entries) as Record<Feature, boolean>;
}

function decodeSize(
  fields: Fields,
  lba48: boolean,
): Pick<Identify, 'blocks' | 'logicalBlockSize' | 'physicalBlockSize'> {
  const blocks28 = fields.uint(2 * 60, 4, 'Sectors, 28-bit');
  const blocks48 = lba48 ? fields.uint(2 * 100, 6, 'Sectors, 48-bit') : 0;
  const extended = wordFlag(fields, 69, 3, 'Extended sector count valid')
    ? fields.uint(2 * 230, 6, 'Sectors, extended')
    : 0;
  const longSectors = wordFlag(fields, 106, 12, 'Logical sector size given');
  const logicalBlockSize = longSectors
    ? 2 * fields.uint(2 * 117, 4, 'Logical sector size', () => 'in words')
    : 512;
  const multiple = wordFlag(fields, 106, 13, 'Several logical sectors per physical');
  const exponent = multiple ? wordBits(fields, 106, [3, 0], 'Log2 of logical sectors per physical') : 0;
  return {
    blocks: extended || blocks48 || blocks28,
    logicalBlockSize,
    physicalBlockSize: logicalBlockSize * 2 ** exponent,
  };
}

function decodeLink(fields: Fields): Identify['link'] {
  const isSerial = wordBits(fields, 222, [15, 12], 'Transport type') === 1;
  const version = SATA_VERSIONS[highestBit(wordBits(fields, 222, [11, 0], 'Transport versions')) ?? 0];
  const fastest = highestBit(wordBits(fields, 76, [3, 1], 'Link speeds supported'));
  return {
    standard: isSerial && version ? `SATA ${version}` : null,
    maxGbps: fastest === null ? null : (GBPS[fastest + 1] ?? null),
    currentGbps: GBPS[wordBits(fields, 77, [3, 1], 'Current link speed')] ?? null,
  };
}

const decodeSecurity = (fields: Fields): Security => ({
  enabled: wordFlag(fields, 128, 1, 'Security enabled'),
  locked: wordFlag(fields, 128, 2, 'Security locked'),
  frozen: wordFlag(fields, 128, 3, 'Security frozen'),
});
