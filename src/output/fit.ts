/** Fits a table to a width. */
import type { Column, Grid } from './page.js';

export const GAP = '  ';
const NARROWEST_WRAPPED = 12;

/** East Asian scripts and full-width forms, which take two cells of a terminal. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

const widthOf = (text: string) => text.length + (text.match(WIDE)?.length ?? 0);

const total = (widths: number[]) => widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);

const columnWidth = ({ columns, rows }: Grid, index: number) =>
  rows.reduce(
    (widest, row) => Math.max(widest, widthOf(row[index]?.text ?? '')),
    columns[index]?.title.length ?? 0,
  );

/** With no column giving way. */
export const naturalWidth = (grid: Grid): number => total(grid.columns.map((_, i) => columnWidth(grid, i)));

/** Spare columns go until the rest can fit. If they still cannot, the table is too wide: nothing is lost. */
export function fitted(grid: Grid, room: number): Grid & { widths: number[] } {
  let kept = grid.columns.map((column, index) => {
    const width = columnWidth(grid, index);
    return { column, index, width, least: Math.min(width, narrowest(column)) };
  });
  const spares = kept.filter(({ column }) => column.spare).sort((a, b) => rank(b.column) - rank(a.column));
  for (const spare of spares)
    if (total(kept.map(({ least }) => least)) > room) kept = kept.filter((it) => it !== spare);

  // Always from the widest of the columns that can give way.
  for (let excess = total(kept.map(({ width }) => width)) - room; excess > 0; excess--) {
    const [widest] = kept.filter(({ width, least }) => width > least).sort((a, b) => b.width - a.width);
    if (!widest) break;
    widest.width--;
  }
  return {
    columns: kept.map(({ column }) => column),
    rows: grid.rows.map((row) => kept.flatMap(({ index }) => row[index] ?? [])),
    widths: kept.map(({ width }) => width),
  };
}

const rank = ({ spare = 0 }: Column) => spare;

const narrowest = ({ wraps, cutsTo = Infinity }: Column) => (wraps ? NARROWEST_WRAPPED : cutsTo);

/** Breaks at spaces where it can. cli-table3's own wrapping would cut a long word short. */
export const fold = (text: string, width: number): string[] =>
  text.length <= width
    ? [text]
    : [...text.matchAll(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{1,${width}}`, 'g'))].map(
        ([line]) => line,
      );

export function cut(text: string, width: number, ellipsis: string, keepsEnd = false): string {
  if (text.length <= width) return text;
  const kept = width - ellipsis.length;
  return keepsEnd ? ellipsis + text.slice(-kept) : text.slice(0, kept).trimEnd() + ellipsis;
}
