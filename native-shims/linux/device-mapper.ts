import type { User } from '../surroundings.js';

/** By the start of the UUID, which the tool that made the device chose. */
const KINDS: [prefix: string, kind: User['kind']][] = [
  ['LVM-', 'lvm'],
  ['CRYPT-LUKS', 'luks'],
  ['mpath-', 'multipath'],
];

/** The endings that lvm(8) reserves for the parts of a volume. */
const LVM_PART = /_(?:[tcv]data|[tcri]meta|[rm]image|mlog|w?corig|iorig|cvol|cpool)(?:_|$)/;

export interface Mapping {
  user: User;
  /** It exists only to carry other devices, which are the ones that people know. */
  plumbing: boolean;
}

export function mappingOf(name: string, uuid: string): Mapping {
  const kind = KINDS.find(([prefix]) => uuid.startsWith(prefix))?.[1] ?? 'dm';
  // kpartx makes the partitions of a multipath device.
  if (kind !== 'lvm') return { user: { kind, name, state: null }, plumbing: /^part\d+-/.test(uuid) };
  // Group, volume and layer are joined by hyphens, and a hyphen of their own is doubled.
  const [group = '', volume = '', layer] = (name.match(/(?:[^-]|--)+/g) ?? []).map((part) =>
    part.replaceAll('--', '-'),
  );
  return {
    user: { kind, name: volume ? `${group}/${volume}` : name, state: null },
    plumbing: layer !== undefined || LVM_PART.test(volume),
  };
}
