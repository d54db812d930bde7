/** The two ends of `check`'s probe process: a job goes in on standard input, and one JSON event a line comes out. */
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setFlagsFromString } from 'node:v8';
import { withAllThreads } from '../../native-shims/index.js';
import { reasonOf } from '../common/failure.js';
import { probe, type ProbeEvent, type ProbeJob } from '../devices/probe.js';
import type { ProbeRunner } from '../devices/supervise.js';
import { StateDirectory } from '../drive/state-directory.js';
import type { Runtime } from './runtime.js';

export const spawnProbe =
  (command: string[]): ProbeRunner =>
  (job, onEvent) => {
    // Detached, and with none of our streams: it may outlive us, and must not keep a monitor or cron waiting.
    const child = spawn(process.execPath, command, {
      stdio: ['pipe', 'pipe', 'ignore'],
      env: withAllThreads(),
      detached: true,
      windowsHide: true,
    });
    const fail = (why: string) => {
      onEvent({ kind: 'failed', message: `The process that reads the drives ${why}.` });
    };
    child.on('error', (error) => {
      fail(`could not start (${reasonOf(error)})`);
    });
    child.on('close', (status, signal) => {
      fail(`ended early (${signal ?? `status ${String(status)}`})`);
    });
    child.stdin.on('error', () => undefined).end(JSON.stringify(job));
    const lines = createInterface({ input: child.stdout }).on('line', (line) => {
      // A process that is killed leaves half a line.
      if (line.endsWith(END_OF_EVENT)) onEvent(JSON.parse(line) as ProbeEvent);
    });
    return () => {
      child.removeAllListeners('close').unref();
      lines.close();
      child.stdout.destroy();
    };
  };

/** JSON has no raw tab of its own. */
const END_OF_EVENT = '\t';

/** Node 20 optimises so eagerly that on 100 drives it spends more time compiling than it saves. Later ones lack the flag. */
function optimiseLater(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=2000000');
}

export async function serveProbe({ host, stdin, stdout, now, started }: Runtime): Promise<void> {
  optimiseLater();
  const job = JSON.parse(readFileSync(0, 'utf8')) as ProbeJob;
  const emit = (event: ProbeEvent) => {
    stdout.write(`${JSON.stringify(event)}${END_OF_EVENT}\n`);
  };
  const trace = (source: string, line: string) => {
    emit({ kind: 'trace', source, line });
  };
  const environment = {
    host,
    stdin,
    now,
    state: new StateDirectory(host, job.stateDirectory),
    trace: job.verbose ? trace : undefined,
  };
  await probe(job, environment, started + job.milliseconds, emit);
}
