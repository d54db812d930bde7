/** What differs between two readings of a drive. */
import { hex } from '../common/text.js';
import { HEALTH_MEANINGS, type ElementHealth } from '../logs/element-status.js';
import { counterCode } from '../logs/phy-counter.js';
import type { Report } from '../report/report.js';
import { REPORT_SECTIONS, type SectionData, type SectionName } from '../sections/registry.js';

type Value = string | number | boolean | null;

export interface Change {
  section: SectionName | 'identity';
  name: string;
  /** As text, since a measure may be a word. Null if that reading lacks it. */
  old: string | null;
  new: string | null;
  /** For two numbers. */
  delta: number | null;
}

type Measure = [name: string, value: Value | undefined];

const prefixed = (prefix: string, values: object | null): Measure[] =>
  Object.entries(values ?? {}).flatMap(([key, value]: [string, Value]): Measure[] =>
    key.endsWith('Exact') ? [] : [[`${prefix}${key.replace(/[A-Z]|\d+/g, ' $&').toLowerCase()}`, value]],
  );

const describeHealth = ({ health, healthCode }: { health: ElementHealth; healthCode: number | null }) =>
  `${HEALTH_MEANINGS[health]} (${String(healthCode)})`;

const MEASURES: { [Name in SectionName]?: (data: SectionData[Name]) => Measure[] } = {
  gpes: ({ elements }) => elements.map((element) => [`Head ${element.id}`, describeHealth(element)]),
  smart: ({ passed, exception, attributes, powerOnHours }) => [
    ['Self-assessment', passed === null ? null : passed ? 'passed' : 'failing'],
    ['Exception', exception?.meaning],
    ['Power-on hours', attributes.length > 0 ? null : powerOnHours],
    ...attributes.flatMap(({ id, name, value, reading, raw }): Measure[] => [
      [`${id} ${name ?? 'Unknown'}`, reading ?? raw],
      [`${id} ${name ?? 'Unknown'}, normalised`, value],
    ]),
  ],
  errors: ({ count, read, write, verify, nonMedium }) => [
    ['Errors', count],
    ...prefixed('Read: ', read),
    ...prefixed('Write: ', write),
    ...prefixed('Verify: ', verify),
    ['Non-medium errors', nonMedium],
  ],
  selftests: ({ entries: [newest] }) => [
    ['Newest test', newest && `${newest.type} at ${newest.powerOnHours} h: ${newest.description}`],
  ],
  defects: ({ pending, grown, scan }) => [
    ['Pending', pending],
    ['Grown', grown],
    ['Scan findings', scan?.findings.length],
  ],
  phy: ({ counters, phys }) => [
    ...phys.map(({ port, phy, rate }): Measure => [`Port ${port} phy ${phy}: rate`, rate]),
    ...counters.map((counter): Measure => [
      `${counter.port === null ? '' : `Port ${counter.port}: `}${counter.name} (${counterCode(counter)})`,
      counter.saturated ? 'saturated' : counter.value,
    ]),
  ],
  rebuildAssist: ({ enabled, disabled }) => [
    ['Enabled', enabled],
    ['Disabled elements', disabled.join(', ') || 'none'],
  ],
  sct: ({ state, segmentInitialized }) => [
    ['State', state],
    ['Wiped by Write Same', segmentInitialized],
  ],
  stats: ({ statistics }) =>
    statistics.map(({ key, name, page, offset, value }) => [
      key ? name : `${name}, page ${hex(page)} offset ${offset}`,
      value,
    ]),
  temps: ({ current, lifetimeMax }) => [
    ['Temperature', current],
    ['Highest ever', lifetimeMax],
  ],
  farm: ({ powerOnHours, errors, heads }) => [
    ['Power-on hours', powerOnHours],
    ...prefixed('Errors: ', errors),
    ...heads.flatMap(({ head, health, healthCode, reallocated, candidates, unrecoverableUnique }) =>
      prefixed(`Head ${head}: `, {
        health: health && describeHealth({ health, healthCode }),
        reallocated,
        candidates,
        unrecoverableUnique,
      }),
    ),
  ],
  info: ({ link }) => [['Link speed, Gb/s', link.currentGbps]],
};

function measuresOf<Name extends SectionName>({ sections }: Report, name: Name): Measure[] | null {
  const outcome = sections[name];
  return outcome?.data ? (MEASURES[name]?.(outcome.data) ?? []) : null;
}

const identityMeasures = ({ identity }: Report): Measure[] => [
  ['Model', identity?.model],
  ['Serial number', identity?.serial],
  ['Firmware', identity?.firmware],
  ['Capacity, bytes', identity?.capacityBytes?.toString()],
];

export function changesBetween(before: Report, after: Report): Change[] {
  const ofSections = REPORT_SECTIONS.flatMap((name) => {
    const [old, current] = [measuresOf(before, name), measuresOf(after, name)];
    const status = compare(
      name,
      [['Could be read', before.sections[name]?.status]],
      [['Could be read', after.sections[name]?.status]],
    );
    // A log that one side lacks is one change, not one for each of its counters.
    return old && current ? [...status, ...compare(name, old, current)] : status;
  });
  return [...compare('identity', identityMeasures(before), identityMeasures(after)), ...ofSections];
}

function compare(section: Change['section'], before: Measure[], after: Measure[]): Change[] {
  const [old, current] = [new Map(before), new Map(after)];
  return [...new Set([...old.keys(), ...current.keys()])].flatMap((name) => {
    const [was, is] = [old.get(name) ?? null, current.get(name) ?? null];
    const text = (value: Value) => (value === null ? null : String(value));
    return was === is
      ? []
      : {
          section,
          name,
          old: text(was),
          new: text(is),
          delta: typeof was === 'number' && typeof is === 'number' ? is - was : null,
        };
  });
}
