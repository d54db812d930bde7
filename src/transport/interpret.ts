/** What one attempt's result means, and whether another attempt could help. */
import type { AtaResult, Bus, OsError, Registers, ScsiResult } from '../../native-shims/host.js';
import { ATA_ERROR, ATA_ERROR_MEANINGS, ATA_STATUS, errorNames } from '../common/ata-registers.js';
import { isZero } from '../common/bytes.js';
import { describeSense, parseSense, SENSE_KEY, type Sense } from '../common/sense.js';
import { hex } from '../common/text.js';
import { ATA } from './ata-commands.js';
import { answered, type AtaCommand, type Refusal, type Refused, type Reply } from './command.js';
import { registersIn } from './sense-registers.js';

export interface Attempt {
  reply: Reply;
  /**
   * `disturbed`: the command may have run; for the others it did not.
   * `starting`: the spindle is speeding up. `queued`: it awaits its enclosure's leave to start.
   */
  retry?: 'attention' | 'busy' | 'starting' | 'queued' | 'disturbed';
  /** A warning or failure prediction that the drive gave in place of an answer. */
  alert?: Sense;
  /** It looks like a refusal, but some adapters report a command that ran and failed in the same way. */
  doubtful?: boolean;
}

const STATUS = {
  good: 0x00,
  checkCondition: 0x02,
  busy: 0x08,
  reservationConflict: 0x18,
  taskSetFull: 0x28,
  taskAborted: 0x40,
};
const ASC = {
  notReady: 0x04,
  warning: 0x0b,
  invalidOpcode: 0x20,
  invalidField: 0x24,
  parityError: 0x47,
  failurePredicted: 0x5d,
};
const ASCQ = { becomingReady: 0x01, needsStart: 0x02, awaitingSpinUp: 0x11 };

export const failed = (what: string): Refused => ({
  outcome: 'failed',
  detail: `${what} Try again, and see the system log if it persists.`,
});

export function interpretOsError({ fault, message }: OsError): Attempt {
  const as = (outcome: Refusal): Reply => ({ outcome, detail: message });
  if (fault === 'busy' || fault === 'disturbed') return { reply: as('failed'), retry: fault };
  if (fault === 'refused' || fault === 'unexplained')
    return { reply: as('blocked'), doubtful: fault === 'unexplained' };
  return { reply: as(fault === 'missing' ? 'gone' : fault) };
}

export function interpretAta({ registers, data }: AtaResult): Attempt {
  // A drive always sets some status bit; an adapter that returns zeros has not read the registers.
  if (!registers || registers.status === 0) return { reply: answered(data) };
  const { status, error } = registers;
  if (!(status & (ATA_STATUS.busy | ATA_STATUS.deviceFault | ATA_STATUS.dataRequest | ATA_STATUS.error))) {
    return { reply: answered(data, registers) };
  }
  const said = describeRegisters(registers);
  const onlyAborted =
    status & ATA_STATUS.error && !(status & ATA_STATUS.deviceFault) && error === ATA_ERROR.ABRT;
  if (onlyAborted) return { reply: { outcome: 'unsupported', detail: said } };
  return {
    reply: failed(`The drive failed the command (${said}).`),
    retry: error & ATA_ERROR.ICRC ? 'disturbed' : undefined,
  };
}

function describeRegisters({ status, error }: Registers): string {
  const causes = errorNames(error).map((name) => ATA_ERROR_MEANINGS[name]);
  return [...causes, `status ${hex(status)}`, `error ${hex(error)}`].join(', ');
}

