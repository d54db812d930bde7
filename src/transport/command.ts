import type { Registers, TaskFile } from '../../native-shims/host.js';

/** The one seam between hddlog and a drive, live or recorded. A refusal is a reply, not an exception. */
export interface Transport {
  send(command: Command): Promise<Reply>;
}

export type Command = AtaCommand | ScsiCommand;

export interface AtaCommand extends TaskFile {
  protocol: 'ata';
  name: string;
  /** Bytes expected from the drive. */
  length: number;
  payload?: Buffer;
  /** The answer is in the result registers. */
  wantsRegisters?: boolean;
}

export interface ScsiCommand {
  protocol: 'scsi';
  name: string;
  cdb: Buffer;
  /** The most bytes the drive may return. */
  length: number;
}

export const REFUSALS = [
  /** The drive does not know the command, page or log. */
  'unsupported',
  /** The adapter does not know ATA pass-through at all, as a SAS drive does not. */
  'no-translator',
  /** The adapter would not carry this command. That says nothing of the drive. */
  'blocked',
  'denied',
  'not-scsi',
  /** The spindle is stopped and will not start by itself. */
  'stopped',
  /** A command has gone unanswered for so long that the drive, or its adapter, has hung. */
  'timeout',
  /** hddlog's own time ran out. That says nothing of the drive. */
  'late',
  'gone',
  'failed',
  /** The capture or dump holds no answer. */
  'absent',
  /** hddlog did not send it, for the drive's sake. The detail says why. */
  'withheld',
] as const;

export type Refusal = (typeof REFUSALS)[number];

export interface Answered {
  outcome: 'ok';
  data: Buffer;
  registers: Registers | null;
}

export interface Refused {
  outcome: Refusal;
  /** What the refusing layer said. */
  detail: string;
  sense?: Buffer;
}

export type Reply = Answered | Refused;

export interface Exchange {
  command: Command;
  reply: Reply;
}

export const answered = (data: Buffer, registers: Registers | null = null): Answered => ({
  outcome: 'ok',
  data,
  registers,
});

export const refusedByAdapter = (reply: Reply): boolean =>
  reply.outcome === 'blocked' || reply.outcome === 'no-translator';

/** Nothing more can be asked after such a reply. */
export const isFinal = (reply: Reply): reply is Refused & { outcome: 'timeout' | 'late' | 'gone' } =>
  ['timeout', 'late', 'gone'].includes(reply.outcome);
