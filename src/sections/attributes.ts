import type { AtaDrive } from '../drive/ata-drive.js';
import {
  believableHours,
  interpretAttribute,
  isPrefail,
  looksRotating,
  type DriveTraits,
  type Slot,
  type Unpacked,
} from '../logs/ata/attribute-meanings.js';
import { isUnitInDoubt, settledHours, type PowerOnTime } from '../logs/ata/power-on-time.js';
import { smartData, type SmartData } from '../logs/ata/smart-data.js';
import { ssdReadingsOf } from '../logs/models/ssd-table.js';
import { readingsOf } from '../logs/models/table.js';
import { smartReadData } from '../transport/ata-commands.js';
import { borrowTestHours } from './test-hours.js';

export const POWER_ON_HOURS = 9;

export interface Attribute extends Unpacked {
  id: number;
  /** Names the fact. Null if hddlog does not know its meaning on this kind of drive. */
  key: string | null;
  /** Failing hddlog's own, the name that a smartctl report gives it. */
  name: string | null;
  /** Normalised: higher is better. */
  value: number | null;
  worst: number | null;
  threshold: number | null;
  /** All 48 bits. */
  raw: number | null;
  flags: number | null;
  /** Crossing the threshold predicts failure, rather than marking old age. */
  prefail: boolean;
  failing: 'now' | 'past' | null;
}

/** What the meaning of an attribute depends on. */
export interface Maker {
  model: string | null;
  firmware: string | null;
  solidState: boolean | null;
  blocks: number | null;
}

export const makerOf = ({ identify }: AtaDrive): Maker => ({
  model: identify?.model ?? null,
  firmware: identify?.firmware ?? null,
  solidState: identify?.solidState ?? (identify?.features.trim ? true : null),
  blocks: identify?.blocks ?? null,
});

export interface AttributeRow extends Pick<Attribute, 'id' | 'value' | 'worst' | 'raw' | 'flags'> {
  /** What another tool made of it: its name, the figure that it printed first, and a time in minutes. */
  stated?: Partial<Unpacked> & { name?: string; minutes?: number };
}

const slotOf = ({ id, flags, value, raw, stated }: AttributeRow): Slot => ({
  id,
  flags,
  value,
  raw: raw ?? stated?.reading ?? null,
});

function traitsOf({ model, firmware, solidState, blocks }: Maker, rows: AttributeRow[]): DriveTraits {
  const rotating = solidState === null ? looksRotating(rows.map(({ id }) => id)) : !solidState;
  const table = new Map(rows.map((row) => [row.id, { ...slotOf(row), name: row.stated?.name }]));
  const { wear, ...readings } = {
    ...readingsOf(model, firmware),
    ...(!rotating && ssdReadingsOf(model, firmware, table)),
  };
  // Phison packs the highest count and the average into two words.
  const erases = readings.eraseCounts?.flatMap((id) => table.get(id)?.raw ?? []).map((raw) => raw % 2 ** 16);
  return {
    ...readings,
    rotating,
    blocks,
    wear: wear?.find(([id]) => table.has(id)) ?? null,
    erases: erases?.length ? Math.max(...erases) : null,
    // A drive that has both counts one error in each.
    uncorrectableIn160: readings.uncorrectableIn160 && !table.has(187),
  };
}

/** The row as smartctl gives it, for a drive that spreads the raw value over the normalised ones. */
const withoutValues = ({ value, worst, raw, ...row }: AttributeRow): AttributeRow =>
  value === null || worst === null || raw === null
    ? { ...row, value, worst, raw }
    : {
        ...row,
        value: null,
        worst: null,
        raw: null,
        stated: { reading: value + 2 ** 8 * worst + 2 ** 16 * raw },
      };

/** hddlog's own reading of a row, filled out with what another tool stated. */
function interpretRow(row: AttributeRow, traits: DriveTraits) {
  const { stated } = row;
  const own = interpretAttribute(slotOf(row), traits);
  if (!stated) return own;
  const { name = null, reading = null, unit = null, details = {} } = stated;
  if (own.key === null)
    return { key: null, name, reading: row.raw === null || unit ? reading : null, unit, details };
  // That tool may know of a model that counts its time in another unit.
  if (unit === 'hours') return { ...own, reading: believableHours(reading), unit };
  return own.reading === null ? own : { ...own, details: { ...details, ...own.details } };
}

