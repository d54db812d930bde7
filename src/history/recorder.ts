/** Adds to a drive's history what one check changed. On most checks that is nothing, and costs one `stat`. */
import { filterValues, mapValues } from '../common/records.js';
import { dayOf } from '../common/time.js';
import type { Judged } from '../health/judge-drive.js';
import { NO_HISTORY, type DriveState, type HistoryCursor } from '../health/state.js';
import { trusted } from '../report/report.js';
import type { HistoryFile } from './history-file.js';
import type { HistoryRecord } from './record.js';

export interface DriveCheck {
  judged: Judged;
  before: DriveState | undefined;
  after: DriveState;
  time: string;
}

/** Gives the cursor to store. If it throws, store {@link unrecorded} instead. */
export function record(file: HistoryFile, check: DriveCheck): HistoryCursor {
  const { judged, before, after, time } = check;
  const last = after.history;
  // After a gap in the file everything is said again. A reader passes over what has not changed.
  const intact = before !== undefined && file.size() === last.bytes;
  const [old, now] = [intact ? valuesOf(before) : null, valuesOf(after)];

  const [read, temps] = judged.isLatest ? [judged.heads, trusted(judged, 'temps')] : [[], null];
  const heads = { ...last.heads, ...Object.fromEntries(read.map(({ id, healthCode }) => [id, healthCode])) };
  const changedHeads = changed(intact ? last.heads : undefined, heads);
  const farmHeads = read.flatMap(({ id, farmHead }): [number, number][] =>
    farmHead !== null && changedHeads && id in changedHeads ? [[id, farmHead]] : [],
  );

  const findings: HistoryRecord['findings'] = Object.fromEntries(last.cleared.map((topic) => [topic, null]));
  // A count that is only higher has a series of its own.
  for (const { topic, kind, finding } of judged.changes)
    if (!intact || (kind !== 'same' && kind !== 'higher'))
      findings[topic] = finding && [finding.severity, finding.message];
  const changes = {
    counts: changed(old?.counts, now.counts),
    labels: changed(old?.labels, now.labels),
    heads: changedHeads,
    farmHeads: changed(undefined, Object.fromEntries(farmHeads)),
    findings: changed(undefined, findings),
    firmware: old?.firmware === now.firmware ? undefined : now.firmware,
  };

  const { ended, temperature } = dayAfter(last.temperature, time, temps?.current ?? null);
  const records = Object.values(changes).some(Boolean)
    ? [...ended, { time: toSeconds(time), ...changes }]
    : ended;
  const bytes = !intact
    ? file.resume(after, records)
    : records.length > 0
      ? file.append(after, records)
      : last.bytes;
  return { bytes, heads, cleared: [], temperature };
}

/** The cursor after a check that could not be recorded, from which the next one makes up for it. */
export function unrecorded({ judged, after: { history } }: DriveCheck): HistoryCursor {
  const cleared = judged.changes.flatMap(({ kind, topic }) => (kind === 'cleared' ? topic : []));
  return { ...history, bytes: NO_HISTORY.bytes, cleared: [...new Set([...history.cleared, ...cleared])] };
}

const valuesOf = ({ counters, identity }: DriveState) => ({
  counts: mapValues(counters, ({ value }) => value),
  // This one's own label describes the newest error, and not what is counted.
  labels: mapValues(counters, ({ label }, name) =>
    name === 'media' ? 'number of the newest media error' : label,
  ),
  firmware: identity?.firmware ?? undefined,
});

function changed<Value>(
  old: Record<string, Value> | undefined,
  now: Record<string, Value>,
): Record<string, Value> | undefined {
  const differing = filterValues(now, (value, name) => old?.[name] !== value);
  return Object.keys(differing).length > 0 ? differing : undefined;
}

const toSeconds = (iso: string) => iso.replace(/\.\d+Z$/, 'Z');

/** A day's temperatures wait in the state file, and go to the history once the day is over. */
function dayAfter(open: HistoryCursor['temperature'], time: string, current: number | null) {
  const today = open && dayOf(open.time) === dayOf(time) ? open : null;
  return {
    ended: open && !today ? [temperatureRecord(open)] : [],
    temperature:
      current === null
        ? today
        : {
            time,
            min: Math.min(current, today?.min ?? current),
            max: Math.max(current, today?.max ?? current),
          },
  };
}

export const temperatureRecord = ({
  time,
  min,
  max,
}: NonNullable<HistoryCursor['temperature']>): HistoryRecord => ({
  time: toSeconds(time),
  temperature: [min, max],
});
