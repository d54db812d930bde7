/** The states in which a drive answers questions but will not read or write. SPC-5, and HGST's C15K600 specification, 20.1.9. */
import { showsDeviceFault } from '../common/ata-registers.js';
import { describeSense, parseSense, SENSE_KEY, type Sense } from '../common/sense.js';
import { hex } from '../common/text.js';
import type { Reply } from '../transport/command.js';
import { registersIn } from '../transport/sense-registers.js';
import type { Condition } from './readiness.js';

/** By additional sense code and qualifier. */
const BROKEN: Record<number, string> = {
  0x0400: 'it is not ready and gives no cause, as when its spindle will not turn',
  0x0403: 'it is not ready, and asks for manual intervention',
  0x0422: 'it is not ready, and asks for a power cycle',
  0x3100: 'its format is corrupt',
  0x3101: 'a format has failed',
  0x3103: 'a sanitize has failed',
  0x3104: 'the removal of a head has failed',
  0x3105: 'the restoring of a head has failed',
  0x3e01: 'it reports that it has failed',
  0x3e03: 'it has failed its self-test',
  0x4c00: 'it has failed to configure itself',
};

const FOREGROUND_SELF_TEST = 'it is running a self-test in the foreground';

const PASSING: Record<number, string> = {
  0x0404: 'it is being formatted',
  0x0409: FOREGROUND_SELF_TEST,
  0x041b: 'it is being sanitized',
  0x0424: 'it is removing a head',
  0x0425: 'it is restoring a head',
};

const DIAGNOSTIC_FAILURE = 0x40;
const UNUSABLE = 'cannot be read or written';

/** What a SAS drive's sense data says of the drive as a whole. Null if it tells of nothing, or of one command only. */
export function scsiCondition(sense: Sense | null): Condition | null {
  if (!sense || sense.deferred) return null;
  const { key, asc, ascq, progress } = sense;
  if (![SENSE_KEY.notReady, SENSE_KEY.mediumError, SENSE_KEY.hardwareError].includes(key)) return null;
  const code = describeSense(sense);
  const work = key === SENSE_KEY.notReady ? PASSING[256 * asc + ascq] : undefined;
  if (work) {
    const done = progress === null ? '' : `, ${Math.floor(100 * progress)} % done`;
    return { passing: true, meaning: `${UNUSABLE} for now: ${work}${done}`, code };
  }
  const isHardware = key === SENSE_KEY.hardwareError || asc === DIAGNOSTIC_FAILURE;
  const meaning = BROKEN[256 * asc + ascq] ?? (isHardware ? 'its hardware has failed' : null);
  return meaning === null ? null : { passing: false, meaning: `${UNUSABLE}: ${meaning}`, code };
}

/** All passing work but a self-test: a format, a sanitize, or the removal or restoring of a head. */
export const isRewritingMedium = (condition: Condition | null): boolean =>
  condition !== null && condition.passing && !condition.meaning.includes(FOREGROUND_SELF_TEST);

export const senseOf = (reply: Reply): Sense | null =>
  reply.outcome !== 'ok' && reply.sense ? parseSense(reply.sense) : null;

/** A SATA drive in device fault aborts every command until it is powered off. A dead link reads as other bits too. */
export function ataCondition(reply: Reply): Condition | null {
  const sense = senseOf(reply);
  const status = reply.outcome !== 'ok' && reply.sense && sense ? registersIn(reply.sense, sense)?.status : 0;
  return status && showsDeviceFault(status)
    ? { passing: false, meaning: `${UNUSABLE}: it reports a device fault`, code: `status ${hex(status)}` }
    : null;
}

export const describeCondition = ({ meaning, code }: Condition): string => `The drive ${meaning} (${code}).`;
