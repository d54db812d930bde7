/** Follows counts from one check to the next. A count is a total, a gauge or a log's events. */
import { filterValues, mapValues } from '../common/records.js';
import { DAY_MS, HOUR_MS, JITTER_MS } from '../common/time.js';
import { ageOf, shifted, type CheckTime } from './clock.js';

interface Count {
  /** What is counted, in the plural. */
  label: string;
  /** What each source gave in this run. The count is the highest of them. */
  sources: Record<string, number>;
  /** The SMART attribute among the sources. */
  attribute?: number;
  /** Given if the manufacturer packs the count into a raw value, which other firmware may pack differently. */
  firmware?: string;
  /** What the count deserves while it does not rise, where the rest of the reading bears on that. */
  steady?: 'note' | 'warning';
  /** The error log has an entry that makes the count a warning for so many more hours. */
  recentForHours?: number;
  /** Null if no one head has most of the count. Not given if the heads' counts were not read. */
  mostlyOn?: HeadShare | null;
}

/** One head has `count` sectors `of` so many. */
export interface HeadShare {
  /** Counts from 1. */
  head: number;
  /** Counts from 0. */
  farmHead: number;
  count: number;
  of: number;
}

/** Things that have happened. A fall is a reset, and undoes none of them. */
export interface Total extends Count {
  kind: 'total';
  /** A rise of no more than this is not growth. */
  noise?: number;
  /** Where the source dates what it counts: how much is too old to be growth, and the age of the newest. */
  dated?: { old: number; newestAgeMs: number };
}

/** How many things are in a bad state now. A fall is good news. */
export interface Gauge extends Count {
  kind: 'gauge';
  /** It may dip by this much and return, without that being a rise. */
  flicker?: number;
  /** Sources that only stood in for those that are read now, and are forgotten. */
  supersedes?: string[];
  /** A source that counts differently from the one that is read now, which so cannot speak for it. */
  standsInFor?: string;
}

/** Entries of one kind in a log that overwrites its oldest. */
export interface Events extends Count {
  kind: 'events';
  /** Null if the log holds none, which says nothing of those that it held before. */
  newest: { id: string; when: string; isGrowth: boolean; isOld?: boolean } | null;
}

export type Observation = Total | Gauge | Events;

export interface Counter extends Pick<Count, 'label' | 'attribute' | 'firmware' | 'steady'> {
  value: number;
  /** What each source gave when it was last read. Empty if an earlier release wrote the counter. */
  sources: Record<string, number>;
  /** The level from which a rise is measured: the value, or the level that it has dipped from. */
  baseline: number;
  growth: Growth | null;
  /** The level, above zero, from which it rose again. */
  worseThan?: number;
  /** A logged entry makes it a warning for so many hours after `seen`, when the log last had it. */
  recent?: { seen: string; hours: number };
  /** The newest event. `when` is null once it has left the log. */
  newest?: { id: string | null; when: string | null };
  /** The head that has most of it. */
  mostlyOn?: HeadShare;
  /** It was counted by version 1 of the state file, and has not been read since. */
  inherited?: true;
}

export interface Growth {
  /** The value before the first of the rises that have not yet expired or been accepted. */
  from: number;
  to: number;
  /** When the latest rise was seen. */
  time: string;
  /** When it was last seen at `from`. */
  since?: string;
}

export type Counters = Record<string, Counter>;

export interface Interval {
  time: CheckTime;
  /** When the drive was read before. */
  lastRead: string | null;
  growthDays: number;
}

/** What one reading does to a count. */
interface Step extends Partial<Pick<Counter, 'label' | 'sources' | 'baseline' | 'growth' | 'newest'>> {
  value: number;
  rise?: { from: number; to: number; ageMs?: number };
}

/** A counter that was not observed keeps its last value: absent is not zero. */
export function updateCounters(
  counters: Counters,
  observations: Record<string, Observation>,
  interval: Interval,
): Counters {
  const updated = { ...counters };
  for (const [name, seen] of Object.entries(observations))
    updated[name] = updateCounter(counters[name], seen, interval);
  return updated;
}

function updateCounter(last: Counter | undefined, seen: Observation, interval: Interval): Counter {
  const { rise, ...step } =
    seen.kind === 'total'
      ? total(last, seen)
      : seen.kind === 'gauge'
        ? gauge(last, seen)
        : events(last, seen);
  const { label, sources, attribute, firmware } = seen;
  const counter: Counter = {
    label,
    sources,
    attribute,
    firmware,
    baseline: step.value,
    growth: last?.growth ?? null,
    worseThan: step.value > (last?.worseThan ?? Infinity) ? last?.worseThan : undefined,
    ...step,
    ...steadiness(last, seen, step.value, interval.time),
    mostlyOn: headShare(last, seen, step.value),
  };
  return rise ? risen(counter, rise, interval) : counter;
}

export const highestOf = (sources: Record<string, number>): number => Math.max(0, ...Object.values(sources));

