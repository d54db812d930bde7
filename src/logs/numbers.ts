import { range } from '../common/bytes.js';

/** A count as a number, with the decimal string beside it where the number has lost digits. */
export function wide<Name extends string, Value extends bigint | null>(name: Name, value: Value) {
  const exact = value !== null && value > Number.MAX_SAFE_INTEGER ? { [`${name}Exact`]: String(value) } : {};
  return { [name]: numberOrNull(value), ...exact } as Record<Name, Value extends null ? null : number> &
    Partial<Record<`${Name}Exact`, string>>;
}

export const numberOrNull = (value: bigint | null): number | null => (value === null ? null : Number(value));

/** For fields where zero stands for "not reported". */
export const unlessZero = (value: number): number | null => (value === 0 ? null : value);

/** For text fields that may be blank. */
export const unlessBlank = (text: string): string | null => (text === '' ? null : text);

/** The zero-based slots of a ring, newest first. `newest` counts from one, as the ATA logs have it. */
export const ringSlots = (newest: number, capacity: number, count: number): number[] =>
  range(Math.min(count, capacity)).map((age) => (newest - 1 - age + capacity) % capacity);

/** Null only if none of the values is known. */
export function sumOfKnown(values: (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length > 0 ? known.reduce((total, value) => total + value) : null;
}

/** `[1, 2, 5]` as `[[1, 2], [5]]`. */
export function consecutiveRuns(numbers: number[]): number[][] {
  const runs: number[][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.at(-1) === number - 1) run.push(number);
    else runs.push([number]);
  }
  return runs;
}
