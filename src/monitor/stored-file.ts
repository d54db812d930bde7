/** A file of the state directory that is replaced whole, under a lock. docs/formats.md describes each. */
import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { monotonicNow } from '../common/concurrency.js';
import { errorCode, reasonOf } from '../common/failure.js';
import { timestampForFile, uniqueSuffix, writeAtomically } from '../common/files.js';
import { DAY_MS } from '../common/time.js';
import { NewerFormat, parseVersioned } from '../common/versioned.js';
import type { StateDirectory } from '../drive/state-directory.js';
import type { Finding } from '../health/finding.js';

export interface Layout<Content> {
  name: string;
  format: string;
  version: number;
  /** For this version or an earlier one. */
  schema(version: number): v.GenericSchema<unknown, Content>;
  empty: Content;
  /** What it means that the file was damaged, and what to do. */
  afterDamage: string;
}

/** The file, locked. What went wrong with it comes as findings: a run goes on without it. */
export interface Held<Content> {
  content: Content;
  problems: Finding[];
  /** False if it could not be locked or read. */
  writable: boolean;
  /** Whether it was saved. */
  save(content: Content): boolean;
}

const DAMAGED = '.damaged-';
/** A monitor's retry must not be the end of it, or nobody would hear. */
const DAMAGE_NOTED_MS = 7 * DAY_MS;

export class StoredFile<Content extends object> {
  private readonly path: string;
  /** So that a file that was peeked at, and has not changed by the time it is locked, is parsed once. */
  private parsed?: { text: string; content: Content };

  constructor(
    private readonly state: StateDirectory,
    private readonly layout: Layout<Content>,
  ) {
    this.path = join(state.path, layout.name);
  }

  /** For a command that changes nothing: a file that is missing or unsound is simply empty. */
  peek(): Content {
    try {
      return this.parse(readFileSync(this.path, 'utf8'));
    } catch {
      return this.layout.empty;
    }
  }

  async hold<T>(now: () => Date, waitMs: number, work: (held: Held<Content>) => T | Promise<T>): Promise<T> {
    const problems: Finding[] = [];
    let held: Held<Content> = { content: this.layout.empty, problems, writable: false, save: () => false };
    let release: (() => void) | null = null;
    try {
      await this.state.ensure();
      release = await this.lock(waitMs).catch((error: unknown) => {
        // The directory can be trusted, and what cannot be written can still be judged against.
        held.content = this.peek();
        throw error;
      });
      // A file that could not be read is never written over.
      held = {
        content: this.load(now(), problems),
        problems,
        writable: true,
        save: (content) => this.save(content, problems),
      };
    } catch (error) {
      problems.push(this.unusable(error));
    }
    try {
      return await work(held);
    } finally {
      release?.();
    }
  }

  private async lock(waitMs: number): Promise<() => void> {
    const release = await this.state.lock(this.layout.name, monotonicNow() + waitMs);
    if (!release) throw new Error('another run keeps it locked');
    return release;
  }

  private parse(text: string): Content {
    const { format, version } = this.layout;
    const schema = v.lazy((document) => this.layout.schema((document as { version: number }).version));
    if (this.parsed?.text !== text)
      this.parsed = { text, content: parseVersioned(text, format, version, schema) };
    return this.parsed.content;
  }

  private load(now: Date, problems: Finding[]): Content {
    let text: string;
    try {
      text = readFileSync(this.path, 'utf8');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return this.layout.empty;
      throw error;
    }
    try {
      const content = this.parse(text);
      problems.push(...this.recentDamage(now));
      return content;
    } catch (error) {
      if (error instanceof NewerFormat) throw error;
      const keptAs = `${this.path}${DAMAGED}${timestampForFile(now)}-${uniqueSuffix()}`;
      renameSync(this.path, keptAs);
      problems.push(this.damaged('warning', ` (${reasonOf(error)})`, keptAs));
      return this.layout.empty;
    }
  }

  private recentDamage(now: Date): Finding[] {
    const prefix = `${this.layout.name}${DAMAGED}`;
    const oldest = `${prefix}${timestampForFile(new Date(now.getTime() - DAMAGE_NOTED_MS))}`;
    return readdirSync(this.state.path)
      .filter((name) => name.startsWith(prefix) && name > oldest)
      .sort()
      .slice(-1)
      .map((name) => this.damaged('note', '', join(this.state.path, name)));
  }

  private save(content: Content, problems: Finding[]): boolean {
    const { name, format, version } = this.layout;
    try {
      // Drafts left by a run that was killed. Nobody else can be writing one now.
      for (const entry of readdirSync(this.state.path))
        if (entry.startsWith(`.${name}.`)) rmSync(join(this.state.path, entry));
      writeAtomically(this.path, `${JSON.stringify({ format, version, ...content })}\n`, 0o600);
      return true;
    } catch (error) {
      if (!problems.some(({ severity }) => severity === 'unknown')) problems.push(this.unusable(error));
      return false;
    }
  }

  private damaged(severity: Finding['severity'], why: string, keptAs: string): Finding {
    return {
      rule: 'state',
      severity,
      subject: 'monitoring',
      message: `A state file was damaged${why}, and is kept as ${keptAs}.`,
      evidence: { path: this.path, keptAs },
      advice: this.layout.afterDamage,
    };
  }

  private unusable(error: unknown): Finding {
    return {
      rule: 'state',
      severity: 'unknown',
      subject: 'monitoring',
      message: `${this.path} cannot be used (${reasonOf(error)}), so this run is not remembered.`,
      evidence: { path: this.path },
      advice: 'Fix that, or choose another place with --state-dir.',
    };
  }
}
