/** The counts in a report whose growth is worth watching. */
import { hex } from '../common/text.js';
import { abilitiesOf } from '../drive/medium.js';
import type { AttributeKey } from '../logs/ata/attribute-meanings.js';
import type { PhyCounter } from '../logs/phy-counter.js';
import { trusted, type Report } from '../report/report.js';
import { countOf } from '../sections/stats.js';
import { areHarmless, loggedLinkErrors, newestMediaError } from './logged-errors.js';
import type { Settings } from './settings.js';

export interface Observation {
  /** What is counted, in the plural. */
  label: string;
  value: number;
  /** It restarts from zero at power-on. */
  volatile?: boolean;
  /** The value is what has happened since the last read, not a total. */
  increment?: boolean;
  /** The log shows it to be new, even to a first check. */
  recent?: boolean;
  /** The maker packs it into a raw value, and new firmware may pack it differently. */
  packed?: boolean;
  /** Only a starting point: it says nothing against a value that is already known. */
  initial?: boolean;
  /** A rise of no more than this is not growth. */
  noise?: number;
  /** What the count deserves while it is neither rising nor accepted, where the rest of the reading bears on that. */
  steady?: 'note' | 'warning';
  /** The SMART attribute that it was read from. */
  attribute?: number;
  /** One of its sources could not be read this time, so a fall is not to be believed. */
  atLeast?: boolean;
  /** The value as state files of version 1 counted it. The difference is no growth. */
  formerly?: number;
}

type Traits = Omit<Observation, 'label' | 'value'>;

/** Null where the drive does not give the count. */
type Observations = Record<string, Observation | null>;

/** A fall to this in the value of attribute 5 shows that an SSD is running through its spare blocks. */
const FEW_SPARES = 50;

/** Names are stored in the state file. The part before a colon is the family that a rule looks at. */
export function observe(report: Report, settings: Settings): Record<string, Observation> {
  const observations = {
    ...(report.identity?.protocol === 'scsi' || trusted(report, 'defects')?.scan
      ? sasSectors(report)
      : sataSectors(report)),
    ...mechanics(report),
    ...logs(report, settings),
    ...link(report, settings),
  };
  return Object.fromEntries(
    Object.entries(observations).flatMap(([name, observation]) => (observation ? [[name, observation]] : [])),
  );
}

const counted = (label: string, value: number | null | undefined, traits?: Traits): Observation | null =>
  value === null || value === undefined ? null : { label, value, ...traits };

const attributesFor = (report: Report, key: AttributeKey) =>
  trusted(report, 'smart')?.attributes.filter((attribute) => attribute.key === key) ?? [];

function fromAttribute(
  report: Report,
  key: AttributeKey,
  label: string,
  traits?: Traits,
): Observation | null {
  const [attribute] = attributesFor(report, key);
  return attribute
    ? counted(label, attribute.reading, { attribute: attribute.id, packed: true, ...traits })
    : null;
}

/** What SSDs put in these statistics varies too much to be judged. */
const fromStatistic = (report: Report, key: string): number | null =>
  report.identity?.solidState ? null : countOf(trusted(report, 'stats')?.statistics, key);

/** Another source counts differently, so it stands in only where the first was read and lacks the figure. */
const wasRead = (report: Report, name: 'smart' | 'defects') =>
  !abilitiesOf(report).whole || report.sections[name]?.status === 'ok';

function sasSectors(report: Report): Observations {
  const defects = trusted(report, 'defects');
  const unresolved = defects?.scan?.findings.filter((finding) => finding.unresolved).length;
  return {
    reallocated: counted('grown defects', defects?.grown),
    pending: counted('pending sectors', defects?.pending ?? (wasRead(report, 'defects') ? unresolved : null)),
  };
}

function sataSectors(report: Report): Observations {
  const reallocated = fromAttribute(report, 'reallocated', 'reallocated sectors');
  const spares = attributesFor(report, 'retired')[0]?.value ?? 0;
  return {
    reallocated: reallocated && { ...reallocated, formerly: reallocated.value % 2 ** 16 },
    retired: fromAttribute(report, 'retired', 'retired flash blocks', {
      steady: spares > 0 && spares <= FEW_SPARES ? 'warning' : 'note',
    }),
    ...(wasRead(report, 'smart') && {
      pending: pendingSectors(report),
      'uncorrectable:reported': reportedUncorrectable(report),
    }),
    'uncorrectable:offline': fromAttribute(
      report,
      'offlineUncorrectable',
      'sectors that a scan could not read',
    ),
  };
}

