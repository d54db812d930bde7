import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Host } from '../../native-shims/host.js';
import { monotonicNow, pause } from '../common/concurrency.js';

const LOCK_POLL_MS = 20;

/** The private folder that holds the journal, `check`'s state and the locks. It is made on first need. */
export class StateDirectory {
  private secured?: Promise<void>;
  private readonly made = new Set<string>();

  constructor(
    private readonly host: Host,
    readonly path: string,
  ) {}

  /** The path of a folder within, which then exists. Rejects with a clause that says why it cannot be used. */
  async ensure(...folders: string[]): Promise<string> {
    await (this.secured ??= this.host.securePrivateDirectory(this.path));
    const path = join(this.path, ...folders);
    if (!this.made.has(path)) mkdirSync(path, { recursive: true, mode: 0o700 });
    this.made.add(path);
    return path;
  }

  /** Waits for a lock until the deadline. Gives the release function, or null if it is still held. */
  async lock(name: string, deadline: number, isHopeless = () => false): Promise<(() => void) | null> {
    // Lock files are never removed: two runs could then each lock a different file of the same name.
    const path = join(await this.ensure('locks'), name);
    for (;;) {
      const release = await this.host.tryLock(path);
      if (release || monotonicNow() >= deadline || isHopeless()) return release;
      await pause(LOCK_POLL_MS);
    }
  }
}
