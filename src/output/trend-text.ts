/** A drive's history: a small chart of each count and of the temperature, then every change by date. */
import { range } from '../common/bytes.js';
import { capitalised, duration, grouped } from '../common/text.js';
import { hoursBetween, localDayOf, localTimeOf, localZoneOf } from '../common/time.js';
import { isCount, RATE_DAYS, type Trend, type TrendCounter } from '../history/trend.js';
import { HEAD_NUMBERING } from '../logs/element-status.js';
import { VERDICT_TONES } from './overview.js';
import { toned, type Cell, type Page } from './page.js';
import { count, ifKnown, joined } from './units.js';

const BARS = '▁▂▃▄▅▆▇█';
const [NARROWEST_CHART, WIDEST_CHART, BESIDE_CHART] = [24, 60, 56];
const MOST_CHANGES = 40;

export function showTrend(page: Page, trend: Trend): void {
  const { since, until } = trend;
  for (const warning of trend.warnings) page.say(warning, 'warn', 'Note: ');
  if (since === null || until === null) {
    page.say('No check of this drive is recorded yet. `hddlog check` starts its history.');
    return;
  }
  const hours = hoursBetween(since, until);
  page
    .say(
      hours > 0
        ? `Watched from ${localDayOf(since)} to ${localDayOf(until)}, ${duration(hours)}.`
        : `First checked on ${localDayOf(since)}.`,
    )
    .gap();

  showCharts(page, trend, since, until);
  showChanges(page.gap(), trend);
}

function showCharts(page: Page, { counters, temperatures }: Trend, since: string, until: string): void {
  const width = Math.min(Math.max(page.terminal.width - BESIDE_CHART, NARROWEST_CHART), WIDEST_CHART);
  const [start, end] = [Date.parse(since), Date.parse(until)];
  const ends = range(width, 1).map((i) => start + (i / width) * (end - start));
  const row = ({ label, points, perDay }: Omit<TrendCounter, 'name'>, floor = 0): Cell[] => [
    capitalised(label),
    count(points[0]?.value),
    count(points.at(-1)?.value),
    ifKnown(perDay, (rate) => (rate > 0 ? `+${grouped(rate)}` : '0')),
    end > start ? sparkline(highestIn(points, ends), floor) : null,
  ];

  const counts = counters.filter(isCount);
  const shown = counts.filter(({ points }) => points.some(({ value }) => value > 0));
  const highs = temperatures.map(({ date, max }) => ({ time: date, value: max }));
  const [coolest, hottest] = [
    Math.min(...temperatures.map(({ min }) => min)),
    Math.max(...highs.map(({ value }) => value)),
  ];
  page.table(
    [
      { title: 'What', wraps: true },
      { title: 'First', right: true },
      { title: 'Now', right: true },
      { title: 'A day', right: true },
      { title: 'Over that time' },
    ],
    [
      ...shown.map((counter) => row(counter)),
      ...(highs.length > 0
        ? [row({ label: "the day's highest, °C", points: highs, perDay: null }, coolest)]
        : []),
    ],
  );
  const remarks = [
    shown.some(({ perDay }) => perDay !== null) && `"A day" is the rise over the last ${RATE_DAYS} days.`,
    shown.length < counts.length && `Every ${shown.length > 0 ? 'other ' : ''}count has stayed at zero.`,
    coolest < hottest && `Checks saw ${coolest} to ${hottest} °C.`,
  ];
  page.gap().say(joined(remarks, ' ') ?? '', 'quiet');
}

/** The highest value in each of the periods that end at `ends`, so that a spike is never lost between columns. */
function highestIn(points: TrendCounter['points'], ends: number[]): (number | null)[] {
  let next = 0;
  return ends.map((end) => {
    const values: number[] = [];
    for (let point; (point = points[next]) && Date.parse(point.time) <= end; next++) values.push(point.value);
    return values.length > 0 ? values.reduce((a, b) => Math.max(a, b)) : (points[next - 1]?.value ?? null);
  });
}

function sparkline(values: (number | null)[], floor: number): string {
  const span = Math.max(...values.map((value) => value ?? floor)) - floor;
  const bar = (value: number) =>
    BARS.charAt(span > 0 ? Math.ceil(((value - floor) / span) * (BARS.length - 1)) : 0);
  return values.map((value) => (value === null ? ' ' : bar(value))).join('');
}

function showChanges(page: Page, { counters, events }: Trend): void {
  const ofCounts = counters.flatMap(({ label, points }) =>
    points
      .slice(1)
      .map(({ time, value }, i) => ({
        time,
        kind: toned('plain', 'count'),
        text: `${capitalised(label)}: ${grouped(points[i]?.value ?? 0)} to ${grouped(value)}.`,
      })),
  );
  const ofEvents = events.map(({ time, kind, severity, message }) => ({
    time,
    kind:
      kind === 'finding' && severity
        ? toned(VERDICT_TONES[severity], severity.toUpperCase())
        : toned(kind === 'cleared' ? 'good' : 'plain', kind),
    text: kind === 'cleared' ? `Was: ${message}` : message,
  }));
  const changes = [...ofCounts, ...ofEvents].sort((a, b) => a.time.localeCompare(b.time));
  if (changes.length === 0) page.say('Nothing has changed.');
  if (changes.length > MOST_CHANGES)
    page.say(`The last ${MOST_CHANGES} of ${grouped(changes.length)} changes; --json has them all.`, 'quiet');
  const shown = changes.slice(-MOST_CHANGES);
  // Summer time may begin or end between two rows.
  const zones = [...new Set(shown.map(({ time }) => localZoneOf(time)))];
  page.table(
    [
      { title: `When (${zones.length > 1 ? 'local time' : zones.join()})` },
      { title: 'Kind' },
      { title: 'Change', wraps: true },
    ],
    shown.map(({ time, kind, text }) => [localTimeOf(time), kind, text]),
  );
  if (shown.some(({ text }) => /\bheads? \d/i.test(text))) page.gap().say(HEAD_NUMBERING, 'quiet');
}
