import { closeSync, constants, openSync, readSync, statSync, type PathLike } from 'node:fs';
import { errorCode, Failure, reasonOf } from '../common/failure.js';
import { Unrecognised } from './refusals.js';

/** The largest real dump, a megabyte of pending defects as UTF-16 hex, is about 10 MiB. */
export const MAX_INPUT_BYTES = 16 * 2 ** 20;

const CHUNK = Buffer.allocUnsafe(2 ** 16);

type Chunks = (AsyncIterable<Buffer> | Iterable<Buffer>) & { destroy?: () => unknown };

/** A file, or with `-` standard input. Given `seconds`, a pipe that has not ended by then is given up. */
export async function readInput(
  name: string | Buffer,
  stdin: () => Chunks,
  seconds?: number,
): Promise<Buffer> {
  try {
    if (name === '-') return await readWithin(stdin(), seconds);
    const mayBlock = seconds !== undefined && statSync(name).isFIFO();
    return await (mayBlock ? readWithin(await openPipe(name), seconds) : readBounded(fileChunks(name)));
  } catch (error) {
    // Node replaces the bytes of an argument that are not UTF-8.
    if (errorCode(error) === 'ENOENT' && name.includes('\ufffd'))
      throw new Failure(
        'failed',
        'A name that is not UTF-8 cannot be given as an argument. Name its directory instead.',
      );
    throw error instanceof Failure ? error : unreadable(error);
  }
}

async function readWithin(chunks: Chunks, seconds: number | undefined): Promise<Buffer> {
  if (seconds === undefined) return readBounded(chunks);
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    // The status is not `timeout`, which says that a drive does not answer.
    const message = 'The input had not ended when the time ran out. Is anything writing to it?';
    timer = setTimeout(() => {
      reject(new Failure('failed', message));
      chunks.destroy?.();
    }, 1000 * seconds);
  });
  try {
    return await Promise.race([readBounded(chunks), expiry]);
  } finally {
    clearTimeout(timer);
  }
}

/** Gathers chunks until they end or pass the limit, so that an endless stream is refused as fast as a big file. */
async function readBounded(chunks: Chunks): Promise<Buffer> {
  const gathered: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_INPUT_BYTES)
      throw new Unrecognised(
        'The input is over 16 MiB, far more than any report, dump or capture. Is it the right file?',
      );
    gathered.push(chunk);
  }
  if (size === 0) throw new Unrecognised('The input is empty.');
  return Buffer.concat(gathered);
}

function* fileChunks(path: PathLike): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    for (let size; (size = readSync(descriptor, CHUNK)) > 0;) yield Buffer.from(CHUNK.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
}

/** A plain open or read of a FIFO waits in the kernel, where no timer reaches. A socket waits in the event loop. */
async function openPipe(path: PathLike): Promise<Chunks> {
  const { Socket } = await import('node:net');
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

export function unreadable(error: unknown, what = 'file'): Failure {
  const code = errorCode(error);
  if (code === 'ENOENT')
    return new Failure(
      'failed',
      'There is no such file or device. `hddlog list` shows the drives of this host.',
    );
  return new Failure(
    code === 'EACCES' || code === 'EPERM' ? 'denied' : 'failed',
    `The ${what} cannot be read: ${reasonOf(error)}.`,
  );
}
