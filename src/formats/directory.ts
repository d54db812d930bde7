import { readdirSync, statfsSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import type { Failure } from '../common/failure.js';
import { unreadable } from './input.js';

/** A file to read, or a directory that could not be listed. */
export interface Entry {
  path: string;
  failure?: Failure;
}

/** proc, sysfs, debugfs and tracefs, whose files look regular, but can block or send a command when read. */
const KERNEL_FILE_SYSTEMS = [0x9fa0, 0x62656572, 0x64626720, 0x74726163];

function isOfKind(path: string, kind: 'isFile' | 'isDirectory'): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.[kind]() ?? false;
  } catch {
    return false;
  }
}

const isKernels = (path: string) => KERNEL_FILE_SYSTEMS.includes(statfsSync(path).type);

export const isDirectory = (path: string): boolean => isOfKind(path, 'isDirectory');

/** The regular files below a directory, sorted by name. Hidden names are left out, and links are followed only to files. */
export function* filesBelow(directory: string): Generator<Entry> {
  let entries: Dirent[];
  try {
    if (isKernels(directory)) return;
    entries = readdirSync(directory, { withFileTypes: true });
  } catch (error) {
    yield { path: directory, failure: unreadable(error, 'directory') };
    return;
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith('.')) continue;
    const path = join(directory, entry.name);
    if (entry.isDirectory()) yield* filesBelow(path);
    else if (entry.isFile() || (entry.isSymbolicLink() && isOfKind(path, 'isFile') && !isKernels(path)))
      yield { path };
  }
}
