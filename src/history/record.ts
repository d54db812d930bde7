/** One line of a drive's history: what changed at one check. docs/formats.md describes it. */
import type { Severity } from '../health/finding.js';

/** Each map holds only what changed, and a later record overrides an earlier one. */
export interface HistoryRecord {
  time: string;
  counts?: Record<string, number>;
  labels?: Record<string, string>;
  /** Health codes, by head, counting from 1. */
  heads?: Record<string, number>;
  /** FARM's own numbers for those heads, which count from 0. */
  farmHeads?: Record<string, number>;
  /** By topic. Null once it has cleared. */
  findings?: Record<string, [Severity, message: string] | null>;
  firmware?: string;
  /** The lowest and highest that checks saw on the day of `time`. */
  temperature?: [min: number, max: number];
}

/** The one record that leaves a reader where these two would. Temperatures are of a day, and are never merged. */
function merged(earlier: HistoryRecord, later: HistoryRecord): HistoryRecord {
  const record = { ...earlier, ...later };
  for (const key of ['counts', 'labels', 'heads', 'farmHeads', 'findings'] as const)
    if (earlier[key] && later[key]) Object.assign(record, { [key]: { ...earlier[key], ...later[key] } });
  return record;
}

/**
 * Keeps one record in each period of `spanMs`, for all but the newest `spared`.
 * The first is kept as it is, since it is the baseline.
 */
export function thinned(records: HistoryRecord[], spanMs: number, spared: number): HistoryRecord[] {
  const periodOf = ({ time }: HistoryRecord) => Math.floor(Date.parse(time) / spanMs);
  const kept: HistoryRecord[] = [];
  let open = -1;
  for (const [index, record] of records.entries()) {
    const last = kept[open];
    if (record.temperature) kept.push(record);
    else if (last && open > 0 && index < records.length - spared && periodOf(last) === periodOf(record)) {
      kept.splice(open, 1);
      open = kept.push(merged(last, record)) - 1;
    } else open = kept.push(record) - 1;
  }
  return kept;
}
