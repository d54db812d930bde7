// Reading sysfs and /proc, where any file may be absent or unreadable. A container may have neither at all.
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const bytesOf = (...path: string[]) => attempt(() => readFileSync(join(...path)));

/** A byte a character, as a drive's own text is. */
export const textOf = (...path: string[]) =>
  bytesOf(...path)
    ?.toString('latin1')
    .trim();

/** For what people have named: mount points and labels. */
export const linesOf = (...path: string[]): string[] =>
  attempt(() => readFileSync(join(...path), 'utf8').split('\n'))?.filter(Boolean) ?? [];

/** Null unless the file holds a whole number that is not negative. */
export function numberOf(...path: string[]): number | null {
  const text = textOf(...path) ?? '';
  return /^\d+$/.test(text) ? Number(text) : null;
}

export const entriesOf = (...path: string[]) => attempt(() => readdirSync(join(...path))) ?? [];

export const targetOf = (...path: string[]) => attempt(() => realpathSync.native(join(...path)));

/** `major:minor`, by the bit layout of `sys/sysmacros.h`. */
export function deviceNumber(rdev: bigint): string {
  const major = ((rdev >> 8n) & 0xfffn) | ((rdev >> 32n) & 0xfffff000n);
  const minor = (rdev & 0xffn) | ((rdev >> 12n) & 0xffffff00n);
  return `${major}:${minor}`;
}

/** For sorting: `sdz` comes before `sdaa`, and `sda9` before `sda10`. */
export const inNodeOrder = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1);
