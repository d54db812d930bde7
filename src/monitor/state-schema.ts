import * as v from 'valibot';
import { timestamp } from '../common/versioned.js';
import type { ArrayState, DriveState, State } from '../health/state.js';
import * as part from './schemas.js';
import { oldState } from './upgrade-state.js';

export const STATE_VERSION = 3;

export const stateSchema = (version: number): v.GenericSchema<unknown, State> =>
  version === STATE_VERSION ? current() : oldState();

function current(): v.GenericSchema<unknown, State> {
  const alertState = {
    id: v.string(),
    findings: v.array(part.finding()),
    accepted: part.numbers(),
    alerts: v.record(v.string(), part.level()),
  };
  const counter = v.object({
    ...part.counterBasics(),
    sources: part.numbers(),
    baseline: v.number(),
    firmware: v.optional(v.string()),
    recent: v.optional(v.object({ seen: timestamp, hours: v.number() })),
    mostlyOn: v.optional(
      v.object({ head: v.number(), farmHead: v.number(), count: v.number(), of: v.number() }),
    ),
    newest: v.optional(v.object({ id: part.text(), when: part.text() })),
  });
  const drive = v.object({
    ...alertState,
    kind: part.word<DriveState['kind']>(),
    identity: v.nullable(part.identity()),
    key: part.text(),
    path: v.string(),
    stablePath: part.text(),
    otherPaths: v.array(v.string()),
    fixed: v.boolean(),
    location: part.location(),
    usedBy: part.usedBy(),
    lastRead: v.nullable(timestamp),
    readAt: v.record(v.string(), v.string()),
    counters: v.record(v.string(), counter),
    heads: v.optional(v.object({ gpes: part.numbers(), farm: part.numbers() })),
    selfTests: v.nullable(
      v.object({ readAt: timestamp, newest: part.text(), loggedAfter: v.record(v.string(), timestamp) }),
    ),
    history: v.object({
      bytes: v.number(),
      heads: part.numbers(),
      cleared: v.array(v.string()),
      temperature: part.temperature(),
    }),
    journal: part.journal(),
  });
  const array = v.object({
    ...alertState,
    kind: part.word<ArrayState['kind']>(),
    name: v.string(),
    uuid: part.text(),
    replaced: v.array(v.string()),
  });
  return v.object({
    origin: part.text(),
    revision: v.number(),
    clock: part.clock(),
    drives: v.array(drive),
    arrays: v.array(array),
  });
}