/** `wrapsAta`: the command was ATA PASS-THROUGH, so a translator answered for the drive. */
export function interpretScsi(result: ScsiResult, wrapsAta: boolean): Attempt {
  const { status, data } = result;
  if (status === STATUS.busy || status === STATUS.taskSetFull)
    return { reply: failed('The drive stayed busy.'), retry: 'busy' };
  if (status === STATUS.taskAborted)
    return { reply: failed('The command was aborted by another.'), retry: 'disturbed' };
  if (status === STATUS.reservationConflict) {
    return {
      reply: { outcome: 'failed', detail: 'Another host has reserved the drive. Run hddlog on that host.' },
    };
  }
  const sense = parseSense(result.sense);
  if (!sense)
    return {
      reply:
        status === STATUS.good
          ? answered(data)
          : failed(`The adapter gave status ${hex(status)} and no reason.`),
    };

  const attempt = interpretSense(sense, wrapsAta ? registersIn(result.sense, sense) : null, data, wrapsAta);
  const alert = sense.asc === ASC.failurePredicted || sense.asc === ASC.warning ? sense : undefined;
  return {
    ...attempt,
    alert,
    reply: attempt.reply.outcome === 'ok' ? attempt.reply : { ...attempt.reply, sense: result.sense },
  };
}

/**
 * Some bridges put an error's sense key on the registers that they were asked to return (smartmontools ticket 548).
 * libata reports a link error in the same way, though never as a hardware error, and may be behind any bus but USB.
 */
export function despiteSenseKey(result: ScsiResult, bus: Bus | null): Attempt | null {
  const sense = parseSense(result.sense);
  if (sense?.format !== 'descriptor' || sense.deferred || bus === 'sata') return null;
  const keys = [
    SENSE_KEY.hardwareError,
    ...(bus === 'usb' ? [SENSE_KEY.mediumError, SENSE_KEY.aborted] : []),
  ];
  const registers = registersIn(result.sense, sense);
  if (!keys.includes(sense.key) || !registers || !(registers.status & ATA_STATUS.ready)) return null;
  return interpretAta({ registers, data: result.data });
}

/**
 * After a SMART read that succeeds, Windows' StorAHCI returns the registers of some earlier command, which may have
 * failed. A read that a drive really aborts brings no data.
 */
export function withoutStaleRegisters(result: AtaResult, { opcode, length }: AtaCommand): AtaResult {
  const { registers, data } = result;
  const delivered = opcode === ATA.smart && length > 0 && data.length === length && !isZero(data);
  return delivered && !((registers?.error ?? 0) & ATA_ERROR.ICRC) ? { registers: null, data } : result;
}

function interpretSense(sense: Sense, registers: Registers | null, data: Buffer, wrapsAta: boolean): Attempt {
  const { key, asc, ascq } = sense;
  const said = describeSense(sense);
  const fault = failed(`The drive or its adapter failed the command (${said}).`);
  if (sense.deferred || key === SENSE_KEY.unitAttention) return { reply: fault, retry: 'attention' };

  const ata = interpretAta({ registers, data });
  if (ata.reply.outcome !== 'ok' || key === SENSE_KEY.noSense || key === SENSE_KEY.recovered) return ata;

  // From here on any registers are clean, but libata reports link errors that way: the data is not trusted.
  if (
    key === SENSE_KEY.illegalRequest &&
    (!registers || asc === ASC.invalidOpcode || asc === ASC.invalidField)
  ) {
    const outcome = !wrapsAta ? 'unsupported' : asc === ASC.invalidOpcode ? 'no-translator' : 'blocked';
    return { reply: { outcome, detail: said } };
  }
  if (key === SENSE_KEY.notReady && asc === ASC.notReady) {
    if (ascq === ASCQ.becomingReady)
      return { reply: failed('The drive is still spinning up.'), retry: 'starting' };
    if (ascq === ASCQ.needsStart) return { reply: { outcome: 'stopped', detail: said } };
    if (ascq === ASCQ.awaitingSpinUp) return { reply: { outcome: 'stopped', detail: said }, retry: 'queued' };
  }
  // A bridge that returns no registers has only this way to say that the drive aborted the command.
  if (wrapsAta && !registers && key === SENSE_KEY.aborted && asc === 0)
    return { reply: { outcome: 'unsupported', detail: said }, doubtful: true };
  return {
    reply: fault,
    retry: key === SENSE_KEY.aborted && asc === ASC.parityError ? 'disturbed' : undefined,
  };
}
