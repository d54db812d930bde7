/**
 * What the software above the drives says. An array has one alert of its own, and the drive that it has lost has
 * another. Its other members get a note: they are sound, but whoever is about to pull one must know.
 */
import type { Membership, StorageArray, User } from '../../drive/surroundings.js';
import { isAlert } from '../alerts.js';
import type { Evidence, Faults, Finding } from '../finding.js';
import type { Rule } from './rule.js';

type Judgement = Pick<Finding, 'severity' | 'message' | 'advice'>;
type Shape = NonNullable<StorageArray['shape']>;
type Health = 'sound' | 'degraded' | 'failed';

/** By the first word of the state. Any other, such as `inactive`, says nothing of the array's health. */
const HEALTH: Record<string, Health> = {
  clean: 'sound',
  online: 'sound',
  degraded: 'degraded',
  broken: 'failed',
  suspended: 'failed',
  unavail: 'failed',
  faulted: 'failed',
};

/** How many members an array can lose. For raid10 that depends on which. */
const redundancyOf = ({ level, members }: Shape): number | undefined =>
  ({ raid1: members - 1, raid4: 1, raid5: 1, raid6: 2 })[level];

function healthOf({ kind, state }: Pick<User, 'kind' | 'state'>, shape?: Shape): Health | undefined {
  if (shape && shape.missing > (redundancyOf(shape) ?? Infinity)) return 'failed';
  // btrfs has a state only when it lacks a device.
  return state === null && kind === 'btrfs' ? 'sound' : HEALTH[state?.split(',')[0] ?? ''];
}

export const isSound = (array: StorageArray): boolean => healthOf(array, array.shape) === 'sound';

/** Synology's system partition is a mirror with a place for every bay, filled or not. */
const isStillMirrored = ({ level, members, missing }: Shape): boolean =>
  level === 'raid1' && members - missing >= 2;

/** A finding that stands for want of its array. */
const whileNotRunning = (finding: Finding): Finding => ({
  ...finding,
  advice: `The array is not running now. If it was taken apart, run \`hddlog forget ${String(finding.evidence.array)}\`.`,
});

const working = ({ members, missing }: Shape) => `with ${members - missing} of ${members} members working`;

function describe({ kind, name }: Pick<User, 'kind' | 'name'>, shape?: Shape) {
  if (kind === 'zfs') return { title: `The ZFS pool ${name}`, details: '`zpool status`' };
  if (kind === 'btrfs') return { title: `The btrfs file system ${name}`, details: '`btrfs filesystem show`' };
  return { title: shape ? `${name} (${shape.level})` : name, details: `\`mdadm --detail /dev/${name}\`` };
}

/** `array` is null if it was not found. `lostDrives` are those that it lacks and that have alerts of their own. */
export function judgeArray(array: StorageArray | null, previous: Finding[], lostDrives: number): Finding[] {
  const health = array && healthOf(array, array.shape);
  if (!array || !health) return previous.map(whileNotRunning);
  const { kind, name, state, shape } = array;
  const { title, details } = describe(array, shape);
  const about = {
    rule: 'array',
    subject: 'drive',
    evidence: { kind, array: name, state, ...shape },
  } as const;
  if (health === 'failed') {
    const message = `${title} ${kind === 'zfs' ? `is ${String(state).toUpperCase()}` : 'has failed'}.`;
    const advice = `Keep its drives as they are, and see the kernel log and ${details}.`;
    return [{ ...about, severity: 'critical', message, advice }];
  }
  const missing = shape?.missing ?? 1;
  const failed = previous.filter((it) => it.severity === 'critical' && it.evidence.missing === missing);
  if (array.mayBeBroken && failed.length > 0) return failed;
  // One cause makes one alert. But an alert that has been raised stands until the array is whole.
  const isExplained = previous.length === 0 && lostDrives >= missing;
  if (health === 'sound' || isExplained || (shape && isStillMirrored(shape))) return [];
  return [
    {
      ...about,
      severity: 'warning',
      message: `${title} is degraded${shape ? `, ${working(shape)}` : ''}.`,
      advice: `${details} shows what it lacks. If that is meant, run \`hddlog accept ${name}\`.`,
      faults: { 'array:degraded': missing },
    },
  ];
}

