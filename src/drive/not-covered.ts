import type { DeviceKind } from '../../native-shims/host.js';
import type { Raid, RaidVolume } from '../../native-shims/raid.js';
import { Failure } from '../common/failure.js';
import { listed, plural } from '../common/text.js';

export type UncoveredKind = Exclude<DeviceKind, 'disk'> | 'raid-volume' | 'raid-controller';

interface Explanation {
  what: string;
  instead: string;
}

/** What each kind of device is, and where to look instead. */
export const NOT_COVERED: Record<UncoveredKind, Explanation> = {
  nvme: { what: 'an NVMe drive', instead: 'Use `nvme smart-log` or smartctl.' },
  virtual: { what: 'a virtual disk', instead: 'Run hddlog on the host that holds the real drives.' },
  optical: { what: 'an optical drive', instead: 'It keeps no health logs.' },
  removable: { what: 'a flash stick or card', instead: 'It keeps no health logs.' },
  mapped: {
    what: 'a volume made of other devices',
    instead: 'Name its member drives; `hddlog list` shows them.',
  },
  'raid-volume': {
    what: "a RAID controller's volume",
    instead:
      "Use the controller's tool or `smartctl -d megaraid,N` (or cciss, aacraid), or set the drives to JBOD.",
  },
  'raid-controller': { what: 'a RAID controller', instead: 'Name its drives; `hddlog list` shows them.' },
};

/** The same, with whatever is known of the controller. */
export function explainUncovered(kind: UncoveredKind, raid: Raid | null = null): Explanation {
  const general = NOT_COVERED[kind];
  if (raid?.role === 'controller') return { ...general, instead: raid.trouble };
  return raid?.role === 'volume' ? { ...general, instead: insteadOfVolume(raid) } : general;
}

const MOST_NAMED = 4;

const namesOf = (drives: string[]): string =>
  drives.length > MOST_NAMED ? `the ${drives.length} that \`hddlog list\` shows` : listed(drives);

function insteadOfVolume({ driver, smartctl, watched, drives, lostDrives }: RaidVolume): string {
  if (smartctl)
    return `hddlog does not reach drives behind ${driver}, but smartctl does: \`smartctl -xj -d ${smartctl.type} ${smartctl.device} | hddlog report -\`, and so on for each drive.`;
  if (drives.length === 0)
    return `None of its drives could be found behind ${driver}. The controller's own tool may show them.`;
  const names = namesOf(drives);
  if (watched) return `Its drives are read one by one: ${names}.`;
  const why = lostDrives
    ? `The controller has lost ${plural(lostDrives, 'drive')} of it`
    : 'Not all of its drives can be read';
  return `${why}; those found are ${names}.`;
}

export function notCovered(kind: UncoveredKind, raid: Raid | null = null): Failure {
  if (raid?.role === 'controller') return new Failure(raid.denied ? 'denied' : 'failed', raid.trouble);
  const { what, instead } = explainUncovered(kind, raid);
  // `check` shows only the first sentence for what it does not judge.
  const message =
    raid?.role === 'volume' && raid.watched
      ? `This is ${what}, and its drives are read one by one: ${namesOf(raid.drives)}.`
      : `This is ${what}, not a SATA or SAS drive. ${instead}`;
  return new Failure(kind === 'raid-volume' ? 'blocked' : 'unsupported', message);
}

/** The same advice for output in which a bar has a meaning of its own, as in a monitoring plugin's. */
export const withoutPipe = (message: string): string =>
  message.replace(/`(smartctl [^`|]+) \| hddlog report -`/, '`$1 > drive.json; hddlog report drive.json`');
