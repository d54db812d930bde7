import type Koffi from 'koffi';
import { OsError } from './host.js';

/** Half of koffi's limit of 256 queued calls, past which it throws. */
export const MAX_PARALLEL_CALLS = 128;

const DEFAULT_POOL_SIZE = 4;

/**
 * Gives each drive a thread of its own, so that slow drives cannot starve the rest.
 * libuv sizes its pool on first use: call this before any asynchronous I/O.
 */
export function reserveThreads(drives: number): void {
  if (drives <= DEFAULT_POOL_SIZE && process.env.UV_THREADPOOL_SIZE === undefined) return;
  process.env.UV_THREADPOOL_SIZE = String(Math.min(Math.max(drives, DEFAULT_POOL_SIZE), MAX_PARALLEL_CALLS));
}

/** For a child process. On Windows this is the only way: libuv there does not see a change to `process.env`. */
export const withAllThreads = (): NodeJS.ProcessEnv => ({
  ...process.env,
  UV_THREADPOOL_SIZE: String(MAX_PARALLEL_CALLS),
});

/** Whether this process must start again {@link withAllThreads} to read so many drives side by side. */
export const needsRestartFor = (countDrives: () => number): boolean =>
  process.platform === 'win32' &&
  process.env.UV_THREADPOOL_SIZE === undefined &&
  countDrives() > DEFAULT_POOL_SIZE;

/** koffi maps and unmaps memory for each call beyond so many at once. This is the most that it will keep. */
const RESIDENT_CALLS = 32;

function configured(koffi: typeof Koffi): typeof Koffi {
  try {
    koffi.config({ resident_async_pools: RESIDENT_CALLS });
  } catch {
    // It takes settings only before its first library is loaded.
  }
  return koffi;
}

/** Binds native functions on first use, so that decoding a file never loads koffi. */
export function lazyBinding<T>(bind: (koffi: typeof Koffi) => T): () => Promise<T> {
  let bound: Promise<T> | undefined;
  return () =>
    (bound ??= import('koffi').then(
      (module) => bind(configured(module.default)),
      (error: unknown) => {
        const [reason] = String(error).split('\n');
        throw new OsError(
          'failed',
          `The native module koffi did not load (${reason ?? ''}). Reinstall hddlog without omitting optional dependencies.`,
        );
      },
    ));
}

/** koffi lets the collector free a call's buffers while the kernel is still writing to them; this set prevents it. */
const inFlight = new Set<unknown[]>();

export const callsInFlight = (): number => inFlight.size;

/** For a call of Node's own that a hung drive can block as well. */
export function counted<T>(call: Promise<T>): Promise<T> {
  const held = [call];
  inFlight.add(held);
  return call.finally(() => inFlight.delete(held));
}

interface AsyncFunction {
  async(...args: unknown[]): void;
}

/**
 * Runs a native function on the thread pool.
 * `lastError` is read first thing in the callback: after an `await` it would belong to some other call.
 */
export function callAsync(
  native: AsyncFunction,
  args: unknown[],
  lastError: () => number,
  pointedTo: Buffer[] = [],
): Promise<{ result: number; errorCode: number }> {
  return new Promise((resolve, reject) => {
    const held = [args, pointedTo];
    native.async(...args, (error: Error | null, result: number | bigint) => {
      const errorCode = lastError();
      inFlight.delete(held);
      if (error) reject(error);
      else resolve({ result: Number(result), errorCode });
    });
    inFlight.add(held);
  });
}
