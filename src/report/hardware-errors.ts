/** A SAS drive may say that it is ready, and then fail to read its own logs from its own medium. */
import { describeSense, SENSE_KEY } from '../common/sense.js';
import { senseOf } from '../drive/condition.js';
import type { Condition } from '../drive/readiness.js';
import { DEFECT_LIST_NOT_FOUND } from '../logs/scsi/defects.js';
import { logPageName } from '../logs/scsi/log-page.js';
import type { Command, Transport } from '../transport/command.js';
import { SCSI } from '../transport/scsi-commands.js';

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

/** Passes every command on, and keeps the first medium or hardware error that the read of a log met. */
export class HardwareErrors implements Transport {
  condition: Condition | null = null;
  /** Whether each log's latest read ended well. */
  private readonly reads = new Map<string, boolean>();

  constructor(private readonly transport: Transport) {}

  get logsRead(): string[] {
    return [...this.reads].flatMap(([log, isRead]) => (isRead ? log : []));
  }

  send: Transport['send'] = async (command) => {
    const reply = await this.transport.send(command);
    const [log, sense] = [logReadBy(command), senseOf(reply)];
    if (log === null) return reply;
    this.reads.set(log, reply.outcome === 'ok');
    if (
      sense &&
      SERIOUS.includes(sense.key) &&
      ![INTERNAL_TARGET_FAILURE, DEFECT_LIST_NOT_FOUND].includes(sense.asc)
    )
      this.condition ??= { ...unreadableLogs(describeSense(sense)), log };
    return reply;
  };
}
