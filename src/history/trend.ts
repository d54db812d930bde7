/** A drive's history, as series and dated events. */
import { capitalised, plural } from '../common/text.js';
import { dayOf, hoursBetween } from '../common/time.js';
import type { StateDirectory } from '../drive/state-directory.js';
import type { Severity } from '../health/finding.js';
import type { DriveState } from '../health/state.js';
import { describeHeads, healthOf } from '../logs/element-status.js';
import { HistoryFile } from './history-file.js';
import type { HistoryRecord } from './record.js';
import { temperatureRecord } from './recorder.js';

export interface TrendCounter {
  /** As in the state file. */
  name: string;
  label: string;
  /** The first reading, then each change. A value holds until the next point. */
  points: { time: string; value: number }[];
  /** Its rises a day, over the last 30 days of the history. Null if that spans less than a day. */
  perDay: number | null;
}

export interface TrendEvent {
  time: string;
  kind: 'finding' | 'cleared' | 'head' | 'firmware';
  /** Of a finding, or of what has cleared. */
  rule: string | null;
  severity: Severity | null;
  message: string;
}

/** Every list is oldest first. */
export interface Trend {
  /** The first check and the last. Null if none is recorded. */
  since: string | null;
  until: string | null;
  counters: TrendCounter[];
  /** The lowest and highest that checks saw, for each day in UTC. */
  temperatures: { date: string; min: number; max: number }[];
  events: TrendEvent[];
  warnings: string[];
}

export const RATE_DAYS = 30;

/** Two series are followed like counts and are none: an error's place in its log, and the highest temperature. */
export const isCount = ({ name }: Pick<TrendCounter, 'name'>): boolean => name !== 'media' && name !== 'peak';

/** Throws a Failure if the file cannot be read. A drive without one has an empty trend. */
export function readTrend(state: StateDirectory, { key, history, lastRead }: DriveState): Trend {
  if (key === null) return trendOf([], null);
  const { records, torn } = HistoryFile.of(state, key).read();
  const today = history.temperature;
  const trend = trendOf([...records, ...(today ? [temperatureRecord(today)] : [])], lastRead);
  if (torn > 0)
    trend.warnings.push(`${capitalised(plural(torn, 'damaged record'))} of the history had to be left out.`);
  return trend;
}

export function trendOf(stored: HistoryRecord[], lastRead: string | null): Trend {
  const records = inOrder(stored);
  const since = records[0]?.time ?? null;
  const until = since && [records.at(-1)?.time ?? since, lastRead ?? since].reduce((a, b) => (a > b ? a : b));
  return {
    since,
    until,
    counters: since && until ? countersIn(records, since, until) : [],
    temperatures: temperaturesIn(records),
    events: eventsIn(records),
    warnings: [],
  };
}

/** The file's order is the truth. A record that is dated after the next one was written by a clock in the future. */
function inOrder(records: HistoryRecord[]): HistoryRecord[] {
  let next = Infinity;
  return records
    .toReversed()
    .map((record) => {
      next = Math.min(next, Date.parse(record.time));
      return { ...record, time: new Date(next).toISOString() };
    })
    .reverse();
}

function countersIn(records: HistoryRecord[], since: string, until: string): TrendCounter[] {
  const series = new Map<string, TrendCounter['points']>();
  const labels = new Map<string, string>();
  for (const { time, counts = {}, labels: named = {} } of records) {
    for (const [name, label] of Object.entries(named)) labels.set(name, label);
    for (const [name, value] of Object.entries(counts)) {
      const points = series.get(name) ?? [];
      if (points.at(-1)?.value !== value) points.push({ time, value });
      series.set(name, points);
    }
  }
  const days = Math.min(hoursBetween(since, until) / 24, RATE_DAYS);
  return [...series].map(([name, points]) => {
    const rises = points.map(({ time, value }, i) =>
      hoursBetween(time, until) < 24 * RATE_DAYS ? Math.max(value - (points[i - 1]?.value ?? value), 0) : 0,
    );
    const perDay =
      days < 1 || !isCount({ name })
        ? null
        : Math.round((100 * rises.reduce((a, b) => a + b, 0)) / days) / 100;
    return { name, label: labels.get(name) ?? name, points, perDay };
  });
}

function temperaturesIn(records: HistoryRecord[]): Trend['temperatures'] {
  const days = new Map<string, Trend['temperatures'][number]>();
  for (const { time, temperature } of records) {
    if (!temperature) continue;
    const [date, [min, max]] = [dayOf(time), temperature];
    const day = days.get(date);
    days.set(date, { date, min: Math.min(min, day?.min ?? min), max: Math.max(max, day?.max ?? max) });
  }
  return [...days.values()];
}

function eventsIn(records: HistoryRecord[]): TrendEvent[] {
  const events: TrendEvent[] = [];
  const heads = new Map<string, number>();
  const findings = new Map<string, [Severity, string]>();
  let firmware: string | undefined;
  for (const record of records) {
    const add = (
      kind: TrendEvent['kind'],
      message: string,
      topic?: string,
      severity: Severity | null = null,
    ) => events.push({ time: record.time, kind, rule: topic?.split(':')[0] ?? null, severity, message });

    if (firmware !== undefined && record.firmware !== undefined && record.firmware !== firmware)
      add('firmware', `The firmware changed from ${firmware} to ${record.firmware}.`);
    firmware = record.firmware ?? firmware;

    for (const [id, code] of Object.entries(record.heads ?? {})) {
      const was = heads.get(id) ?? code;
      const farmHeads = [record.farmHeads?.[id] ?? []].flat();
      if (was !== code)
        add(
          'head',
          `${capitalised(describeHeads(healthOf(code), [Number(id)], farmHeads))}: its code went from ${was} to ${code}.`,
        );
      heads.set(id, code);
    }

    for (const [topic, finding] of Object.entries(record.findings ?? {})) {
      const was = findings.get(topic);
      if (finding && finding.join() !== was?.join()) add('finding', finding[1], topic, finding[0]);
      if (!finding && was) add('cleared', was[1], topic, was[0]);
      if (finding) findings.set(topic, finding);
      else findings.delete(topic);
    }
  }
  return events;
}
