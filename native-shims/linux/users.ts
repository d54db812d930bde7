/** What stands on a disk: its partitions, their holders and theirs in turn, and at each level mounts, swap and pools. */
import { basename, join } from 'node:path';
import type { Partition, StorageArray, Surroundings, User } from '../surroundings.js';
import { once } from '../survey.js';
import { btrfsFileSystems, mdFolders, zfsPools } from './arrays.js';
import { entriesOf, inNodeOrder, linesOf, numberOf, targetOf, textOf } from './attributes.js';
import { mappingOf } from './device-mapper.js';
import { indirect, MdArray } from './md.js';
import { nodeName, principal, readMounts, readSwaps, type Mount } from './mounts.js';
import { signatureOf } from './udev.js';

export interface Folders {
  sys: string;
  dev: string;
  proc: string;
  run: string;
}

/** Of a partition's start and size, whatever the drive's sector size. */
const UNIT = 512;
/** An MBR's extended partition shows as its first kilobyte or sector. */
const LARGEST_STUB = 4096;

/** By blkid's name for it, what a signature would be part of if it were in use. */
const IDLE_KINDS = new Map<string, User['kind']>([
  ['linux_raid_member', 'md'],
  ['LVM2_member', 'lvm'],
  ['crypto_LUKS', 'luks'],
  ['bcache', 'bcache'],
  ['btrfs', 'btrfs'],
  ['zfs_member', 'zfs'],
]);

/** One look at the host. What several drives have in common is read once. */
export class Users {
  private readonly arrays = new Map<string, MdArray>();
  private readonly aboveHolder = new Map<string, User[]>();

  constructor(private readonly folders: Folders) {}

  /** `block` is the disk's folder in sysfs. */
  of(block: string): Pick<Surroundings, 'usedBy' | 'partitions'> {
    const parts = partitionsOf(block);
    return {
      usedBy: distinct(this.above(block, parts)),
      partitions: parts.flatMap((part) => extentOf(part) ?? []),
    };
  }

  /**
   * What uses a whole disk may have partitions of its own, which the kernel sees on the bare disk too, unused. And a
   * label at the end of the last partition may be taken for the disk's. So labels count only where nothing else does.
   */
  private above(block: string, parts = partitionsOf(block)): User[] {
    const whole = this.runningOn(block);
    if (whole.length > 0) return [...whole, ...parts.flatMap((part) => this.runningOn(part))];
    const inParts = parts.flatMap((part) => this.above(part, []));
    return inParts.length > 0 ? inParts : this.labelledOn(block);
  }

  private runningOn(block: string): User[] {
    return [
      ...entriesOf(block, 'holders')
        .sort(inNodeOrder)
        .flatMap((holder) => this.through(holder, block)),
      ...(this.btrfs().get(basename(block)) ?? []),
      ...principal(this.mounts().byNumber.get(textOf(block, 'dev') ?? '') ?? []),
      ...nodeNamesOf(block).flatMap((name) => this.swaps().get(name) ?? []),
    ];
  }

  private through(holder: string, member: string): User[] {
    const block = join(this.folders.sys, 'block', holder);
    const above = this.cachedAbove(block);
    if (holder.startsWith('md')) {
      const array = this.array(block);
      return [array.asUser(array.roleOf(basename(member))), ...above.map(indirect)];
    }
    if (holder.startsWith('bcache')) {
      // Its `state` is left alone: reading it waits for a lock that is held across I/O.
      const state = targetOf(member, 'bcache/set') ? 'cache' : null;
      return [{ kind: 'bcache', name: holder, state }, ...(state ? above.map(indirect) : above)];
    }
    const { user, plumbing } = mappingOf(dmName(block) ?? holder, textOf(block, 'dm/uuid') ?? '');
    const shared = user.kind === 'lvm' || (user.kind === 'dm' && !plumbing);
    return [...(plumbing && above.length > 0 ? [] : [user]), ...(shared ? above.map(indirect) : above)];
  }

  private cachedAbove(block: string): User[] {
    return cached(this.aboveHolder, block, () => {
      // A volume may hold the image of a member of the array beneath it, whose label leads back here.
      this.aboveHolder.set(block, []);
      return distinct(this.above(block));
    });
  }

  private array(block: string): MdArray {
    return cached(this.arrays, block, () => new MdArray(block));
  }

