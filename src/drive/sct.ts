import { Failure } from '../common/failure.js';
import type { Identify } from '../logs/ata/identify.js';
import { sctStatus, type SctStatus } from '../logs/ata/sct-status.js';
import { decode, decodeIfSound } from '../logs/structure.js';
import { LOG, readLog, sctQuery, type LogAccess, type SctQuery } from '../transport/ata-commands.js';
import { refusedByAdapter, type Answered, type Reply } from '../transport/command.js';
import type { Session } from './session.js';

const DATA_TABLE = { action: 5, function: 1 };
/** What an adapter that echoes the input registers appears to answer. */
const ECHOED = 0xe001;

/** SMART Command Transport: its status page, and the two queries that hddlog makes through it. */
export class Sct {
  /** Some USB bridges hang when the SCT logs are read with READ LOG EXT. */
  private access: LogAccess;

  constructor(
    private readonly session: Session,
    private readonly bridged: boolean,
  ) {
    this.access = bridged ? 'smart' : 'gpl';
  }

  /** Keeps to the form that the drive takes, where it takes only one. */
  suit({ gpl, smartEnabled }: Identify['features']): void {
    if (gpl !== smartEnabled) this.access = gpl ? 'gpl' : 'smart';
  }

  /** The status as far as it can be had without waking the drive or aborting its background work. */
  async peek(): Promise<{ reply: Reply; status: SctStatus | null }> {
    if (refusedByAdapter(await this.askStatus())) this.access = 'smart';
    const reply = await this.askStatus();
    return { reply, status: decodeIfSound(sctStatus, reply.outcome === 'ok' ? reply.data : undefined) };
  }

  /** The status page as it was before any query of this run. */
  async status(): Promise<Buffer> {
    // A drive without general purpose logs, or with SMART turned off, takes only the other form.
    if ((await this.peek()).reply.outcome === 'unsupported') this.access = this.bridged ? 'gpl' : 'smart';
    return this.session.read(this.read(LOG.sctStatus), this.session.lacks('SCT status').message);
  }

  async temperatureHistory(): Promise<Buffer> {
    const tableRead = this.read(LOG.sctData);
    if (!this.session.source.whole) return this.session.read(tableRead);
    await this.query('temperatureHistory');
    const table = this.session.accept(tableRead, await this.session.send(tableRead)).data;

    const statusRead = this.read(LOG.sctStatus);
    const after = decode(
      sctStatus,
      this.session.accept(statusRead, await this.session.send(statusRead)).data,
    ).value;
    if (
      after.extendedStatusCode !== 0 ||
      after.actionCode !== DATA_TABLE.action ||
      after.functionCode !== DATA_TABLE.function
    ) {
      throw new Failure(
        'failed',
        `Another program's SCT command (${after.action}) cut in on the temperature history. Try again.`,
      );
    }
    return table;
  }

  /** In seconds; 0 is no limit, and null unknown. The answer comes back in the registers of the query itself. */
  async recoveryLimit(query: Exclude<SctQuery, 'temperatureHistory'>): Promise<number | null> {
    const { registers } = await this.query(query);
    if (!registers || registers.lba === null) return null;
    const tenths = (registers.count & 0xff) | ((registers.lba & 0xff) << 8);
    return tenths === ECHOED ? null : tenths / 10;
  }

  private async query(query: SctQuery): Promise<Answered> {
    if (decode(sctStatus, await this.status()).value.running) {
      throw new Failure(
        'failed',
        'An SCT command is running in the background, and a query would abort it. Try again later.',
      );
    }
    const command = sctQuery(this.access, query);
    return this.session.accept(command, await this.session.send(command));
  }

  private askStatus(): Promise<Reply> {
    return this.session.ask(this.read(LOG.sctStatus));
  }

  private read(address: number) {
    return readLog({ access: this.access, address, first: 0, pages: 1 });
  }
}
