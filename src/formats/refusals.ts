/** The ways in which a file can be sound, and still not what was asked for. */
import { Failure } from '../common/failure.js';
import { grouped } from '../common/text.js';
import { notCovered, type UncoveredKind } from '../drive/not-covered.js';
import { failedReport, type Report } from '../report/report.js';
import type { SectionName } from '../sections/registry.js';

/** The file is in no format that hddlog reads, as opposed to being a damaged one that it does. */
export class Unrecognised extends Failure {
  constructor(message: string, status: 'failed' | 'corrupt' = 'failed') {
    super(status, message);
  }
}

export const HOW_TO_GET_BYTES =
  'On the machine with the drive, run `hddlog capture DEVICE -o drive.json`, or `smartctl -r ataioctl,2 -a DEVICE`, or for one log `smartctl -l gplog,0x11 DEVICE`.';

export const NO_BYTES = `This is a smartctl report, which has smartctl's reading of the drive and none of its bytes. ${HOW_TO_GET_BYTES}`;

/** The report for a file that is of something other than a SATA or SAS drive. */
export const uncoveredFile = (
  report: Report,
  kind: UncoveredKind,
  sections: readonly SectionName[],
): Report =>
  failedReport(
    {
      ...report,
      attachment: { kind, paths: [report.source], stablePath: null, bus: null, usb: null, raid: null },
    },
    notCovered(kind),
    sections,
  );

const MOST_DRIVES = 5000;

/** A few bytes can stand for a drive, and each costs far more than that to read. */
export function requireFewDrives(count: number): void {
  if (count > MOST_DRIVES)
    throw new Failure(
      'failed',
      `The file holds over ${grouped(MOST_DRIVES)} drives. Split it, and name the directory.`,
    );
}
