/** A SAS drive may say that it is ready, and then fail to read its own logs from its own medium. */
import { describeSense, SENSE_KEY, type Sense } from '../common/sense.js';
import { isRewritingMedium, senseOf } from '../drive/condition.js';
import type { Condition } from '../drive/readiness.js';
import { DEFECT_LIST_NOT_FOUND } from '../logs/scsi/defects.js';
import { logPageName } from '../logs/scsi/log-page.js';
import type { Command, Reply, Transport } from '../transport/command.js';
import { SCSI } from '../transport/scsi-commands.js';

/** Invalid field in CDB. */
const NO_SUCH_LOG = 0x24;
const PAGE_CODE = 0x3f;
const SERIOUS = [SENSE_KEY.mediumError, SENSE_KEY.hardwareError];
/** Also how controllers and bridges refuse a command that they do not know. */
const INTERNAL_TARGET_FAILURE = 0x44;
/** No fault while the drive rewrites its medium: the format is then corrupt until the work ends. */
const FORMAT_CORRUPT = 0x31;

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

const isSerious = (sense: Sense | null): sense is Sense =>
  sense !== null &&
  (SERIOUS.includes(sense.key) || (sense.key === SENSE_KEY.notReady && sense.asc === FORMAT_CORRUPT)) &&
  ![INTERNAL_TARGET_FAILURE, DEFECT_LIST_NOT_FOUND].includes(sense.asc);

const isNoSuchLog = (sense: Sense | null): boolean =>
  sense?.key === SENSE_KEY.illegalRequest && sense.asc === NO_SUCH_LOG;

/** Passes every command on, and keeps the medium or hardware errors that the reads of logs met. */
export class HardwareErrors implements Transport {
  /** A log may take several commands. */
  private readonly replies = new Map<string, Reply[]>();

  constructor(private readonly transport: Transport) {}

  /** `condition` is what first contact found. A log that was neither read nor denied to exist is left out. */
  byLog(condition: Condition | null): Record<string, Condition | null> {
    const isExpected = ({ asc }: Sense) => asc === FORMAT_CORRUPT && isRewritingMedium(condition);
    const byLog: Record<string, Condition | null> = {};
    for (const [log, replies] of this.replies) {
      const senses = replies.map(senseOf);
      const error = senses.filter(isSerious).find((it) => !isExpected(it));
      if (error) byLog[log] = { ...unreadableLogs(`${log}: ${describeSense(error)}`), log };
      else if (replies.at(-1)?.outcome === 'ok' || senses.every(isNoSuchLog)) byLog[log] = null;
    }
    return byLog;
  }

  send: Transport['send'] = async (command) => {
    const [reply, log] = [await this.transport.send(command), logReadBy(command)];
    if (log !== null) this.replies.set(log, [...(this.replies.get(log) ?? []), reply]);
    return reply;
  };
}
