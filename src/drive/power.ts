/** The drive's own power state, asked in the one way that does not change it. */
import { parseSense, SENSE_KEY, type Sense } from '../common/sense.js';
import { exceptionOf } from '../logs/scsi/exceptions.js';
import type { Refused, Reply } from '../transport/command.js';
import { requestSense } from '../transport/scsi-commands.js';
import { scsiCondition } from './condition.js';
import type { Condition } from './readiness.js';
import type { Session } from './session.js';

export type PowerState =
  | 'active'
  | 'idle'
  | 'idle_a'
  | 'idle_b'
  | 'idle_c'
  | 'standby_y'
  | 'standby'
  | 'stopped'
  | 'busy'
  | 'suspended'
  | 'unknown';

export interface Power {
  state: PowerState;
  /** How far a SAS drive has come with a self-test, format or depopulation, from 0 to 1. */
  progress: number | null;
}

export const UNKNOWN_POWER: Power = { state: 'unknown', progress: null };

export const isSpunDown = ({ state }: Power): boolean => ['standby', 'standby_y', 'stopped'].includes(state);

/** By the COUNT register of CHECK POWER MODE. 40h and 41h are the obsolete NV cache modes. */
const ATA_STATES: Record<number, PowerState> = {
  0x00: 'standby',
  0x01: 'standby_y',
  0x40: 'standby',
  0x41: 'active',
  0x80: 'idle',
  0x81: 'idle_a',
  0x82: 'idle_b',
  0x83: 'idle_c',
  0xff: 'active',
};

export function ataPower(reply: Reply): Power {
  const count = reply.outcome === 'ok' ? reply.registers?.count : undefined;
  return { state: ATA_STATES[count ?? -1] ?? 'unknown', progress: null };
}

const LOW_POWER = 0x5e;
const NOT_READY = 0x04;
/** By qualifier. Each is reached by timer or by command; any other low-power condition is taken for standby. */
const SCSI_STATES: Record<number, PowerState> = {
  1: 'idle_a',
  3: 'idle_a',
  5: 'idle_b',
  6: 'idle_b',
  7: 'idle_c',
  8: 'idle_c',
  9: 'standby_y',
  0xa: 'standby_y',
};
const STOPPED = [0x02, 0x11];
const ATTEMPTS = 4;

export interface ScsiState {
  power: Power;
  condition: Condition | null;
}

/** The refusal, if the question kept failing. */
export async function scsiPower(session: Session): Promise<ScsiState | Refused> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const reply = await session.send(requestSense());
    if (reply.outcome === 'failed' && attempt === 0) continue;
    if (reply.outcome === 'failed') return reply;
    if (reply.outcome === 'stopped') return { power: { state: 'stopped', progress: null }, condition: null };
    const sense = reply.outcome === 'ok' ? parseSense(reply.data) : null;
    if (!sense) break;
    // The command consumes what it reports, so a failure prediction seen here will not be seen again.
    const kind = exceptionOf(sense.asc, sense.ascq)?.kind;
    if (kind && kind !== 'other')
      session.connection.alerts.push({ key: sense.key, asc: sense.asc, ascq: sense.ascq });
    else if (sense.key !== SENSE_KEY.unitAttention && !sense.deferred)
      return { power: { state: stateOf(sense), progress: sense.progress }, condition: scsiCondition(sense) };
  }
  return { power: UNKNOWN_POWER, condition: null };
}

function stateOf({ key, asc, ascq }: Sense): PowerState {
  if (asc === LOW_POWER) return SCSI_STATES[ascq] ?? 'standby';
  if (key !== SENSE_KEY.notReady || asc !== NOT_READY) return 'active';
  return STOPPED.includes(ascq) ? 'stopped' : 'busy';
}
