/** The ways in which an attribute gives the wear of an SSD. Each yields the percentage used, or null if it tells nothing. */
import type { WearAttribute, WearScale } from '../models/facts.js';
import { unlessZero } from '../numbers.js';
import type { Slot } from './attribute-meanings.js';

type Scale = (slot: Slot, erases: number | null) => number | null;

/** No flash is worn out by so few erase cycles, and no common flash is as new after them. */
const FEW_ERASES = 250;
/** Raw values of 16, 32 and 48 bits have been seen to count down through zero. */
const WIDTHS = [2 ** 16, 2 ** 32, 2 ** 48];
const LOWEST_LEFT = -30_000;
/** Where JMicron's value stops. */
const LOWEST_VALUE = 10;

const usedOf = (left: number | null, full = 100) => (left === null || left > full ? null : full - left);

const value: Scale = (slot) => usedOf(slot.value);

const rawLeft: Scale = (slot, erases) => {
  const { raw } = slot;
  if (raw === null) return null;
  // Some leave the raw value at zero, and lower the value.
  if (raw === 0 && slot.value !== null && slot.value % 100 !== 0) return value(slot, erases);
  // Some leave it at 0 or at 100 for life.
  if (erases !== null && (erases < FEW_ERASES ? raw === 0 : raw === 100)) return null;
  return usedOf(WIDTHS.map((width) => raw - width).find((left) => left < 0 && left > LOWEST_LEFT) ?? raw);
};

/** The value falls from 100, and then stops or wraps below zero, while the raw value counts the percentage up. */
const rawUsed: Scale = (slot, erases) => {
  const count = slot.raw ?? 0;
  if (slot.value === null || count < 100) return value(slot, erases);
  if (count < 1000 && (slot.value + count) % 256 === 100) return count;
  return slot.value <= LOWEST_VALUE ? 100 : value(slot, erases);
};

/** For the life left on a controller that is not known. */
const valueOrRaw: Scale = (slot, erases) => {
  const count = slot.raw ?? 0;
  // Some hold the value at 100, and count the raw value down. SandForce's have 0 or 1 there.
  if (slot.value === 100 && count > 1 && count <= 100) return 100 - count;
  // Some that give no values at all have zero in every one.
  return slot.value === 0 ? null : value(slot, erases);
};

const SCALES: Record<WearScale, Scale> = {
  value,
  valueFrom200: (slot) => usedOf(unlessZero(slot.value ?? 0), 200),
  valueOrRaw,
  rawLeft,
  rawUsed,
  rawHundredthsUsed: ({ raw }) => (raw === null || raw > 10_000 ? null : Math.floor(raw / 100)),
  // Each of three words has a percentage in its high byte, and hundredths in its low one.
  rawHighByteUsed: ({ raw }) =>
    raw === null ? null : Math.max(...[8, 24, 40].map((bit) => Math.floor(raw / 2 ** bit) % 256)),
};

export function enduranceUsed(
  slot: Slot,
  [, scale, stuckAt]: WearAttribute,
  erases: number | null,
): number | null {
  const used = SCALES[scale](slot, erases);
  return used === stuckAt ? null : used;
}
