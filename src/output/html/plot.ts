/** The frame that every chart shares: scales, axes and a caption, as static SVG. */
import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { grouped } from '../../common/text.js';
import { markup, type Content, type Markup } from './markup.js';

/** About the size at which it is shown, on a phone and beside others, so that its text is too. */
const [WIDTH, HEIGHT] = [270, 116];
const [TOP, BOTTOM, RIGHT] = [14, 20, 6];
const DIGIT_WIDTH = 6.5;

export type Scale = ScaleLinear<number, number>;

export interface Axis {
  domain: [number, number];
  ticks: [value: number, label: string][];
}

export interface Plot {
  title: string;
  /** The chart's message in words, for whoever cannot see it too. */
  gist: string;
  across: Axis;
  /** Widened to round numbers. */
  range: [low: number, high: number];
  draw: (x: Scale, y: Scale) => Content;
}

export const rounded = (pixels: number): number => Math.round(10 * pixels) / 10;

export function plot({ title, gist, across, range, draw }: Plot): Markup {
  const y = scaleLinear(range, [HEIGHT - BOTTOM, TOP]).nice(4);
  const levels = y.ticks(4).filter(Number.isInteger);
  const left = 8 + DIGIT_WIDTH * Math.max(2, ...levels.map((level) => grouped(level).length));
  const x = scaleLinear(across.domain, [left, WIDTH - RIGHT]);
  const grid = [
    ...levels.map((level) => `M${left} ${rounded(y(level))}H${WIDTH - RIGHT}`),
    ...across.ticks.map(([value]) => `M${rounded(x(value))} ${HEIGHT - BOTTOM}v4`),
  ];
  const anchor = (at: number) => (at > WIDTH - 12 ? 'end' : 'middle');
  const labels = [
    levels.map((level) => label(left - 6, y(level) + 3.5, 'end', grouped(level))),
    across.ticks.map(([value, text]) => label(x(value), HEIGHT - 4, anchor(x(value)), text)),
  ];
  return figure(title, gist, HEIGHT, [markup`<path class="grid" d="${grid.join('')}"/>`, labels, draw(x, y)]);
}

export const label = (x: number, y: number, anchor: 'start' | 'middle' | 'end', text: string): Markup =>
  markup`<text x="${rounded(x)}" y="${rounded(y)}" text-anchor="${anchor}">${text}</text>`;

export const figure = (title: string, gist: string, height: number, drawing: Content): Markup =>
  markup`<figure><figcaption><b>${title}</b> ${gist}</figcaption>
    <svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${title}: ${gist}">${drawing}</svg></figure>`;

/** From the left edge of a figure to its right. */
export const SPAN: [number, number] = [RIGHT, WIDTH - RIGHT];
