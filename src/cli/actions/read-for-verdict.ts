/** Reads drives for a verdict: devices in the probe process, files here. */
import { supervise } from '../../devices/probe.js';
import { isDevice } from '../../devices/targets.js';
import type { Report } from '../../report/report.js';
import { CHECK_SECTIONS, STREAM_SECTIONS } from '../../sections/registry.js';
import { readTarget } from '../../sources/read.js';
import type { Invocation } from '../runtime.js';
import { requestFor, requireOneStdin, withoutSkipped } from './read-reports.js';

export async function readForVerdict(
  invocation: Invocation,
  sources: string[],
  all: boolean,
): Promise<{ named: Report[]; discovered: Report[] }> {
  const { options, environment, runtime } = invocation;
  requireOneStdin(sources);
  const sections = [
    ...withoutSkipped(invocation, CHECK_SECTIONS),
    ...(options.streamErrors ? STREAM_SECTIONS : []),
  ];
  const request = requestFor(invocation, { sections, brief: true });
  const devices = sources.filter((source) => isDevice({ source }, environment.host));

  const job = {
    devices,
    all,
    request,
    stateDirectory: environment.state.path,
    verbose: options.verbose ?? false,
  };
  const deadline = runtime.started + 1000 * options.timeout;
  const probed =
    all || devices.length > 0
      ? await supervise(await runtime.probeRunner(), job, deadline, environment.trace)
      : [];
  const bySource = new Map(devices.map((source, i) => [source, probed[i]]));
  const named: Report[] = [];
  for (const source of sources)
    named.push(bySource.get(source) ?? (await readTarget({ source }, request, environment)).report);
  return { named, discovered: probed.slice(devices.length) };
}
