/** Starts `check`'s probe. The loader uses this too, before there is a job or even a parsed command line. */
import type * as ChildProcesses from 'node:child_process';
import { withAllThreads } from '../../native-shims/calls.js';
import { reasonOf } from '../common/failure.js';

export const PROBE_ARGUMENT = '--serve-probe';

export interface StartedProbe {
  child: ChildProcesses.ChildProcess;
  /** Resolves to a clause that says how it ended. */
  ended: Promise<string>;
}

/** A probe that is never given a job holds nothing up, and ends when this process does. */
export function startProbe({ spawn }: typeof ChildProcesses, script: string): StartedProbe {
  // Detached, and with none of our streams: it may outlive us, and must not keep a monitor or cron waiting.
  const child = spawn(process.execPath, [script, PROBE_ARGUMENT], {
    stdio: ['pipe', 'pipe', 'ignore'],
    env: withAllThreads(),
    detached: true,
    windowsHide: true,
  });
  for (const handle of [child, child.stdin, child.stdout] as { unref?: () => void }[]) handle.unref?.();
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => {
      resolve(`could not start (${reasonOf(error)})`);
    });
    child.on('close', (status, signal) => {
      resolve(`ended early (${signal ?? `status ${String(status)}`})`);
    });
  });
  return { child, ended };
}
