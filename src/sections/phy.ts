import { Failure } from '../common/failure.js';
import { phyCounters } from '../logs/ata/phy-counters.js';
import { portsPage, type SasPorts } from '../logs/scsi/ports.js';
import { LOG, readAndResetPhyCounters } from '../transport/ata-commands.js';
import { readAndClear } from './clearing-read.js';
import { byProtocol } from './reading.js';

/** `phys` is empty on SATA, where there is one link and `identity` describes it. */
export interface Phy extends SasPorts {
  /** The counters were set to zero after this reading. */
  reset: boolean;
}

export const readPhy = byProtocol<Phy>({
  async ata(drive, reading) {
    if (!(await drive.keeps('phyCounters'))) throw drive.session.lacks('Phy event counters (log 11h)');
    const { live, noun } = drive.session.source;
    const reset = reading.options.resetPhy === true && live;
    if (reading.options.resetPhy && !reset)
      reading.warn(`Nothing was reset: this is a ${noun}, not a drive.`);
    // The directory is a harmless 48-bit read. It finds the route for a command that gets only one try.
    if (reset) await drive.sizeOrZero('gpl', LOG.phyCounters);
    const bytes = await (reset
      ? readAndClear(drive, reading, readAndResetPhyCounters(), LOG.phyCounters)
      : drive.log('gpl', LOG.phyCounters));
    return { reset, counters: reading.decode(phyCounters, bytes), phys: [] };
  },

  async scsi(drive, reading) {
    if (reading.options.resetPhy) {
      reading.fail(
        new Failure(
          'unsupported',
          'A SAS drive cannot reset its counters on a read, so nothing was reset. Compare two captures with `hddlog diff` instead.',
        ),
      );
    }
    return { reset: false, ...(await reading.page(drive, portsPage)) };
  },
});
