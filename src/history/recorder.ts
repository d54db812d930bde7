/** Adds to a drive's history what one check changed. On most checks that is nothing, and costs one `stat`. */
import { dayOf } from '../common/time.js';
import type { StateDirectory } from '../drive/state-directory.js';
import type { Judged } from '../health/assess.js';
import type { Finding } from '../health/finding.js';
import type { Recorded, Remembered } from '../health/memory.js';
import { instancesOf, isAlert, topicOf } from '../health/topics.js';
import { trusted } from '../report/report.js';
import { HistoryFile } from './history-file.js';
import type { HistoryRecord } from './record.js';

export const NOTHING_RECORDED: Recorded = { bytes: -1, heads: {}, alerts: {}, temperature: null };

/** Gives what to remember for next time. If it throws, keep what was remembered, with `bytes` at -1. */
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
  // After a gap in the file everything is said again. A reader passes over what has not changed.
  const intact = file.size() === last.bytes;
  const old = before && intact ? valuesOf(before, last) : null;

  const alerts = new Map(drive.findings.filter(isAlert).map((finding) => [topicOf(finding), finding]));
  const heads = { ...last.heads };
  for (const { id, healthCode } of trusted(drive, 'gpes')?.elements ?? []) heads[id] = healthCode;
  const next = {
    heads,
    alerts: Object.fromEntries([...alerts].map(([topic, it]) => [topic, signatureOf(it)])),
  };
  const values = valuesOf(now, next);

  const findings: HistoryRecord['findings'] = {};
  for (const topic of Object.keys(last.alerts)) if (!alerts.has(topic)) findings[topic] = null;
  for (const [topic, { severity, message }] of alerts)
    if (old?.alerts[topic] !== values.alerts[topic]) findings[topic] = [severity, message];
  const changes = {
    counts: changed(old?.counts, values.counts),
    labels: changed(old?.labels, values.labels),
    heads: changed(old?.heads, heads),
    findings: changed({}, findings),
    firmware: old?.firmware === values.firmware ? undefined : values.firmware,
  };

  const { ended, temperature } = dayAfter(last.temperature, time, trusted(drive, 'temps')?.current ?? null);
  const records = Object.values(changes).some(Boolean)
    ? [...ended, { time: toSeconds(time), ...changes }]
    : ended;
  if (!intact) return { ...next, temperature, bytes: file.resume(now, records) };
  return { ...next, temperature, bytes: records.length > 0 ? file.append(now, records) : last.bytes };
}

/** A finding has changed if its severity has, or what it covers. Its count has a series of its own. */
const signatureOf = (finding: Finding): string => [finding.severity, ...instancesOf(finding)].join(' ');

function valuesOf({ counters, identity }: Remembered, { heads, alerts }: Pick<Recorded, 'heads' | 'alerts'>) {
  const counts: Record<string, number> = {};
  const labels: Record<string, string> = {};
  for (const [name, { value, label }] of Object.entries(counters)) {
    counts[name] = value;
    // This one's own label describes the newest error, and not what is counted.
    labels[name] = name === 'media' ? 'number of the newest media error' : label;
  }
  return { counts, labels, heads, alerts, firmware: identity.firmware ?? undefined };
}

function changed<Value>(
  old: Record<string, Value> | undefined,
  now: Record<string, Value>,
): Record<string, Value> | undefined {
  const entries = Object.entries(now).filter(([name, value]) => old?.[name] !== value);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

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
