/** Counts stream errors from the journal, which has them whichever command read them and however that ended. */
import { basename } from 'node:path';
import { PAGE } from '../common/bytes.js';
import { hex } from '../common/text.js';
import { DAY_MS } from '../common/time.js';
import { readEntry, type Journal } from '../drive/journal.js';
import type { JournalTally, Remembered } from '../health/memory.js';
import type { Observation } from '../health/observations.js';
import { streamErrors } from '../logs/ata/stream-errors.js';
import { decode } from '../logs/structure.js';
import { SECTIONS } from '../sections/registry.js';

const LOGS = { write: SECTIONS.writeStreamErrors.ataLogs, read: SECTIONS.readStreamErrors.ataLogs };
const KINDS = ['write', 'read'] as const;

/** The newest entries may still be waiting for their replies, and are counted afresh each time. */
const UNSETTLED = 4;

const NO_TALLY: JournalTally = { entries: 0, last: '', write: 0, read: 0 };

const kindOf = (path: string) =>
  KINDS.find((kind) => LOGS[kind]?.some((log) => path.endsWith(`-${hex(log)}.json`)));

/** Null if the journal has no read of the drive's stream logs. */
export function tallyStreamErrors(
  journal: Journal,
  identity: Remembered['identity'],
  known: JournalTally | null,
  recentSince: { now: Date; days: number },
): { tally: JournalTally; observations: Record<string, Observation> } | null {
  const files = journal.filesOf(identity).filter(kindOf);
  if (files.length === 0) return null;
  // If entries were removed, or a wrong clock has put one among the old, everything is counted again.
  const tally = { ...(known && basename(files[known.entries - 1] ?? '') === known.last ? known : NO_TALLY) };
  const totals = { ...tally };
  const recent = { write: false, read: false };
  for (const path of files.slice(tally.entries)) {
    const kind = kindOf(path) ?? 'read';
    const { count, time } = errorsIn(path);
    totals[kind] += count;
    recent[kind] ||= count > 0 && recentSince.now.getTime() - time <= recentSince.days * DAY_MS;
    if (++totals.entries <= files.length - UNSETTLED) Object.assign(tally, totals, { last: basename(path) });
  }
  const observation = (kind: (typeof KINDS)[number]): [string, Observation] => [
    `stream:${kind}`,
    { label: `${kind} stream errors`, value: totals[kind], recent: recent[kind] },
  ];
  return { tally, observations: Object.fromEntries(KINDS.map(observation)) };
}

/** `stream-errors --history` reports an entry that is damaged. */
function errorsIn(path: string): { count: number; time: number } {
  try {
    const { data, time } = readEntry(path);
    const page = Buffer.from(data ?? '', 'hex').subarray(0, PAGE);
    return { count: decode(streamErrors, page).value.count, time: Date.parse(time) };
  } catch {
    return { count: 0, time: 0 };
  }
}
