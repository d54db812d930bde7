/** Earlier releases misread some attributes. What they stored is corrected here, so that the difference is no rise. */
import { filterValues, mapValues } from '../common/records.js';
import { trusted, type Report } from '../report/report.js';
import type { Counter, Observation } from './counters.js';
import type { DriveState } from './state.js';

const WORD = 2 ** 16;
const CRC_ERRORS = 199;

export function withCorrectedCounters(
  drive: DriveState,
  observations: Record<string, Observation>,
  report: Report,
): DriveState {
  // An SSD's attributes 5 and 187 were cut to 16 bits.
  const lost = mapValues(drive.counters, ({ sources: { smart: stored } }, name) => {
    const read = observations[name]?.sources.smart ?? 0;
    return report.identity?.solidState && read % WORD === stored ? read - stored : 0;
  });
  // Attribute 199 was taken for CRC errors on every drive.
  const isNoCrcCount = trusted(report, 'smart')?.attributes.some(({ id, key }) => id === CRC_ERRORS && !key);
  const kept = filterValues(drive.counters, ({ attribute }) => !(isNoCrcCount && attribute === CRC_ERRORS));
  return {
    ...drive,
    counters: mapValues(kept, (counter, name) => raised(counter, lost[name] ?? 0)),
    accepted: mapValues(drive.accepted, (level, name) => level + (lost[name] ?? 0)),
  };
}

function raised(counter: Counter, by: number): Counter {
  if (by === 0) return counter;
  const { value, baseline, sources, growth, worseThan } = counter;
  return {
    ...counter,
    value: value + by,
    baseline: baseline + by,
    sources: mapValues(sources, (count) => count + by),
    growth: growth && { ...growth, from: growth.from + by, to: growth.to + by },
    worseThan: worseThan && worseThan + by,
  };
}
