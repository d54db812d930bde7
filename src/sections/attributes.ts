import type { AtaDrive } from '../drive/ata-drive.js';
import {
  interpretAttribute,
  looksRotating,
  type DriveTraits,
  type Unpacked,
} from '../logs/ata/attribute-meanings.js';
import { smartData, type SmartData } from '../logs/ata/smart-data.js';
import { smartReadData } from '../transport/ata-commands.js';

export interface Attribute extends Unpacked {
  id: number;
  /** Null if its meaning is not known for this kind of drive. */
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

const traitsOf = ({ model, solidState, blocks }: Maker, ids: number[]): DriveTraits => ({
  model,
  rotating: solidState === null ? looksRotating(ids) : !solidState,
  blocks,
});

/** Joins the two tables. Either may be missing. */
export function attributesOf(
  drive: Maker,
  data: { attributes: AttributeRow[] } | null,
  thresholds: Map<number, number> | null,
): Attribute[] {
  const rows: AttributeRow[] =
    data?.attributes ??
    [...(thresholds?.keys() ?? [])].map((id) => ({ id, value: null, worst: null, raw: null, flags: null }));
  const traits = traitsOf(
    drive,
    rows.map(({ id }) => id),
  );
  return rows.map(({ id, value, worst, raw, flags, stated }) => {
    const threshold = thresholds?.get(id) ?? null;
    // Only 1 to 253 are normalised values, and a threshold of zero never trips.
    const crosses = (level: number | null) =>
      level !== null && level >= 1 && level <= 253 && level <= (threshold ?? 0);
    const { name, ...own } = interpretAttribute(id, raw ?? stated?.reading ?? null, traits);
    const reading =
      stated?.unit === 'hours'
        ? { ...own, reading: stated.reading ?? null, unit: stated.unit }
        : { ...own, details: { ...stated?.details, ...own.details } };
    const failing = crosses(value) ? 'now' : crosses(worst) ? 'past' : null;
    return {
      id,
      name: name ?? stated?.name ?? null,
      value,
      worst,
      threshold,
      raw,
      ...reading,
      flags,
      prefail: ((flags ?? 0) & 1) === 1,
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

export const borrowAttributes = async (drive: AtaDrive): Promise<Attribute[]> =>
  attributesOf(makerOf(drive), await borrowSmartData(drive), null);
