/** Linux's software RAID, by Documentation/admin-guide/md.rst. None of these attributes waits for the array's lock. */
import { basename, join } from 'node:path';
import type { Membership, StorageArray, User } from '../surroundings.js';
import { numberOf, textOf } from './attributes.js';

type Role = Membership['role'];

/** By `sync_action`. */
const ACTIVITIES: Record<string, string> = {
  recover: 'rebuilding',
  resync: 'resyncing',
  check: 'checking',
  repair: 'repairing',
  reshape: 'reshaping',
};

const ROLE_WORDS: Partial<Record<Role, string>> = {
  spare: 'spare',
  journal: 'journal',
  faulty: 'member faulty',
  removed: 'member removed',
};

/** How many members an array can lose. RAID 1 and 10 never fail the last copy, so their count proves nothing. */
const PARITY_MEMBERS: Record<string, number> = { raid4: 1, raid5: 1, raid6: 2 };

export class MdArray {
  private readonly name: string;
  private readonly folder: string;
  private readonly condition: string[];
  private readonly shape?: Omit<Membership, 'role'>;

  constructor(block: string) {
    this.name = basename(block);
    this.folder = join(block, 'md');
    const level = textOf(this.folder, 'level');
    const state = textOf(this.folder, 'array_state');
    if (!level || state === 'inactive' || state === 'clear') {
      // Intel's and DDF's arrays lie in a container, which holds the same drives and never runs.
      const isContainer = /^external:\w/.test(textOf(this.folder, 'metadata_version') ?? '');
      this.condition = [isContainer ? 'container' : 'inactive'];
      return;
    }
    // `array_state` says clean of a degraded array too. Levels without redundancy have no count.
    const missing = numberOf(this.folder, 'degraded') ?? 0;
    // During a reshape the old number follows in brackets.
    const members = parseInt(textOf(this.folder, 'raid_disks') ?? '0');
    const activity = ACTIVITIES[textOf(this.folder, 'sync_action') ?? ''];
    this.shape = { level, members, missing };
    // `array_state_show` says broken only in place of clean: not of an array that is read-only or being written to.
    const isBroken = state === 'broken' || missing > (PARITY_MEMBERS[level] ?? Infinity);
    this.condition = [isBroken ? 'broken' : missing > 0 ? 'degraded' : 'clean', activity ?? []].flat();
  }

  /** Null for the empty device that a stopped array can leave behind. */
  asArray(): StorageArray | null {
    const { name, folder, condition, shape } = this;
    const state = textOf(folder, 'array_state') ?? 'clear';
    if (state === 'clear') return null;
    // It is all zeros where the kernel does not keep the metadata, as with Intel's and DDF's.
    const uuid = textOf(folder, 'uuid') ?? '';
    return {
      kind: 'md',
      name,
      uuid: /[^0-]/.test(uuid) ? uuid : null,
      state: condition.join(', '),
      ...(shape && { shape }),
      ...(shape && state !== 'clean' && state !== 'broken' && { mayBeBroken: true }),
    };
  }

  /** A member that md has failed stays in the array until it is removed. */
  roleOf(member: string): Role {
    const flags = textOf(this.folder, `dev-${member}`, 'state')?.split(',') ?? [];
    // `state_show` also says faulty of a bad block that is not yet recorded. A failed member is never in sync or spare.
    if (flags.includes('in_sync')) return 'active';
    if (flags.includes('faulty') && !flags.includes('spare')) return 'faulty';
    if (flags.includes('journal')) return 'journal';
    // A member that is being rebuilt is still flagged as a spare, but has its slot.
    return numberOf(this.folder, `dev-${member}`, 'slot') === null ? 'spare' : 'rebuilding';
  }

  asUser(role: Role): User {
    const { name, condition, shape } = this;
    if (!shape) return { kind: 'md', name, state: condition.join() };
    const state = [condition, ROLE_WORDS[role] ?? []].flat().join(', ');
    return { kind: 'md', name, state, array: { ...shape, role } };
  }
}

/** The same user for a drive further down: what md says of a member is not said of each drive under it. */
export function indirect(user: User): User {
  const { array, state } = user;
  if (!array || !state) return user;
  const condition = state.split(', ').filter((words) => words !== ROLE_WORDS[array.role]);
  return { ...user, state: condition.join(', '), array: { ...array, role: 'indirect' } };
}
