/** The parts that the state file and the news file have in common, in every version. */
import * as v from 'valibot';
import { timestamp } from '../common/versioned.js';
import type { User } from '../drive/surroundings.js';
import { DRIVE_RULES, RUN_RULES, SEVERITIES, SUBJECTS } from '../health/finding.js';

export const text = () => v.nullable(v.string());

export const numbers = () => v.record(v.string(), v.number());

/** Text whose values hddlog defines elsewhere, and may add to. */
export const word = <Word extends string>() => v.custom<Word>((input) => typeof input === 'string');

export const finding = () =>
  v.object({
    rule: v.picklist([...DRIVE_RULES, ...RUN_RULES]),
    severity: v.picklist(SEVERITIES),
    subject: v.picklist(SUBJECTS),
    message: v.string(),
    evidence: v.record(v.string(), v.union([text(), v.number(), v.boolean(), v.array(v.number())])),
    advice: v.string(),
    faults: v.optional(numbers()),
  });

export const level = () => v.object({ severity: v.picklist(SEVERITIES), faults: numbers() });

export const clock = () =>
  v.nullable(
    v.object({
      last: timestamp,
      leap: v.nullable(v.object({ from: timestamp, to: timestamp })),
      behindSince: v.nullable(timestamp),
      rewoundTo: v.optional(v.nullable(timestamp), null),
      setBackMs: v.optional(v.number(), 0),
    }),
  );

export const identity = () =>
  v.object({
    protocol: v.picklist(['ata', 'scsi']),
    model: v.string(),
    serial: text(),
    wwn: text(),
    firmware: text(),
  });

export const location = () =>
  v.object({
    name: text(),
    enclosure: text(),
    slot: v.nullable(v.number()),
    port: text(),
    controller: text(),
  });

export const usedBy = () =>
  v.array(v.object({ kind: word<User['kind']>(), name: v.string(), state: text() }));

export const counterBasics = () => ({
  label: v.string(),
  value: v.number(),
  growth: v.nullable(
    v.object({ from: v.number(), to: v.number(), time: timestamp, since: v.optional(timestamp) }),
  ),
  worseThan: v.optional(v.number()),
  steady: v.optional(v.picklist(['note', 'warning'])),
  attribute: v.optional(v.number()),
  inherited: v.optional(v.literal(true)),
});

export const temperature = () => v.nullable(v.object({ time: timestamp, min: v.number(), max: v.number() }));

export const journal = () =>
  v.nullable(v.object({ entries: v.number(), last: v.string(), write: v.number(), read: v.number() }));

export const alertBasics = () => ({
  key: v.string(),
  drive: v.nullable(
    v.object({ source: v.string(), model: text(), serial: text(), location: text(), simulated: v.boolean() }),
  ),
  finding: finding(),
});

export const alertTimes = () => ({
  began: timestamp,
  changed: timestamp,
  told: timestamp,
  ended: v.nullable(timestamp),
  flapping: v.boolean(),
});

export const unsent = () =>
  v.array(v.object({ ...alertBasics(), change: v.picklist(['new', 'worse', 'cleared']), time: timestamp }));
