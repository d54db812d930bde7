/** Follows counts from one check to the next. */
import { DAY_MS } from '../common/time.js';
import { ageOf, corrected, type Moment } from './clock.js';
import type { Observation } from './observations.js';

export interface Counter extends Pick<Observation, 'label' | 'value' | 'steady' | 'attribute'> {
  /** The user has seen the count at this level, and wants to hear only of more. */
  accepted: number | null;
  growth: Growth | null;
  /** The level that it has dipped from, and may return to without that being a rise. */
  dippedFrom?: number;
  /** The level, above zero, from which it rose again. */
  worseThan?: number;
  /** It is from a state file of version 1, and has not been read since. */
  inherited?: true;
}

export interface Growth {
  /** The value before the first of the rises that have not yet expired or been accepted. */
  from: number;
  to: number;
  /** The value just before the latest rise. */
  previous: number;
  /** When the latest rise was seen. */
  time: string;
  /** When it was last seen at `from`. */
  since?: string;
}

export type Counters = Record<string, Counter>;

export interface Interval {
  moment: Moment;
  /** When the drive was read before. */
  lastRead: string | null;
  firmwareChanged: boolean;
  growthDays: number;
}

/** A marginal sector comes and goes from these as it is read and fails again. */
const FLICKERING = ['pending', 'uncorrectable:offline'];
/** One physical sector of 4 KiB counts as eight. */
const FLICKER = 8;

/** A counter that was not observed this time keeps its last value: absent is not zero. */
export function advance(
  counters: Counters,
  observations: Record<string, Observation>,
  interval: Interval,
): Counters {
  const advanced = { ...counters };
  for (const [name, seen] of Object.entries(observations))
    advanced[name] = advanceOne(counters[name], seen, FLICKERING.includes(name) ? FLICKER : 0, interval);
  return advanced;
}

function advanceOne(
  stored: Counter | undefined,
  seen: Observation,
  flicker: number,
  interval: Interval,
): Counter {
  if (stored && isUnchanged(stored, seen)) return stored;
  const last = stored?.inherited ? recounted(stored, seen) : stored;
  if (last && (seen.initial || (seen.atLeast && seen.value < last.value))) return last;
  const { dippedFrom, ...before }: Counter = last ?? { label: '', value: 0, accepted: null, growth: null };
  const value = seen.increment ? before.value + seen.value : seen.value;
  const counter = { ...before, label: seen.label, value, steady: seen.steady, attribute: seen.attribute };
  const level = dippedFrom ?? before.value;
  if (value < level) return fallen(counter, value === 0 ? 0 : Math.min(level, value + flicker), seen);

  const comparable = last ? !(seen.packed && interval.firmwareChanged) : seen.recent;
  if (!(comparable === true || seen.increment) || value - level <= (seen.noise ?? 0)) return counter;
  const earlier = isCurrent(before.growth, interval) && before.growth.from <= level ? before.growth : null;
  const since = earlier ? earlier.since : last && interval.lastRead;
  return {
    ...counter,
    growth: {
      from: earlier?.from ?? level,
      to: value,
      previous: level,
      time: interval.moment.time.toISOString(),
      ...(since && { since }),
    },
    ...(level > 0 && { worseThan: before.worseThan ?? level }),
  };
}

/** As nearly every count is at nearly every check. */
const isUnchanged = (last: Counter, seen: Observation): boolean =>
  last.value === seen.value &&
  last.label === seen.label &&
  last.steady === seen.steady &&
  last.attribute === seen.attribute &&
  !seen.increment &&
  !last.inherited;

/** Where a count is now read differently, the difference is no rise, and takes nothing from what was accepted. */
function recounted(counter: Counter, { value, formerly }: Observation): Counter {
  const shift = value - (formerly ?? value);
  const shifted = (level: number) => Math.max(level + shift, 0);
  const { accepted } = counter;
  return {
    ...counter,
    value: shifted(counter.value),
    accepted: accepted && shifted(accepted),
    inherited: undefined,
  };
}

/** `level` is what a later rise is measured from. */
function fallen({ worseThan, ...counter }: Counter, level: number, seen: Observation): Counter {
  const { value, accepted, growth } = counter;
  // Sectors that are no longer pending are good news. Link errors that a power cycle wiped out still happened.
  const recovered = !seen.volatile && value <= (growth?.from ?? 0);
  return {
    ...counter,
    accepted: accepted === null ? null : Math.min(accepted, level),
    growth: recovered ? null : growth,
    ...(level > value && { dippedFrom: level }),
    ...(worseThan !== undefined && value > worseThan && { worseThan }),
  };
}

const isCurrent = (
  growth: Growth | null,
  { moment, growthDays }: Pick<Interval, 'moment' | 'growthDays'>,
): growth is Growth => growth !== null && ageOf(growth.time, moment) <= growthDays * DAY_MS;

export const mapCounters = (
  counters: Counters,
  change: (counter: Counter, name: string) => Counter,
): Counters => Object.fromEntries(Object.entries(counters).map(([name, it]) => [name, change(it, name)]));

/** For judging only. What is stored keeps its old growth, in case it is the clock that is wrong. */
export function withoutOldGrowth(counters: Counters, moment: Moment, growthDays: number): Counters {
  const isOld = ({ growth }: Counter) => growth !== null && !isCurrent(growth, { moment, growthDays });
  return Object.values(counters).some(isOld)
    ? mapCounters(counters, (it) => (isOld(it) ? { ...it, growth: null } : it))
    : counters;
}

/** Growth that a clock in the future dated is taken to be of now, so that its alert runs its full time. */
export const withCorrectedTimes = (counters: Counters, moment: Moment): Counters =>
  mapCounters(counters, (counter) => {
    if (!counter.growth) return counter;
    const { time, since } = counter.growth;
    const times = {
      time: corrected(time, moment, moment.time),
      ...(since && { since: corrected(since, moment) }),
    };
    return { ...counter, growth: { ...counter.growth, ...times } };
  });

export const accepted = (counter: Counter): Counter => ({
  ...counter,
  accepted: counter.dippedFrom ?? counter.value,
  growth: null,
  worseThan: undefined,
});

export const isUnaccepted = ({ value, accepted }: Counter): boolean => value > (accepted ?? 0);

/** It rose when it was already above zero, has not fallen back, and nobody has accepted that. */
export const isWorsening = ({ worseThan }: Counter): boolean => worseThan !== undefined;

/** The part of a counter's name that a rule knows it by. */
export const familyOf = (name: string): string => name.split(':', 1).join('');
