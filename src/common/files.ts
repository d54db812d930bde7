import {
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode } from './failure.js';

const MAX_SMALL_FILE_BYTES = 16 * 2 ** 20;

/** Reads a small file that the user names. A FIFO would block and a device may never end, so neither is opened. */
export function readRegularFile(path: string): Buffer {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error('it is not a regular file');
  if (stats.size > MAX_SMALL_FILE_BYTES) throw new Error('it is over 16 MiB');
  // Some of the kernel's files look regular, and still block.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Creates a file, which must not exist, and returns once its bytes are on disk. The caller closes the descriptor. */
export function createSynced(path: string, content: string, mode: number): number {
  const descriptor = openSync(path, 'wx', mode);
  try {
    writeFileSync(descriptor, content);
    fsyncSync(descriptor);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    rmSync(path, { force: true });
    throw error;
  }
}

/** A new or renamed file survives a power cut only once its directory is on disk too. */
export function syncDirectory(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    fsyncSync(descriptor);
  } catch (error) {
    // Windows and some file systems cannot sync a directory.
    if (!['EPERM', 'EISDIR', 'EINVAL', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/**
 * Replaces a file so that a reader, or a crash, sees either all of the old content or all of the new. It gets `mode`
 * whatever the umask. Without one it gets 0644, less what the umask or the old file's mode withholds.
 */
export function writeAtomically(path: string, content: string, mode?: number): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  // As root, a slip such as `-o /dev/sda` would otherwise replace the device node.
  if (existing && !existing.isFile()) throw new Error('it exists and is not a regular file');
  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target)}.${uniqueSuffix()}.tmp`);
  const descriptor = createSynced(draft, content, mode ?? (existing?.mode ?? 0o644) & 0o644);
  try {
    if (mode !== undefined) fchmodSync(descriptor, mode);
  } catch {
    // FAT and some network shares have no modes to set.
  }
  closeSync(descriptor);
  try {
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
  syncDirectory(dirname(target));
}

export const uniqueSuffix = (): string => Math.random().toString(36).slice(2, 10);

/** A file name that differs for every key, and differs by more than letter case. */
export const fileNameFor = (key: string): string => {
  // FNV-1a. The readable part may collide; this does not by accident.
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(key)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return `${key.replace(/[^A-Za-z0-9]+/g, '_').slice(0, 80)}-${hash.toString(16).padStart(16, '0')}`;
};

/** `2026-01-31T120000Z`: sorts by time, and is a legal file name on Windows. */
export const timestampForFile = (time: Date): string => time.toISOString().replaceAll(':', '');
