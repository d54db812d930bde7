import { PAGE, pageOf, range } from '../common/bytes.js';
import { Failure } from '../common/failure.js';
import { capabilities, CAPABILITIES_PAGE, type Capabilities } from '../logs/ata/capabilities.js';
import { gplDirectory, smartDirectory, type Directory } from '../logs/ata/directory.js';
import type { Feature, Identify } from '../logs/ata/identify.js';
import type { Excerpt } from '../logs/ata/ring.js';
import type { Readings } from '../logs/models/facts.js';
import { readingsOf } from '../logs/models/table.js';
import { consecutiveRuns } from '../logs/numbers.js';
import { decode, decodeIfSound } from '../logs/structure.js';
import { LOG, readLog, type LogAccess, type LogRange } from '../transport/ata-commands.js';
import type { Reply } from '../transport/command.js';
import type { Power } from './power.js';
import { shortReply } from './refusals.js';
import type { Sct } from './sct.js';
import type { Session } from './session.js';

/** 16 KiB: within the limits of nearly every adapter, and of Windows' buffered requests. */
const MOST_PAGES_PER_COMMAND = 32;
const ATA_8 = 8;
const ACS_3 = 10;

export const DIRECTORIES = { gpl: gplDirectory, smart: smartDirectory };

/** A SATA drive: what it supports, and the bytes of its logs. */
export class AtaDrive {
  readonly protocol = 'ata';

  private readonly directories: Partial<Record<LogAccess, Directory>> = {};

  constructor(
    readonly session: Session,
    readonly sct: Sct,
    /** Null for a dump without it, and for a drive that must not be asked. */
    readonly identify: Identify | null,
    readonly power: Power,
    /**
     * Some USB bridges hang on a longer transfer, or fill it with the wrong data, and few logs would show that.
     * Also set once any other adapter has failed one and carried a single page.
     */
    private singlePages = false,
  ) {}

  /** Where this model departs from the standard. */
  get readings(): Readings {
    return readingsOf(this.identify?.model ?? null, this.identify?.firmware ?? null);
  }

  /** A recording has whatever it has, and costs nothing to ask. */
  get trustsLongTransfers(): boolean {
    return !this.singlePages || !this.session.source.live;
  }

  /** False only if the drive is known to lack the feature. */
  mayHave(feature: Feature): boolean {
    return !this.session.source.whole || (this.identify?.features[feature] ?? true);
  }

  /** The pages of a log that a dump holds; null for a drive, which has all that its directory says. */
  pagesHeld(access: LogAccess, address: number): number[] | null {
    return this.session.connection.contents?.pagesHeld(access, address) ?? null;
  }

  offers(access: LogAccess): boolean {
    return this.mayHave(access === 'gpl' ? 'gpl' : 'smartEnabled');
  }

  /** How many pages a log has; 0 if it is absent. */
  async sizeOf(access: LogAccess, address: number): Promise<number> {
    const held = this.pagesHeld(access, address);
    if (held) return (held.at(-1) ?? -1) + 1;
    if (!this.offers(access) || (this.session.routine && !this.claimsDirectory())) return 0;
    return (this.directories[access] ??= await this.readDirectory(access)).get(address) ?? 0;
  }

  /** For a general purpose log that IDENTIFY DEVICE announces too: either may say so. */
  async keeps(log: Feature & keyof typeof LOG): Promise<boolean> {
    return (
      (this.identify?.features[log] === true && this.mayHave('gpl')) ||
      (await this.sizeOf('gpl', LOG[log])) > 0
    );
  }

  /** The size of a general purpose log that the caller cannot do without. */
  async requireLog(address: number, what: string): Promise<number> {
    const pages = await this.sizeOf('gpl', address);
    if (pages === 0) throw this.session.lacks(what);
    return pages;
  }

  /** Like {@link sizeOf}, for a log with an older stand-in: if the directory cannot be had, the log is taken as absent. */
  async sizeOrZero(access: LogAccess, address: number): Promise<number> {
    return this.sizeOf(access, address).catch((error: unknown) => {
      if (error instanceof Failure && !this.session.lost) return 0;
      throw error;
    });
  }

