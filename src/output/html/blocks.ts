/** Draws a page as HTML, so that a view written for the terminal serves here too. */
import { Page, type Block, type Cell, type Grid, type Toned } from '../page.js';
import { markup, type Content, type Markup } from './markup.js';

export function drawn(draw: (page: Page) => void): Content {
  const page = new Page();
  draw(page);
  return page.blocks.map((block, i, all) => blockHtml(block, all[i - 1], all[i + 1]));
}

const tonedHtml = ({ text, tone }: Toned): Content =>
  tone === 'plain' || text === '' ? text : markup`<span class="${tone}">${text}</span>`;

export const cellHtml = (cell: Cell): Content =>
  cell !== null && typeof cell === 'object' ? tonedHtml(cell) : cell;

function blockHtml(block: Block, before?: Block, after?: Block): Content {
  switch (block.kind) {
    case 'gap':
      return null;
    case 'heading':
      return markup`<h4>${block.text}</h4>`;
    case 'prose':
      return markup`<p>${tonedHtml(block.lead)}${tonedHtml(block.body)}</p>`;
    case 'line':
      return [
        before?.kind !== 'line' && markup`<pre tabindex="0">`,
        block.cells.map(tonedHtml),
        after?.kind === 'line' ? markup`\n` : markup`</pre>`,
      ];
    case 'pairs':
      return markup`<dl>${block.pairs.map(({ label, value }) => markup`<dt>${label}<dd>${tonedHtml(value)}`)}</dl>`;
    case 'table':
      return scrolling(tableHtml(block));
  }
}

/** A table that is wider than a phone scrolls by itself, also from the keyboard. */
export const scrolling = (table: Markup): Markup => markup`<div class="scroll" tabindex="0">${table}</div>`;

/** The end tags that HTML makes optional are left out: they would be a fifth of the file. */
function tableHtml({ columns, rows }: Grid): Markup {
  const classes = columns.map(
    ({ right, wraps }) => (right || wraps) && markup` class="${right ? 'r' : 'w'}"`,
  );
  const titles = columns.map(({ title }, i) =>
    title === '' ? markup`<td>` : markup`<th${classes[i]}>${title}`,
  );
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell, i) => markup`<td${classes[i]}>${tonedHtml(cell)}`)}`,
  );
  return markup`<table><thead><tr>${titles}<tbody>${body}</table>`;
}
