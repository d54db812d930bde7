import { fstatSync, writeSync } from 'node:fs';
import { errorCode, Failure, reasonOf } from '../common/failure.js';
import type { Stream } from './runtime.js';

const FULL_PIPE_WAIT_MS = 5;

/**
 * Writes synchronously, so that however the process ends, a slow reader has had everything.
 * It also spares `--json` the loading of Node's stream machinery.
 */
export function standardStream(descriptor: 1 | 2): Stream {
  const stream = () => (descriptor === 1 ? process.stdout : process.stderr);
  let isTerminal: boolean | undefined;
  return {
    get isTerminal() {
      return (isTerminal ??= isCharacterDevice(descriptor) && stream().isTTY);
    },
    get columns() {
      return this.isTerminal ? stream().columns : undefined;
    },
    write(data) {
      // A Windows console needs Node to translate UTF-8 and colours for it.
      if (process.platform === 'win32' && this.isTerminal) stream().write(data);
      else writeAll(descriptor, Buffer.from(data));
    },
  };
}

function isCharacterDevice(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice();
  } catch {
    return false;
  }
}

function writeAll(descriptor: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const code = errorCode(error);
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
      // The reader has seen enough, as `head` does; or there is nowhere left to complain to.
      else if (code === 'EPIPE' || code === 'EOF' || descriptor === 2) return;
      else throw new Failure('failed', `The output could not be written: ${reasonOf(error)}.`);
    }
  }
}
