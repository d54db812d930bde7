export interface Line {
  number: number;
  text: string;
}

const ODD_SPACES = /[\t\u00a0\u2000-\u200a\u202f\u205f\u3000]/g;
const INVISIBLE = /[\u200b-\u200d\u2060\ufeff]/g;
// eslint-disable-next-line no-control-regex -- a terminal's colour codes, and DOS's end-of-file mark
const TERMINAL_CODES = /\x1b\[[0-9;?]{0,32}[A-Za-z]|\x1a$/g;
const QUOTING = /^[ >]*> ?/;
const FENCE = /^ *(```|~~~)[\w-]* *$|```|\[\/?code\]|<\/?(pre|code)>/gi;

/** Whether this is binary data, given that text may have been through a terminal. */
export const hasControlCharacters = (text: string): boolean =>
  /[^\P{Cc}\t\n\r\f\u0080-\u009f]/u.test(text.replace(TERMINAL_CODES, ''));

/** The lines of a pasted text, without what mail, forums and chat put around them. */
export function* cleanLines(text: string): Generator<Line> {
  const plain = text.replace(TERMINAL_CODES, '').replace(INVISIBLE, '').replace(ODD_SPACES, ' ');
  let number = 0;
  for (const [, line = ''] of plain.matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)) {
    number++;
    const bare = line.replace(QUOTING, '').replace(FENCE, '').trimEnd();
    if (bare !== '') yield { number, text: bare };
  }
}
