import type { AtaDrive } from '../drive/ata-drive.js';
import {
  believableHours,
  interpretAttribute,
  isPrefail,
  LIFE_LEFT,
  looksRotating,
  type DriveTraits,
  type Unpacked,
} from '../logs/ata/attribute-meanings.js';
import { smartData, type SmartData } from '../logs/ata/smart-data.js';
import { readingsOf } from '../logs/models/table.js';
import { smartReadData } from '../transport/ata-commands.js';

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
  /** What another tool made of it: its name, and the figure that it printed first. */
  stated?: Partial<Unpacked> & { name?: string };
}

function traitsOf({ model, firmware, solidState, blocks }: Maker, rows: AttributeRow[]): DriveTraits {
  const ids = rows.map(({ id }) => id);
  const rotating = solidState === null ? looksRotating(ids) : !solidState;
  const { wear, ...readings } = readingsOf(model, firmware);
  // Where this one predicts nothing it may count up, or be a temperature.
  const usual = rows.find(({ id, flags }) => id === LIFE_LEFT && isPrefail(flags));
  const wearAttribute = rotating ? null : (wear?.find((id) => ids.includes(id)) ?? usual?.id ?? null);
  return { ...readings, rotating, blocks, wearAttribute };
}

/** hddlog's own reading of a row, filled out with what another tool stated. */
function interpretRow({ stated, ...row }: AttributeRow, traits: DriveTraits) {
  const own = interpretAttribute({ ...row, raw: row.raw ?? stated?.reading ?? null }, traits);
  if (!stated) return own;
  const { name = null, reading = null, unit = null, details = {} } = stated;
  if (own.key === null)
    return { key: null, name, reading: row.raw === null || unit ? reading : null, unit, details };
  // That tool may know of a model that counts its time in another unit.
  if (unit === 'hours') return { ...own, reading: believableHours(reading), unit };
  return own.reading === null ? own : { ...own, details: { ...details, ...own.details } };
}

/** Joins the two tables. Either may be missing. */
export function attributesOf(
  drive: Maker,
  data: { attributes: AttributeRow[] } | null,
  thresholds: Map<number, number> | null,
): Attribute[] {
  const rows: AttributeRow[] =
    data?.attributes ??
    [...(thresholds?.keys() ?? [])].map((id) => ({ id, value: null, worst: null, raw: null, flags: null }));
  const traits = traitsOf(drive, rows);
  return rows.map((row) => {
    const { id, value, worst, raw, flags } = row;
    const threshold = thresholds?.get(id) ?? null;
    // Only 1 to 253 are normalised values, and a threshold of zero never trips.
    const crosses = (level: number | null) =>
      level !== null && level >= 1 && level <= 253 && level <= (threshold ?? 0);
    const { key, name, ...reading } = interpretRow(row, traits);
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

/** {@link attributesOf} a drive's own data, kept for the sections that borrow from it. */
export function ownAttributes(
  drive: AtaDrive,
  data: SmartData | null,
  thresholds: Map<number, number> | null,
): Attribute[] {
  const attributes = attributesOf(makerOf(drive), data, thresholds);
  if (data) interpreted.set(data, attributes);
  return attributes;
}

export async function borrowAttributes(drive: AtaDrive): Promise<Attribute[]> {
  const data = await borrowSmartData(drive);
  return (data && interpreted.get(data)) ?? ownAttributes(drive, data, null);
}
