/** Draws a page for a terminal. */
import { Chalk } from 'chalk';
import Table from 'cli-table3';
import { cut, fitted, fold, GAP } from './fit.js';
import type { Block, Grid, Tone, Toned } from './page.js';
import { inAscii, type Terminal } from './terminal.js';
import { wrap } from './wrap.js';

/** Tables use all of a wide terminal, but longer lines of prose are hard to read. */
const WIDEST_PROSE = 110;
/** cli-table3's layout takes quadratic time, so long tables are laid out in parts. */
const ROWS_PER_PART = 50;
const NO_BORDERS = {
  ...Object.fromEntries(
    [
      ...['top', 'bottom'].flatMap((edge) => [edge, `${edge}-mid`, `${edge}-left`, `${edge}-right`]),
      ...['left', 'mid', 'right'].flatMap((edge) => [edge, `${edge}-mid`]),
    ].map((name) => [name, '']),
  ),
  middle: GAP,
};

export function terminalText(blocks: Block[], terminal: Terminal): string {
  const pen = new Pen(terminal);
  const text = blocks
    .flatMap((block) => pen.linesOf(block))
    .map((line) => line.trimEnd())
    .join('\n')
    .trimEnd();
  return text === '' ? '' : `${text}\n`;
}

class Pen {
  private readonly paints: Record<Tone, (text: string) => string>;
  private readonly spell: (text: string) => string;

  constructor(private readonly terminal: Terminal) {
    const chalk = new Chalk({ level: terminal.colour ? 1 : 0 });
    this.paints = {
      plain: (text) => text,
      good: chalk.green,
      warn: chalk.yellow,
      bad: chalk.bold.red,
      quiet: chalk.dim,
      strong: chalk.bold,
    };
    this.spell = terminal.ascii ? inAscii : (text) => text;
  }

  linesOf(block: Block): string[] {
    switch (block.kind) {
      case 'gap':
        return [''];
      case 'heading':
        return this.prose({ text: '', tone: 'plain' }, { text: block.text, tone: 'strong' });
      case 'prose':
        return this.prose(block.lead, block.body);
      case 'line':
        return [block.cells.map(({ text, tone }) => this.paints[tone](this.spellInPlace(text))).join('')];
      case 'pairs': {
        const width = Math.max(...block.pairs.map(({ label }) => this.spell(label).length)) + GAP.length;
        return block.pairs.flatMap(({ label, value }) =>
          this.prose({ text: this.spell(label).padEnd(width), tone: 'quiet' }, value),
        );
      }
      case 'table':
        return this.table(block);
    }
  }

  /** A chart's axis is already lined up, so a degree sign that goes from it leaves a space. */
  private spellInPlace(text: string): string {
    return this.spell(this.terminal.ascii ? text.replace(/^(.*\xb0C \u2524)/, ' $1') : text);
  }

  private prose(lead: Toned, body: Toned): string[] {
    const first = this.spell(lead.text);
    const width = Math.min(this.terminal.width, WIDEST_PROSE);
    return wrap(this.spell(body.text), first, width).map(
      (line) =>
        this.paints[lead.tone](line.slice(0, first.length)) +
        this.paints[body.tone](line.slice(first.length)),
    );
  }

  private table(grid: Grid): string[] {
    const { columns, rows, widths } = fitted(
      {
        columns: grid.columns.map((column) => ({ ...column, title: this.spell(column.title) })),
        rows: grid.rows.map((row) => row.map(({ text, tone }) => ({ text: this.spell(text), tone }))),
      },
      this.terminal.width,
    );
    const content = ({ text, tone }: Toned, i: number) => {
      const width = widths[i] ?? 0;
      const lines = columns[i]?.wraps
        ? fold(text, width)
        : [cut(text, width, this.spell('…'), columns[i]?.keepsEnd)];
      return lines.map((line) => this.paints[tone](line)).join('\n');
    };
    const layOut = (part: Toned[][]) => {
      const table = new Table({
        chars: NO_BORDERS,
        colWidths: widths,
        colAligns: columns.map(({ right }) => (right ? 'right' : 'left')),
        style: { 'padding-left': 0, 'padding-right': 0, head: [], border: [], compact: true },
      });
      for (const row of part) table.push(row.map(content));
      return table.toString().split('\n');
    };
    const rule = widths.map((width, i) => (columns[i]?.title ? '─' : ' ').repeat(width)).join(GAP);
    const lines = [
      ...layOut([columns.map(({ title }) => ({ text: title, tone: 'strong' }))]),
      this.paints.quiet(this.spell(rule)),
    ];
    for (let first = 0; first < rows.length; first += ROWS_PER_PART)
      lines.push(...layOut(rows.slice(first, first + ROWS_PER_PART)));
    return lines;
  }
}
