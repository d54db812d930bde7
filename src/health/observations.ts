/** The counts in a report whose growth is worth watching. */
import { hex } from '../common/text.js';
import { abilitiesOf } from '../drive/medium.js';
import type { PhyCounter } from '../logs/phy-counter.js';
import { trusted, type Report } from '../report/report.js';
import { readingOf } from '../sections/attributes.js';
import type { ErrorEntry } from '../sections/errors.js';
import { statisticOf } from '../sections/stats.js';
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

const isMediaError = ({ errorBits }: ErrorEntry): boolean =>
  errorBits.includes('UNC') || errorBits.includes('IDNF');

/** Names are stored in the state file. The part before a colon is the family that a rule looks at. */
export function observe(report: Report, settings: Settings): Record<string, Observation> {
  const observations: Record<string, Observation> = {};
  const add = (
    name: string,
    label: string,
    value: number | null | undefined,
    traits?: Partial<Observation>,
  ) => {
    if (value !== null && value !== undefined) observations[name] = { label, value, ...traits };
  };
  const attribute = (id: number) => readingOf(trusted(report, 'smart')?.attributes ?? [], id);
  const statistic = (key: string) =>
    report.identity?.solidState ? null : statisticOf(trusted(report, 'stats')?.statistics, key);
  const [defects, errors] = [trusted(report, 'defects'), trusted(report, 'errors')];

  // Another source counts differently, so it stands in only where the first was read and lacks the figure.
  const wasRead = (name: 'smart' | 'defects') =>
    !abilitiesOf(report).whole || report.sections[name]?.status === 'ok';
  const packed = { packed: true };
  add('reallocated', 'reallocated sectors', attribute(5), packed);
  add('reallocated', 'grown defects', defects?.grown);
  if (report.identity?.protocol === 'scsi' || defects?.scan) {
    const unresolved = defects?.scan?.findings.filter((finding) => finding.unresolved).length;
    add('pending', 'pending sectors', defects?.pending ?? (wasRead('defects') ? unresolved : null));
  } else if (wasRead('smart')) {
    add('pending', 'pending sectors', attribute(197) ?? defects?.pending, packed);
    add(
      'uncorrectable:reported',
      'uncorrectable errors reported',
      attribute(187) ?? statistic('uncorrectable'),
      packed,
    );
  }
  add('uncorrectable:offline', 'sectors that a scan could not read', attribute(198), packed);
  for (const kind of ['read', 'write', 'verify'] as const)
    add(`uncorrectable:${kind}`, `uncorrected ${kind} errors`, errors?.[kind]?.uncorrected);
  add('link:crc', 'CRC errors', attribute(199));
  add('timeouts', 'command timeouts', attribute(188), packed);

  const heads = trusted(report, 'gpes');
  add(
    'depopulated',
    'depopulated heads',
    heads &&
      Math.max(heads.depopulated, heads.elements.filter(({ health }) => health === 'depopulated').length),
  );

  if (errors && errors.log !== null) {
    const newest = errors.entries.find(isMediaError);
    const label = newest
      ? `${newest.commands[0]?.name ?? 'A command'} failed at LBA ${newest.lba}`
      : 'no media error';
    add('media', label, newest?.number ?? 0, {
      initial: !newest,
      recent: (newest?.ageHours ?? Infinity) < 24 * settings.growthDays,
    });
  }
  for (const counter of trusted(report, 'phy')?.counters ?? []) {
    if (counter.kind === 'error')
      add(phyName(counter), phyLabel(counter), counter.value, {
        volatile: true,
        noise: counter.port === null ? 0 : settings.sasLinkNoise,
      });
  }
  add('stream:write', 'write stream errors', report.sections.writeStreamErrors?.data?.count, {
    increment: true,
  });
  add('stream:read', 'read stream errors', report.sections.readStreamErrors?.data?.count, {
    increment: true,
  });
  return observations;
}

const phyName = ({ id, port, phy }: PhyCounter) =>
  `link:${port === null ? 'sata' : `${port}.${phy ?? 0}`}.${hex(id, 3)}`;

const phyLabel = ({ name, port }: PhyCounter) =>
  `${name.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase())}${port === null ? '' : ` on port ${port}`}`;
