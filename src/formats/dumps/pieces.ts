import { Failure } from '../../common/failure.js';
import type { Protocol } from '../../drive/connection.js';
import type { SectionName } from '../../sections/registry.js';
import { SMART_SIGNATURE, smartReturnStatus } from '../../transport/ata-commands.js';
import { answered, type Command, type Exchange } from '../../transport/command.js';

/** What the user asked of a dump. For a bare page, that is the only clue to what it is. */
export interface DumpRequest {
  sections: readonly SectionName[];
  as?: Protocol;
}

/** What a dump says that some bytes are: the reply to a command, or one or more SCSI log pages, which name themselves. */
export type DumpLabel = Command | 'scsi-log-pages';

export interface Piece {
  bytes: Buffer;
  label: DumpLabel | null;
  /** For messages: "the dump at line 7". */
  where: string;
}

export const asReplyTo = (command: Command, bytes: Buffer): Exchange => ({ command, reply: answered(bytes) });

export const damaged = (sentence: string): Failure => new Failure('corrupt', sentence);

/** SMART RETURN STATUS as a drive would answer it, for formats that keep only the outcome. */
export const smartVerdict = (passed: boolean): Exchange => ({
  command: smartReturnStatus(),
  reply: answered(Buffer.alloc(0), {
    status: 0x50,
    error: 0,
    count: 0,
    lba: passed ? SMART_SIGNATURE : 0x2cf400,
  }),
});
