/**
 * What SMART attributes mean. No standard says: these are the conventions that hard drive makers share, and the few
 * ways they pack several numbers into one raw value. Where the meaning is not known, none is given.
 */
import type { Readings, WearAttribute } from '../models/facts.js';
import { believableCelsius } from '../temperature.js';
import { enduranceUsed } from './wear-scales.js';

export interface Unpacked {
  /** The figure that the attribute is about, unpacked from the raw value. */
  reading: number | null;
  unit: 'celsius' | 'hours' | 'sectors' | 'percent' | null;
  /** Other figures packed beside it. */
  details: { min?: number; max?: number; operations?: number; over5Seconds?: number; over7Seconds?: number };
}

export interface DriveTraits extends Omit<Readings, 'wear'> {
  rotating: boolean;
  blocks: number | null;
  wear: WearAttribute | null;
  /** How often a flash block has been erased, if the drive says. */
  erases: number | null;
}

/** An attribute as far as it is known. */
export interface Slot {
  id: number;
  flags: number | null;
  value: number | null;
  raw: number | null;
}

type Unpack = (raw: number, drive: DriveTraits) => Partial<Unpacked>;

/** Thirty years. A larger figure is in some other unit. */
const MOST_HOURS = 263_000;
/** Above this, a 32-bit count is a negative number. */
const MOST_SECTORS = 2 ** 31;

export const believableHours = (hours: number | null): number | null =>
  hours !== null && hours <= MOST_HOURS ? hours : null;

const low = (raw: number, bits: number) => raw % 2 ** bits;
const word = (raw: number, index: number) => low(Math.floor(raw / 2 ** (16 * index)), 16);
const signedByte = (raw: number, index: number) => (low(Math.floor(raw / 2 ** (8 * index)), 8) << 24) >> 24;

const whole: Unpack = (raw) => ({ reading: raw });
/** A rate or score that only its maker can interpret; the normalised value is what counts. */
const opaque: Unpack = () => ({});
const lowWord: Unpack = (raw) => ({ reading: word(raw, 0) });
const lowDword: Unpack = (raw) => ({ reading: low(raw, 32) });
const retiredSectors: Unpack = (raw) => ({ reading: low(raw, 32), unit: 'sectors' });

/** Hitachi and HGST count in either of two words. */
const twoWords: Unpack = (raw) => ({ reading: word(raw, 0) + word(raw, 1) });

const reallocated: Unpack = (raw, { wideReallocated }) => ({
  reading: low(raw, wideReallocated ? 32 : 16),
  unit: 'sectors',
});

/** Some firmware uses the field for something else, or counts down through zero. */
const sectors: Unpack = (raw, { blocks }) =>
  raw > Math.min(blocks ?? Infinity, MOST_SECTORS) ? {} : { reading: raw, unit: 'sectors' };

const errorRate: Unpack = (raw, { countsOperations }) =>
  countsOperations ? { reading: word(raw, 2), details: { operations: low(raw, 32) } } : {};

/** The upper bytes, where used, hold minutes or milliseconds. */
const hoursOf = (hours: number): Partial<Unpacked> =>
  believableHours(hours) === null ? {} : { reading: hours, unit: 'hours' };
const hours: Unpack = (raw) => hoursOf(low(raw, 24));
const powerOnTime: Unpack = (raw, drive) =>
  drive.ticksPerHour ? hoursOf(Math.floor(low(raw, 32) / drive.ticksPerHour)) : hours(raw, drive);

const timeouts: Unpack = (raw) => ({
  reading: word(raw, 0),
  details: raw > 0xffff ? { over5Seconds: word(raw, 1), over7Seconds: word(raw, 2) } : {},
});

/** The extremes are in bytes 2 and 3, or 2 and 4, in either order. They are believed only if they enclose the reading. */
const temperature: Unpack = (raw) => {
  const reading = believableCelsius(signedByte(raw, 0));
  if (reading === null) return {};
  const pair = [signedByte(raw, 2), signedByte(raw, 3) || signedByte(raw, 4)];
  const [min, max] = [Math.min(...pair), Math.max(...pair)];
  const believable = !pair.includes(0) && min <= reading && reading <= max;
  return { reading, unit: 'celsius', details: believable ? { min, max } : {} };
};

const PREFAIL = 0x01;
const RATE = 0x08;
export const isPrefail = (flags: number | null): boolean => ((flags ?? 0) & PREFAIL) !== 0;
const predicts = ({ flags }: Slot) => isPrefail(flags);
const isCount = ({ flags }: Slot) => ((flags ?? 0) & RATE) === 0;

/** `when` tells an attribute from another that has the same identifier. */
type Meaning = [
  id: number,
  key: string,
  name: string,
  unpack: Unpack,
  when?: (slot: Slot, drive: DriveTraits) => boolean,
];

/** The standard's own count of these has 32 bits, so a larger figure is something else. */
const crcErrors: Unpack = (raw) => (raw < 2 ** 32 ? { reading: raw } : {});

