/**
 * Which of Linux's nodes is which of the controller's drives. The SCSI address alone does not tell: a PERC 11 puts its
 * non-RAID disks on the volumes' channel, at targets that are not their device IDs.
 */
import type { Location } from '../../surroundings.js';
import { unitNamesIn } from './designators.js';
import type { Inventory, Member } from './firmware.js';
import type { Attached } from './volumes.js';

/** Gives the keys of a node, and those of a drive. */
type Keys = [ofNode: (node: Attached) => Key[], ofDrive: (drive: Member) => Key[]];
type Key = string | null | undefined;

const NAA = '3:';

const ofNode = ({ device }: Attached) => unitNamesIn(device.cached.identifiersPage);
const ofDrive = ({ identifiersPage }: Member) => unitNamesIn(identifiersPage);

function wwnsDiffer(node: Attached, drive: Member): boolean {
  const [a = [], b = []] = [ofNode(node), ofDrive(drive)].map((all) =>
    all.filter((it) => it.startsWith(NAA)),
  );
  return a.length > 0 && b.length > 0 && !a.some((wwn) => b.includes(wwn));
}

/** Without the vendor `ATA`, as in a node's label. */
const modelOf = ({ cached }: Member) => cached.inquiry?.toString('latin1', 8, 32).replace(/^ATA /, '');
const withoutPadding = (text?: string | null) => text?.replace(/[\0 ]+/g, '');

const bayOf = ({ port, enclosure, slot }: Partial<Location>) => port && [port, enclosure, slot].join();
const addressOf = ({ channel, target }: { channel: number; target: number }) => `${channel}:${target}`;

const BY_DESIGNATOR: Keys = [ofNode, ofDrive];

/** The surest first: serial number, Smart Array bay, model, SCSI address. */
const FALLBACKS: Keys[] = [
  [
    ({ device }) => [withoutPadding(device.cached.serialPage?.toString('latin1', 4))],
    ({ label }) => [withoutPadding(label?.serial)],
  ],
  [({ device }) => [bayOf(device.location)], ({ place }) => [bayOf(place)]],
  [({ device }) => [withoutPadding(device.label?.model)], (drive) => [withoutPadding(modelOf(drive))]],
  [(node) => [addressOf(node)], ({ exposed }) => (typeof exposed === 'object' ? [addressOf(exposed)] : [])],
];

/** By key, the item that has it; null if several do. */
function byKey<T>(items: T[], keysOf: (item: T) => Key[]): Map<string, T | null> {
  const owners = new Map<string, T | null>();
  for (const item of items)
    for (const key of new Set(keysOf(item))) if (key) owners.set(key, owners.has(key) ? null : item);
  return owners;
}

/** The node of each drive that has one. A key counts only if one node and one drive have it. */
export function pairNodes(attached: Attached[], inventory: Inventory): Map<Member, Attached> {
  const pairs = new Map<Member, Attached>();
  const pair = (drives: Member[], [nodeKeys, driveKeys]: Keys) => {
    const taken = new Set(pairs.values());
    const nodes = byKey(
      attached.filter((node) => !taken.has(node)),
      nodeKeys,
    );
    for (const [key, drive] of byKey(
      drives.filter((it) => !pairs.has(it)),
      driveKeys,
    )) {
      const node = nodes.get(key);
      if (drive && node && !wwnsDiffer(node, drive)) pairs.set(drive, node);
    }
  };
  pair(inventory.members, BY_DESIGNATOR);

  const inVolumes = new Set(
    attached.flatMap(({ channel, target }) => inventory.drivesOf(channel, target) ?? []),
  );
  const candidates = inventory.members.filter(({ id, exposed }) => exposed && !inVolumes.has(id));
  for (const keys of FALLBACKS) pair(candidates, keys);
  return pairs;
}
