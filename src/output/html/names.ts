/** What the page calls each drive. */
import { isLive, type Report } from '../../report/report.js';

/** A drive goes by its place or its device. A file goes by its name, with as few of its folders as tell it apart. */
export function pageNames(drives: Report[]): (drive: Report) => string {
  const files = new Set(drives.filter((drive) => !isLive(drive)).map(({ source }) => source));
  const uses = new Map<string, number>();
  for (const ending of [...files].flatMap(endingsOf)) uses.set(ending, (uses.get(ending) ?? 0) + 1);
  return ({ location, source }) =>
    location.name ??
    (files.has(source) ? endingsOf(source).find((it) => uses.get(it) === 1) : null) ??
    source;
}

/** `c.txt`, `b/c.txt` and `a/b/c.txt`. */
const endingsOf = (path: string): string[] =>
  [...path.matchAll(/(?<=^|[/\\])[^/\\]/g)].map(({ index }) => path.slice(index)).reverse();
