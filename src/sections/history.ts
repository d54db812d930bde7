import { asFailure, Failure, type Status } from '../common/failure.js';
import type { JournalEntry } from '../drive/journal.js';
import { phyCounters } from '../logs/ata/phy-counters.js';
import { streamErrors, type StreamErrors } from '../logs/ata/stream-errors.js';
import type { PhyCounter } from '../logs/phy-counter.js';
import { decode } from '../logs/structure.js';
import { LOG } from '../transport/ata-commands.js';
import type { SectionReader } from './reading.js';
import { wholePages } from './stream-errors.js';

/** One earlier clearing read. It has the fields of a stream log, or `counters`, unless nothing could be decoded. */
export interface PastRead extends Partial<StreamErrors> {
  time: string;
  log: 'writeStreamErrors' | 'readStreamErrors' | 'phy';
  status: Status;
  message?: string;
  counters?: PhyCounter[];
}

export interface History {
  /** Oldest first. */
  reads: PastRead[];
}

/** Comes from the journal, and so needs only to know who the drive is. */
export const readHistory: SectionReader<History> = (reading) => {
  const { identity } = reading;
  if (!identity?.serial && !reading.drive.session.source.live)
    throw reading.drive.session.lacks('serial number to find its journal by');
  if (!identity)
    throw new Failure('failed', 'The drive did not say who it is, so its journal cannot be found.');
  const { entries, problems } = reading.journal.history(identity);
  for (const problem of problems) reading.fail(new Failure('failed', problem));
  return Promise.resolve({
    reads: entries.filter(({ log }) => reading.options.historyOf?.includes(log) ?? true).map(pastRead),
  });
};

function pastRead({ time, log, data }: JournalEntry): PastRead {
  const read = {
    time,
    log:
      log === LOG.phyCounters
        ? 'phy'
        : log === LOG.writeStreamErrors
          ? 'writeStreamErrors'
          : 'readStreamErrors',
  } as const;
  if (data === null)
    return {
      ...read,
      status: 'failed',
      message:
        'No reply was saved: the command failed or hddlog was killed. The drive may have cleared the log.',
    };
  const bytes = wholePages(Buffer.from(data, 'hex'));
  try {
    const { value, fault } =
      log === LOG.phyCounters ? decode(phyCounters, bytes) : decode(streamErrors, bytes);
    return {
      ...read,
      ...(fault ? { status: 'corrupt', message: fault } : { status: 'ok' }),
      ...(Array.isArray(value) ? { counters: value } : value),
    };
  } catch (error) {
    const { status, message } = asFailure(error);
    return { ...read, status, message };
  }
}
