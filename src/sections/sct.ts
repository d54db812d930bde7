import { sctStatus, type SctStatus } from '../logs/ata/sct-status.js';
import { byProtocol, sataOnly } from './reading.js';

/** smartctl's report leaves these out. */
type Unprinted =
  | 'sctSpec'
  | 'segmentInitialized'
  | 'extendedStatus'
  | 'extendedStatusCode'
  | 'action'
  | 'actionCode'
  | 'function'
  | 'functionCode'
  | 'running';

type MaybeUnprinted = { [Key in Unprinted]: SctStatus[Key] | null };

export interface Sct extends Omit<SctStatus, Unprinted>, MaybeUnprinted {
  /** Of a background command. Needs the drive's size, which comes from the OS: asking the drive would abort the command. */
  progressPercent: number | null;
}

export const readSct = byProtocol<Sct>({
  async ata(drive, reading) {
    if (!drive.mayHave('sct')) throw drive.session.lacks('SCT status');
    const status = reading.decode(sctStatus, await drive.sct.status());
    const blocks = reading.identity?.blocks;
    const known = status.lba !== null && blocks && status.lba <= blocks;
    return {
      ...status,
      progressPercent: known ? Math.floor((1000 * (status.lba ?? 0)) / blocks) / 10 : null,
    };
  },
  scsi: sataOnly('SCT status'),
});
