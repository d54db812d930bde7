/** The SCT temperature history table, read from log E1h. */
import { range } from '../../common/bytes.js';
import { Failure } from '../../common/failure.js';
import type { Structure } from '../structure.js';

export interface TemperatureHistory {
  samplingMinutes: number;
  intervalMinutes: number;
  recommendedMin: number | null;
  recommendedMax: number | null;
  limitMin: number | null;
  limitMax: number | null;
  /** Oldest first. Null marks an unused slot, or a break of unknown length. */
  samples: (number | null)[];
}

const FIRST = 34;
const MOST_SAMPLES = 478;
const NO_INDEX = 0xffff;

/** Null if the drive keeps none, although it answers the request. */
export const temperatureHistory: Structure<TemperatureHistory | null> = {
  title: 'SCT temperature history',
  order: 'le',
  paged: true,
  mayBeZero: true,
  decode(fields) {
    const version = fields.uint(0, 2, 'Format version');
    const size = fields.uint(30, 2, 'Number of entries');
    const newest = fields.uint(32, 2, 'Index of the newest entry');
    if (size === 0 || newest === NO_INDEX) return null;
    if (version !== 2) fields.warn(`The temperature history has format version ${version}, not 2.`);
    if (size > MOST_SAMPLES || newest >= size)
      throw new Failure('corrupt', `index ${newest} of ${size} entries does not fit the page`);
    return {
      samplingMinutes: fields.uint(2, 2, 'Sampling period', () => 'minutes'),
      intervalMinutes: fields.uint(4, 2, 'Interval between entries', () => 'minutes'),
      recommendedMax: fields.celsius(6, 'Highest recommended'),
      limitMax: fields.celsius(7, 'Upper limit'),
      recommendedMin: fields.celsius(8, 'Lowest recommended'),
      limitMin: fields.celsius(9, 'Lower limit'),
      samples: range(size, newest + 1).map((slot) =>
        fields.celsius(FIRST + (slot % size), `Entry ${slot % size}`),
      ),
    };
  },
};