function judgeMdMember(user: User, array: Membership): Judgement | null {
  const { missing, role } = array;
  const { title, details } = describe(user, array);
  const redundancy = redundancyOf(array);
  const hasFailed = healthOf(user, array) === 'failed';
  const condition = `${hasFailed ? 'has failed' : 'is degraded'}, ${working(array)}`;
  // The members that md dropped last may hold the only way back to the data.
  const advice = hasFailed
    ? `Keep this drive as it is: the array may need it to recover. See the kernel log and ${details}.`
    : 'The kernel log says why. Unless the cable was at fault, replace the drive.';

  if (role === 'faulty' && missing > 0)
    return { severity: 'critical', message: `md has failed this drive, and ${title} ${condition}.`, advice };
  if (role === 'faulty')
    return {
      severity: 'warning',
      message: `md has failed this drive; ${title} is whole without it.`,
      advice,
    };
  if ((missing === 0 && !hasFailed) || role === 'spare') return null;
  // After a reboot, md leaves out the member that it had failed.
  if (role === 'removed')
    return {
      severity: 'warning',
      message: `This drive has dropped out of ${title}, which ${condition}.`,
      advice,
    };

  const note = (message: string): Judgement => ({
    severity: 'note',
    message,
    advice: `Do not pull this drive until the array is whole again. ${details} shows what it lacks.`,
  });
  if (hasFailed) return note(`${title} ${condition}.`);
  if (role === 'rebuilding') return note(`${title} is being rebuilt onto this drive.`);
  const atStake = role === 'active' && (redundancy ?? missing) === missing;
  const stake = ` It ${redundancy === undefined ? 'may' : 'would'} not survive the loss of this drive.`;
  return note(`${title} is already degraded, ${working(array)}.${atStake ? stake : ''}`);
}

/** ZFS and btrfs do not say, short of an ioctl that can hang, which member is at fault. */
function judgePoolMember(user: User): Judgement | null {
  const health = user.kind === 'zfs' || user.kind === 'btrfs' ? healthOf(user) : undefined;
  if (health !== 'degraded' && health !== 'failed') return null;
  const { title, details } = describe(user);
  return {
    severity: 'note',
    message:
      health === 'failed'
        ? `${title} is ${String(user.state).toUpperCase()}.`
        : `${title} is already degraded. It may not survive the loss of this drive.`,
    advice: `Before pulling any drive, see from ${details} which one is at fault.`,
  };
}

export const memberFaults = ({ array }: Evidence): Faults => ({ [`array:${String(array)}`]: 1 });

export const arrayMember: Rule = {
  id: 'array',
  judge({ report: { usedBy }, seen, arrays, previous }) {
    if (!seen.host) return previous.filter(isAlert);
    const found = usedBy.flatMap((user): Finding[] => {
      const judgement = user.array ? judgeMdMember(user, user.array) : judgePoolMember(user);
      if (!judgement) return [];
      const { severity, message, advice } = judgement;
      const evidence = { kind: user.kind, array: user.name, state: user.state, ...user.array };
      const faults = severity === 'note' ? {} : memberFaults(evidence);
      return [{ rule: 'array', severity, subject: 'drive', message, evidence, advice, faults }];
    });
    // An array that is not running says nothing of the member that it had failed. It may run under another number.
    const allRun =
      usedBy.some(({ array }) => array) && usedBy.every(({ kind, array }) => kind !== 'md' || array);
    const standing = previous
      .filter(
        (it) =>
          isAlert(it) && !allRun && !arrays.some(({ name, shape }) => shape && name === it.evidence.array),
      )
      .map(whileNotRunning);
    return [...standing, ...found];
  },
};
