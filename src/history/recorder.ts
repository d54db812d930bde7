/** Adds to a drive's history what one check changed. On most checks that is nothing, and costs one `stat`. */
import { dayOf } from '../common/time.js';
import type { StateDirectory } from '../drive/state-directory.js';
import type { Judged } from '../health/assess.js';
import { familyOf } from '../health/counters.js';
import type { Recorded, Remembered } from '../health/memory.js';
import { instancesOf, isAlert, topicOf } from '../health/topics.js';
import { trusted } from '../report/report.js';
import { HistoryFile } from './history-file.js';
import type { HistoryRecord } from './record.js';

export const NOTHING_RECORDED: Recorded = { bytes: -1, heads: {}, alerts: {}, temperature: null };

/** Gives what to remember for next time. If it throws, remember `bytes` as -1. */
export function record(
  state: StateDirectory,
  drive: Judged,
  now: Remembered,
  before: Remembered | undefined,
): Recorded {
  const time = now.clock?.last ?? now.lastRead;
  const last = before?.recorded ?? NOTHING_RECORDED;
  if (time === null) return last;
  const file = HistoryFile.of(state, now);
  const intact = file.size() === last.bytes;

  const heads = { ...last.heads };
  for (const { id, healthCode } of trusted(drive, 'gpes')?.elements ?? []) heads[id] = healthCode;
  const alerts = new Map(drive.findings.filter(isAlert).map((finding) => [topicOf(finding), finding]));
  const signatures = mapOf(alerts, (finding) => [finding.severity, ...instancesOf(finding)].join(' '));

  // After a gap in the file everything is said again. A reader passes over what has not changed.
  const since = <Value>(old: Record<string, Value>, current: Record<string, Value>) =>
    Object.entries(current).filter(([name, value]) => !intact || old[name] !== value);
  const [old, current] = [before ?? { counters: {} }, now].map(
    ({ counters }) => new Map(Object.entries(counters)),
  );
  const counts = since(
    mapOf(old, ({ value }) => value),
    mapOf(current, ({ value }) => value),
  );
  const labels = since(
    mapOf(old, ({ label }) => label),
    mapOf(current, ({ label }) => label),
  );
  const findings = [
    ...since(last.alerts, signatures).map(([topic]) => [
      topic,
      [alerts.get(topic)?.severity, alerts.get(topic)?.message],
    ]),
    ...Object.keys(last.alerts).flatMap((topic) => (alerts.has(topic) ? [] : [[topic, null]])),
  ];
  const { firmware } = now.identity;
  const changes = {
    ...section('counts', counts),
    ...section(
      'labels',
      labels.map(([name, label]) => [name, FIXED_LABELS[familyOf(name)] ?? label]),
    ),
    ...section('heads', since(last.heads, heads)),
    ...section('findings', findings),
    ...(firmware !== null && (!intact || firmware !== before?.identity.firmware) && { firmware }),
  };

  const { ended, temperature } = dayAfter(last.temperature, time, trusted(drive, 'temps')?.current ?? null);
  const records = [
    ...ended,
    ...(Object.keys(changes).length > 0 ? [{ time: toSeconds(time), ...changes }] : []),
  ];
  const bytes = !intact
    ? file.resume(now, records)
    : records.length > 0
      ? file.append(now, records)
      : last.bytes;
  return { bytes, heads, alerts: signatures, temperature };
}

/** The state file's label for this one describes the newest error, and not what is counted. */
const FIXED_LABELS: Record<string, string> = { media: 'number of the newest media error' };

const mapOf = <From, To>(
  map: Map<string, From> | undefined,
  change: (value: From) => To,
): Record<string, To> => Object.fromEntries([...(map ?? [])].map(([name, value]) => [name, change(value)]));

const section = (name: keyof HistoryRecord, entries: unknown[][]) =>
  entries.length > 0 && { [name]: Object.fromEntries(entries as [string, unknown][]) };

const toSeconds = (iso: string) => iso.replace(/\.\d+Z$/, 'Z');

/** A day's temperatures wait in the state file, and go to the history once the day is over. */
function dayAfter(open: Recorded['temperature'], time: string, current: number | null) {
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
}: NonNullable<Recorded['temperature']>): HistoryRecord => ({
  time: toSeconds(time),
  temperature: [min, max],
});
