import { isUtf8 } from 'node:buffer';
import { readdirSync, statfsSync, statSync, type Dirent, type PathLike } from 'node:fs';
import { join, sep } from 'node:path';
import type { Failure } from '../common/failure.js';
import { asciiText } from '../common/text.js';
import { unreadable } from './input.js';

/** A file to read, or a directory that could not be listed. */
export interface Entry {
  /** For people to read. */
  name: string;
  /** Bytes, since a name need not be UTF-8. */
  path: Buffer;
  failure?: Failure;
}

/** proc, sysfs, debugfs and tracefs, whose files look regular, but can block or send a command when read. */
const KERNEL_FILE_SYSTEMS = [0x9fa0, 0x62656572, 0x64626720, 0x74726163];

function isOfKind(path: PathLike, kind: 'isFile' | 'isDirectory'): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.[kind]() ?? false;
  } catch {
    return false;
  }
}

const isKernels = (path: PathLike) => KERNEL_FILE_SYSTEMS.includes(statfsSync(path).type);

export const isDirectory = (path: string): boolean => isOfKind(path, 'isDirectory');

const shown = (name: Buffer): string => (isUtf8(name) ? name.toString() : asciiText(name.toString('latin1')));

/** The regular files below a directory, sorted by name. Hidden names are left out, and links are followed only to files. */
export function* filesBelow(directory: string, bytes = Buffer.from(directory)): Generator<Entry> {
  let entries: Dirent<Buffer>[];
  try {
    if (isKernels(bytes)) return;
    entries = readdirSync(bytes, { withFileTypes: true, encoding: 'buffer' });
  } catch (error) {
    yield { name: directory, path: bytes, failure: unreadable(error, 'directory') };
    return;
  }
  for (const entry of entries.sort((a, b) => a.name.compare(b.name))) {
    if (shown(entry.name).startsWith('.')) continue;
    const name = join(directory, shown(entry.name));
    const path = Buffer.concat([bytes, Buffer.from(sep), entry.name]);
    if (entry.isDirectory()) yield* filesBelow(name, path);
    else if (entry.isFile() || (entry.isSymbolicLink() && isOfKind(path, 'isFile') && !isKernels(path)))
      yield { name, path };
  }
}
