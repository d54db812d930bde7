/** How `check` and its probe talk: an order goes in on standard input, and one JSON event a line comes out. */
import type { ProbeEvent, ProbeJob } from '../devices/probe.js';
import type { ProbeRunner } from '../devices/supervise.js';
import type { StartedProbe } from './probe-start.js';

export interface Order {
  job: ProbeJob;
  /** On {@link systemNow}, so that the time it takes to start the probe is counted. */
  deadline: number;
}

/** Milliseconds on a clock that all processes share, and that setting the time of day does not move. */
export const systemNow = (): number => Number(process.hrtime.bigint() / 1_000_000n);

export const runnerOn =
  ({ child, ended }: StartedProbe): ProbeRunner =>
  (job, onEvent) => {
    let listening = true;
    void ended.then((how) => {
      if (listening) onEvent({ kind: 'failed', message: `The process that reads the drives ${how}.` });
    });
    const order: Order = { job, deadline: systemNow() + job.milliseconds };
    child.stdin?.on('error', () => undefined).end(JSON.stringify(order));
    let unfinished = '';
    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      const lines = (unfinished + text).split('\n');
      unfinished = lines.pop() ?? '';
      for (const line of lines) if (listening) onEvent(JSON.parse(line) as ProbeEvent);
    });
    return () => {
      listening = false;
      child.stdout?.destroy();
    };
  };
