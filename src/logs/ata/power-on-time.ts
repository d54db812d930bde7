/** Attribute 9 may count hours, minutes, half minutes or seconds, and one model's firmwares differ. This tells which. */
import type { Readings } from '../models/facts.js';
import { believableHours } from './attribute-meanings.js';

/** The shortest time first. */
const TICKS_PER_HOUR = [3600, 120, 60, 1];
/** A log that would make a drive older than this is more likely to be wrong itself. */
const RARE_HOURS = 100_000;
/** Fifteen years. Few drives get there, while a count of minutes does in three months. */
const MANY_HOURS = 131_000;
/** Hours that step back by so little were rounded, or lost in a power cut. */
export const TOLERANCE_HOURS = 24;
/** The logs, and some drives' attribute 9, keep the hours in 16 bits. */
export const HOURS_WRAP = 0x10000;
/** A time that is known to within a quarter fits one unit only. */
const LEEWAY = 0.25;

export interface PowerOnTime {
  /** In the drive's own unit. */
  count: number;
  /** In the unit that is usual for the model. Null if that gives no believable time. */
  hours: number | null;
  /** The attribute's normalised value. */
  value: number | null;
}

const isConverted = ({ count, hours }: PowerOnTime) => hours !== null && hours !== count % 2 ** 24;

/** Whether the self-test log is worth reading for this. */
export const isUnitInDoubt = (time: PowerOnTime): boolean =>
  time.hours === null || time.hours > MANY_HOURS || isConverted(time);

/** `testHours` is the timestamp of the newest self-test, which is in hours on every drive. */
export function settledHours(
  time: PowerOnTime,
  { hoursPerPoint, timeWraps }: Pick<Readings, 'hoursPerPoint' | 'timeWraps'>,
  testHours: number | null,
): number | null {
  const { count, hours, value } = time;
  const tested = (isUnitInDoubt(time) && testHours) || 0;
  const isPossible = (it: number) => it + TOLERANCE_HOURS >= tested;
  const possible = TICKS_PER_HOUR.flatMap(
    (ticks) => believableHours(Math.floor((count % 2 ** 32) / ticks)) ?? [],
  ).filter(isPossible);

  // At 100 the value has not begun to fall, or never will. It stops at 1.
  if (hoursPerPoint && value !== null && value < 100) {
    const fewest = (1 - LEEWAY) * (100 - value) * hoursPerPoint;
    const most = value > 1 ? (1 + LEEWAY) * (101 - value) * hoursPerPoint : Infinity;
    const fitting = possible.findLast((it) => it >= fewest && it <= most);
    if (fitting !== undefined) return fitting;
  }
  const [least] = possible;
  if (hours !== null && !isPossible(hours)) {
    if (timeWraps) return null;
    return least !== undefined && least < RARE_HOURS ? least : hours;
  }
  if (least === undefined || tested <= (1 - LEEWAY) * least || isConverted(time)) return hours;
  // A drive may really be so old. Its value has then run down, or its log's hours have wrapped and fit better.
  const isOld = hours !== null && (value === 1 || (hours - tested) % HOURS_WRAP < least - tested);
  return isOld ? hours : least;
}
