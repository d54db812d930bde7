/** Seagate's Field Accessible Reliability Metrics: what its SATA log and SAS page have in common. */
import { driveText } from '../common/text.js';
import { isInformative, type ElementHealth } from './element-status.js';
import type { Fields } from './fields.js';
import { sumOfKnown, unlessBlank } from './numbers.js';

type Metric = number | null;

export interface FarmHead {
  /** Counts from 0, unlike the identifiers of `gpes`. */
  head: number;
  health: ElementHealth | null;
  healthCode: Metric;
  reallocated: Metric;
  candidates: Metric;
  unrecoverableRepeating: Metric;
  unrecoverableUnique: Metric;
  /** Not to be judged: real drives report absurd values. */
  writeSeconds: Metric;
  skipWrites: Metric;
  /** Older drives give ohms, newer ones the change since the factory. The sources disagree on which is which. */
  resistanceRaw: Metric;
  resistanceOhms: Metric;
  resistanceChangePercent: Metric;
}

export interface Farm {
  version: string;
  serial: string | null;
  model: string | null;
  firmware: string | null;
  /** Year and week, as YYWW. */
  assembled: string | null;
  recording: 'CMR' | 'SMR' | null;
  powerOnHours: Metric;
  spindleHours: Metric;
  headFlyingHours: Metric;
  headLoads: Metric;
  powerCycles: Metric;
  hardwareResets: Metric;
  depopulated: boolean | null;
  heliumTripped: boolean | null;
  workload: { readCommands: Metric; writeCommands: Metric; blocksRead: Metric; blocksWritten: Metric };
  errors: {
    unrecoverableReads: Metric;
    unrecoverableWrites: Metric;
    reallocated: Metric;
    candidates: Metric;
    startRetries: Metric;
    crcErrors: Metric;
    commandTimeouts: Metric;
    firmwareAsserts: Metric;
  };
  environment: {
    temperature: Metric;
    lifetimeMin: Metric;
    lifetimeMax: Metric;
    limit: Metric;
    humidityPercent: Metric;
    millivolts12: Metric;
    millivolts5: Metric;
  };
  heads: FarmHead[];
}

export type SectorKind = 'reallocated' | 'candidates';

/** The drive's total may be missing or zero while its heads have hundreds. */
export function farmSectors({ errors, heads }: Farm, kind: SectorKind): Metric {
  const ofHeads = sumOfKnown(heads.map((head) => head[kind]));
  return ofHeads === null ? errors[kind] : Math.max(ofHeads, errors[kind] ?? 0);
}

/** Whether it has anything that a verdict can rest on. */
export const hasFarmHealth = (farm: Farm | null): boolean =>
  farm !== null &&
  (farmSectors(farm, 'reallocated') !== null || farm.heads.some(({ health }) => isInformative(health)));

/** "FARMER". */
export const FARM_SIGNATURE = 0x4641524d4552;

export const MOST_HEADS = 24;

const SUPPORTED_AND_VALID = 0b11n;

/** Every field is a QWord: bit 63 supported, bit 62 valid, bits 55:0 the value. Old revisions lack the later ones. */
export function metric(fields: Fields | undefined, offset: number, name: string): Metric {
  if (!fields?.has(offset, 8)) return null;
  const qword = fields.flagged(offset, name);
  if (qword >> 62n !== SUPPORTED_AND_VALID) return null;
  const value = BigInt.asUintN(56, qword);
  if (value <= Number.MAX_SAFE_INTEGER) return Number(value);
  fields.warn(`${name} is ${value}, which cannot be right; it is left out.`);
  return null;
}

export const isSet = (value: Metric): boolean | null => (value === null ? null : value !== 0);

export const tenths = (value: Metric): Metric => (value === null ? null : value / 10);

export const signed = (value: Metric, bits: number): Metric =>
  value === null ? null : Number(BigInt.asIntN(bits, BigInt(value)));

export const recordingOf = (flags: Metric): Farm['recording'] =>
  flags === 1 ? 'SMR' : flags === 2 ? 'CMR' : null;

/** Text held four characters to a QWord; `arrange` puts one QWord's big-endian bytes in reading order. */
export function metricText(
  fields: Fields | undefined,
  offsets: number[],
  name: string,
  arrange: (bytes: Buffer) => Buffer,
): string | null {
  const pieces = offsets.map((offset) => {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32BE((metric(fields, offset, name) ?? 0) % 2 ** 32);
    return arrange(bytes);
  });
  return unlessBlank(driveText(Buffer.concat(pieces).toString('latin1')));
}

const IS_PERCENT = 1n << 48n;
const JUST_BELOW_ZERO = 1n << 49n;

export function resistanceOf(
  raw: Metric,
): Pick<FarmHead, 'resistanceRaw' | 'resistanceOhms' | 'resistanceChangePercent'> {
  const bits = BigInt(raw ?? 0);
  if (!(bits & (IS_PERCENT | JUST_BELOW_ZERO))) {
    return {
      resistanceRaw: raw,
      resistanceOhms: raw && raw < 0x10000 ? raw : null,
      resistanceChangePercent: null,
    };
  }
  const whole = Number(BigInt.asIntN(16, bits >> 32n));
  const size = Math.abs(whole) + Number(BigInt.asUintN(32, bits)) / 10000;
  return {
    resistanceRaw: raw,
    resistanceOhms: null,
    resistanceChangePercent: whole < 0 || bits & JUST_BELOW_ZERO ? -size : size,
  };
}
