/** Counters that an earlier release stored do not say which source gave them. Their first reading settles that. */
import { filterValues, mapValues } from '../common/records.js';
import { trusted, type Report } from '../report/report.js';
import { highestOf, type Counter, type Observation } from './counters.js';
import type { DriveState } from './state.js';

const WORD = 2 ** 16;
const CRC_ERRORS = 199;

export function withSources(
  drive: DriveState,
  observations: Record<string, Observation>,
  report: Report,
): DriveState {
  const unsettled = filterValues(drive.counters, ({ sources }) => Object.keys(sources).length === 0);
  if (Object.keys(unsettled).length === 0) return drive;
  const [counters, accepted] = [{ ...drive.counters }, { ...drive.accepted }];
  for (const [name, counter] of Object.entries(unsettled)) {
    const seen = observations[name];
    if (!seen) continue;
    // Where a count is now read differently, the difference is no rise, and takes nothing from what was accepted.
    const shift = shiftOf(name, counter, seen, report);
    const value = counter.value + shift;
    const sources = sourcesOf(value, seen, name === 'pending' ? unreadSources(report, seen) : []);
    const { baseline, growth, worseThan } = counter;
    counters[name] = {
      ...counter,
      value,
      sources,
      baseline: baseline + shift,
      growth: growth && { ...growth, from: growth.from + shift, to: growth.to + shift },
      worseThan: worseThan && worseThan + shift,
    };
    if (accepted[name]) accepted[name] += shift;
  }
  // Attribute 199 was taken for CRC errors on every drive.
  const isMisread = (counter: Counter, name: string) =>
    name in unsettled &&
    counter.attribute === CRC_ERRORS &&
    !!trusted(report, 'smart')?.attributes.some(
      ({ id, key, reading }) => id === CRC_ERRORS && (key === null || reading === null),
    );
  return { ...drive, counters: filterValues(counters, (it, name) => !isMisread(it, name)), accepted };
}

function shiftOf(
  name: string,
  { value, inherited }: Counter,
  seen: Observation,
  { identity }: Report,
): number {
  const read = highestOf(seen.sources);
  // An SSD's attributes 5 and 187 were cut to 16 bits.
  if (identity?.solidState && (name === 'retired' || name === 'uncorrectable:reported'))
    return WORD * Math.max(Math.floor((read - value) / WORD), 0);
  return inherited ? read - asVersion1Counted(name, seen) : 0;
}

function asVersion1Counted(name: string, { sources, attribute }: Observation): number {
  if (name === 'reallocated' && attribute) return highestOf(sources) % WORD;
  return name === 'pending' ? (Object.values(sources)[0] ?? 0) : highestOf(sources);
}

/** A count above all that can be read may have come from a log that has failed in this run. */
function sourcesOf(value: number, { sources }: Observation, unread: string[]): Counter['sources'] {
  return value > highestOf(sources) && unread.length > 0
    ? { ...sources, ...Object.fromEntries(unread.map((source) => [source, value])) }
    : // No such release counted from FARM.
      mapValues(
        filterValues(sources, (_, source) => source !== 'farm'),
        () => value,
      );
}

/** A log that the drive lacks, or that its adapter cannot carry, never gave the count. */
function unreadSources({ sections, identity }: Report, seen: Observation): string[] {
  // On SAS the scan stands in for the list, and the section warns if that is because the list was blocked.
  if (identity?.protocol !== 'ata')
    return 'scan' in seen.sources && sections.defects?.warnings.length ? ['defects'] : [];
  return (['smart', 'defects', 'stats'] as const).filter(
    (name) => !['ok', 'unsupported', 'blocked'].includes(sections[name]?.status ?? ''),
  );
}
