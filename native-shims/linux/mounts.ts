/** The mounts and swap areas of this process's namespace. No mount point is ever touched: it may be dead. */
import type { User } from '../surroundings.js';
import { linesOf, targetOf } from './attributes.js';

export interface Mount {
  /** `major:minor`, which for btrfs is no real device's. */
  number: string;
  type: string;
  source: string;
  /** A directory of the file system, bound to a second place. */
  bound: boolean;
  user: User;
}

/** The kernel writes a blank, a tab, a line break or a backslash in octal. */
const unescaped = (text: string) =>
  text.replace(/\\([0-3][0-7]{2})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));

/** The columns are those of proc_pid_mountinfo(5). */
export function readMounts(proc: string): Mount[] {
  return linesOf(proc, 'self/mountinfo').map((line) => {
    const columns = line.split(' ');
    const [, , number = '', root = '', place = ''] = columns;
    const [type = '', source = '', shared = ''] = columns.slice(columns.indexOf('-') + 1);
    // The file system's own options, not this mount's: a sandbox makes every mount read-only.
    const options = shared.split(',');
    return {
      number,
      type,
      source: unescaped(source),
      bound: root !== '/' && !options.includes(`subvol=${root}`),
      user: { kind: 'mount', name: unescaped(place), state: options.includes('ro') ? 'read-only' : null },
    };
  });
}

/** Containers and sandboxes bind directories by the hundred, which are of interest only where there is nothing else. */
export function principal(mounts: Mount[]): User[] {
  const whole = mounts.filter(({ bound }) => !bound);
  return (whole.length > 0 ? whole : mounts).map(({ user }) => user);
}

/** The paths of the devices that are swapped to. A swap file is covered by its mount. */
export const readSwaps = (proc: string): string[] =>
  linesOf(proc, 'swaps').flatMap((line) => {
    const [path = '', type] = line.split(/\s+/);
    return type === 'partition' ? unescaped(path) : [];
  });

/** A path under /dev as `sda2`, `dm-0` or, where udev has not made that a link, `mapper/root`. */
export function nodeName(path: string, nodes: string): string {
  const name = path.replace(/^\/dev\//, '');
  const node = name === path || name.includes('..') ? undefined : targetOf(nodes, name);
  return node?.startsWith(`${nodes}/`) ? node.slice(nodes.length + 1) : name;
}
