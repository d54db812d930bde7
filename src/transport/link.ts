import type { Bus, Channel, Port } from '../../native-shims/host.js';
import { byDeadline, monotonicNow, pause } from '../common/concurrency.js';
import type { SenseCode } from '../common/sense.js';
import { guarded } from './allow-list.js';
import { ATA, clearsOnRead, LOG, logRangeOf, SMART } from './ata-commands.js';
import {
  isFinal,
  refusedByAdapter,
  type Command,
  type Refused,
  type Reply,
  type Transport,
} from './command.js';
import { failed, type Attempt } from './interpret.js';
import { giveUp, outOfTime } from './patience.js';
import { routesFor, type Route } from './routes.js';
import { SCSI } from './scsi-commands.js';

export interface LinkOptions {
  /** On the monotonic clock. After it hddlog stops waiting, and sends nothing more. */
  deadline: number;
  timeoutSeconds: number;
  /** Wait for a drive that says it is spinning up, or is about to. */
  wake?: boolean;
  bus?: Bus | null;
  trace?: (line: string) => void;
}

/** When the OS's own timer runs out it resets the link and disturbs other I/O, so `--timeout` never shortens it. */
const LEAST_OS_TIMEOUT_SECONDS = 60;
const RETRIES = { attention: 3, busy: 4, disturbed: 1, starting: 4, queued: 0 };
const FIRST_BACK_OFF_MS = 100;
const LONGEST_BACK_OFF_MS = 1000;

/** A live drive: picks a route for each command, retries where that is safe, and gives up on a drive that hangs. */
export class Link implements Transport {
  /** Warnings and failure predictions that the drive raised along the way. It reports each only once. */
  readonly alerts: SenseCode[] = [];

  private readonly channels: Channel[];
  /** For each kind of command, the route that last got through. */
  private readonly proven = new Map<string, string>();
  private returnsRegisters = false;
  private lost: Refused | null = null;
  private outstanding: Promise<unknown> = Promise.resolve();
  /** When the request that the OS now holds was made. */
  private sentAt: number | null = null;
  private slowestAnswerMs = 0;
  private maySpinUp = false;

  constructor(
    private readonly port: Port,
    private readonly options: LinkOptions,
  ) {
    this.channels = port.channels.map(guarded);
  }

  /** The drive is, or may be, spun down, so that a long silence is to be expected. */
  expectSpinUp(): void {
    this.maySpinUp = true;
  }

  async send(command: Command): Promise<Reply> {
    const late = () => this.giveUp();
    if (!this.lost && this.expired()) this.lost = late();
    if (this.lost) return this.lost;

    const delivery = this.deliver(command);
    this.outstanding = delivery;
    // To walk away from a clearing read would be to lose what it returns.
    const reply = await (clearsOnRead(command)
      ? delivery
      : byDeadline(delivery, this.options.deadline, late));
    if (isFinal(reply)) this.lost = reply;
    if (reply.outcome === 'ok' && needsDisk(command)) this.maySpinUp = false;
    return reply;
  }

  /** Resolves when the device is closed, which must wait for any abandoned command and so may be never. */
  async close(): Promise<void> {
    await this.outstanding.catch(() => undefined);
    await this.port.close();
  }

  private giveUp(): Refused {
    const holdUp = this.port.holdUp?.();
    if (holdUp) return { outcome: 'late', detail: holdUp };
    const { slowestAnswerMs, maySpinUp, sentAt, options } = this;
    const silentMs = sentAt === null ? 0 : monotonicNow() - sentAt;
    return giveUp({ silentMs, slowestAnswerMs, maySpinUp, timeoutSeconds: options.timeoutSeconds });
  }

  private expired(): boolean {
    return this.lost !== null || monotonicNow() >= this.options.deadline;
  }

