/** The md arrays, ZFS pools and btrfs file systems of the host. None of these files waits for I/O. */
import { join } from 'node:path';
import type { StorageArray } from '../surroundings.js';
import { entriesOf, inNodeOrder, linesOf, numberOf, textOf } from './attributes.js';
import { MdArray } from './md.js';

export const storageArrays = (sys: string, proc: string): StorageArray[] => [
  ...mdFolders(sys).flatMap((block) => new MdArray(block).asArray() ?? []),
  ...zfsPools(proc),
  ...btrfsFileSystems(sys),
];

export const mdFolders = (sys: string): string[] =>
  entriesOf(sys, 'block')
    .filter((name) => name.startsWith('md'))
    .sort(inNodeOrder)
    .map((name) => join(sys, 'block', name));

/** Only newer releases give the state and the GUID. `$import` is a pool that `zpool import` is only looking at. */
export function zfsPools(proc: string): StorageArray[] {
  const root = join(proc, 'spl/kstat/zfs');
  return entriesOf(root).flatMap((name) => {
    if (entriesOf(root, name).length === 0 || name.startsWith('$')) return [];
    const state = textOf(root, name, 'state')?.toLowerCase() ?? null;
    return { kind: 'zfs', name, uuid: textOf(root, name, 'guid') ?? null, state };
  });
}

export function btrfsFileSystems(sys: string): (StorageArray & { uuid: string })[] {
  const root = join(sys, 'fs/btrfs');
  return entriesOf(root)
    .filter((uuid) => entriesOf(root, uuid).includes('devices'))
    .map((uuid) => {
      const degraded = entriesOf(root, uuid, 'devinfo').some(
        (id) => numberOf(root, uuid, 'devinfo', id, 'missing') === 1,
      );
      const [name = uuid] = linesOf(root, uuid, 'label');
      return { kind: 'btrfs', name, uuid, state: degraded ? 'degraded' : null };
    });
}