  async log(access: LogAccess, address: number, pages = 1, first = 0): Promise<Buffer> {
    // SMART READ LOG has no page offset, so it cannot be split.
    if (access === 'smart') return this.whole({ access, address, first: 0, pages });
    const chunks: Buffer[] = [];
    for (let page = first; page < first + pages; page += MOST_PAGES_PER_COMMAND) {
      chunks.push(
        await this.chunk({
          access,
          address,
          first: page,
          pages: Math.min(first + pages - page, MOST_PAGES_PER_COMMAND),
        }),
      );
    }
    return Buffer.concat(chunks);
  }

  /** Some pages of a general purpose log, whose first has been read already and so is not asked for again. */
  async excerpt(address: number, { pages }: Excerpt): Promise<Buffer> {
    const runs = [await this.log('gpl', address)];
    for (const run of consecutiveRuns(pages.slice(1)))
      runs.push(await this.log('gpl', address, run.length, run[0]));
    return Buffer.concat(runs);
  }

  /** Page 03h of log 30h, or null if the drive has no such page. */
  async capabilities(): Promise<Capabilities | null> {
    if ((await this.sizeOrZero('gpl', LOG.identifyData)) <= CAPABILITIES_PAGE) return null;
    const reply = await this.session.ask(
      readLog({ access: 'gpl', address: LOG.identifyData, first: CAPABILITIES_PAGE, pages: 1 }),
    );
    return decodeIfSound(capabilities, reply.outcome === 'ok' ? pageOf(reply.data, 0) : undefined);
  }

  /**
   * Null if only trying would tell, which a routine reading does not. Old drives are never tried: opcode 12h once meant RECALIBRATE,
   * which moves no data, so the transfer would hang until the OS reset the link.
   */
  async reportsElements(): Promise<boolean | null> {
    if (!this.session.source.whole) return null;
    if (!this.mayHave('gpl')) return false;
    const claimed = await this.capabilities();
    // One source says which bit is which, and Linux wants both; either will do here.
    if (claimed) return claimed.elementStatus || claimed.depopulation;
    if ((this.identify?.majorVersion ?? 0) < ACS_3) return false;
    if (!this.session.routine) return null;
    // If the page is there and could not be read, that is the answer, and not that the drive lacks the command.
    if ((await this.sizeOf('gpl', LOG.identifyData)) > CAPABILITIES_PAGE)
      await this.log('gpl', LOG.identifyData, 1, CAPABILITIES_PAGE);
    return false;
  }

  /** The directory was optional until general purpose logging, and then ATA8-ACS, required it. */
  private claimsDirectory(): boolean {
    return this.mayHave('gpl') || (this.identify?.majorVersion ?? 0) >= ATA_8;
  }

  private async readDirectory(access: LogAccess): Promise<Directory> {
    const command = readLog({ access, address: LOG.directory, first: 0, pages: 1 });
    const reply = await this.session.ask(command);
    if (reply.outcome === 'unsupported') return new Map();
    return decode(DIRECTORIES[access], this.session.accept(command, reply).data).value;
  }

  private async chunk(wanted: LogRange): Promise<Buffer> {
    if (wanted.pages === 1) return this.whole(wanted);
    if (!this.singlePages && !worthSplitting(await this.session.ask(readLog(wanted)), wanted.pages))
      return this.whole(wanted);
    const pages: Buffer[] = [];
    for (const first of range(wanted.pages, wanted.first))
      pages.push(await this.whole({ ...wanted, first, pages: 1 }));
    this.singlePages = true;
    return Buffer.concat(pages);
  }

  private async whole(wanted: LogRange): Promise<Buffer> {
    const command = readLog(wanted);
    const data = await this.session.read(command);
    if (data.length < command.length) throw shortReply(command, data);
    return data;
  }
}

const worthSplitting = (reply: Reply, pages: number): boolean =>
  reply.outcome === 'ok'
    ? reply.data.length < pages * PAGE
    : ['blocked', 'unsupported', 'failed'].includes(reply.outcome);
