/**
 * One command at a time to a controller, from all runs of hddlog together. Its few slots for ioctls are shared with the
 * vendor's tools, and the kernel waits for a command without limit, so nothing may pile up behind one that is stuck.
 */
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { OsError } from '../../host.js';
import { posixHost } from '../../posix.js';

const LOCK_POLL_MS = 4;
/** Far more than a log takes to read. */
const SLOW_MS = 1000;
const ANOTHER_RUN = 'another run of hddlog';

const now = (): number => process.uptime() * 1000;

/** Whether `work` settled in time. It cannot be cancelled, and goes on. */
export function settlesBy(work: Promise<unknown>, deadline: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.max(deadline - now(), 0), false);
    const settled = () => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(settled, settled);
  });
}

/** Half of the time left. */
export const halfwayTo = (deadline: number): number => (now() + deadline) / 2;

export const inSeconds = (seconds: number): number => now() + 1000 * seconds;

export class Turns {
  private last: Promise<unknown> = Promise.resolve();
  /** What has the controller, or had it when a command last gave up waiting. */
  private holder: { asker: string; since: number } | null = null;
  private lockable?: Promise<boolean>;

  constructor(
    private readonly controller: string,
    private readonly lockFolder: string,
  ) {}

  /** A command whose turn has not come by the deadline is never sent. One that has begun is waited for. */
  take<T>(asker: string, deadline: number, command: () => Promise<T>): Promise<T> {
    const before = this.last;
    const mine = settlesBy(before, deadline).then(async (free) => {
      const release = free && now() < deadline && (await this.lock(deadline));
      if (!release) throw new OsError('failed', this.holdUp());
      this.holder = { asker, since: now() };
      try {
        return await command();
      } finally {
        this.holder = null;
        release();
      }
    });
    this.last = mine.catch(() => undefined).then(() => before);
    return mine;
  }

  /** What has kept the controller for too long, if anything has. */
  stoppage(): string | null {
    const waited = this.holder ? now() - this.holder.since : 0;
    if (!this.holder || waited < SLOW_MS) return null;
    return `The controller ${this.controller} has not answered a command for ${this.holder.asker} in ${Math.round(waited / 1000)} s, and was sent no more. See the kernel log (dmesg) and the controller's own; --timeout allows it longer.`;
  }

  holdUp(): string {
    return (
      this.stoppage() ??
      `The time ran out waiting for the controller ${this.controller}, whose drives take turns. Raise --timeout.`
    );
  }

  /** Null if the time ran out. Where there is no folder for locks, only this run's own commands take turns. */
  private async lock(deadline: number): Promise<(() => void) | null> {
    this.lockable ??= posixHost.securePrivateDirectory(this.lockFolder).then(
      () => true,
      () => false,
    );
    const unlocked = () => () => undefined;
    if (!(await this.lockable)) return unlocked();
    if (this.holder?.asker !== ANOTHER_RUN) this.holder = { asker: ANOTHER_RUN, since: now() };
    // Whoever waits holds the first lock, so that a run with many commands cannot take the second again at once.
    const leaveQueue = await this.poll(`${this.controller}.next`, deadline).catch(unlocked);
    if (!leaveQueue) return null;
    return this.poll(this.controller, deadline).catch(unlocked).finally(leaveQueue);
  }

  private async poll(name: string, deadline: number): Promise<(() => void) | null> {
    for (;;) {
      const release = await posixHost.tryLock(join(this.lockFolder, name));
      if (release || now() >= deadline) return release;
      await pause(LOCK_POLL_MS);
    }
  }
}
