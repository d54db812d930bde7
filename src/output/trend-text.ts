/** A drive's history: a small chart of each count and of the temperature, then every change by date. */
import { range } from '../common/bytes.js';
import { capitalised, duration, grouped } from '../common/text.js';
import { dayOf, hoursBetween } from '../common/time.js';
import { RATE_DAYS, type Trend, type TrendCounter } from '../history/trend.js';
import { VERDICT_TONES } from './drive-text.js';
import { toned, type Cell, type Page } from './page.js';
import { celsiusRange, ifKnown } from './units.js';

const BARS = '▁▂▃▄▅▆▇█';
const [NARROWEST_CHART, WIDEST_CHART, BESIDE_CHART] = [24, 60, 56];
const MOST_CHANGES = 40;

export function showTrend(page: Page, trend: Trend): void {
  const { since, until, counters, temperatures } = trend;
  for (const warning of trend.warnings) page.say(warning, 'warn', 'Note: ');
  if (since === null || until === null) {
    page.say('No check of this drive is recorded yet. `hddlog check` starts its history.');
    return;
  }
  const hours = hoursBetween(since, until);
  page
    .say(
      hours > 0
        ? `Watched from ${dayOf(since)} to ${dayOf(until)}, ${duration(hours)}.`
        : `First checked on ${dayOf(since)}.`,
    )
    .gap();

  const width = Math.min(Math.max(page.terminal.width - BESIDE_CHART, NARROWEST_CHART), WIDEST_CHART);
  const ends = range(width, 1).map(
    (i) => Date.parse(since) + (i / width) * (Date.parse(until) - Date.parse(since)),
  );
  const chart = (values: (number | null)[], floor: number) => (hours > 0 ? sparkline(values, floor) : null);
  const shown = counters.filter(({ points }) => points.some(({ value }) => value > 0));
  const highs = temperatures.map(({ date, max }) => ({ time: date, value: max }));
  const coolest = Math.min(...highs.map(({ value }) => value));
  page.table(
    [
      { title: 'What', wraps: true },
      { title: 'First', right: true },
      { title: 'Now', right: true },
      { title: 'A day', right: true },
      { title: 'Over that time' },
    ],
    [
      ...shown.map(({ label, points, perDay }): Cell[] => [
        capitalised(label),
        grouped(points[0]?.value ?? 0),
        grouped(points.at(-1)?.value ?? 0),
        ifKnown(perDay, (rate) => (rate > 0 ? `+${grouped(rate)}` : '0')),
        chart(highestIn(points, ends), 0),
      ]),
      ...(highs.length > 0
        ? [
            [
              "The day's highest, °C",
              highs[0]?.value ?? null,
              highs.at(-1)?.value ?? null,
              null,
              chart(highestIn(highs, ends), coolest),
            ],
          ]
        : []),
    ],
  );
  page.gap();
  if (shown.some(({ perDay }) => perDay !== null))
    page.say(`"A day" is the rise over the last ${RATE_DAYS} days.`, 'quiet');
  if (shown.length < counters.length)
    page.say(
      `${shown.length > 0 ? 'The other' : 'All'} ${counters.length - shown.length} counts have stayed at zero.`,
      'quiet',
    );
  if (highs.length > 0)
    page.say(
      `Checks saw ${celsiusRange(Math.min(...temperatures.map(({ min }) => min)), Math.max(...highs.map(({ value }) => value))) ?? ''}.`,
      'quiet',
    );
  showChanges(page.gap(), trend);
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
  page.table(
    [{ title: 'When (UTC)' }, { title: 'Kind' }, { title: 'Change', wraps: true }],
    changes
      .slice(-MOST_CHANGES)
      .map(({ time, kind, text }) => [time.slice(0, 16).replace('T', ' '), kind, text]),
  );
}
