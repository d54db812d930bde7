/** Where a drive is and what uses it, in words. */
import { grouped } from '../common/text.js';
import type { Location, Surroundings, User } from '../drive/surroundings.js';
import { ifKnown, joined } from './units.js';

/** The other kinds are known by their names: `md0`, `/srv`. */
const KINDS: Partial<Record<User['kind'], string>> = {
  lvm: 'LVM',
  luks: 'LUKS',
  multipath: 'multipath',
  btrfs: 'Btrfs',
  zfs: 'ZFS',
  swap: 'swap',
};

const describeUser = ({ kind, name, state }: User) => joined([KINDS[kind], name, state && `(${state})`], ' ');

/** A volume group may have hundreds of volumes. */
const MOST_USERS = 6;

export const usersOf = ({ usedBy }: Surroundings): string | null =>
  joined([
    ...usedBy.slice(0, MOST_USERS).map(describeUser),
    usedBy.length > MOST_USERS && `and ${grouped(usedBy.length - MOST_USERS)} more`,
  ]);

/** The name, then whatever else is known and the name does not say. */
function describePlace({ name, enclosure, slot, port, controller }: Location): string | null {
  const slotSaid = new RegExp(`^(slot|bay) (\\S+:)?${String(slot)}\\b`).test(name ?? '');
  return joined([
    name,
    !slotSaid && ifKnown(slot, (it) => `slot ${it}`),
    ifKnown(enclosure, (it) => `enclosure ${it}`),
    port !== name && port,
    ifKnown(controller, (it) => `controller ${it}`),
  ]);
}

export const surroundingPairs = (drive: Surroundings): [string, string | null][] => [
  ['Place', describePlace(drive.location)],
  ['Used by', usersOf(drive)],
];
