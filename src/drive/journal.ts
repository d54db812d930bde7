/** Keeps what a clearing read returned, since the drive no longer does. One file a read; see docs/formats.md. */
import { closeSync, existsSync, fsyncSync, readdirSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { errorCode, Failure, reasonOf } from '../common/failure.js';
import { createSynced, fileNameFor, syncDirectory, timestampForFile } from '../common/files.js';
import { hex } from '../common/text.js';
import { hexString, parseVersioned, timestamp, wholeNumber } from '../common/versioned.js';
import { keyOf, type Identity } from './identity.js';
import type { StateDirectory } from './state-directory.js';

const FORMAT = 'hddlog-journal';
const VERSION = 1;

export interface JournalEntry {
  time: string;
  /** The ATA log address. */
  log: number;
  /** In hex. Null if no reply was saved, so that the drive may have cleared what nobody saw. */
  data: string | null;
}

export interface OpenEntry {
  path: string;
  /** Returns once the bytes are on disk. */
  commit(data: Buffer): void;
  /** For a command that certainly did not run. */
  discard(): void;
  /** For one that may have: the entry stays, without data. */
  abandon(): void;
}

export class Journal {
  constructor(
    private readonly state: StateDirectory,
    private readonly now: () => Date,
  ) {}

  /** Creates the entry at its full size, so that a full disk stops the read rather than losing it. */
  async open(identity: Identity, log: number, length: number): Promise<OpenEntry> {
    const { model, serial, wwn, firmware } = identity;
    const time = this.now();
    const render = (data: string | null) =>
      `${JSON.stringify({ format: FORMAT, version: VERSION, time: time.toISOString(), drive: { model, serial, wwn, firmware }, log, data })}\n`;
    const size = render('00'.repeat(length)).length;
    try {
      const folder = await this.state.ensure('journal', fileNameFor(keyOf(identity)));
      // The monotonic clock orders reads that fall in the same millisecond.
      const path = join(
        folder,
        `${timestampForFile(time)}-${process.hrtime.bigint().toString(36).padStart(13, '0')}-${hex(log)}.json`,
      );
      const descriptor = createSynced(path, render(null).padEnd(size), 0o600);
      [folder, dirname(folder), this.state.path].forEach(syncDirectory);
      return openEntry(path, descriptor, (data) => Buffer.from(render(data.toString('hex')).padEnd(size)));
    } catch (error) {
      const status = ['EACCES', 'EPERM'].includes(errorCode(error) ?? '') ? 'denied' : 'failed';
      throw new Failure(
        status,
        `The journal in ${this.state.path} cannot be written (${reasonOf(error)}), so the log was not read and nothing was cleared. Choose another place with --state-dir.`,
      );
    }
  }

  /** Every read of a drive, oldest first, and a sentence for each file that could not be understood. */
  history(identity: Identity): { entries: JournalEntry[]; problems: string[] } {
    const entries: JournalEntry[] = [];
    const problems: string[] = [];
    for (const path of this.filesOf(identity)) {
      try {
        entries.push(readEntry(path));
      } catch (error) {
        problems.push(`${path} cannot be read: ${reasonOf(error)}.`);
      }
    }
    return { entries, problems };
  }

  /** The paths of a drive's entries, oldest first. Each ends in the address of its log, as in `-21h.json`. */
  filesOf(identity: Pick<Identity, 'model' | 'serial' | 'wwn'>): string[] {
    return filesIn(join(this.state.path, 'journal', fileNameFor(keyOf(identity))));
  }

  isEmpty(): boolean {
    return !existsSync(join(this.state.path, 'journal'));
  }
}

export function readEntry(path: string): JournalEntry {
  const schema = v.object({ time: timestamp, log: wholeNumber(0xff), data: v.nullable(hexString) });
  return parseVersioned(readFileSync(path, 'utf8'), FORMAT, VERSION, schema);
}

function openEntry(path: string, descriptor: number, render: (data: Buffer) => Buffer): OpenEntry {
  return {
    path,
    commit(data) {
      try {
        const content = render(data);
        for (let done = 0; done < content.length;)
          done += writeSync(descriptor, content, done, content.length - done, done);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    },
    discard() {
      closeSync(descriptor);
      rmSync(path, { force: true });
    },
    abandon() {
      closeSync(descriptor);
    },
  };
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .sort()
      .map((name) => join(folder, name));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw new Failure(
      errorCode(error) === 'EACCES' ? 'denied' : 'failed',
      `The journal in ${folder} cannot be read (${reasonOf(error)}).`,
    );
  }
}