const UNIVERSAL = [
  [9, 'powerOnHours', 'Power-on hours', powerOnTime],
  [12, 'powerCycles', 'Power cycles', whole],
  [190, 'temperature', 'Airflow temperature', temperature],
  [194, 'temperature', 'Temperature', temperature],
  [199, 'crcErrors', 'Link CRC errors', crcErrors, (_, drive) => !drive.writesIn199],
] as const satisfies Meaning[];

const HARD_DRIVE = [
  ...UNIVERSAL,
  [1, 'readErrorRate', 'Read error rate', errorRate],
  [2, 'throughput', 'Throughput', opaque],
  [3, 'spinUpTime', 'Spin-up time', lowWord],
  [4, 'startStopCycles', 'Starts and stops', whole],
  [5, 'reallocated', 'Reallocated sectors', reallocated],
  [7, 'seekErrorRate', 'Seek error rate', errorRate],
  [8, 'seekPerformance', 'Seek performance', opaque],
  [10, 'spinRetries', 'Spin retries', twoWords],
  [11, 'calibrationRetries', 'Calibration retries', lowWord],
  [18, 'headHealth', 'Head health', opaque, predicts],
  [22, 'helium', 'Helium level', opaque],
  [23, 'helium', 'Helium condition, lower', opaque, predicts],
  [24, 'helium', 'Helium condition, upper', opaque, predicts],
  [184, 'endToEnd', 'End-to-end errors', lowWord],
  [187, 'uncorrectable', 'Reported uncorrectable', lowWord],
  [188, 'timeouts', 'Command timeouts', timeouts],
  [189, 'highFlyWrites', 'High-fly writes', whole],
  [191, 'shocks', 'Shock events', whole],
  [192, 'emergencyUnloads', 'Emergency retracts', whole],
  [193, 'headLoads', 'Head load cycles', whole],
  [195, 'eccCorrected', 'Errors corrected by ECC', opaque],
  [196, 'reallocationEvents', 'Reallocation events', lowWord],
  [197, 'pending', 'Pending sectors', sectors],
  [198, 'offlineUncorrectable', 'Offline uncorrectable', sectors],
  // Seagate's helium drives, under whatever brand.
  [200, 'pressureLimit', 'Pressure limit', opaque, ({ flags }) => flags === 0x23],
  [200, 'writeErrorRate', 'Write error rate', opaque],
  [240, 'headFlyingHours', 'Head flying hours', hours],
  [241, 'blocksWritten', 'Blocks written', whole],
  [242, 'blocksRead', 'Blocks read', whole],
] as const satisfies Meaning[];

/** 197 is left out: on some it flickers between 0 and 1 in normal use, and on others it is a copy of 5. */
const SOLID_STATE = [
  ...UNIVERSAL,
  [5, 'retired', 'Reallocated sectors', retiredSectors, (_, drive) => drive.retiresSectors === true],
  [5, 'retired', 'Retired blocks', lowWord],
  [160, 'uncorrectable', 'Uncorrectable errors', lowDword, (_, drive) => drive.uncorrectableIn160 === true],
  // Where it predicts nothing, it counts errors that were corrected.
  [184, 'endToEnd', 'End-to-end errors', lowWord, predicts],
  [187, 'uncorrectable', 'Reported uncorrectable', lowDword, isCount],
] as const satisfies Meaning[];

export type AttributeKey = (typeof HARD_DRIVE | typeof SOLID_STATE)[number][1] | 'enduranceUsed';

const NOTHING: Unpacked = { reading: null, unit: null, details: {} };

export function interpretAttribute(
  slot: Slot,
  drive: DriveTraits,
): Unpacked & { key: AttributeKey | null; name: string | null } {
  if (slot.id === drive.wear?.[0])
    return {
      key: 'enduranceUsed',
      name: 'Endurance',
      reading: enduranceUsed(slot, drive.wear, drive.erases),
      unit: 'percent',
      details: {},
    };
  const [, key = null, name = null, unpack = opaque] =
    (drive.rotating ? HARD_DRIVE : SOLID_STATE).find(
      (meaning: Meaning) => meaning[0] === slot.id && (meaning[4]?.(slot, drive) ?? true),
    ) ?? [];
  return { key, name, ...NOTHING, ...(slot.raw === null ? {} : unpack(slot.raw, drive)) };
}

/** The usual identifiers of flash wear. */
const WEAR_ATTRIBUTES = [177, 231, 232, 233];

/**
 * For a drive too old to state its rotation rate, and a table pasted alone. It reports no wear, and either a spin-up
 * time or nothing that a hard drive would not.
 */
export const looksRotating = (ids: number[]): boolean =>
  !ids.some((id) => WEAR_ATTRIBUTES.includes(id)) &&
  (ids.includes(3) || ids.every((id) => HARD_DRIVE.some(([usual]) => usual === id)));

export function usualAttributeName(id: number): string | null {
  const meaning = HARD_DRIVE.findLast(([usual]) => usual === id);
  return meaning ? `on a hard drive: ${meaning[2]}` : null;
}
