/** A SAS drive may say that it is ready, and then fail to read its own logs from its own medium. */
import { describeSense, SENSE_KEY } from '../common/sense.js';
import { senseOf } from '../drive/condition.js';
import type { Condition } from '../drive/readiness.js';
import { DEFECT_LIST_NOT_FOUND } from '../logs/scsi/defects.js';
import type { Transport } from '../transport/command.js';
import { SCSI } from '../transport/scsi-commands.js';

const LOG_READS = [SCSI.logSense, SCSI.readDefects10, SCSI.readDefects12];
const SERIOUS = [SENSE_KEY.mediumError, SENSE_KEY.hardwareError];
/** Also how controllers and bridges refuse a command that they do not know. */
const INTERNAL_TARGET_FAILURE = 0x44;

export const unreadableLogs = (code: string): Condition => ({
  passing: false,
  meaning: 'could not read one of its own logs',
  code,
});

/** Passes every command on, and keeps the first medium or hardware error that the read of a log met. */
export class HardwareErrors implements Transport {
  condition: Condition | null = null;

  constructor(private readonly transport: Transport) {}

  send: Transport['send'] = async (command) => {
    const reply = await this.transport.send(command);
    const sense = command.protocol === 'scsi' && LOG_READS.includes(command.cdb[0] ?? 0) && senseOf(reply);
    if (
      sense &&
      SERIOUS.includes(sense.key) &&
      ![INTERNAL_TARGET_FAILURE, DEFECT_LIST_NOT_FOUND].includes(sense.asc)
    )
      this.condition ??= unreadableLogs(describeSense(sense));
    return reply;
  };
}
