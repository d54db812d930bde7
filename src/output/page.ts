/**
 * The few shapes that every view is made of. A page only records them: terminal-text.ts and html/blocks.ts each draw
 * the same record. Every string passes through here, and is made printable.
 */
import { printable } from '../common/text.js';
import { terminalText } from './terminal-text.js';
import { PLAIN_TERMINAL, type Terminal } from './terminal.js';

export type Tone = 'plain' | 'good' | 'warn' | 'bad' | 'quiet' | 'strong';

export interface Toned {
  text: string;
  tone: Tone;
}

/** Null is an unknown value, and is shown as a dash. */
export type Cell = string | number | null | Toned;

/** A column keeps its cells whole, as an identifier needs, unless it says how it gives way in a table that is too wide. */
export interface Column {
  title: string;
  right?: boolean;
  /** Its cells may take several lines. */
  wraps?: boolean;
  /** Its cells may be cut short, down to this width. */
  cutsTo?: number;
  /** They are paths, and are cut at the start. */
  keepsEnd?: boolean;
  /** It may be left out. The highest number goes first. */
  spare?: number;
}

export interface Grid {
  columns: Column[];
  rows: Toned[][];
}

export type Block =
  | { kind: 'gap' }
  | { kind: 'heading'; text: string }
  | { kind: 'prose'; lead: Toned; body: Toned }
  | { kind: 'line'; cells: Toned[] }
  | { kind: 'pairs'; pairs: { label: string; value: Toned }[] }
  | ({ kind: 'table' } & Grid);

export const toned = (tone: Tone, text: string | number): Toned => ({ text: String(text), tone });

/** Colour is never the only signal. */
export const marker = (tone: Tone): Cell => toned(tone, tone === 'bad' ? '!!' : tone === 'warn' ? '!' : '');

function normalised(cell: Cell): Toned {
  if (cell === null) return toned('quiet', '-');
  return typeof cell === 'object'
    ? toned(cell.tone, printable(cell.text))
    : toned('plain', printable(String(cell)));
}

/** A column with no title and nothing in it is left out, as is one that is unknown in every row. */
export function gridOf(columns: Column[], cells: Cell[][]): Grid {
  const shown = columns.map((column, i) =>
    cells.some((row) => row[i] !== null && (column.title !== '' || normalised(row[i] ?? null).text !== '')),
  );
  return {
    columns: columns.filter((_, i) => shown[i]),
    rows: cells.map((row) => row.filter((_, i) => shown[i]).map(normalised)),
  };
}

export class Page {
  readonly blocks: Block[] = [];

  constructor(readonly terminal: Terminal = PLAIN_TERMINAL) {}

  /** At most one, and none at the top. */
  gap(): this {
    return (this.blocks.at(-1)?.kind ?? 'gap') === 'gap' ? this : this.add({ kind: 'gap' });
  }

  heading(text: string): this {
    return this.gap().add({ kind: 'heading', text: printable(text) });
  }

  /** Wrapped prose. Later lines hang under the end of `lead`. */
  say(text: string, tone: Tone = 'plain', lead: string | Toned = ''): this {
    return this.add({
      kind: 'prose',
      lead: normalised(typeof lead === 'string' ? toned(tone, lead) : lead),
      body: normalised(toned(tone, text)),
    });
  }

  /** One line, as it is. */
  line(...cells: Cell[]): this {
    return this.add({ kind: 'line', cells: cells.map(normalised) });
  }

  /** Labels and values. A pair whose value is unknown is left out. */
  pairs(pairs: [label: string, value: Cell | undefined][]): this {
    const known = pairs.flatMap(([label, value]) =>
      value === null || value === undefined ? [] : { label: printable(label), value: normalised(value) },
    );
    return known.length > 0 ? this.add({ kind: 'pairs', pairs: known }) : this;
  }

  table(columns: Column[], cells: Cell[][]): this {
    const grid = gridOf(columns, cells);
    return grid.columns.length > 0 ? this.add({ kind: 'table', ...grid }) : this;
  }

  toString(): string {
    return terminalText(this.blocks, this.terminal);
  }

  private add(block: Block): this {
    this.blocks.push(block);
    return this;
  }
}
