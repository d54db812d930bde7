/** A table of things, declared a column at a time, that shows more on a wider terminal. */
import { GAP, naturalWidth } from './fit.js';
import { gridOf, type Cell, type Column, type Page } from './page.js';

export interface Field<Item> extends Column {
  cell: (item: Item) => Cell;
  /** Shown only where no ordinary column has to give way for it. The lowest number is tried first. */
  extra?: number;
}

export const tableOf = <Item>(fields: Field<Item>[], items: Item[]): [Column[], Cell[][]] => [
  fields,
  items.map((item) => fields.map(({ cell }) => cell(item))),
];

/** The ordinary fields, and as many of the extra ones as the page has room for. */
export function thatFit<Item>(page: Page, items: Item[], fields: Field<Item>[]): Field<Item>[] {
  const widthOf = (some: Field<Item>[]) => naturalWidth(gridOf(...tableOf(some, items)));
  let room = page.terminal.width - widthOf(fields.filter(({ extra }) => !extra));
  const extras = fields.filter(({ extra }) => extra).sort((a, b) => (a.extra ?? 0) - (b.extra ?? 0));
  const crowdedOut = extras.filter((field) => {
    const needed = GAP.length + Math.min(widthOf([field]), field.cutsTo ?? Infinity);
    if (needed > room) return true;
    room -= needed;
    return false;
  });
  return fields.filter((field) => !crowdedOut.includes(field));
}