  /** ZFS leaves no trace on its members in sysfs, and nor does anything that is not in use. */
  private labelledOn(block: string): User[] {
    const signature = signatureOf(this.folders.run, block);
    const kind = signature && IDLE_KINDS.get(signature.type);
    if (!kind) return [];
    const { type, label, uuid, memberUuid } = signature;
    const array = kind === 'md' && uuid && this.arraysByUuid().get(uuid);
    if (array) {
      // A drive with two SAS paths and no multipathing is in the array under its other name.
      const self = entriesOf(array, 'slaves')
        .map((member) => join(array, 'slaves', member))
        .find((member) => memberUuid && signatureOf(this.folders.run, member)?.memberUuid === memberUuid);
      return self ? this.through(basename(array), self) : [this.array(array).asUser('removed')];
    }
    const pool = kind === 'zfs' && this.poolOf(label, uuid);
    if (pool) return [{ kind, name: pool.name, state: pool.state }];
    const mayBeActive =
      this.hasUnraidArray() ||
      // A ZFS cache or spare does not name its pool.
      (kind === 'zfs' && !label) ||
      // A cache that has nothing attached has no holder.
      (kind === 'bcache' && entriesOf(block).includes('bcache'));
    return [{ kind, name: label ?? uuid ?? memberUuid ?? type, state: mayBeActive ? null : 'inactive' }];
  }

  /** An old pool may have had the same name, and a pool may be imported under another. */
  private poolOf(name: string | null, guid: string | null): StorageArray | undefined {
    return this.pools().find((pool) => (pool.uuid === null ? pool.name === name : pool.uuid === guid));
  }

  private readonly mounts = once(() => {
    const byNumber = new Map<string, Mount[]>();
    const btrfsBySource = new Map<string, Mount[]>();
    for (const mount of readMounts(this.folders.proc)) {
      if (mount.type !== 'btrfs') cached(byNumber, mount.number, () => []).push(mount);
      else cached(btrfsBySource, nodeName(mount.source, this.folders.dev), () => []).push(mount);
    }
    return { byNumber, btrfsBySource };
  });

  private readonly swaps = once(
    () =>
      new Map(
        readSwaps(this.folders.proc).map((path): [string, User] => [
          nodeName(path, this.folders.dev),
          { kind: 'swap', name: path, state: null },
        ]),
      ),
  );

  /** By member, each mounted btrfs and its mounts, which name only one of the members. */
  private readonly btrfs = once(() => {
    const root = join(this.folders.sys, 'fs/btrfs');
    const byMember = new Map<string, User[]>();
    for (const { name, uuid, state } of btrfsFileSystems(this.folders.sys)) {
      const members = entriesOf(root, uuid, 'devices');
      const mounts = members
        .flatMap((member) => nodeNamesOf(join(root, uuid, 'devices', member)))
        .flatMap((name) => this.mounts().btrfsBySource.get(name) ?? []);
      const users: User[] = [{ kind: 'btrfs', name, state }, ...principal(mounts)];
      for (const member of members) byMember.set(member, users);
    }
    return byMember;
  });

  private readonly pools = once(() => zfsPools(this.folders.proc));

  /** Unraid's driver makes `md1p1`, and its fork `nmd1p1`, without md's attributes and without holding the members. */
  private readonly hasUnraidArray = once(() =>
    entriesOf(this.folders.sys, 'block').some(
      (name) => /^n?md\d/.test(name) && !entriesOf(this.folders.sys, 'block', name).includes('md'),
    ),
  );

  private readonly arraysByUuid = once(
    () => new Map(mdFolders(this.folders.sys).map((block) => [textOf(block, 'md/uuid'), block])),
  );
}

function cached<Value>(values: Map<string, Value>, key: string, make: () => Value): Value {
  const value = values.get(key) ?? make();
  values.set(key, value);
  return value;
}

const dmName = (block: string): string | undefined => linesOf(block, 'dm/name')[0];

function nodeNamesOf(block: string): string[] {
  const name = basename(block);
  return name.startsWith('dm-') ? [name, `mapper/${dmName(block) ?? ''}`] : [name];
}

/** The kernel names a partition after its disk: `sda1`, `md0p1`. */
function partitionsOf(block: string): string[] {
  const disk = basename(block);
  return entriesOf(block)
    .filter((name) => name.startsWith(disk))
    .sort(inNodeOrder)
    .map((name) => join(block, name));
}

function extentOf(part: string): Partition | null {
  const [start, size] = [numberOf(part, 'start'), numberOf(part, 'size')];
  if (start === null || size === null || size * UNIT <= LARGEST_STUB) return null;
  return { name: basename(part), startByte: start * UNIT, sizeBytes: size * UNIT };
}

/** A drive may reach one user by several ways, as two partitions in one volume group do. */
const distinct = (users: User[]): User[] => [
  ...new Map(
    users.map((user) => [[user.kind, user.name, user.state, user.array?.role].join('\0'), user]),
  ).values(),
];
