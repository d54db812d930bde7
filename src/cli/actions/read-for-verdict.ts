/** Reads drives for a verdict: devices in the probe process, files here. */
import { supervise } from '../../devices/supervise.js';
import type { Config } from '../../health/settings.js';
import type { Report } from '../../report/report.js';
import type { Request } from '../../report/request.js';
import { CHECK_SECTIONS, STREAM_SECTIONS } from '../../sections/registry.js';
import type { Invocation } from '../runtime.js';
import { requestFor, withoutSkipped } from './read-reports.js';

export function verdictRequest(invocation: Invocation): Request {
  const streams = invocation.options.streamErrors ? STREAM_SECTIONS : [];
  return requestFor(invocation, {
    sections: [...withoutSkipped(invocation, CHECK_SECTIONS), ...streams],
    brief: true,
  });
}

/** `named` is in the order of `devices`. */
export async function probeDevices(
  invocation: Invocation,
  devices: string[],
  all: boolean,
  config: Config,
): Promise<{ named: Report[]; discovered: Report[] }> {
  const { options, environment, runtime } = invocation;
  if (!all && devices.length === 0) return { named: [], discovered: [] };
  const job = {
    devices,
    all,
    request: { ...verdictRequest(invocation), exclusions: config.drives },
    stateDirectory: environment.state.path,
    verbose: options.verbose ?? false,
  };
  const deadline = runtime.started + 1000 * options.timeout;
  const probed = await supervise(await runtime.probeRunner(), job, deadline, environment.trace);
  return { named: probed.slice(0, devices.length), discovered: probed.slice(devices.length) };
}
