/** Counts stream errors from the journal, which has them whichever command read them and however that ended. */
import { basename } from 'node:path';
import { PAGE } from '../common/bytes.js';
import { hex } from '../common/text.js';
import { DAY_MS } from '../common/time.js';
import { readEntry, type Journal } from '../drive/journal.js';
import type { Observation } from '../health/counters.js';
import type { JudgeOptions } from '../health/judge-drive.js';
import type { JournalTally } from '../health/state.js';
import { streamErrors } from '../logs/ata/stream-errors.js';
import { decode } from '../logs/structure.js';
import { SECTIONS } from '../sections/registry.js';

const LOGS = { write: SECTIONS.writeStreamErrors.ataLogs, read: SECTIONS.readStreamErrors.ataLogs };
const KINDS = ['write', 'read'] as const;

/** The newest entries may still be waiting for their replies, and are counted afresh each time. */
const UNSETTLED = 4;

/** From when a drive is opened to when its stream logs are in the journal. */
const LONGEST_READ_MS = 60_000;

const NO_TALLY: JournalTally = { entries: 0, last: '', write: 0, read: 0 };

const kindOf = (path: string) =>
  KINDS.find((kind) => LOGS[kind]?.some((log) => path.endsWith(`-${hex(log)}.json`)));

/** Undefined if no drive has a journal, as on most hosts. */
export function streamErrorCounter(
  journal: Journal,
  started: Date,
  now: Date,
): JudgeOptions['countStreamErrors'] {
  if (journal.isEmpty()) return undefined;
  return ({ identity, journal: known, counters, lastRead }, { growthDays }) => {
    const files = identity ? journal.filesOf(identity).filter(kindOf) : [];
    // Version 1 of the state did not count what was read by hand. Nothing from before its last check is growth.
    const isInherited = lastRead !== null && KINDS.some((kind) => counters[`stream:${kind}`]?.inherited);
    const lastCheck = isInherited
      ? Math.min(Date.parse(lastRead) + LONGEST_READ_MS, started.getTime())
      : -Infinity;
    const oldBefore = Math.max(now.getTime() - growthDays * DAY_MS, lastCheck);
    return files.length > 0 ? count(files, known, now, oldBefore) : null;
  };
}

function count(files: string[], known: JournalTally | null, now: Date, oldBefore: number) {
  // If entries were removed, or a wrong clock has put one among the old, everything is counted again.
  const tally = { ...(known && basename(files[known.entries - 1] ?? '') === known.last ? known : NO_TALLY) };
  const totals = { ...tally };
  const dated = { write: { old: tally.write, newestAgeMs: 0 }, read: { old: tally.read, newestAgeMs: 0 } };
  for (const path of files.slice(tally.entries)) {
    const kind = kindOf(path) ?? 'read';
    const { count, time } = errorsIn(path);
    totals[kind] += count;
    if (time < oldBefore) dated[kind].old += count;
    else if (count > 0) dated[kind].newestAgeMs = Math.max(now.getTime() - time, 0);
    if (++totals.entries <= files.length - UNSETTLED) Object.assign(tally, totals, { last: basename(path) });
  }
  const observation = (kind: (typeof KINDS)[number]): [string, Observation] => [
    `stream:${kind}`,
    { kind: 'total', label: `${kind} stream errors`, sources: { journal: totals[kind] }, dated: dated[kind] },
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
