import { Failure, reasonOf } from '../common/failure.js';
import { uninterrupted } from '../common/signals.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import type { AtaCommand, Refusal } from '../transport/command.js';
import type { Reading } from './reading.js';

const CERTAINLY_NOT_RUN: Refusal[] = ['unsupported', 'no-translator', 'denied', 'withheld'];

/**
 * Sends a command after which the drive forgets what it returned. The journal entry exists before the command goes,
 * and holds the bytes before anything looks at them. A capture or dump has nothing to lose, and is simply read.
 */
export async function readAndClear(
  drive: AtaDrive,
  reading: Reading,
  command: AtaCommand,
  log: number,
): Promise<Buffer> {
  const { session } = drive;
  if (!session.source.live || !reading.identity) return session.read(command);
  if (session.lost) throw session.lost;

  const entry = await reading.journal.open(reading.identity, log, command.length);
  return uninterrupted(async () => {
    const reply = await session.send(command);
    if (reply.outcome !== 'ok') {
      if (CERTAINLY_NOT_RUN.includes(reply.outcome) || (reply.outcome === 'blocked' && reply.sense))
        entry.discard();
      else {
        entry.abandon();
        reading.warn('The drive may have cleared the log all the same; the read was not retried.');
      }
      throw session.failure(command, reply);
    }
    try {
      entry.commit(reply.data);
    } catch (error) {
      reading.fail(
        new Failure(
          'failed',
          `The drive cleared the log, but ${entry.path} could not be written (${reasonOf(error)}). Save this output: it is the only copy.`,
        ),
      );
      reading.warn(`The raw bytes: ${reply.data.toString('hex')}`);
    }
    return reply.data;
  });
}
