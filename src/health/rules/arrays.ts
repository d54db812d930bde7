/**
 * What the software above a drive says of it. Only the drive that an array has lost is an alarm. Its other members get
 * a note: they are sound, but whoever is about to pull one must know.
 */
import type { Membership, User } from '../../drive/surroundings.js';
import type { Finding } from '../finding.js';
import type { Rule } from './rule.js';

type Judgement = Pick<Finding, 'severity' | 'message' | 'advice'>;

/** How many members an array can lose. For raid10 that depends on which. */
const redundancyOf = ({ level, members }: Membership): number | undefined =>
  ({ raid1: members - 1, raid4: 1, raid5: 1, raid6: 2 })[level];

function judgeMd(name: string, array: Membership): Judgement | null {
  const { level, members, missing, role } = array;
  const title = `${name} (${level})`;
  const redundancy = redundancyOf(array);
  const hasFailed = redundancy !== undefined && missing > redundancy;
  const working = `with ${members - missing} of ${members} members working`;
  const condition = `${hasFailed ? 'has failed' : 'is degraded'}, ${working}`;
  const details = `\`mdadm --detail /dev/${name}\``;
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
  if (missing === 0 || role === 'spare') return null;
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
  return note(`${title} is already degraded, ${working}.${atStake ? stake : ''}`);
}

/** ZFS and btrfs do not say, short of an ioctl that can hang, which member is at fault. */
function judgePool({ kind, name, state }: User): Judgement | null {
  if (state !== 'degraded') return null;
  const [noun, command] =
    kind === 'zfs' ? ['ZFS pool', 'zpool status'] : ['btrfs file system', 'btrfs filesystem show'];
  return {
    severity: 'note',
    message: `The ${noun} ${name} is already degraded. It may not survive the loss of this drive.`,
    advice: `Before pulling any drive, see from \`${command}\` which one is at fault.`,
  };
}

const array: Rule = {
  remembered: false,
  judge: ({ report }) =>
    report.usedBy.flatMap((user): Finding[] => {
      const judgement = user.array ? judgeMd(user.name, user.array) : judgePool(user);
      if (!judgement) return [];
      const { severity, message, advice } = judgement;
      const evidence = { kind: user.kind, array: user.name, state: user.state, ...user.array };
      return [{ rule: 'array', severity, subject: 'drive', message, evidence, advice }];
    }),
};

export const ARRAY_RULES: Rule[] = [array];
