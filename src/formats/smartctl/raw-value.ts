/** smartctl prints a raw value in the form that its drive database chooses. This works back to what the drive stored. */
import { believableHours } from '../../logs/ata/attribute-meanings.js';
import type { AttributeRow } from '../../sections/attributes.js';

/** `raw` is null where the printed form has lost some of the 48 bits. */
type Unprinted = Pick<AttributeRow, 'raw' | 'stated'>;

const RAW_LIMIT = 2 ** 48;
/** The error rates, where the figure after a slash has 32 bits. In other attributes it may have 24. */
const RATES = [1, 7, 13, 195, 201, 204];

/** Joins numbers, the most significant first. */
const joined = (bits: number, parts: number[]) => parts.reduce((sum, part) => sum * 2 ** bits + part, 0);
const exactly = (raw: number): Unprinted => ({ raw: raw < RAW_LIMIT ? raw : null });
const time = (hours: number, raw: number | null, minutes?: number): Unprinted => ({
  raw,
  stated: { reading: believableHours(hours), unit: 'hours', minutes },
});

type Form = [pattern: RegExp, unprint: (first: number, rest: number[], id: number) => Unprinted];

const FORMS: Form[] = [
  [/^(\d+|0x[\da-f]+)$/i, exactly],
  [/^(\d+) \((\d+) (\d+)\)$/, (low, high) => exactly(joined(16, [...high, low]))],
  [/^(\d+) \((\d+) (\d+) (\d+)\)$/, (low, high) => exactly(joined(8, high) * 2 ** 24 + low)],
  [/^(\d+) \((\d+) (\d+) (\d+) (\d+) (\d+)\)$/, (low, high) => exactly(joined(8, [...high, low]))],
  [/^(\d+) (\d+) (\d+)$/, (high, rest) => exactly(joined(16, [high, ...rest]))],
  [/^(\d+) (\d+) (\d+) (\d+) (\d+) (\d+)$/, (high, rest) => exactly(joined(8, [high, ...rest]))],
  [
    /^(\d+)\/(\d+)$/,
    (high, [low = 0], id) =>
      RATES.includes(id) || high === 0
        ? exactly((high % 2 ** 16) * 2 ** 32 + low)
        : { raw: null, stated: { reading: high } },
  ],
  [
    /^(\d+)h\+(\d+)m\+(\d+)\.(\d+)s$/i,
    (hours, [minutes = 0, seconds = 0, thousandths = 0]) =>
      time(hours, (((60 * minutes + seconds) * 1000 + thousandths) % 2 ** 16) * 2 ** 32 + hours),
  ],
  [
    /^(\d+)h\+(\d+)m\+(\d+)s$/i,
    (hours, [minutes = 0, seconds = 0]) => time(hours, 3600 * hours + 60 * minutes + seconds),
  ],
  // Minutes and half minutes are printed alike.
  [/^(\d+)h\+(\d*)/i, (hours, [minutes = 0]) => time(hours, null, 60 * hours + minutes)],
  [
    /^(-?\d+) \((?:Lifetime )?Min\/Max (-?\d+)\/(-?\d+)/i,
    (reading, [min, max]) => ({ raw: null, stated: { reading, unit: 'celsius', details: { min, max } } }),
  ],
  [/^(\d+)\.\d$/, (reading) => ({ raw: null, stated: { reading, unit: 'celsius' } })],
  [/^(-?\d+)/, (reading) => ({ raw: null, stated: { reading } })],
];

/** `stored` is the number beside the text in JSON, which has the bits that some forms lose. */
export function unprint(id: number, printed: string, stored: bigint | undefined): Unprinted {
  // Of seven bytes in hex, the first is the reserved one beside the raw value.
  const text = printed.replace(/ {2,}/g, ' ').replace(/(?<=^0x)\w\w(?=\w{12}$)/i, '');
  for (const [pattern, form] of FORMS) {
    const [first, ...rest] = pattern.exec(text)?.slice(1).map(Number) ?? [];
    if (first === undefined) continue;
    const { raw, stated } = form(first, rest, id);
    // Tenths of a degree are not what the raw value would be taken for.
    const isUsable = stored !== undefined && stored < RAW_LIMIT && !text.includes('.');
    return { raw: isUsable ? Number(stored) : raw, stated };
  }
  return { raw: null };
}
