/** The process: wires the command line to the real world, and ends it. */
import { callsInFlight, currentHost, needsRestartFor, withAllThreads } from '../../native-shims/index.js';
import { asFailure } from '../common/failure.js';
import { PLUGIN_STATUS } from '../health/finding.js';
import { EXIT } from './exit-status.js';
import { runnerOn } from './probe-process.js';
import { startProbe, type StartedProbe } from './probe-start.js';
import { run } from './run.js';
import { complain, type Runtime } from './runtime.js';
import { standardStream } from './standard-streams.js';

export async function main(script: string, args: string[], probe?: StartedProbe): Promise<void> {
  const runtime: Runtime = {
    host: currentHost(),
    stdin: () => process.stdin,
    stdout: standardStream(1),
    stderr: standardStream(2),
    variables: process.env,
    now: () => new Date(),
    started: 0,
    probeRunner: async () => runnerOn(probe ?? startProbe(await import('node:child_process'), script)),
  };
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
