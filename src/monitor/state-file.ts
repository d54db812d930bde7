/** Keeps `check`'s memory. */
import * as v from 'valibot';
import { timestamp } from '../common/versioned.js';
import type { StateDirectory } from '../drive/state-directory.js';
import type { User } from '../drive/surroundings.js';
import { mapCounters } from '../health/counters.js';
import type { Finding } from '../health/finding.js';
import { STRANGER, type Remembered } from '../health/memory.js';
import { clock, finding, text } from './schemas.js';
import { StoredFile, type Layout } from './stored-file.js';

/** The lock is held only while files are read and written, never while a drive is. */
const LOCK_WAIT_MS = 15_000;

function schema(): v.GenericSchema<unknown, { drives: Remembered[] }> {
  const [count, optionalCount] = [v.nullable(v.number()), v.optional(v.number())];
  const growth = v.object({
    from: v.number(),
    to: v.number(),
    previous: v.number(),
    time: timestamp,
    since: v.optional(timestamp),
  });
  const counter = v.object({
    label: v.string(),
    value: v.number(),
    accepted: count,
    growth: v.nullable(growth),
    steady: v.optional(v.picklist(['note', 'warning'])),
    attribute: optionalCount,
    inherited: v.optional(v.literal(true)),
    dippedFrom: optionalCount,
    worseThan: optionalCount,
  });
  const ofVersion1 = {
    identity: v.object({
      protocol: v.picklist(['ata', 'scsi']),
      model: v.string(),
      serial: text(),
      wwn: text(),
      firmware: text(),
    }),
    path: v.string(),
    stablePath: text(),
    fixed: v.boolean(),
    lastRead: v.nullable(timestamp),
    counters: v.record(v.string(), counter),
    findings: v.array(finding()),
  };
  const recorded = v.object({
    bytes: v.number(),
    heads: v.record(v.string(), v.number()),
    alerts: v.record(v.string(), v.string()),
    temperature: v.nullable(v.object({ time: timestamp, min: v.number(), max: v.number() })),
  });
  const drive = v.object({
    ...ofVersion1,
    location: v.object({ name: text(), enclosure: text(), slot: count, port: text(), controller: text() }),
    usedBy: v.array(
      v.object({
        kind: v.custom<User['kind']>((kind) => typeof kind === 'string'),
        name: v.string(),
        state: text(),
      }),
    ),
    clock: clock(),
    acceptedFaults: v.array(v.string()),
    recorded: v.nullable(recorded),
    journal: v.nullable(
      v.object({ entries: v.number(), last: v.string(), write: v.number(), read: v.number() }),
    ),
  });
  return v.variant('version', [
    v.object({ version: v.literal(2), drives: v.array(drive) }),
    v.object({ version: v.literal(1), drives: v.array(v.pipe(v.object(ofVersion1), v.transform(upgraded))) }),
  ]);
}

function upgraded(
  drive: Pick<
    Remembered,
    'identity' | 'path' | 'stablePath' | 'fixed' | 'lastRead' | 'counters' | 'findings'
  >,
): Remembered {
  const whole = { ...STRANGER, ...drive };
  return {
    ...whole,
    clock: whole.lastRead === null ? null : { last: whole.lastRead, leap: null, behindSince: null },
    counters: mapCounters(whole.counters, (counter) => {
      const previous = counter.growth?.previous ?? 0;
      return {
        ...counter,
        inherited: true,
        ...(previous > 0 && counter.value > previous && { worseThan: previous }),
      };
    }),
  };
}

const files = new WeakMap<StateDirectory, StoredFile<{ drives: Remembered[] }>>();

function stateFile(state: StateDirectory) {
  const file = files.get(state) ?? new StoredFile(state, LAYOUT);
  files.set(state, file);
  return file;
}

const LAYOUT: Layout<{ drives: Remembered[] }> = {
  name: 'check.json',
  format: 'hddlog-state',
  version: 2,
  schema,
  empty: { drives: [] },
  afterDamage:
    "That day's counts are the new baseline. To keep the old ones, repair the file or restore a backup.",
};

export interface Update<T> {
  memory: Remembered[];
  result: T;
}

/** Runs `update` exactly once, on an empty memory if need be. What went wrong with the file comes back as findings. */
export const updateMemory = <T>(
  state: StateDirectory,
  now: () => Date,
  update: (memory: Remembered[], writable: boolean) => Update<T>,
): Promise<{ result: T; problems: Finding[] }> =>
  stateFile(state).hold(now, LOCK_WAIT_MS, (file) => {
    const { memory, result } = update(file.content.drives, !isUnusable(file.problems));
    file.save({ drives: memory });
    return { result, problems: file.problems };
  });

const isUnusable = (problems: Finding[]): boolean => problems.some(({ severity }) => severity === 'unknown');

/** For the commands that change nothing: if the file is missing or unsound, nothing is remembered. */
export const peekMemory = (state: StateDirectory): Remembered[] => stateFile(state).peek().drives;
