/** The process: wires the command line to the real world, and ends it. */
import { callsInFlight, currentHost, needsRestartFor, withAllThreads } from '../../native-shims/index.js';
import { asFailure } from '../common/failure.js';
import { PLUGIN_STATUS } from '../health/finding.js';
import { EXIT } from './exit-status.js';
import { run } from './run.js';
import { complain, type Runtime } from './runtime.js';
import { standardStream } from './standard-streams.js';

const PROBE_ARGUMENT = '--serve-probe';

export async function main(script: string, args: string[]): Promise<void> {
  const runtime: Runtime = {
    host: currentHost(),
    stdin: () => process.stdin,
    stdout: standardStream(1),
    stderr: standardStream(2),
    variables: process.env,
    now: () => new Date(),
    started: 0,
    probeRunner: async () => (await import('./probe-process.js')).spawnProbe([script, PROBE_ARGUMENT]),
  };
  if (args[0] === PROBE_ARGUMENT) {
    // It stays for as long as a command is stuck, and so keeps its lock on that drive.
    await (await import('./probe-process.js')).serveProbe(runtime);
    return;
  }
  const countDrives = () =>
    args.some((arg) => ['--all', 'list', 'status'].includes(arg) || arg.startsWith('--html'))
      ? Infinity
      : args.filter((arg) => runtime.host.isDevice(arg)).length;
  if (!args.includes('check') && needsRestartFor(countDrives)) {
    const { spawnSync } = await import('node:child_process');
    process.exitCode =
      spawnSync(process.execPath, [script, ...args], { stdio: 'inherit', env: withAllThreads() }).status ??
      EXIT.unread;
    return;
  }
  process.exitCode = await run(args, runtime).catch((error: unknown) => {
    complain(runtime.stderr, asFailure(error).message, runtime.variables);
    return args.includes('check') ? PLUGIN_STATUS.unknown : EXIT.unread;
  });
  if (callsInFlight() > 0) await runtime.host.exitNow(process.exitCode);
}
