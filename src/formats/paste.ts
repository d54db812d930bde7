/** Undoes what terminals, mail, forums and chat do to a text on its way. */
import { decodeText } from '../common/encoding.js';
import { Failure } from '../common/failure.js';

export interface Line {
  number: number;
  text: string;
}

/** The largest real dump has 65,536 rows. Each line costs memory, however short it is. */
const MOST_LINES = 600_000;

const ODD_SPACES = /[\t\u00a0\u2000-\u200a\u202f\u205f\u3000]/;
const INVISIBLE = /[\u200b-\u200d\u2060\ufeff]/g;
// eslint-disable-next-line no-control-regex -- a terminal's colour codes, and DOS's end-of-file mark
const TERMINAL_CODES = /\x1b\[[0-9;?]{0,32}[A-Za-z]|\x1a$/g;
// eslint-disable-next-line no-control-regex -- finding them is the point
const CONTROL_CHARACTER = /[\0-\x08\v\x0e-\x1f\x7f]/;
const LINE_BREAK = /\r{1,2}\n|\r/g;
const MAY_BE_WRAPPED = />|```|~~~|code\]/i;
const QUOTING = /^[ >]*> ?/gm;
const FENCE = /^ *(?:```|~~~)[\w-]* *$|```|\[\/?code\]|<\/?(?:pre|code)>/gim;

/** An escaped equals sign or blank, or a line broken at the limit of 76 characters. */
const QUOTED_PRINTABLE = /=(?:3D=3D|C2=A0|(?:20|09)\r?$|3D(?<=[a-z]=3D)|09(?<=^=09)|$(?<=^.{69,74}[^=\n]=))/m;
const SOFT_BREAK = /=\r?\n(?:>[ >]{0,16})?/g;
const ESCAPES = /(?:=[0-9A-F]{2}){1,64}/g;

/** Whether this is binary data, given that text may have been through a terminal. */
export const hasControlCharacters = (text: string): boolean =>
  CONTROL_CHARACTER.test(text) && CONTROL_CHARACTER.test(text.replace(TERMINAL_CODES, ''));

function unescaped(text: string): string {
  if (!QUOTED_PRINTABLE.test(text)) return text;
  return text
    .replace(SOFT_BREAK, '')
    .replace(ESCAPES, (run) => decodeText(Buffer.from(run.replaceAll('=', ''), 'hex')).text);
}

/** In slices, since to replace the millions of tabs in a large dump at once takes half a gigabyte. */
const withPlainSpaces = (text: string): string =>
  text.replace(/[^]{1,65536}/g, (slice) => slice.split(ODD_SPACES).join(' ')).replaceAll('&nbsp;', ' ');

/** The text as it was printed, its lines ending in a line feed. */
export function unpasted(pasted: string): string {
  const visible = unescaped(pasted).replace(TERMINAL_CODES, '').replace(INVISIBLE, '');
  const text = withPlainSpaces(visible).replace(LINE_BREAK, '\n');
  return MAY_BE_WRAPPED.test(text) ? text.replace(QUOTING, '').replace(FENCE, '') : text;
}

/** The lines that are not blank. */
export function* linesOf(text: string): Generator<Line> {
  for (let start = 0, number = 1, count = 0; start < text.length; number++) {
    const next = text.indexOf('\n', start) + 1 || text.length;
    const line = text.slice(start, next).trimEnd();
    start = next;
    if (line === '') continue;
    if (++count > MOST_LINES)
      throw new Failure(
        'failed',
        'The input has over 600,000 lines, far more than any report or dump. Is it the right file?',
      );
    yield { number, text: line };
  }
}
