import type { DeviceKind } from '../../native-shims/host.js';
import { Failure } from '../common/failure.js';

export type UncoveredKind = Exclude<DeviceKind, 'disk'> | 'raid-volume';

/** What each kind of device is, and where to look instead. */
export const NOT_COVERED: Record<UncoveredKind, { what: string; instead: string }> = {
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
};

export function notCovered(kind: UncoveredKind): Failure {
  const { what, instead } = NOT_COVERED[kind];
  return new Failure(
    kind === 'raid-volume' ? 'blocked' : 'unsupported',
    `This is ${what}, not a SATA or SAS drive. ${instead}`,
  );
}
