/** Reads versions 1 and 2 of the state file as today's. */
import * as v from 'valibot';
import { filterValues, mapValues } from '../common/records.js';
import { timestamp } from '../common/versioned.js';
import { UNKNOWN_SURROUNDINGS } from '../drive/surroundings.js';
import { topicOf, type Level } from '../health/alerts.js';
import type { Counter } from '../health/counters.js';
import { SEVERITIES, type Finding } from '../health/finding.js';
import { RECENT_HOURS } from '../health/logged-errors.js';
import { driveKey, namesInCommon } from '../health/matching.js';
import { newDrive, NO_HISTORY, type DriveState, type State } from '../health/state.js';
import { counterFaults, faultsInEvidence, levelOfOld } from './old-faults.js';
import * as part from './schemas.js';

/** The `origin` of every state that began in one of those versions. */
export const UPGRADED = 'upgraded';

function oldDrive() {
  const counter = v.object({
    ...part.counterBasics(),
    accepted: v.nullable(v.number()),
    dippedFrom: v.optional(v.number()),
    growth: v.nullable(v.object({ ...part.counterBasics().growth.wrapped.entries, previous: v.number() })),
  });
  const recorded = v.object({
    bytes: v.number(),
    heads: part.numbers(),
    alerts: v.record(v.string(), v.string()),
    temperature: part.temperature(),
  });
  return v.object({
    identity: part.identity(),
    path: v.string(),
    stablePath: part.text(),
    fixed: v.boolean(),
    lastRead: v.nullable(timestamp),
    counters: v.record(v.string(), counter),
    findings: v.array(part.finding()),
    // Version 1 lacks the rest.
    location: v.optional(part.location(), UNKNOWN_SURROUNDINGS.location),
    usedBy: v.optional(part.usedBy(), []),
    clock: v.optional(part.clock(), null),
    acceptedFaults: v.optional(v.array(v.string()), []),
    recorded: v.optional(v.nullable(recorded), null),
    journal: v.optional(part.journal(), null),
  });
}

type OldDrive = v.InferOutput<ReturnType<typeof oldDrive>>;

export const oldState = (): v.GenericSchema<unknown, State> =>
  v.pipe(
    v.object({ version: v.picklist([1, 2]), drives: v.array(oldDrive()) }),
    v.transform(({ version, drives }) => ({
      origin: UPGRADED,
      revision: 0,
      // Each drive had a clock of its own. Those of the latest check come last.
      clock: drives.at(-1)?.clock ?? null,
      drives: drives
        .filter((drive) => !drives.some((it) => isCopyOf(drive, it)))
        .map((drive) => upgradedDrive(withCopies(drive, drives), version)),
      arrays: [],
    })),
  );

/** Version 2 took a drive for another when the page with its serial number or its WWN failed once. */
function isCopyOf({ identity: copy }: OldDrive, { identity }: OldDrive): boolean {
  const isWhole = ({ serial, wwn }: typeof identity) => serial !== null && wwn !== null;
  return (
    isWhole(identity) && !isWhole(copy) && copy.model === identity.model && !!namesInCommon(copy, identity)
  );
}

/** The record, with what only a later copy of it has seen. */
function withCopies(drive: OldDrive, all: OldDrive[]): OldDrive {
  const later = all.filter((it) => isCopyOf(it, drive) && (it.lastRead ?? '') > (drive.lastRead ?? ''));
  const unknown = later
    .flatMap(({ findings }) => findings)
    .filter(({ rule }) => !drive.findings.some((it) => it.rule === rule));
  return { ...drive, findings: [...drive.findings, ...unknown] };
}

function upgradedDrive(old: OldDrive, version: number): DriveState {
  const { identity, path, stablePath, fixed, location, usedBy, lastRead, journal, recorded } = old;
  const key = driveKey(identity, path);
  const counters = mapValues(old.counters, (counter, name) => upgradedCounter(counter, name, old, version));
  const shown = recorded?.alerts ?? {};
  const findings = [
    ...old.findings.map((finding) => ({ ...finding, faults: faultsInEvidence(finding) })),
    ...UNSTORED.filter(({ rule }) => rule in shown),
  ];
  const levelOf = (signature: string, topic: string): Level => ({
    severity: SEVERITIES.find((it) => signature.startsWith(it)) ?? 'warning',
    faults: findings.find((it) => topicOf(it) === topic)?.faults ?? counterFaults(topic, counters),
  });
  const acceptedCounts = mapValues(old.counters, ({ accepted }) => accepted ?? 0);
  return {
    ...newDrive(key, path),
    key,
    identity,
    stablePath,
    fixed,
    location,
    usedBy,
    lastRead,
    journal,
    counters,
    findings,
    accepted: {
      ...filterValues(acceptedCounts, (level) => level > 0),
      ...Object.fromEntries(old.acceptedFaults.map((id) => [id, levelOfOld(id)])),
    },
    alerts: mapValues(shown, levelOf),
    history: recorded
      ? { bytes: recorded.bytes, heads: recorded.heads, cleared: [], temperature: recorded.temperature }
      : NO_HISTORY,
  };
}

/** These were noted only for the history, and must now outlast a run that cannot repeat them. */
const UNSTORED: Finding[] = (
  [
    ['no-answer', 'The drive did not answer.', 'If its cable and power are sound, replace the drive.'],
    ['missing', 'The drive was here before, and is gone.', 'Check its power and cable.'],
  ] as const
).map(([rule, message, advice]) => ({
  rule,
  severity: 'critical',
  subject: 'drive',
  message,
  evidence: {},
  advice,
}));

function upgradedCounter(
  { label, value, growth, dippedFrom, worseThan, steady, attribute, inherited }: OldDrive['counters'][string],
  name: string,
  { identity, lastRead }: OldDrive,
  version: number,
): Counter {
  const previous = growth?.previous ?? 0;
  const counter: Counter = {
    label,
    value,
    worseThan,
    steady,
    attribute,
    inherited,
    sources: {},
    baseline: dippedFrom ?? value,
    growth: growth && { from: growth.from, to: growth.to, time: growth.time, since: growth.since },
    firmware: identity.firmware ?? undefined,
    ...(version === 1 && {
      inherited: true,
      worseThan: previous > 0 && value > previous ? previous : undefined,
    }),
  };
  const seen = growth?.time ?? lastRead;
  if (steady === 'warning' && seen && /^(media|link:)/.test(name))
    counter.recent = { seen, hours: RECENT_HOURS };
  if (value === 0 || (name !== 'media' && name !== 'link:logged')) return counter;
  // A media error's label went on to give its age.
  const [what = label, ...when] = label.split(', ');
  return { ...counter, label: what, newest: { id: null, when: when.join(', ') } };
}