/** The sources that can show a rise: those that gave the count before, and in the same way. */
const comparable = (last: Counter | undefined, { sources, firmware }: Observation): string[] =>
  last && (firmware ?? last.firmware) === (last.firmware ?? firmware)
    ? Object.keys(sources).filter((source) => source in last.sources)
    : [];

function total(last: Counter | undefined, seen: Total): Step {
  const { noise = 0, dated } = seen;
  const value = highestOf(seen.sources);
  const known = last && comparable(last, seen).length > 0 ? last.value : dated ? 0 : value;
  const from = Math.max(known, dated?.old ?? 0);
  return { value, ...(value - from > noise && { rise: { from, to: value, ageMs: dated?.newestAgeMs } }) };
}

function gauge(last: Counter | undefined, seen: Gauge): Step {
  const read = highestOf(seen.sources);
  if (!last) return { value: read };
  const before = Math.max(0, ...Object.keys(seen.sources).map((source) => last.sources[source] ?? 0));
  // A source that cannot be read keeps its count if it alone gave that much. Otherwise the others speak for it.
  const sources = {
    ...mapValues(
      filterValues(last.sources, (_, source) => !seen.supersedes?.includes(source)),
      (count, source) => (count > before || source === seen.standsInFor ? count : Math.min(count, read)),
    ),
    ...seen.sources,
  };
  const value = highestOf(sources);
  // A count that is only being kept must not hide a rise in the sources that can be read.
  const from = value > read ? before : last.baseline;
  const rose = comparable(last, seen).some((source) => (seen.sources[source] ?? 0) > from);
  const dippedFrom = value === 0 ? 0 : Math.min(last.baseline, value + (seen.flicker ?? 0));
  return {
    value,
    sources,
    baseline: Math.max(value, dippedFrom),
    ...(value <= (last.growth?.from ?? 0) && { growth: null }),
    ...(rose && { rise: { from, to: read } }),
  };
}

function events(last: Counter | undefined, seen: Events): Step {
  const counted = highestOf(seen.sources);
  if (!seen.newest)
    return last?.newest
      ? { value: last.value, label: last.label, newest: { ...last.newest, when: null } }
      : { value: 0 };
  const { id, when, isGrowth, isOld } = seen.newest;
  // A full or cleared log may show a new entry without a higher count. But not an old one with a lower count.
  const isEarlier = isOld === true && counted < (last?.value ?? 0);
  const isAnother = comparable(last, seen).length > 0 && (last?.newest?.id ?? id) !== id && !isEarlier;
  const from = last?.value ?? (isGrowth ? 0 : counted);
  const value = Math.max(counted, from + Number(isAnother));
  return { value, newest: { id, when }, ...(value > from && { rise: { from, to: value } }) };
}

/** While the heads' counts cannot be read, the last share holds for as long as the count stays the same. */
function headShare(last: Counter | undefined, { mostlyOn }: Observation, value: number) {
  if (mostlyOn === undefined) return value === last?.value ? last.mostlyOn : undefined;
  return mostlyOn && value > 0 && 2 * mostlyOn.count > value ? mostlyOn : undefined;
}

/** What a log showed of a count holds while the log does not say otherwise. */
function steadiness(
  last: Counter | undefined,
  { steady, recentForHours }: Observation,
  value: number,
  time: CheckTime,
): Pick<Counter, 'steady' | 'recent'> {
  if (recentForHours === 0) return { steady: 'note' };
  const recent = recentForHours ? { seen: time.now, hours: recentForHours } : last?.recent;
  if (recent)
    return { recent, steady: ageOf(recent.seen, time) < recent.hours * HOUR_MS ? 'warning' : 'note' };
  return { steady: steady ?? (value === last?.value ? last.steady : undefined) };
}

function risen(
  counter: Counter,
  { from, to, ageMs }: NonNullable<Step['rise']>,
  interval: Interval,
): Counter {
  const { growth, worseThan } = counter;
  const isRecent = growth && ageOf(growth.time, interval.time) <= interval.growthDays * DAY_MS + JITTER_MS;
  const earlier = isRecent && growth.from <= from ? growth : null;
  const since = earlier ? earlier.since : ageMs === undefined && interval.lastRead;
  const time = shifted(interval.time.now, -(ageMs ?? 0));
  return {
    ...counter,
    growth: { from: earlier?.from ?? from, to, time, ...(since && { since }) },
    worseThan: worseThan ?? (from > 0 ? from : undefined),
  };
}

/**
 * With the same allowance as a reminder, so that none comes just ahead of "Cleared". The state keeps expired growth, in
 * case it is the clock that is wrong.
 */
export function hasExpired(growth: Growth, { growthDays }: { growthDays: number }, time: CheckTime): boolean {
  return ageOf(growth.time, time) > Math.max(growthDays * DAY_MS - JITTER_MS, 0);
}

export const withoutGrowth = (counter: Counter): Counter => ({
  ...counter,
  growth: null,
  worseThan: undefined,
});

/** The part of a counter's name that a rule knows it by. */
export const familyOf = (name: string): string => name.split(':', 1).join('');
