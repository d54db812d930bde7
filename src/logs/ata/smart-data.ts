/** SMART READ DATA and SMART READ THRESHOLDS. */
import { range } from '../../common/bytes.js';
import type { Fields } from '../fields.js';
import { unlessZero } from '../numbers.js';
import type { SelfTest } from '../self-test.js';
import type { Structure } from '../structure.js';
import { usualAttributeName } from './attribute-meanings.js';
import { selfTestResult } from './self-tests.js';

export interface RawAttribute {
  id: number;
  flags: number;
  value: number;
  worst: number;
  raw: number;
}

export interface SelfTestMinutes {
  short: number | null;
  extended: number | null;
  conveyance: number | null;
}

export type LastSelfTest = Pick<SelfTest, 'result' | 'resultCode' | 'description'> & {
  remainingPercent: number;
};

export interface SmartData {
  attributes: RawAttribute[];
  /** The latest or running self-test. Null for code 0, which means both "passed" and "never run". */
  lastSelfTest: LastSelfTest | null;
  selfTestMinutes: SelfTestMinutes;
  errorLogging: boolean;
  selfTests: boolean;
}

const SLOTS = 30;
const SLOT = 12;

/** Unused slots occur anywhere in the table, not only at its end. */
const usedSlots = (fields: Fields): Fields[] =>
  range(SLOTS)
    .map((slot) => fields.part(2 + slot * SLOT, SLOT, `Attribute ${fields.peek(2 + slot * SLOT, 1)}`))
    .filter((slot) => slot.peek(0, 1) !== 0);

/** From the whole status byte. */
export function lastSelfTestOf(status: number): LastSelfTest | null {
  const resultCode = status >> 4;
  const [result, description] = selfTestResult(resultCode);
  return resultCode === 0
    ? null
    : { result, resultCode, description, remainingPercent: Math.min(10 * (status & 0x0f), 100) };
}

export const smartData: Structure<SmartData> = {
  title: 'SMART data',
  order: 'le',
  paged: true,
  partlyDecoded: true,
  decode(fields) {
    fields.checksums();
    fields.uint(0, 2, 'Revision');
    fields.bits(363, 1, [7, 4], 'Self-test status', (code) => selfTestResult(code)[1]);
    fields.bits(363, 1, [3, 0], 'Self-test remaining', () => 'tenths');
    const extended = fields.uint(373, 1, 'Minutes for the extended test');
    return {
      attributes: usedSlots(fields).map((slot) => ({
        id: slot.uint(0, 1, 'Identifier', usualAttributeName),
        flags: slot.uint(1, 2, 'Flags', (flags) => (flags & 1 ? 'pre-failure' : 'old age')),
        value: slot.uint(3, 1, 'Value'),
        worst: slot.uint(4, 1, 'Worst'),
        raw: slot.uint(5, 6, 'Raw'),
      })),
      lastSelfTest: lastSelfTestOf(fields.peek(363, 1)),
      selfTestMinutes: {
        short: unlessZero(fields.uint(372, 1, 'Minutes for the short test')),
        extended: unlessZero(
          extended === 0xff ? fields.uint(375, 2, 'Minutes for a long extended test') : extended,
        ),
        conveyance: unlessZero(fields.uint(374, 1, 'Minutes for the conveyance test')),
      },
      errorLogging: fields.flag(370, 1, 0, 'Error logging supported'),
      selfTests: fields.flag(367, 1, 4, 'Self-tests supported'),
    };
  },
};

/** Thresholds by attribute. They are matched by identifier: the two tables need not be in the same order. */
export const smartThresholds: Structure<Map<number, number>> = {
  title: 'SMART thresholds',
  order: 'le',
  paged: true,
  partlyDecoded: true,
  decode(fields) {
    fields.checksums();
    fields.uint(0, 2, 'Revision');
    return new Map(
      usedSlots(fields).map((slot) => [
        slot.uint(0, 1, 'Identifier', usualAttributeName),
        slot.uint(1, 1, 'Threshold'),
      ]),
    );
  },
};

/** Fewer attributes could agree by chance. */
const FEWEST_TO_COMPARE = 3;
/** `smartctl -x` prints no others. */
const STANDARD_FLAGS = 0x3f;

/** Some USB bridges answer READ THRESHOLDS with the SMART data, so that each attribute's flags read as its threshold. */
export const thresholdsAreFlags = (
  thresholds: Map<number, number>,
  attributes: { id: number; flags: number | null }[],
): boolean =>
  attributes.length >= FEWEST_TO_COMPARE &&
  attributes.some(({ flags }) => flags) &&
  attributes.every(({ id, flags }) => (((thresholds.get(id) ?? 0) ^ (flags ?? 0)) & STANDARD_FLAGS) === 0);
