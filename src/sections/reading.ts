import { asFailure, Failure, type Status } from '../common/failure.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import type { Drive } from '../drive/contact.js';
import type { Identity } from '../drive/identity.js';
import type { Journal } from '../drive/journal.js';
import { Withheld } from '../drive/refusals.js';
import type { ScsiDrive } from '../drive/scsi-drive.js';
import type { Explanation } from '../logs/explanation.js';
import type { LogPage } from '../logs/scsi/log-page.js';
import { decode, type Structure } from '../logs/structure.js';
import type { ElementSelection, LogAccess } from '../transport/ata-commands.js';

/** What the `raw` section fetches: a structure by name, or a log by address. */
export type RawRequest =
  | { structure: string }
  | { address: number; subpage: number; access: LogAccess | null; first: number; pages: number };

export interface SectionOptions {
  explain?: boolean;
  elements?: ElementSelection;
  resetPhy?: boolean;
  /** Leave out what a verdict does not need. */
  brief?: boolean;
  /** The ATA logs whose journal the `history` section shows. */
  historyOf?: number[];
  raw?: RawRequest;
}

/** How reading one section went. There may be data even though the status is not `ok`. */
export interface Outcome<T> {
  status: Status;
  message: string | null;
  warnings: string[];
  data: T | null;
  /** If the status is `corrupt`: the section made of its sound pages alone, which is what a verdict goes by. */
  intact?: T;
  /** Another tool's report lacks the section because the drive does, as the report itself shows. */
  driveLacks?: true;
  explanations: Explanation[];
}

export type SectionReader<T> = (reading: Reading) => Promise<T>;

export const failedOutcome = ({ status, message }: Failure): Outcome<never> => ({
  status,
  message,
  warnings: [],
  data: null,
  explanations: [],
});

const DAMAGE_ADVICE = 'Try again; if it persists, suspect the adapter or the cable.';

/** The reading of one section: decodes its structures, and collects what was odd or wrong about them. */
export class Reading {
  private readonly warnings: string[] = [];
  private readonly explanations: Explanation[] = [];
  private readonly failures: Failure[] = [];
  private readonly blocks: Failure[] = [];
  private readonly damaged = new Set<unknown>();
  private intact: unknown = null;
  private withheld: Failure | null = null;
  private partsRead = 0;

  constructor(
    private readonly contact: Drive | Failure,
    readonly identity: Identity | null,
    readonly options: SectionOptions,
    readonly journal: Journal,
  ) {}

  get drive(): Drive {
    if (this.contact instanceof Failure) throw this.contact;
    return this.contact;
  }

  decode<T>(structure: Structure<T>, bytes: Buffer): T {
    const { value, warnings, fault, explanation } = this.options.explain
      ? decode(structure, bytes, true)
      : this.drive.session.decode(structure, bytes);
    this.warnings.push(...warnings);
    if (fault) {
      this.fail(new Failure('corrupt', fault));
      this.damaged.add(value);
    }
    if (explanation) this.explanations.push(explanation);
    this.partsRead++;
    return value;
  }

  async page<T>(drive: ScsiDrive, page: LogPage<T>): Promise<T> {
    return this.decode(page, await drive.logPage(page.id));
  }

  /** For one part of a section. Its absence is no matter; its failure marks the section, but costs no other part. */
  async optional<T>(read: () => Promise<T>): Promise<T | null> {
    try {
      const value = await read();
      if (value !== null) this.partsRead++;
      return value;
    } catch (error) {
      const failure = asFailure(error);
      if (failure instanceof Withheld) this.withheld ??= failure;
      else if (failure.status === 'blocked') this.blocks.push(failure);
      else if (failure.status !== 'unsupported') this.fail(failure);
      return null;
    }
  }

  /** Like {@link optional}, for a part whose absence marks the section too. */
  async essential<T>(read: () => Promise<T>): Promise<T | null> {
    return read().catch((error: unknown) => {
      this.fail(asFailure(error));
      return null;
    });
  }

  optionalPage<T>(drive: ScsiDrive, page: LogPage<T>): Promise<T | null> {
    return this.optional(() => this.page(drive, page));
  }

  /** What {@link decode} gave, unless its bytes were damaged. */
  ifSound<T>(value: T): T | null {
    return this.damaged.has(value) ? null : value;
  }

  /** Lets one damaged page cost only itself. `build` runs only if there is one, and leaves it out. */
  async salvage(build: () => unknown): Promise<void> {
    if (this.failures.some(({ status }) => status === 'corrupt')) this.intact = await build();
  }

  /** For a section made only of optional parts. */
  requireSomething(what: string): void {
    if (this.partsRead === 0)
      throw this.failures[0] ?? this.blocks[0] ?? this.withheld ?? this.drive.session.lacks(what);
  }

  warn(sentence: string): void {
    this.warnings.push(sentence);
  }

  /** Marks the section as not wholly read, and goes on. */
  fail(failure: Failure): void {
    this.failures.push(failure);
  }

  get sound(): boolean {
    return this.failures.length === 0;
  }

  async run<T>(read: SectionReader<T>): Promise<Outcome<T>> {
    let data: T | null = null;
    try {
      data = await read(this);
    } catch (error) {
      this.failures.unshift(asFailure(error));
    }
    // Once the drive has hung, "it has no such log" only means that it could not be asked.
    const lost = this.contact instanceof Failure ? null : this.contact.session.lost;
    if (lost && this.failures[0]?.status === 'unsupported') this.failures[0] = lost;
    const [failure, ...others] = this.failures;
    const sentences = new Set([
      ...this.warnings,
      ...[...others, ...this.blocks].map(({ message }) => message),
    ]);
    if (failure) sentences.delete(failure.message);
    return {
      status: failure?.status ?? 'ok',
      message: failure ? this.advised(failure) : null,
      warnings: [...sentences],
      data,
      ...(data !== null && this.intact !== null && { intact: this.intact as T }),
      explanations: this.explanations,
    };
  }

  private advised({ status, message }: Failure): string {
    const fromDump = !(this.contact instanceof Failure) && !this.contact.session.source.whole;
    if (status !== 'corrupt') return message;
    return `${message} ${fromDump ? 'Check that the dump is complete, and is of this log.' : DAMAGE_ADVICE}`;
  }
}

interface ByProtocol<T> {
  ata(drive: AtaDrive, reading: Reading): Promise<T>;
  scsi(drive: ScsiDrive, reading: Reading): Promise<T>;
}

/** A section that means the same on both protocols, and is read differently on each. */
export const byProtocol =
  <T>(readers: ByProtocol<T>): SectionReader<T> =>
  (reading) => {
    const { drive } = reading;
    return drive.protocol === 'ata' ? readers.ata(drive, reading) : readers.scsi(drive, reading);
  };

export const sataOnly = (what: string) => (drive: ScsiDrive) =>
  Promise.reject(
    drive.session.source.whole
      ? new Failure('unsupported', `This is a SAS drive, and only SATA drives have ${what}.`)
      : drive.session.lacks(what),
  );
