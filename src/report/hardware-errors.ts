/** A SAS drive may say that it is ready, and then fail to read its own logs from its own medium. */
import { filterValues } from '../common/records.js';
import { describeSense, SENSE_KEY } from '../common/sense.js';
import { senseOf } from '../drive/condition.js';
import type { Condition } from '../drive/readiness.js';
import { DEFECT_LIST_NOT_FOUND } from '../logs/scsi/defects.js';
import { logPageName } from '../logs/scsi/log-page.js';
import type { Command, Transport } from '../transport/command.js';
import { SCSI } from '../transport/scsi-commands.js';

/** Invalid field in CDB. */
const NO_SUCH_LOG = 0x24;
const PAGE_CODE = 0x3f;
const SERIOUS = [SENSE_KEY.mediumError, SENSE_KEY.hardwareError];
/** Also how controllers and bridges refuse a command that they do not know. */
const INTERNAL_TARGET_FAILURE = 0x44;

export const unreadableLogs = (code: string): Condition => ({
  passing: false,
  meaning: 'could not read one of its own logs',
  code,
});

/** Null for a command that reads no log. */
function logReadBy(command: Command): string | null {
  const [opcode, , page = 0, subpage = 0] = command.protocol === 'scsi' ? command.cdb : [];
  if (opcode === SCSI.readDefects10 || opcode === SCSI.readDefects12) return 'defect list';
  return opcode === SCSI.logSense ? `page ${logPageName([page & PAGE_CODE, subpage])}` : null;
}

/** Passes every command on, and keeps the medium or hardware errors that the reads of logs met. */
export class HardwareErrors implements Transport {
  byLog: Record<string, Condition | null> = {};

  constructor(private readonly transport: Transport) {}

  get first(): Condition | null {
    return Object.values(this.byLog).find((it) => it !== null) ?? null;
  }

  send: Transport['send'] = async (command) => {
    const reply = await this.transport.send(command);
    const [log, sense] = [logReadBy(command), senseOf(reply)];
    if (log === null) return reply;
    if (
      sense &&
      SERIOUS.includes(sense.key) &&
      ![INTERNAL_TARGET_FAILURE, DEFECT_LIST_NOT_FOUND].includes(sense.asc)
    )
      this.byLog[log] = { ...unreadableLogs(`${log}: ${describeSense(sense)}`), log };
    else if (reply.outcome === 'ok' || (sense?.key === SENSE_KEY.illegalRequest && sense.asc === NO_SUCH_LOG))
      this.byLog[log] = null;
    // A log may take several commands, and is not read unless the last is answered.
    else if (this.byLog[log] === null) this.byLog = filterValues(this.byLog, (_, name) => name !== log);
    return reply;
  };
}