  private async deliver(command: Command): Promise<Reply> {
    const kind = kindOf(command);
    const all = routesFor(
      command,
      this.channels,
      Math.max(this.options.timeoutSeconds, LEAST_OS_TIMEOUT_SECONDS),
      this.options.bus ?? null,
    );
    const isProven = (route: Route) => Number(route.name === this.proven.get(kind));
    const routes = all
      .toSorted((a, b) => isProven(b) - isProven(a))
      .slice(0, clearsOnRead(command) ? 1 : undefined);

    let refusal: Reply | undefined;
    for (const route of routes) {
      const reply = await this.persist(command, route);
      if (!refusedByAdapter(reply)) {
        this.proven.set(kind, route.name);
        return reply;
      }
      refusal ??= reply;
      if (this.expired()) break;
    }
    return refusal ?? { outcome: 'blocked', detail: 'it has no way to carry this command' };
  }

  private async persist(command: Command, route: Route): Promise<Reply> {
    for (let retries = 0; ; retries++) {
      const { reply, retry } = this.settle(await this.attempt(command, route), command, route);
      if (!retry || clearsOnRead(command)) return reply;
      const backOff = Math.min(FIRST_BACK_OFF_MS * 2 ** retries, LONGEST_BACK_OFF_MS);
      if (this.options.wake && (retry === 'starting' || retry === 'queued')) {
        if (monotonicNow() + backOff >= this.options.deadline)
          return outOfTime(this.options.timeoutSeconds, 'the drive said that it was still spinning up');
      } else if (retries >= RETRIES[retry] || (retry === 'disturbed' && !isRepeatable(command))) return reply;
      if (retry !== 'attention' && retry !== 'disturbed') await pause(backOff);
      if (this.expired()) return reply;
    }
  }

  /** A seeming refusal is a failure if this adapter has shown that it can do better, or if there is data at stake. */
  private settle(attempt: Attempt, command: Command, route: Route): Attempt {
    const { reply, doubtful } = attempt;
    if (reply.outcome === 'ok') this.returnsRegisters ||= reply.registers !== null;
    if (reply.outcome === 'ok' || !doubtful) return attempt;
    const knowsBetter =
      reply.outcome === 'blocked' ? this.proven.get(kindOf(command)) === route.name : this.returnsRegisters;
    if (!knowsBetter && !clearsOnRead(command)) return attempt;
    return {
      reply: {
        ...failed(`The drive or its adapter failed the command (${reply.detail}).`),
        sense: reply.sense,
      },
      retry: 'disturbed',
    };
  }

  private async attempt(command: Command, route: Route): Promise<Attempt> {
    const { trace } = this.options;
    trace?.(`> ${command.name} by ${route.name}: ${route.describe()}`);
    const started = (this.sentAt = monotonicNow());
    const attempt = await route.attempt();
    const elapsed = monotonicNow() - started;
    this.sentAt = null;
    this.slowestAnswerMs = Math.max(this.slowestAnswerMs, elapsed);
    trace?.(`< ${describeReply(attempt.reply)}, ${elapsed.toFixed(1)} ms`);
    if (attempt.alert)
      this.alerts.push({ key: attempt.alert.key, asc: attempt.alert.asc, ascq: attempt.alert.ascq });
    return attempt;
  }
}

/** Adapters differ in which of these they carry, so each finds its own route. */
function kindOf(command: Command): string {
  if (command.protocol === 'scsi') return 'scsi';
  return command.dma ? 'dma' : command.extended ? '48-bit' : '28-bit';
}

/** A drive that has answered this is spinning. Other commands it may answer from memory. */
const needsDisk = (command: Command): boolean =>
  command.protocol === 'ata' && command.opcode === ATA.smart && command.feature === SMART.readData;

/** Whether a second run, after one that may have happened, gives the same answer. */
function isRepeatable(command: Command): boolean {
  if (command.protocol === 'scsi') return command.cdb[0] !== SCSI.requestSense;
  return !command.payload && logRangeOf(command)?.address !== LOG.sctData;
}

function describeReply(reply: Reply): string {
  if (reply.outcome !== 'ok') return `${reply.outcome}: ${reply.detail}`;
  const registers = reply.registers ? `, registers ${JSON.stringify(reply.registers)}` : '';
  return `ok: ${reply.data.length} bytes${registers}`;
}
