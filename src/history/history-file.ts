/** A drive's history on disk: a line of JSON a record, only ever appended to or replaced whole. */
import {
  appendFileSync,
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as v from 'valibot';
import { errorCode, Failure, reasonOf } from '../common/failure.js';
import { fileNameFor, writeAtomically } from '../common/files.js';
import { printableJson } from '../common/text.js';
import { DAY_MS } from '../common/time.js';
import { NewerFormat, parseVersioned, timestamp } from '../common/versioned.js';
import type { StateDirectory } from '../drive/state-directory.js';
import { SEVERITIES } from '../health/finding.js';
import { driveKey } from '../health/matching.js';
import type { DriveState } from '../health/state.js';
import { thinned, type HistoryRecord } from './record.js';

const FORMAT = 'hddlog-history';
const VERSION = 1;
const FOLDER = 'history';
const SUFFIX = '.jsonl';

/** Past the first size, old records are merged until the file is within the second. */
const [MOST_BYTES, THINNED_BYTES] = [1_500_000, 1_000_000];
/** Over a month of hourly changes, which stay exact. */
const NEWEST_SPARED = 800;
/** Holds the heading, and one that was written again after a torn one. */
const HEADING_BYTES = 4096;

export type Subject = Pick<DriveState, 'identity' | 'path' | 'key'>;

export interface History {
  /** Null if no heading is left whole. */
  drive: Subject | null;
  records: HistoryRecord[];
  /** Lines that a crash or a full disk left unfinished. */
  torn: number;
}

const line = (value: object) => `${printableJson(JSON.stringify(value))}\n`;

const heading = ({ identity, path, key }: Subject) =>
  line({ format: FORMAT, version: VERSION, identity, path, key });

export class HistoryFile {
  private constructor(readonly path: string) {}

  static of(state: StateDirectory, key: string): HistoryFile {
    return new HistoryFile(join(state.path, FOLDER, `${fileNameFor(key)}${SUFFIX}`));
  }

  static all(state: StateDirectory): HistoryFile[] {
    const folder = join(state.path, FOLDER);
    return unlessAbsent(folder, () => readdirSync(folder), [])
      .filter((name) => name.endsWith(SUFFIX))
      .sort()
      .map((name) => new HistoryFile(join(folder, name)));
  }

  size(): number {
    return statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
  }

  /** Gives the new size. Nothing is synced: a record that is lost shows in the size, and `resume` makes up for it. */
  append(drive: Subject, records: HistoryRecord[], lead = ''): number {
    appendFileSync(this.path, lead + records.map(line).join(''), { mode: 0o600 });
    const size = this.size();
    return size > MOST_BYTES ? this.thin(drive) : size;
  }

  /** Like {@link append}, for a file that is new or not as it was left. */
  resume(drive: Subject, records: HistoryRecord[]): number {
    if (this.size() === 0) {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      return this.append(drive, records, heading(drive));
    }
    // The newline ends a torn record, which would otherwise take the next one with it.
    return this.append(drive, records, this.subject() ? '\n' : `\n${heading(drive)}`);
  }

  /** Whose history it is, without reading all of it. */
  subject(): Subject | null {
    return this.parse(unlessAbsent(this.path, () => startOf(this.path), '')).drive;
  }

  read(): History {
    return this.parse(unlessAbsent(this.path, () => readFileSync(this.path, 'utf8'), ''));
  }

  private parse(text: string): History {
    const history: History = { drive: null, records: [], torn: 0 };
    const [ofHeading, ofRecord] = [headingSchema(), recordSchema()];
    for (const entry of text.split(/[\r\n]+/).filter(Boolean)) {
      try {
        if (entry.includes(`"format":"${FORMAT}"`))
          history.drive = parseVersioned(entry, FORMAT, VERSION, ofHeading);
        else history.records.push(v.parse(ofRecord, JSON.parse(entry)));
      } catch (error) {
        if (error instanceof NewerFormat)
          throw new Failure('failed', `${this.path} cannot be used: ${error.message}.`);
        history.torn++;
      }
    }
    return history;
  }

  private thin(drive: Subject): number {
    let { records } = this.read();
    const text = () => heading(drive) + records.map(line).join('');
    for (let days = 1; days <= 1024 && Buffer.byteLength(text()) > THINNED_BYTES; days *= 2)
      records = thinned(records, days * DAY_MS, NEWEST_SPARED);
    const folder = dirname(this.path);
    // Drafts left by a run that was killed here.
    for (const name of readdirSync(folder))
      if (name.startsWith(`.${basename(this.path)}.`)) rmSync(join(folder, name));
    writeAtomically(this.path, text(), 0o600);
    return this.size();
  }
}

function startOf(path: string): string {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(HEADING_BYTES);
    return bytes.toString('utf8', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

function unlessAbsent<T>(path: string, read: () => T, absent: T): T {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return absent;
    throw new Failure(
      errorCode(error) === 'EACCES' ? 'denied' : 'failed',
      `${path} cannot be read: ${reasonOf(error)}.`,
    );
  }
}

function headingSchema(): v.GenericSchema<unknown, Subject> {
  const text = v.nullable(v.string());
  const heading = v.object({
    key: v.optional(v.string()),
    identity: v.object({
      protocol: v.picklist(['ata', 'scsi']),
      model: v.string(),
      serial: text,
      wwn: text,
      firmware: text,
    }),
    path: v.string(),
  });
  return v.pipe(
    heading,
    v.transform((it) => ({ ...it, key: it.key ?? driveKey(it.identity, it.path) })),
  );
}

function recordSchema(): v.GenericSchema<unknown, HistoryRecord> {
  const mapOf = <Value extends v.GenericSchema>(value: Value) => v.optional(v.record(v.string(), value));
  return v.object({
    time: timestamp,
    counts: mapOf(v.number()),
    labels: mapOf(v.string()),
    heads: mapOf(v.number()),
    farmHeads: mapOf(v.number()),
    findings: mapOf(v.nullable(v.tuple([v.picklist(SEVERITIES), v.string()]))),
    firmware: v.optional(v.string()),
    temperature: v.optional(v.tuple([v.number(), v.number()])),
  });
}
