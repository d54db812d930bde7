/** One run at a time reads a drive, so that probes never pile up on one that hangs. */
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../common/failure.js';
import { fileNameFor } from '../common/files.js';
import type { StateDirectory } from '../drive/state-directory.js';

export interface Turn {
  /** Tells the runs that wait, and those to come, that the drive has hung. */
  markStuck: () => void;
  release: () => void;
}

/** Waits until the deadline. Only a drive that has hung another run is blamed: a queue is hddlog's own doing. */
export async function takeTurn(
  state: StateDirectory,
  device: string,
  deadline: number,
): Promise<Turn | Failure> {
  const name = fileNameFor(device);
  // The marker means nothing once the lock is free.
  const marker = join(await state.ensure('locks'), `${name}.stuck`);
  const isStuck = () => existsSync(marker);
  const release = await state.lock(name, deadline, isStuck);
  if (!release) {
    return isStuck()
      ? new Failure(
          'timeout',
          "The drive has still not answered an earlier run's command, so it was sent no more. Check its cable and the system log.",
        )
      : new Failure(
          'failed',
          'Another run was reading the drive until the time ran out. Raise --timeout, or check less often.',
        );
  }
  if (isStuck()) rmSync(marker, { force: true });
  return {
    release,
    markStuck() {
      try {
        writeFileSync(marker, '', { mode: 0o600 });
      } catch {
        // A full disk must not cost the report.
      }
    },
  };
}
