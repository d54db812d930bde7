/** Values over time, as shapes on a chart. */
import { scaleTime } from 'd3-scale';
import { area, curveStepAfter, line } from 'd3-shape';
import { DAY_MS } from '../../common/time.js';
import { markup, type Markup } from './markup.js';
import type { Axis, Scale } from './plot.js';

/** More than a chart has room to show. */
const MOST_POINTS = 160;

/** The lowest and highest value at one time. NaN is a break in the record. */
export interface Span {
  at: number;
  low: number;
  high: number;
}

export const isKnown = ({ high }: Span) => !Number.isNaN(high);

/** Merges neighbours, so that years of history weigh no more than a month. No peak is lost. */
export function thinned(spans: Span[]): Span[] {
  const [first, last] = [spans[0]?.at ?? 0, spans.at(-1)?.at ?? 0];
  if (spans.length <= MOST_POINTS) return spans;
  const merged = new Map<number, Span>();
  for (const span of spans) {
    const bin = Math.floor((MOST_POINTS * (span.at - first)) / (last - first));
    const held = merged.get(bin);
    if (!held || !isKnown(held)) merged.set(bin, span);
    else if (isKnown(span))
      merged.set(bin, {
        at: held.at,
        low: Math.min(held.low, span.low),
        high: Math.max(held.high, span.high),
      });
  }
  return [...merged.values()];
}

/** A line along the highs, and shading down to the lows. */
export function band(spans: Span[], x: Scale, y: Scale, stepped: boolean): Markup {
  const shade = area<Span>(
    ({ at }) => x(at),
    ({ low }) => y(low),
    ({ high }) => y(high),
  ).defined(isKnown);
  const edge = line<Span>(
    ({ at }) => x(at),
    ({ high }) => y(high),
  ).defined(isKnown);
  if (stepped) for (const shape of [shade, edge]) shape.curve(curveStepAfter);
  const hasDepth = spans.some(({ low, high }) => low < high);
  return markup`${hasDepth && markup`<path class="band" d="${shade.digits(1)(spans)}"/>`}<path class="line" d="${edge.digits(1)(spans)}"/>`;
}

export function timeAxis(from: number, to: number): Axis {
  const scale = scaleTime([from, to], [0, 1]);
  const days = (to - from) / DAY_MS;
  const format = scale.tickFormat(4, days > 300 ? '%b %Y' : days > 3 ? '%-d %b' : '%-d %b %H:%M');
  const ticks = scale.ticks(days > 3 ? 4 : 2);
  // d3 may give twice as many as are asked for.
  const kept = ticks.filter((_, i) => ticks.length <= (days > 3 ? 5 : 2) || i % 2 === 0);
  return { domain: [from, to], ticks: kept.map((time) => [time.getTime(), format(time)]) };
}