/** Null but for a hard drive's attribute 9. SSDs count hours, and the timestamps in their logs are often junk. */
function powerOnTimeOf(row: AttributeRow, traits: DriveTraits): PowerOnTime | null {
  if (row.id !== POWER_ON_HOURS || !traits.rotating) return null;
  const { minutes, name = '' } = row.stated ?? {};
  const count = row.raw ?? (minutes === undefined ? null : minutes * (name.includes('Half') ? 2 : 1));
  return count === null ? null : { count, hours: interpretRow(row, traits).reading, value: row.value };
}

function withSettledHours(row: AttributeRow, traits: DriveTraits, testHours: number | null) {
  const interpreted = interpretRow(row, traits);
  const time = powerOnTimeOf(row, traits);
  if (!time) return interpreted;
  const reading = settledHours(time, traits, testHours);
  return { ...interpreted, reading, unit: reading === null ? null : ('hours' as const) };
}

/** Joins the two tables. Either may be missing. `testHours` is the timestamp of the newest self-test. */
export function attributesOf(
  drive: Maker,
  data: { attributes: AttributeRow[] } | null,
  thresholds: Map<number, number> | null,
  testHours: number | null = null,
): Attribute[] {
  const rows: AttributeRow[] =
    data?.attributes ??
    [...(thresholds?.keys() ?? [])].map((id) => ({ id, value: null, worst: null, raw: null, flags: null }));
  const traits = traitsOf(drive, rows);
  return (traits.rawOverValues ? rows.map(withoutValues) : rows).map((row) => {
    const { id, value, worst, raw, flags } = row;
    const threshold = thresholds?.get(id) ?? null;
    // Only 1 to 253 are normalised values, and a threshold of zero never trips.
    const crosses = (level: number | null) =>
      level !== null && level >= 1 && level <= 253 && level <= (threshold ?? 0);
    const { key, name, ...reading } = withSettledHours(row, traits, testHours);
    const failing = crosses(value) ? 'now' : crosses(worst) ? 'past' : null;
    return {
      id,
      key,
      name,
      value,
      worst,
      threshold,
      raw,
      ...reading,
      flags,
      prefail: isPrefail(flags),
      failing,
    };
  });
}

export const readingOf = (attributes: Attribute[], id: number): number | null =>
  attributes.find((attribute) => attribute.id === id)?.reading ?? null;

/** The drive's own temperature, or else that of the air round it. */
export const temperatureOf = (attributes: Attribute[]): number | null =>
  readingOf(attributes, 194) ?? readingOf(attributes, 190);

/** The SMART data, for a section that only borrows from it and should not fail with it. */
export async function borrowSmartData(drive: AtaDrive): Promise<SmartData | null> {
  if (!drive.mayHave('smartEnabled')) return null;
  return drive.session.askFor(smartData, smartReadData());
}

const interpreted = new WeakMap<SmartData, Attribute[]>();

/**
 * {@link attributesOf} a drive's own data, kept for the sections that borrow from it. The self-test log is asked only
 * if the unit of the power-on time is in doubt.
 */
export async function readAttributes(
  drive: AtaDrive,
  data: SmartData | null,
  thresholds: Map<number, number> | null,
): Promise<Attribute[]> {
  const maker = makerOf(drive);
  const rows = data?.attributes ?? [];
  const traits = traitsOf(maker, rows);
  const isInDoubt = rows.flatMap((row) => powerOnTimeOf(row, traits) ?? []).some(isUnitInDoubt);
  const testHours = data && isInDoubt ? await borrowTestHours(drive, data.selfTests) : null;
  const attributes = attributesOf(maker, data, thresholds, testHours);
  if (data) interpreted.set(data, attributes);
  return attributes;
}

export async function borrowAttributes(drive: AtaDrive): Promise<Attribute[]> {
  const data = await borrowSmartData(drive);
  return (data && interpreted.get(data)) ?? readAttributes(drive, data, null);
}
