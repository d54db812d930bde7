/**
 * What SMART attributes mean. No standard says: these are the conventions that hard drive makers share, and the few
 * ways they pack several numbers into one raw value. Where the meaning is not known, none is given.
 */

export interface Unpacked {
  /** The figure that the attribute is about, unpacked from the raw value. */
  reading: number | null;
  unit: 'celsius' | 'hours' | 'sectors' | null;
  /** Other figures packed beside it. */
  details: { min?: number; max?: number; operations?: number; over5Seconds?: number; over7Seconds?: number };
}

export interface DriveTraits {
  model: string | null;
  rotating: boolean;
  blocks: number | null;
}

type Unpack = (raw: number, drive: DriveTraits) => Partial<Unpacked>;

const SEAGATE = /^(ST\d|Seagate|OOS\d)/i;
/** Drives that count attribute 9 in minutes, each seen in a published dump. */
const COUNTS_MINUTES = /^(Maxtor 9\d{4}[HU]\d|FUJITSU MHY2250BH|TOSHIBA MK1651GSY)/;
/** Thirty years. A larger figure is in some other unit. */
const MOST_HOURS = 263_000;

export const believableHours = (hours: number | null): number | null =>
  hours !== null && hours <= MOST_HOURS ? hours : null;

const low = (raw: number, bits: number) => raw % 2 ** bits;
const word = (raw: number, index: number) => low(Math.floor(raw / 2 ** (16 * index)), 16);
const signedByte = (raw: number, index: number) => (low(Math.floor(raw / 2 ** (8 * index)), 8) << 24) >> 24;

const whole: Unpack = (raw) => ({ reading: raw });
/** A rate or score that only its maker can interpret; the normalised value is what counts. */
const opaque: Unpack = () => ({});
const lowWord: Unpack = (raw) => ({ reading: word(raw, 0) });

/** Hitachi and IBM keep a second count in the next word. */
const reallocated: Unpack = (raw) => ({ reading: word(raw, 0), unit: 'sectors' });

/** Some firmware uses the field for something else, and shows more sectors than the drive has. */
const sectors: Unpack = (raw, { blocks }) =>
  raw > (blocks ?? 2 ** 32) ? {} : { reading: raw, unit: 'sectors' };

/** Seagate counts operations in the low 32 bits, and only the rest are errors. */
const errorRate: Unpack = (raw, { model }) =>
  SEAGATE.test(model ?? '') ? { reading: word(raw, 2), details: { operations: low(raw, 32) } } : {};

/** The upper bytes, where used, hold minutes or milliseconds. */
const hoursOf = (hours: number): Partial<Unpacked> =>
  believableHours(hours) === null ? {} : { reading: hours, unit: 'hours' };
const hours: Unpack = (raw) => hoursOf(low(raw, 24));
const powerOnTime: Unpack = (raw, drive) =>
  COUNTS_MINUTES.test(drive.model ?? '') ? hoursOf(Math.floor(low(raw, 32) / 60)) : hours(raw, drive);

const timeouts: Unpack = (raw) => ({
  reading: word(raw, 0),
  details: raw > 0xffff ? { over5Seconds: word(raw, 1), over7Seconds: word(raw, 2) } : {},
});

/** The extremes are in bytes 2 and 3, or 2 and 4, in either order. They are believed only if they enclose the reading. */
const temperature: Unpack = (raw) => {
  const reading = signedByte(raw, 0);
  if (raw === 0 || reading === -128) return {};
  const pair = [signedByte(raw, 2), signedByte(raw, 3) || signedByte(raw, 4)];
  const [min, max] = [Math.min(...pair), Math.max(...pair)];
  const believable = !pair.includes(0) && min <= reading && reading <= max;
  return { reading, unit: 'celsius', details: believable ? { min, max } : {} };
};

type Meaning = [name: string, unpack: Unpack];

/** These mean the same on solid-state drives. */
const UNIVERSAL: Record<number, Meaning> = {
  9: ['Power-on hours', powerOnTime],
  12: ['Power cycles', whole],
  190: ['Airflow temperature', temperature],
  194: ['Temperature', temperature],
  199: ['Link CRC errors', whole],
};

const HARD_DRIVE: Record<number, Meaning> = {
  ...UNIVERSAL,
  1: ['Read error rate', errorRate],
  2: ['Throughput', opaque],
  3: ['Spin-up time', lowWord],
  4: ['Starts and stops', whole],
  5: ['Reallocated sectors', reallocated],
  7: ['Seek error rate', errorRate],
  8: ['Seek performance', opaque],
  10: ['Spin retries', lowWord],
  11: ['Calibration retries', lowWord],
  22: ['Helium level', opaque],
  184: ['End-to-end errors', whole],
  187: ['Reported uncorrectable', lowWord],
  188: ['Command timeouts', timeouts],
  189: ['High-fly writes', whole],
  191: ['Shock events', whole],
  192: ['Emergency retracts', whole],
  193: ['Head load cycles', whole],
  195: ['Errors corrected by ECC', opaque],
  196: ['Reallocation events', lowWord],
  197: ['Pending sectors', sectors],
  198: ['Offline uncorrectable', sectors],
  200: ['Write error rate', opaque],
  240: ['Head flying hours', hours],
  241: ['Blocks written', whole],
  242: ['Blocks read', whole],
};

export function interpretAttribute(
  id: number,
  raw: number | null,
  drive: DriveTraits,
): Unpacked & { name: string | null } {
  const [name, unpack] = (drive.rotating ? HARD_DRIVE : UNIVERSAL)[id] ?? [null, opaque];
  return { name, reading: null, unit: null, details: {}, ...(raw === null ? {} : unpack(raw, drive)) };
}

/** The usual identifiers of flash wear. */
const WEAR_ATTRIBUTES = [177, 231, 232, 233];

/** For a drive too old to state its rotation rate: it reports a spin-up time, and no wear. */
export const looksRotating = (ids: number[]): boolean =>
  ids.includes(3) && !ids.some((id) => WEAR_ATTRIBUTES.includes(id));

export const usualAttributeName = (id: number): string | null =>
  HARD_DRIVE[id] ? `on a hard drive: ${HARD_DRIVE[id][0]}` : null;
