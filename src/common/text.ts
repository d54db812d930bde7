/** Hexadecimal as the standards write it: `0Ch`. */
export const hex = (value: number, digits = 2): string =>
  `${value.toString(16).toUpperCase().padStart(digits, '0')}h`;

export const hexBytes = (bytes: Buffer): string => bytes.toString('hex').replace(/..(?!$)/g, '$& ');

/** `1,234,567`, whatever the locale. */
export const grouped = (value: number | string): string =>
  String(value).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ',');

export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : nouns}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const MOST_LISTED = 32;

/** `1, 2 and 3`. */
export function listed(items: readonly (string | number)[], conjunction = 'and'): string {
  const shown =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED), `${grouped(items.length - MOST_LISTED)} more`]
      : items;
  return shown.length < 2
    ? shown.join('')
    : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.slice(-1).join('')}`;
}

/** A length of time in its most natural unit. */
export function duration(hours: number): string {
  if (hours < 1) return plural(Math.round(hours * 60), 'minute');
  if (hours < 48) return plural(Math.round(hours), 'hour');
  return hours < 2 * 8766 ? plural(Math.round(hours / 24), 'day') : `${(hours / 8766).toFixed(1)} years`;
}

/** Characters that a terminal would act on, or that hide or reorder their neighbours. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

function escaped(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  return code > 0xff ? `\\u{${code.toString(16)}}` : `\\x${code.toString(16).padStart(2, '0')}`;
}

/** Untrusted text, made safe to show. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, escaped);

/** Bytes of unknown encoding, with all but printable ASCII escaped. */
export const asciiText = (latin1: string): string => latin1.replace(/[^ -~]/g, escaped);

/** A drive's text field: ASCII by the standards, padded with spaces or NULs, and in practice any bytes at all. */
export const driveText = (latin1: string): string => asciiText(latin1.replace(/^[ \0]+|[ \0]+$/g, ''));

/** JSON allows characters raw that a terminal would act on. This escapes them, and leaves the data as it was. */
export function printableJson(json: string): string {
  const escape = (character: string) =>
    character
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join('');
  return json.replace(/[^\n -~]+/gu, (unusual) => unusual.replace(UNPRINTABLE, escape));
}

export const firstSentence = (text: string): string => text.split(/(?<=\.) /, 1).join('');

/** A name without what typing or pasting it may change: case, and the kind and number of its spaces. */
export const asTyped = (name: string): string =>
  name
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
