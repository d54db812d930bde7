/** The logs that have hung a drive, in one file for each such drive. docs/formats.md describes it. */
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileNameFor } from '../common/files.js';
import { keyOf, type Identity } from '../drive/identity.js';
import type { Environment } from '../report/request.js';
import type { SectionName } from '../sections/registry.js';
import type { Hang } from './hung-logs-file.js';

const FOLDER = 'hangs';
/** Two hangs further apart than this are taken for two accidents. */
const SAME_FAULT_MS = 90 * 86_400_000;

/** Few drives have such a file, and the rest should not pay for its parser. */
const fileFormat = () => import('./hung-logs-file.js');

/** This is a help and no more: if the state directory fails, which `check` reports, every log is simply tried. */
export class HungLogs {
  /** Null for a file that is not to be touched. */
  private known?: { identity: Identity; hangs: Promise<Hang[] | null> };

  constructor(
    private readonly environment: Pick<Environment, 'state' | 'now'>,
    /** The fault is as often the adapter's, so a drive that is moved to another starts afresh. */
    private readonly adapter: string | null,
  ) {}

  /** The times at which the log hung, oldest first. */
  async of(identity: Identity, log: SectionName): Promise<string[]> {
    const hangs = (await this.load(identity)) ?? [];
    return hangs.filter((hang) => this.concerns(hang, log)).map(({ time }) => time);
  }

  async add(identity: Identity, log: SectionName): Promise<void> {
    const now = this.environment.now();
    const times = await this.of(identity, log);
    const earlier = times.filter(
      (time) => times.length > 1 || now.getTime() - Date.parse(time) < SAME_FAULT_MS,
    );
    await this.replace(identity, log, [...earlier.slice(-1), now.toISOString()]);
  }

  async clear(identity: Identity, log: SectionName): Promise<void> {
    if ((await this.of(identity, log)).length > 0) await this.replace(identity, log, []);
  }

  private concerns(hang: Hang, log: SectionName): boolean {
    return hang.log === log && hang.adapter === this.adapter;
  }

  private pathOf(identity: Identity): string {
    return join(this.environment.state.path, FOLDER, `${fileNameFor(keyOf(identity))}.json`);
  }

  private load(identity: Identity): Promise<Hang[] | null> {
    if (this.known?.identity !== identity)
      this.known = { identity, hangs: this.read(this.pathOf(identity)).catch(() => null) };
    return this.known.hangs;
  }

  private async read(path: string): Promise<Hang[] | null> {
    if (!existsSync(path)) return [];
    // Whoever could plant a file here could blind the check.
    await this.environment.state.ensure(FOLDER);
    return (await fileFormat()).parseHangs(readFileSync(path, 'utf8'));
  }

  private async replace(identity: Identity, log: SectionName, times: string[]): Promise<void> {
    const others = (await this.load(identity))?.filter((hang) => !this.concerns(hang, log));
    if (!others) return;
    const hangs = [...others, ...times.map((time) => ({ log, adapter: this.adapter, time }))];
    this.known = { identity, hangs: Promise.resolve(hangs) };
    try {
      await this.environment.state.ensure(FOLDER);
      // Not synced: the report must get out before the deadline, and this disk may be the one that hangs.
      if (hangs.length > 0)
        writeFileSync(this.pathOf(identity), (await fileFormat()).formatHangs(identity, hangs), {
          mode: 0o600,
        });
      else rmSync(this.pathOf(identity), { force: true });
    } catch {
      // The hang itself is in the report.
    }
  }
}
