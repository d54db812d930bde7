/** Stands between a live drive and everything that reads it, and keeps back what would harm it or has hung it. */
import type { Device } from '../../native-shims/host.js';
import { localDayOf } from '../common/time.js';
import { cachedIdentifyData, type Identity } from '../drive/identity.js';
import type { LeftOut } from '../drive/readiness.js';
import type { Avoided, Hazard } from '../logs/models/facts.js';
import { BRIDGE_HAZARDS, hazardsOf } from '../logs/models/table.js';
import type { Request } from '../report/request.js';
import { commandFor, type SectionName } from '../sections/registry.js';
import { optionalLogOf } from '../sections/subjects.js';
import { ATA, LOG, logRangeOf } from '../transport/ata-commands.js';
import {
  answered,
  isFinal,
  type AtaCommand,
  type Command,
  type Reply,
  type Transport,
} from '../transport/command.js';
import type { HungLogs } from './hung-logs.js';

const reads = (command: AtaCommand, ...logs: number[]) => logs.includes(logRangeOf(command)?.address ?? -1);

const KINDS: Record<Avoided, { what: string; includes: (command: AtaCommand) => boolean }> = {
  identify: { what: 'IDENTIFY DEVICE', includes: ({ opcode }) => opcode === ATA.identify },
  directory: { what: 'the log directory', includes: (command) => reads(command, LOG.directory) },
  selfTestLog: {
    what: 'the self-test log',
    includes: (command) => reads(command, LOG.selfTests, LOG.extendedSelfTests),
  },
  sct: {
    what: 'SCT',
    includes: (command) => !!command.payload || reads(command, LOG.sctStatus, LOG.sctData),
  },
  dma: { what: 'the status of the heads', includes: ({ dma }) => dma },
  everything: { what: 'anything', includes: () => true },
};

/** A locked drive aborts these, and may log each as an error. */
const REFUSED_WHILE_LOCKED: Avoided[] = ['sct', 'dma'];

export class Precautions implements Transport {
  private readonly withheld = new Map<string, LeftOut>();
  private readonly names: string[] = [];
  private hazards: Hazard[] = [];
  private identity: Identity | null = null;
  private locked = false;
  private lost = false;
  /** The logs that were asked for by name, and did not hang. */
  private readonly survived = new Set<SectionName>();

  constructor(
    private readonly link: Transport,
    private readonly device: Device,
    private readonly request: Request,
    private readonly hungLogs: HungLogs,
  ) {}

  /** Takes note of who the drive is. Each call knows more: the OS's records, then INQUIRY, then the drive's own word. */
  meet(identity: Identity, locked = false): void {
    this.identity = identity;
    this.locked = locked;
    this.names.push(identity.model);
    const bridge = BRIDGE_HAZARDS[this.device.usb?.id ?? ''];
    this.hazards = [...hazardsOf(this.names, identity.firmware), ...(bridge ? [bridge] : [])];
  }

  async send(command: Command): Promise<Reply> {
    const log = optionalLogOf(command);
    const leftOut = this.forbidden(command, log) ?? (log && (await this.hungTwice(log)));
    if (leftOut) return this.withhold(command, leftOut);

    const reply = await this.link.send(command);
    const hungNow = !this.lost && (reply.outcome === 'timeout' || reply.outcome === 'gone');
    this.lost ||= isFinal(reply);
    if (log && this.identity && hungNow) await this.hungLogs.add(this.identity, log);
    if (log && this.isNamed(log) && !this.lost) this.survived.add(log);
    return reply;
  }

  /** Ends the reading, and gives all that was kept back. */
  async conclude(): Promise<LeftOut[]> {
    if (this.identity && !this.lost)
      for (const log of this.survived) await this.hungLogs.clear(this.identity, log);
    return [...this.withheld.values()];
  }

  /** Whether the user asked for this very log, and not for a report or a verdict. */
  private isNamed(log: SectionName): boolean {
    if (this.request.brief) return false;
    const commands = new Set(this.request.sections.map(commandFor));
    return commands.size === 1 && (commands.has(commandFor(log)) || commands.has('raw'));
  }

  private forbidden(command: Command, log: SectionName | null): LeftOut | null {
    if (command.protocol !== 'ata') return null;
    const hazard = this.hazards.find(
      ({ avoid, onlyIfPolled }) =>
        KINDS[avoid].includes(command) && !(onlyIfPolled && log && this.isNamed(log)),
    );
    if (hazard) {
      const { what } = KINDS[hazard.avoid];
      const byHand = hazard.onlyIfPolled && log ? commandFor(log) : null;
      const message = `hddlog did not ask for ${what}, which ${hazard.harm}.`;
      return {
        what,
        reason: 'hazard',
        message: byHand ? `${message} \`hddlog ${byHand}\` asks once.` : message,
        command: byHand,
      };
    }
    const refused = this.locked && REFUSED_WHILE_LOCKED.find((kind) => KINDS[kind].includes(command));
    if (!refused) return null;
    const { what } = KINDS[refused];
    const message = `hddlog did not ask for ${what}, since the drive is locked with a password.`;
    return { what, reason: 'locked', message, command: null };
  }

  private async hungTwice(log: SectionName): Promise<LeftOut | null> {
    if (!this.identity || this.isNamed(log)) return null;
    const [, last] = await this.hungLogs.of(this.identity, log);
    if (!last) return null;
    const command = commandFor(log);
    return {
      what: command,
      reason: 'hung',
      message: `hddlog leaves out ${command}, which has hung this drive or its adapter twice (last on ${localDayOf(last)}). \`hddlog ${command} ${this.device.path}\` tries it again, and if the drive answers it is read from then on.`,
      command,
    };
  }

  private withhold(command: Command, leftOut: LeftOut): Reply {
    const isIdentify = command.protocol === 'ata' && KINDS.identify.includes(command);
    const copy = isIdentify ? cachedIdentifyData(this.device) : null;
    const message = copy ? `${leftOut.message} The operating system's copy was used.` : leftOut.message;
    if (!this.withheld.has(leftOut.what)) this.withheld.set(leftOut.what, { ...leftOut, message });
    return copy ? answered(copy) : { outcome: 'withheld', detail: message };
  }
}
