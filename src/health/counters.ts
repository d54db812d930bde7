/** Follows counts from one check to the next. */
import type { Observation } from './observations.js';

export interface Counter {
  label: string;
  value: number;
  /** The user has seen the count at this level, and wants to hear only of more. */
  accepted: number | null;
  growth: Growth | null;
}

export interface Growth {
  /** The value before the first of the rises that have not yet expired or been accepted. */
  from: number;
  to: number;
  /** The value just before the latest rise. */
  previous: number;
  time: string;
}

export type Counters = Record<string, Counter>;

export interface Interval {
  now: Date;
  firmwareChanged: boolean;
}

export const DAY_MS = 86_400_000;

/** A counter that was not observed this time keeps its last value: absent is not zero. */
export function advance(
  counters: Counters,
  observations: Record<string, Observation>,
  interval: Interval,
): Counters {
  const advanced = Object.entries(observations).map(
    ([name, observation]) => [name, advanceOne(counters[name], observation, interval)] as const,
  );
  return { ...counters, ...Object.fromEntries(advanced) };
}

function advanceOne(
  last: Counter | undefined,
  seen: Observation,
  { now, firmwareChanged }: Interval,
): Counter {
  if (last && seen.initial) return last;
  const before = last ?? { value: 0, accepted: null, growth: null };
  const value = seen.increment ? before.value + seen.value : seen.value;
  const counter = { ...before, label: seen.label, value };

  if (value < before.value) {
    // Sectors that are no longer pending are good news. Link errors that a power cycle wiped out still happened.
    const recovered = !seen.volatile && value <= (before.growth?.from ?? 0);
    return {
      ...counter,
      accepted: before.accepted === null ? null : Math.min(before.accepted, value),
      growth: recovered ? null : before.growth,
    };
  }
  const comparable = last ? !(seen.packed && firmwareChanged) : seen.recent;
  if (!(comparable === true || seen.increment) || value - before.value <= (seen.noise ?? 0)) return counter;
  return {
    ...counter,
    growth: {
      from: Math.min(before.growth?.from ?? Infinity, before.value),
      to: value,
      previous: before.value,
      time: now.toISOString(),
    },
  };
}

const mapCounters = (counters: Counters, change: (counter: Counter) => Counter): Counters =>
  Object.fromEntries(Object.entries(counters).map(([name, counter]) => [name, change(counter)]));

export const expire = (counters: Counters, now: Date, days: number): Counters =>
  mapCounters(counters, (counter) =>
    counter.growth && now.getTime() - Date.parse(counter.growth.time) > days * DAY_MS
      ? { ...counter, growth: null }
      : counter,
  );

export const accept = (counters: Counters): Counters =>
  mapCounters(counters, (counter) => ({ ...counter, accepted: counter.value, growth: null }));

export const isUnaccepted = ({ value, accepted }: Counter): boolean => value > (accepted ?? 0);

/** It rose when it was already above zero, and nobody has accepted that. */
export const isWorsening = ({ growth }: Counter): boolean => growth !== null && growth.previous > 0;
