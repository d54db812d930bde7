/** Starting a command so that it can be ended together with its children. */
import { spawnSync, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';

const TASKKILL_MS = 5000;

const isWindows = () => process.platform === 'win32';

/** `detached` makes a process group. On Windows it takes away the console, and PowerShell then exits 0 without running. */
export const treeOptions = () => ({ detached: !isWindows(), windowsHide: true });

/** Ends a child that was spawned with `treeOptions`, and all that it started. */
export function killTree(child: ChildProcess): void {
  if (child.pid === undefined) return;
  try {
    if (isWindows()) {
      // By its full path, since Windows would look in the current directory first.
      const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
      // It finds the children through their parent, so it must finish before the parent is killed.
      spawnSync(taskkill, ['/T', '/F', '/PID', String(child.pid)], {
        stdio: 'ignore',
        timeout: TASKKILL_MS,
        windowsHide: true,
      });
    } else process.kill(-child.pid, 'SIGKILL');
  } catch {
    // The group has gone, or belongs to another user.
  }
  child.kill('SIGKILL');
}
