/** Finds the runs of hex in a text, among prompts and prose. */
import { labelIn } from './labels.js';
import type { Line } from '../paste.js';
import { damaged, type DumpLabel } from './pieces.js';

export interface Block {
  rows: Line[];
  /** Each row starts with its offset. */
  addressed: boolean;
  label: DumpLabel | null;
}

export const REPEAT = '*';

const HEX = /^(0x)?[0-9a-f]+$/i;
/** PowerShell's Format-Hex heads its columns so. */
const COLUMN_RULER = /^ {4,}00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F$/i;

/** Far more than a row has. A whole log may be on one line, and its millions of tokens are never all held at once. */
const BATCH = /(?:[^ ,]+[ ,]*){1,4096}/g;

export function* tokenBatches(text: string): Generator<string[]> {
  for (const [batch] of text.matchAll(BATCH)) yield batch.split(/[ ,]+/).filter((token) => token !== '');
}

/** Enough of a line to tell what it is. */
function firstTokens(text: string): string[] {
  const [first = []] = tokenBatches(text);
  return first;
}

/** How many tokens at the start are hex. The first may be an offset with a colon. */
export function hexLead(tokens: string[]): number {
  const other = tokens.findIndex((token, i) => !HEX.test(i === 0 ? token.replace(/:$/, '') : token));
  return other < 0 ? tokens.length : other;
}

/** `lenient`: the text is known to hold decoded tables, whose rows can look like damaged hex. */
export function findBlocks(lines: Iterable<Line>, lenient: boolean): Block[] {
  const blocks: Block[] = [];
  let current: Block | null = null;
  let label: DumpLabel | null = null;
  for (const line of lines) {
    const tokens = firstTokens(line.text);
    if (current && tokens.length === 1 && tokens[0] === REPEAT) current.rows.push(line);
    else if (isRow(line.text, tokens, current)) {
      const addressed = startsWithOffset(line.text, tokens);
      const startsOver = addressed && /^0+:?$/.test(tokens[0] ?? '') && (current?.addressed ?? false);
      if (!current || startsOver) {
        const previous = blocks.at(-1);
        // Prose in the middle of a dump does not end it; the offsets will show whether anything is missing.
        const resumes: boolean =
          !label && addressed && /[^0:]/.test(tokens[0] ?? '') && (previous?.addressed ?? false);
        current = resumes && previous ? previous : { rows: [], addressed, label };
        if (current !== previous) blocks.push(current);
        label = null;
      }
      current.rows.push(line);
    } else if (!COLUMN_RULER.test(line.text)) {
      const found = labelIn(line.text);
      const isComment = line.text.trimStart().startsWith('#');
      if (!found && !isComment && !lenient && isMostlyHex(tokens))
        throw damaged(
          `Line ${line.number} is part of the dump, but is not all hex. Was it edited or wrapped?`,
        );
      label = found ?? label;
      if (found || !isComment) current = null;
    }
  }
  return blocks;
}

function isRow(text: string, tokens: string[], current: Block | null): boolean {
  const lead = hexLead(tokens);
  const [first = ''] = tokens;
  if (lead === 0 || COLUMN_RULER.test(text)) return false;
  // "add", "face" and a year are hex too, but no dump starts with a line of one or two short words.
  if (lead === tokens.length)
    return (
      lead > 2 ||
      first.length > 6 ||
      (current !== null && tokens.every((token) => /\d/.test(token) || /^(..|f+)$/i.test(token)))
    );
  if (lead >= 5 || (lead >= 2 && tokens[lead]?.startsWith('#'))) return true;
  // The last row of a dump may be short, and still have its column of characters.
  return lead >= 2 && (current?.addressed ?? false) && startsWithOffset(text, tokens);
}

function startsWithOffset(text: string, [first = '', second]: string[]): boolean {
  if (second === undefined) return false;
  const [offsetWidth, cellWidth] = [first.replace(/^0x/i, '').length, second.replace(/^0x/i, '').length];
  if (
    first.endsWith(':') ||
    (offsetWidth > 2 && offsetWidth > cellWidth) ||
    (offsetWidth === 2 && cellWidth === 4)
  )
    return true;
  // sg3_utils writes two-digit offsets: set well apart, or, where a forum has squeezed the spaces, as a 17th column.
  const rest = text.trimStart().slice(first.length);
  return (
    offsetWidth === 2 &&
    (rest.startsWith('   ') || (first.endsWith('0') && hexLead(firstTokens(rest)) === 16))
  );
}

const isMostlyHex = (tokens: string[]): boolean =>
  tokens.filter((token) => /^([0-9a-f]{2}){1,2}$/i.test(token) && /\d/.test(token)).length >=
  Math.max(6, 0.6 * tokens.length);