/** A drive may keep any of three counts up to date, and leave the others at zero. */
function pendingSectors(report: Report): Observation | null {
  const label = 'pending sectors';
  const attribute = fromAttribute(report, 'pending', label);
  const counts = [
    attribute?.value,
    trusted(report, 'defects')?.pending,
    fromStatistic(report, 'pending'),
  ].filter((count) => typeof count === 'number');
  const [formerly] = counts;
  if (formerly === undefined) return null;
  const atLeast = [report.sections.defects, report.sections.stats].some(
    (section) => section && section.status !== 'ok' && section.status !== 'unsupported',
  );
  return { ...attribute, label, value: Math.max(...counts), packed: true, atLeast, formerly };
}

/** Some drives count in the statistic any command that ends in an error, whatever its cause. */
function reportedUncorrectable(report: Report): Observation | null {
  const label = 'uncorrectable errors reported';
  const statistic = fromStatistic(report, 'uncorrectable');
  const harmless = statistic !== null && areHarmless(trusted(report, 'errors'), statistic);
  return (
    fromAttribute(report, 'uncorrectable', label) ??
    counted(label, statistic, { packed: true, ...(harmless && { steady: 'note' }) })
  );
}

function mechanics(report: Report): Observations {
  const heads = trusted(report, 'gpes');
  // The value is 100 when the drive is full, and 0 or above 100 where it is not measured.
  const helium = attributesFor(report, 'helium').map(({ id, value }): [string, Observation | null] => [
    `helium:${id}`,
    counted(`points of helium lost (attribute ${id})`, value ? Math.max(100 - value, 0) : null, {
      attribute: id,
    }),
  ]);
  return {
    depopulated: counted(
      'depopulated heads',
      heads &&
        Math.max(heads.depopulated, heads.elements.filter(({ health }) => health === 'depopulated').length),
    ),
    'spin-retries': fromAttribute(report, 'spinRetries', 'spin retries'),
    'end-to-end': fromAttribute(report, 'endToEnd', 'end-to-end errors'),
    ...Object.fromEntries(helium),
  };
}

function logs(report: Report, settings: Settings): Observations {
  const errors = trusted(report, 'errors');
  const { writeStreamErrors, readStreamErrors } = report.sections;
  return {
    'uncorrectable:read': counted('uncorrected read errors', errors?.read?.uncorrected),
    'uncorrectable:write': counted('uncorrected write errors', errors?.write?.uncorrected),
    'uncorrectable:verify': counted('uncorrected verify errors', errors?.verify?.uncorrected),
    media: errors && errors.log !== null ? newestMediaError(errors, settings) : null,
    'stream:write': counted('write stream errors', writeStreamErrors?.data?.count, { increment: true }),
    'stream:read': counted('read stream errors', readStreamErrors?.data?.count, { increment: true }),
  };
}

function link(report: Report, { sasLinkNoise }: Settings): Observations {
  const phy = (trusted(report, 'phy')?.counters ?? [])
    .filter(({ kind }) => kind === 'error')
    .map((counter): [string, Observation | null] => [
      phyName(counter),
      counted(phyLabel(counter), counter.value, {
        volatile: true,
        noise: counter.port === null ? 0 : sasLinkNoise,
      }),
    ]);
  const errors = trusted(report, 'errors');
  const logged = errors?.entries.length ? loggedLinkErrors(errors) : null;
  // Where the attribute stays at zero, the entries are of transfers that a reset cut short.
  const crc = fromAttribute(report, 'crcErrors', 'CRC errors', {
    packed: false,
    steady: logged?.steady ?? 'note',
  });
  return {
    'link:crc': crc,
    'link:logged': !crc && wasRead(report, 'smart') ? logged : null,
    timeouts: fromAttribute(report, 'timeouts', 'command timeouts'),
    ...Object.fromEntries(phy),
  };
}

const phyName = ({ id, port, phy }: PhyCounter) =>
  `link:${port === null ? 'sata' : `${port}.${phy ?? 0}`}.${hex(id, 3)}`;

const phyLabel = ({ name, port }: PhyCounter) =>
  `${name.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase())}${port === null ? '' : ` on port ${port}`}`;
