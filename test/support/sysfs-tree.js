// Made-up trees of /sys, /dev, /proc and /run.
import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { linuxHostAt } from '../../native-shims/linux/index.js';
import { Sysfs } from '../../native-shims/linux/sysfs.js';
import { scratch } from './machine.js';

/** A value that starts with `->` makes a link. The result's `add` writes more files, and `arrays` is the host's. */
export function tree(files) {
  const root = realpathSync(scratch());
  const add = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      if (content.startsWith('->')) symlinkSync(join(root, content.slice(2)), join(root, name));
      else writeFileSync(join(root, name), `${content}\n`);
    }
  };
  add(files);
  return Object.assign(new Sysfs(join(root, 'sys'), join(root, 'dev')), {
    add,
    arrays: linuxHostAt(root).arrays,
  });
}

export const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

/** `device` is the SCSI device's path under sys/devices, `attributes` are its files, and `block` the disk's. */
export function disk(name, device, attributes = {}, block = {}) {
  const folder = `sys/devices/${device}`;
  return {
    ...within(folder, { type: '0', vendor: 'ATA', model: 'Disk', ...attributes }),
    ...within(`${folder}/block/${name}`, { size: '1000', device: `->${folder}`, ...block }),
    [`sys/block/${name}`]: `->${folder}/block/${name}`,
    [`dev/${name}`]: '',
  };
}
