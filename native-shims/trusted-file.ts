import { lstatSync, readlinkSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import type { Host } from './host.js';

const [GROUP_OR_OTHERS_WRITE, STICKY] = [0o022, 0o1000];
const MOST_LINKS = 40;

/** Rejects with a clause if another user could have written the file, or could put another in its place. */
export async function requireTrusted(file: string, host: Host): Promise<void> {
  if (process.platform !== 'win32') {
    walk(isAbsolute(file) ? file : `${process.cwd()}${sep}${file}`);
    return;
  }
  // Both exist, so this only checks their owners and access lists.
  for (const path of [dirname(resolve(file)), resolve(file)]) await host.securePrivateDirectory(path);
}

/** Goes the way that the kernel does, since each folder and link on it has a say in which file is reached. */
function walk(path: string): void {
  const ahead = path.split(sep);
  let here: string = sep;
  let links = 0;
  for (let name; (name = ahead.shift()) !== undefined;) {
    const next = join(here, name);
    const stats = lstatSync(next);
    if (stats.uid !== 0 && stats.uid !== process.geteuid?.())
      throw new Error(`${next} belongs to another user`);
    if (stats.isSymbolicLink()) {
      if (++links > MOST_LINKS) throw new Error(`${next} leads in a circle`);
      const target = readlinkSync(next);
      ahead.unshift(...target.split(sep));
      if (isAbsolute(target)) here = sep;
      continue;
    }
    // In a sticky folder such as /tmp, others may add files but not replace ours.
    if (stats.mode & GROUP_OR_OTHERS_WRITE && !(stats.isDirectory() && stats.mode & STICKY))
      throw new Error(`other users can write to ${next}`);
    here = next;
  }
}
