import { printable } from '../common/text.js';

export const WIDTH = 80;

/** Untrusted prose as printable lines. A word longer than a line, such as a path, is left whole so that it can be copied. */
export function wrap(text: string, first = '', width = WIDTH): string[] {
  const lines: string[] = [];
  let line = first;
  let empty = true;
  for (const word of wordsOf(printable(text), width - first.length)) {
    if (!empty && line.length + 1 + word.length > width) {
      lines.push(line);
      [line, empty] = [' '.repeat(first.length), true];
    }
    line += empty ? word : ` ${word}`;
    empty = false;
  }
  return [...lines, line];
}

/** A command between backticks is one word if it fits on a line, so that it too can be copied. */
const wordsOf = (text: string, room: number): string[] =>
  text
    .replace(/(?<!\S)\(?`[^`]+`\S*/g, (command) =>
      command.length > room ? command : command.replaceAll(' ', '\0'),
    )
    .split(' ')
    .map((word) => word.replaceAll('\0', ' '));
