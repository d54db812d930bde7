/** A drive's counts over time, and its temperature against its limit. */
import { scaleLinear } from 'd3-scale';
import { capitalised, duration, grouped } from '../../common/text.js';
import { isCount, type Trend, type TrendCounter } from '../../history/trend.js';
import type { TemperatureHistory } from '../../logs/ata/temperature-history.js';
import { trusted } from '../../report/report.js';
import { celsiusRange, ifKnown, joined } from '../units.js';
import { markup, type Markup } from './markup.js';
import type { PageDrive } from './parts.js';
import { figure, label, plot, rounded, SPAN, type Axis } from './plot.js';
import { band, isKnown, thinned, timeAxis, type Span } from './series.js';

const MOST_COUNTS = 4;

export const chartsOf = (drive: PageDrive): Markup[] => [
  ...countCharts(drive.trend),
  ...temperatureCharts(drive),
];

/** Each count that has changed has a chart of its own, since their sizes differ so. If none has, the first stands for all. */
function countCharts(trend: Trend | null): Markup[] {
  if (!trend?.since || !trend.until || trend.since === trend.until) return [];
  const { since, until } = trend;
  const counters = trend.counters.filter(isCount);
  const changed = counters.filter(({ points }) => points.length > 1);
  const across = timeAxis(Date.parse(since), Date.parse(until));
  if (changed.length === 0)
    return counters.slice(0, 1).map((it) => countChart(it, across, 'no count changed'));
  return changed.slice(0, MOST_COUNTS).map((counter) => {
    const [first, last] = [counter.points[0]?.value ?? 0, counter.points.at(-1)?.value ?? 0];
    return countChart(counter, across, `${grouped(first)} to ${grouped(last)}`);
  });
}

function countChart({ label: name, points }: TrendCounter, across: Axis, gist: string): Markup {
  const [end, last] = [across.domain[1], points.at(-1)?.value ?? 0];
  const steps = thinned(points.map(({ time, value }) => ({ at: Date.parse(time), low: value, high: value })));
  const held = [...steps, { at: end, low: last, high: last }];
  return plot({
    title: capitalised(name),
    gist,
    across,
    range: [0, Math.max(1, ...steps.map(({ high }) => high))],
    draw: (x, y) => [
      band(
        held.map((it) => ({ ...it, low: 0 })),
        x,
        y,
        true,
      ),
      markup`<circle class="dot" cx="${rounded(x(end))}" cy="${rounded(y(last))}" r="3"/>`,
    ],
  });
}

function temperatureCharts(drive: PageDrive): Markup[] {
  const limit = drive.temperatureLimit;
  const history = trusted(drive, 'temps')?.history;
  const charts = [history && ownHistory(history, limit), dailyRange(drive.trend?.temperatures ?? [], limit)];
  const drawn = charts.filter((chart) => !!chart);
  return drawn.length > 0 ? drawn : gauge(drive);
}

function ownHistory({ samples: all, intervalMinutes }: TemperatureHistory, limit: number): Markup | null {
  const samples = all.slice(all.findIndex((sample) => sample !== null));
  if (samples.filter((sample) => sample !== null).length < 2 || intervalMinutes === 0) return null;
  // A break in the record is of unknown length, so the axis counts only the time that was recorded.
  const minutes = (samples.length - 1) * intervalMinutes;
  const [unit, size] = minutes >= 4 * 1440 ? ['d', 1440] : minutes >= 240 ? ['h', 60] : ['min', 1];
  const ticks = scaleLinear([0, minutes / size], [0, 1])
    .ticks(3)
    .filter(Number.isInteger);
  return temperaturePlot(
    `Temperature, last ${duration(minutes / 60)}`,
    {
      domain: [-minutes, 0],
      ticks: ticks.map((ago) => [-ago * size, ago === 0 ? 'newest' : `-${ago} ${unit}`]),
    },
    samples.map((value, i) => ({ at: i * intervalMinutes - minutes, low: value ?? NaN, high: value ?? NaN })),
    limit,
  );
}

function dailyRange(days: Trend['temperatures'], limit: number): Markup | null {
  const spans = days.map(({ date, min, max }) => ({ at: Date.parse(date), low: min, high: max }));
  const [first, last] = [spans[0], spans.at(-1)];
  return first && last && first !== last
    ? temperaturePlot('Temperature by day', timeAxis(first.at, last.at), spans, limit)
    : null;
}

function temperaturePlot(title: string, across: Axis, spans: Span[], limit: number): Markup {
  const known = spans.filter(isKnown);
  const [low, high] = [Math.min(...known.map((it) => it.low)), Math.max(...known.map((it) => it.high))];
  return plot({
    title,
    gist: celsiusRange(low, high) ?? '',
    across,
    range: [Math.min(low, limit) - 3, Math.max(high, limit)],
    draw: (x, y) => {
      const [left = 0, right = 0] = x.range();
      return [
        band(thinned(spans), x, y, false),
        markup`<path class="limit" d="M${left} ${rounded(y(limit))}H${right}"/>`,
        label(right, y(limit) - 4, 'end', `limit ${limit} °C`),
      ];
    },
  });
}

/** For a drive with no record of its temperature: the present one, within its lifetime's range. */
function gauge(drive: PageDrive): Markup[] {
  const { temperature: now } = drive.summary;
  if (now === null) return [];
  const { lifetimeMin = null, lifetimeMax = null } = trusted(drive, 'temps') ?? {};
  const [low, high, limit] = [lifetimeMin ?? now, lifetimeMax ?? now, drive.temperatureLimit];
  const x = scaleLinear([Math.min(low, now, 15) - 5, Math.max(high, now, limit) + 8], SPAN);
  const gist = joined([
    `${now} °C`,
    ifKnown(celsiusRange(lifetimeMin, lifetimeMax), (it) => `lifetime ${it}`),
  ]);
  return [
    figure('Temperature', gist ?? '', 60, [
      markup`<path class="grid" d="M${SPAN[0]} 38H${SPAN[1]}${x.ticks(6).map((it) => `M${rounded(x(it))} 38v4`)}"/>
        <path class="band" d="M${rounded(x(low))} 20H${rounded(x(high))}v18H${rounded(x(low))}z"/>
        <path class="limit" d="M${rounded(x(limit))} 16V38"/><circle class="dot" cx="${rounded(x(now))}" cy="29" r="4"/>`,
      label(x(limit), 11, 'middle', `limit ${limit} °C`),
      x.ticks(6).map((degrees) => label(x(degrees), 55, 'middle', String(degrees))),
    ]),
  ];
}
