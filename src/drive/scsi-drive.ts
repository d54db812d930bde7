import { capacity10, capacity16 } from '../logs/scsi/capacity.js';
import {
  characteristicsPage,
  identifiersPage,
  serialPage,
  supportedProductPages,
  type Inquiry,
} from '../logs/scsi/inquiry.js';
import { logPageName, type LogPageId } from '../logs/scsi/log-page.js';
import { describeLogPage, supportedPages, supportedSubpages } from '../logs/scsi/supported-pages.js';
import { decode, decodeIfSound, type Structure } from '../logs/structure.js';
import type { ScsiCommand } from '../transport/command.js';
import {
  askElementsSupported,
  DIAGNOSTIC,
  inquiryPage,
  logSense,
  MAX_ALLOCATION,
  readCapacity10,
  readCapacity16,
  receiveDiagnostic,
  SMALL_ALLOCATION,
  VPD,
} from '../transport/scsi-commands.js';
import type { ScsiFacts } from './identity.js';
import type { Power } from './power.js';
import type { Session } from './session.js';

/** Holds all but the long defect lists, so that a page takes one command and not two. */
const LOG_ALLOCATION = 8192;
/** In byte 1 of the reply to REPORT SUPPORTED OPERATION CODES. */
const SUPPORT_BITS = 0x07;
const NOT_SUPPORTED = 1;

/** A SAS drive: what it supports, and the bytes of its pages. */
export class ScsiDrive {
  readonly protocol = 'scsi';

  constructor(
    readonly session: Session,
    /** Null for a dump. */
    readonly inquiry: Inquiry | null,
    readonly power: Power,
  ) {}

  /** Such a drive has no subpages to speak of, and no status of its heads. */
  private get predatesSpc4(): boolean {
    return ['SPC', 'SPC-2', 'SPC-3'].includes(this.inquiry?.standard ?? '');
  }

  async facts(inquiry: Inquiry): Promise<ScsiFacts> {
    return {
      inquiry,
      serial: await this.decodedProductPage(VPD.serial, serialPage),
      designators: await this.decodedProductPage(VPD.identifiers, identifiersPage),
      capacity:
        (await this.session.askFor(capacity16, readCapacity16())) ??
        (await this.session.askFor(capacity10, readCapacity10())),
      medium: await this.decodedProductPage(VPD.characteristics, characteristicsPage),
    };
  }

  /** Null if the drive does not list the page or will not give it. */
  async productPage(page: number): Promise<Buffer | null> {
    const listed = await this.session.askFor(
      supportedProductPages,
      inquiryPage(VPD.supported, SMALL_ALLOCATION),
    );
    if (!listed?.includes(page)) return null;
    return this.whole((length) => inquiryPage(page, length), SMALL_ALLOCATION).catch(() => null);
  }

  async decodedProductPage<T>(page: number, structure: Structure<T>): Promise<T | null> {
    return decodeIfSound(structure, (await this.productPage(page)) ?? undefined);
  }

  /** The bytes of one of the two lists of log pages. */
  pageList(list: typeof supportedPages): Promise<Buffer> {
    return this.whole(
      (length) => logSense(list.id, length),
      SMALL_ALLOCATION,
      this.session.lacks('log pages').message,
    );
  }

  async hasLogPage(id: LogPageId): Promise<boolean> {
    if (!this.session.source.whole) return true;
    if (id[1] !== 0 && this.session.routine && this.predatesSpc4) return false;
    const list = id[1] === 0 ? supportedPages : supportedSubpages;
    const reply = await this.session.ask(logSense(list.id, SMALL_ALLOCATION));
    if (reply.outcome === 'unsupported') return false;
    const bytes = await this.pageList(list);
    // A drive that predates subpages may answer with the plain list.
    const listed = list === supportedPages ? decode(list, bytes).value : decodeIfSound(list, bytes);
    return listed?.some(([page, subpage]) => page === id[0] && subpage === id[1]) ?? false;
  }

  async logPage(id: LogPageId): Promise<Buffer> {
    const lacking = this.session.lacks(`log page ${logPageName(id)} (${describeLogPage(id).name})`);
    if (!(await this.hasLogPage(id))) throw lacking;
    return this.whole((length) => logSense(id, length), LOG_ALLOCATION, lacking.message);
  }

  /** False if the drive is too old for GET PHYSICAL ELEMENT STATUS, or says that it lacks it. */
  async mayReportElements(): Promise<boolean> {
    if (this.predatesSpc4) return false;
    const reply = await this.session.ask(askElementsSupported());
    return reply.outcome !== 'ok' || ((reply.data[1] ?? 0) & SUPPORT_BITS) !== NOT_SUPPORTED;
  }

  async hasDiagnosticPage(page: number): Promise<boolean> {
    if (!this.session.source.whole) return true;
    const command = receiveDiagnostic(DIAGNOSTIC.supported, SMALL_ALLOCATION);
    const reply = await this.session.ask(command);
    if (reply.outcome === 'unsupported') return false;
    const { data } = this.session.accept(command, reply);
    return data.subarray(4, declaredLength(data)).includes(page);
  }

  diagnosticPage(page: number): Promise<Buffer> {
    return this.whole((length) => receiveDiagnostic(page, length), SMALL_ALLOCATION);
  }

  /** Reads a page whose header gives its length, asking again if the first allocation was too small. */
  private async whole(
    command: (length: number) => ScsiCommand,
    allocation: number,
    lacking?: string,
  ): Promise<Buffer> {
    const first = await this.session.read(command(allocation), lacking);
    const length = declaredLength(first);
    const data =
      length > allocation
        ? await this.session.read(command(Math.min(length + (length % 2), MAX_ALLOCATION)))
        : first;
    return data.subarray(0, length);
  }
}

const declaredLength = (page: Buffer): number => (page.length < 4 ? page.length : 4 + page.readUInt16BE(2));
