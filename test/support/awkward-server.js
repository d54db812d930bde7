// The simulated server whose state is in test/frozen/upgrade-ff57004-awkward. It must stay as it is.
import { sas, sata } from '../simulator/drives.js';
import { Translator } from '../simulator/translator.js';

const failedWithoutAddress = { type: 2, status: 0x70, hours: 13_000, lba: 0xffffffff };

export const awkwardDrives = () => ({
  '/dev/sda': new Translator(
    Object.assign(sata({ serial: 'HUNG' }), { faults: { power: { transport: { host: 3 } } } }),
  ),
  '/dev/sdb': new Translator(sata({ serial: 'NO-SMART', smartEnabled: false })),
  '/dev/sdc': new Translator(sata({ serial: 'NO-ADDRESS', selfTests: { entries: [failedWithoutAddress] } })),
  '/dev/sdd': sas({ grown: 0 }),
});

const stuckFailure = { type: 2, result: 7, hours: 0xffff, lba: 1000 };
const withStuckHours = (serial) =>
  sas({ serial, grown: 0, minutes: 60 * 70_000, selfTests: [stuckFailure, stuckFailure] });

/** Those of test/frozen/upgrade-ff57004-sas. */
export const sasDrives = () => ({
  '/dev/sda': withStuckHours('ACCEPTED'),
  '/dev/sdb': withStuckHours('TOLD'),
  '/dev/sdc': sas({
    serial: 'PENDING',
    grown: 0,
    pending: [
      [1, 1],
      [9, 1],
    ],
  }),
});
