import { closeSync, openSync, readSync } from 'node:fs';
import { errorCode, Failure, reasonOf } from '../common/failure.js';

/** The largest real dump, a megabyte of pending defects as UTF-16 hex, is about 10 MiB. */
export const MAX_INPUT_BYTES = 16 * 2 ** 20;

const CHUNK = 2 ** 16;

/** Gathers chunks until they end or pass the limit, so that an endless stream is refused as fast as a big file. */
export async function readBounded(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<Buffer> {
  const gathered: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > MAX_INPUT_BYTES) break;
      gathered.push(chunk);
    }
  } catch (error) {
    throw unreadable(error);
  }
  if (size > MAX_INPUT_BYTES)
    throw new Failure(
      'failed',
      'The input is over 16 MiB, far more than any dump or capture. Is it the right file?',
    );
  if (size === 0) throw new Failure('failed', 'The input is empty.');
  return Buffer.concat(gathered);
}

export function* fileChunks(path: string): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  const chunk = Buffer.allocUnsafe(CHUNK);
  try {
    for (let size; (size = readSync(descriptor, chunk)) > 0;) yield Buffer.from(chunk.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
}

function unreadable(error: unknown): Failure {
  const code = errorCode(error);
  if (code === 'ENOENT')
    return new Failure(
      'failed',
      'There is no such file or device. `hddlog list` shows the drives of this host.',
    );
  if (code === 'EISDIR')
    return new Failure('failed', 'This is a directory. Name a drive, a capture or a dump.');
  return new Failure(
    code === 'EACCES' || code === 'EPERM' ? 'denied' : 'failed',
    `The file cannot be read: ${reasonOf(error)}.`,
  );
}
