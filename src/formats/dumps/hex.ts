/** Turns a block of hex rows into bytes, and proves by its offsets that none are missing. */
import { PAGE, swapPairs } from '../../common/bytes.js';
import { logRangeOf } from '../../transport/ata-commands.js';
import { MAX_INPUT_BYTES } from '../input.js';
import { hexLead, REPEAT, tokenBatches, type Block } from './blocks.js';
import type { Line } from '../paste.js';
import { damaged } from './pieces.js';

/** How one cell of a row is written. */
interface Style {
  pattern: RegExp;
  bytes(cells: string[]): Buffer;
}

const inOrder = (cells: string[]) =>
  Buffer.from(cells.map((cell) => (cell.length === 1 ? `0${cell}` : cell)).join(''), 'hex');
const octal = (cell: string) => parseInt(cell, 8);

const BYTES: Style = { pattern: /^[0-9a-f]{1,2}$/i, bytes: inOrder };
/** Not `{6,}`, with which V8 runs out of stack on a run of megabytes. */
const RUNS: Style = { pattern: /^(?:[0-9a-f]{2}){1,2}$|^[0-9a-f]{6}[0-9a-f]*$/i, bytes: inOrder };
/** hdparm, sg3_utils, hexdump and od print 16-bit values, which were little-endian in the drive's data. */
const WORDS: Style = { pattern: /^[0-9a-f]{4}$/i, bytes: (cells) => swapPairs(inOrder(cells)) };
const OCTAL_BYTES: Style = { pattern: /^[0-3][0-7]{2}$/, bytes: (cells) => Buffer.from(cells.map(octal)) };
const OCTAL_WORDS: Style = {
  pattern: /^[01][0-7]{5}$/,
  bytes: (cells) => Buffer.from(cells.flatMap((cell) => [octal(cell) & 0xff, octal(cell) >> 8])),
};

function styleOf(cells: string[], line: Line, xxd: boolean): Style {
  const width = cells[0]?.length ?? 0;
  if (width <= 2) return BYTES;
  if (width === 4) return xxd ? RUNS : WORDS;
  if (cells.length === 1) return RUNS;
  if (width === 3 || width === 6) return width === 3 ? OCTAL_BYTES : OCTAL_WORDS;
  throw damaged(
    `Line ${line.number} has groups of ${width} digits, whose byte order is not certain. Dump it with plain \`xxd\` or \`hexdump -C\`.`,
  );
}

const withoutPrefix = (token: string) => token.replace(/^0x/i, '');

function cellBytes(style: Style, cells: string[], line: Line): Buffer {
  const odd = cells.find((cell) => !style.pattern.test(cell) || (style === RUNS && cell.length % 2 === 1));
  if (odd !== undefined)
    throw damaged(`Line ${line.number} has "${odd.slice(0, 20)}", which does not fit the rest of the dump.`);
  return style.bytes(cells);
}

export const bytesOf = (block: Block): Buffer =>
  block.addressed ? addressedBytes(block) : bareBytes(block.rows);

function bareBytes(rows: Line[]): Buffer {
  let style: Style | undefined;
  const chunks: Buffer[] = [];
  for (const line of rows) {
    for (const tokens of tokenBatches(line.text.split('#', 1)[0] ?? '')) {
      const cells = tokens.map(withoutPrefix);
      if (cells[0] === REPEAT)
        throw damaged(
          `Line ${line.number} stands for repeated lines, but without offsets there is no telling how many. Dump it with \`od -v\`.`,
        );
      chunks.push(cellBytes((style ??= styleOf(cells, line, false)), cells, line));
    }
  }
  return Buffer.concat(chunks);
}

interface Row {
  line: Line;
  offset: string;
  bytes: Buffer;
  /** A `*` came before it: the previous row repeats up to this one. */
  afterRepeat: boolean;
}

function addressedRows(lines: Line[]): Row[] {
  const rows: Row[] = [];
  let style: Style | undefined;
  let wideGap: string | undefined;
  let afterRepeat = false;
  for (const line of lines) {
    const [, offset = '', colon, rest = ''] = /^ *([^ :]+)(:?) *(.*)$/s.exec(line.text) ?? [];
    if (offset === REPEAT) {
      afterRepeat = true;
      continue;
    }
    // The column of characters can look like hex. It is set apart by a wider gap than any between cells.
    const xxd = colon === ':' && /^[0-9a-f]{4} /i.test(rest);
    wideGap ??= xxd ? '  ' : `${/^\w+( {1,4})\w+ /.exec(rest)?.[1] ?? ' '}  `;
    const chunks: Buffer[] = [];
    for (const tokens of tokenBatches(rest.split(wideGap, 1)[0] ?? '')) {
      const cells = tokens.slice(0, hexLead(tokens)).map(withoutPrefix);
      chunks.push(cellBytes((style ??= styleOf(cells, line, xxd)), cells, line));
      if (cells.length < tokens.length) break;
    }
    rows.push({ line, offset: withoutPrefix(offset), bytes: Buffer.concat(chunks), afterRepeat });
    afterRepeat = false;
  }
  if (afterRepeat)
    throw damaged(
      `The dump ends at line ${lines.at(-1)?.number ?? 0} with "*", without the last line that gives its length.`,
    );
  return rows;
}

/** Offsets count bytes in hex, words in hex (sg3_utils), or bytes in octal or decimal (od). */
const NUMBERINGS = [
  { radix: 16, unit: 1 },
  { radix: 16, unit: 2 },
  { radix: 8, unit: 1 },
  { radix: 10, unit: 1 },
].map(
  ({ radix, unit }) =>
    (row: Row) =>
      parseInt(row.offset, radix) * unit,
);

function addressedBytes({ rows: lines, label }: Block): Buffer {
  const rows = addressedRows(lines);
  const agreement = (offsetOf: (row: Row) => number) =>
    rows.filter((row, i) => offsetOf(rows[i + 1] ?? row) - offsetOf(row) === row.bytes.length).length;
  const offsetOf = NUMBERINGS.reduce((best, numbering) =>
    agreement(numbering) > agreement(best) ? numbering : best,
  );

  // smartctl numbers a later page by its place in the log.
  const pageStart =
    PAGE * ((typeof label === 'object' && label?.protocol === 'ata' ? logRangeOf(label)?.first : 0) ?? 0);
  const start = rows[0] && offsetOf(rows[0]) === pageStart ? pageStart : 0;
  const chunks: Buffer[] = [];
  let length = 0;
  for (const [i, row] of rows.entries()) {
    const gap = offsetOf(row) - start - length;
    const previous = rows[i - 1]?.bytes;
    // od pads an odd last byte to a word, and then gives the true length.
    if (gap === -1 && row.bytes.length === 0 && i === rows.length - 1)
      return Buffer.concat(chunks, length - 1);
    const repeats =
      row.afterRepeat &&
      previous?.length &&
      gap > 0 &&
      gap % previous.length === 0 &&
      length + gap <= MAX_INPUT_BYTES;
    if (repeats) chunks.push(Buffer.alloc(gap, previous));
    else if (gap !== 0) {
      const cause =
        gap > 0 ? `${gap} bytes before it are missing` : 'a line before it is repeated or too long';
      throw damaged(
        `Line ${row.line.number} has offset ${row.offset.slice(0, 20)}, so ${cause}. Copy the dump again, whole.`,
      );
    }
    chunks.push(row.bytes);
    length += gap + row.bytes.length;
  }
  return Buffer.concat(chunks);
}
