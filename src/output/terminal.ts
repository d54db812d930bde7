/** What the reader's terminal can show. */
import { WIDTH } from './wrap.js';

export interface Terminal {
  colour: boolean;
  width: number;
  ascii: boolean;
}

export const PLAIN_TERMINAL: Terminal = { colour: false, width: WIDTH, ascii: false };

const NARROWEST = 40;

type Variables = Record<string, string | undefined>;

export function terminalOf(
  stream: { isTerminal: boolean; columns?: number },
  variables: Variables,
): Terminal {
  const width = [Number(variables.COLUMNS), stream.columns ?? 0].find((it) => Number.isInteger(it) && it > 0);
  return {
    colour: wantsColour(stream.isTerminal, variables),
    width: Math.max(width ?? WIDTH, NARROWEST),
    ascii: wantsAscii(variables),
  };
}

/** https://no-color.org, and FORCE_COLOR as Node has it. */
function wantsColour(isTerminal: boolean, { NO_COLOR, FORCE_COLOR, TERM }: Variables): boolean {
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? isTerminal && TERM !== 'dumb' : FORCE_COLOR !== '0';
}

/**
 * Only a locale that is named, and is not UTF-8, asks for ASCII. Containers, services and Windows name none,
 * and what they print ends up with a reader of UTF-8.
 */
function wantsAscii({ LC_ALL, LC_CTYPE, LANG }: Variables): boolean {
  const locale = [LC_ALL, LC_CTYPE, LANG].find(Boolean);
  return locale !== undefined && !/utf-?8/i.test(locale);
}

const STAND_INS: Record<string, string> = {
  '°': '',
  µ: 'u',
  '×': 'x',
  '…': '...',
  '─': '-',
  '‾': '-',
  '┤': '|',
  '└': '+',
  '▁': '_',
  '▂': '_',
  '▃': '.',
  '▄': ':',
  '▅': ':',
  '▆': '#',
  '▇': '#',
  '█': '#',
};

/** hddlog's own signs have stand-ins. Any other character, as in a file's name, is written as its code. */
export const inAscii = (text: string): string =>
  text.replace(/[^\n -~]/gu, (sign) => STAND_INS[sign] ?? `\\u{${(sign.codePointAt(0) ?? 0).toString(16)}}`);
