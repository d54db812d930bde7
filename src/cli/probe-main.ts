/** The probe's process. It stays for as long as a command is stuck, and so keeps its lock on that drive. */
import { readFileSync } from 'node:fs';
import { currentHost } from '../../native-shims/index.js';
import { monotonicNow } from '../common/concurrency.js';
import { probe, type ProbeEvent } from '../devices/probe.js';
import { StateDirectory } from '../drive/state-directory.js';
import { systemNow, type Order } from './probe-process.js';
import { standardStream } from './standard-streams.js';

/** Node 20 optimises so eagerly that on 100 drives it spends more time compiling than it saves. Later ones lack the flag. */
async function optimiseLater(): Promise<void> {
  if (process.versions.node.startsWith('20.'))
    (await import('node:v8')).setFlagsFromString('--interrupt-budget=2000000');
}

export async function main(): Promise<void> {
  const order = readFileSync(0, 'utf8');
  if (order === '') return;
  const { job, deadline } = JSON.parse(order) as Order;
  if (job.all || job.devices.length > 1) await optimiseLater();
  const [host, stdout] = [currentHost(), standardStream(1)];
  const emit = (event: ProbeEvent) => {
    stdout.write(`${JSON.stringify(event)}\n`);
  };
  const trace = (source: string, line: string) => {
    emit({ kind: 'trace', source, line });
  };
  const environment = {
    host,
    stdin: () => process.stdin,
    now: () => new Date(),
    state: new StateDirectory(host, job.stateDirectory),
    trace: job.verbose ? trace : undefined,
  };
  await probe(job, environment, monotonicNow() + deadline - systemNow(), emit);
}
