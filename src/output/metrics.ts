/** The Prometheus text format, for node_exporter's textfile collector. An unknown value is left out, never zero. */
import { printable } from '../common/text.js';
import type { Judged } from '../health/judge-drive.js';
import { PLUGIN_STATUS, type Finding } from '../health/finding.js';
import { idOfFarmHead } from '../health/heads.js';
import { wearOf } from '../health/rules/wear.js';
import type { SectorKind } from '../logs/farm.js';
import { counterCode } from '../logs/phy-counter.js';
import type { Checkup } from '../monitor/checkup.js';
import { trusted } from '../report/report.js';
import { deviceLabel } from './device-label.js';

type Labels = Record<string, string | number | null | undefined>;
type Value = number | boolean | null | undefined;
type Sample = [Value, Labels?];

const VERDICT_SCALE = '0 ok, 1 warning, 2 critical, 3 unknown.';

const HEAD_NUMBERS = 'The head label counts from 1';

const one = (value: Value): Sample[] => [[value]];
const counter = (name: string) => (drive: Judged) => one(drive.counters[name]?.value);
const seconds = (iso: string | null) => (iso === null ? null : Math.floor(Date.parse(iso) / 1000));
const findingsIn = (findings: Finding[]): Sample[] =>
  findings.map(({ rule, severity, subject }) => [1, { rule, severity, subject }]);
const sectorsByHead = (kind: SectorKind) => (drive: Judged) =>
  (trusted(drive, 'farm')?.heads ?? []).map((it): Sample => [
    it[kind],
    { head: idOfFarmHead(drive, it.head), farm_head: it.head },
  ]);
const attributesOf = (drive: Judged) => trusted(drive, 'smart')?.attributes ?? [];

/** A name that ends in `_total` is a counter; the others are gauges. */
const DRIVE_METRICS: [name: string, help: string, samples: (drive: Judged) => Sample[]][] = [
  [
    'drive_info',
    'Who the drive is.',
    ({ identity, simulated }) => [
      [
        1,
        {
          firmware: identity?.firmware,
          wwn: identity?.wwn,
          protocol: identity?.protocol,
          simulated: String(simulated),
        },
      ],
    ],
  ],
  [
    'drive_location_info',
    'Where the drive is, or last was.',
    ({ location: { name, ...parts } }) => (name === null ? [] : [[1, { location: name, ...parts }]]),
  ],
  ['drive_verdict', `The drive's verdict: ${VERDICT_SCALE}`, ({ verdict }) => one(PLUGIN_STATUS[verdict])],
  ['drive_finding', 'A rule has something to say of the drive.', ({ findings }) => findingsIn(findings)],
  [
    'drive_asleep',
    'The drive was asleep, and its verdict and counts are from its last read.',
    ({ status }) => one(status === 'asleep'),
  ],
  [
    'drive_last_read_timestamp_seconds',
    "When the drive's health was last read.",
    ({ lastRead }) => one(seconds(lastRead)),
  ],
  ['smart_passed', "The drive's verdict on itself.", ({ sections }) => one(sections.smart?.data?.passed)],
  [
    'head_health',
    `The state of a head, in the health label. ${HEAD_NUMBERS}.`,
    ({ heads }) => heads.map(({ id, health }) => [1, { head: id, health }]),
  ],
  [
    'head_health_code',
    `A head's code: 1 to 99 within limits, 100 at the limit, 101 to 207 over, 251 to 255 depopulation. ${HEAD_NUMBERS}.`,
    ({ heads }) => heads.map(({ id, healthCode }) => [healthCode || null, { head: id }]),
  ],
  [
    'head_reallocated_sectors',
    `A head's reallocated sectors, from FARM. ${HEAD_NUMBERS}, and farm_head from 0.`,
    sectorsByHead('reallocated'),
  ],
  [
    'head_pending_sectors',
    `A head's reallocation candidates, from FARM. ${HEAD_NUMBERS}, and farm_head from 0.`,
    sectorsByHead('candidates'),
  ],
  ['temperature_celsius', "The drive's temperature.", (drive) => one(trusted(drive, 'temps')?.current)],
  [
    'temperature_limit_celsius',
    "The maker's highest operating temperature.",
    (drive) => one(trusted(drive, 'temps')?.limit),
  ],
  [
    'power_on_seconds_total',
    'Time powered on.',
    (drive) => [trusted(drive, 'smart')?.powerOnHours ?? []].flat().map((hours) => [3600 * hours]),
  ],
  [
    'ssd_endurance_used_ratio',
    "How much of an SSD's rated endurance is used: 1 is all of it, and it can be more.",
    (drive) => [wearOf(drive)?.percentUsed ?? []].flat().map((percent) => [percent / 100]),
  ],
  ['reallocated_sectors', 'Reallocated sectors, or grown defects on SAS.', counter('reallocated')],
  ['pending_sectors', 'Sectors found unreadable and not yet replaced.', counter('pending')],
  ['offline_uncorrectable_sectors', 'Sectors that a scan could not read.', counter('uncorrectable:offline')],
  [
    'uncorrectable_errors_total',
    'Errors that the drive could not correct.',
    ({ counters }) =>
      ['reported', 'read', 'write', 'verify'].map((kind) => [
        counters[`uncorrectable:${kind}`]?.value,
        { kind },
      ]),
  ],
  ['link_crc_errors_total', 'Link CRC errors in the life of the drive.', counter('link:crc')],
  ['command_timeouts_total', 'Commands that timed out.', counter('timeouts')],
  [
    'logged_errors_total',
    "Entries ever made in a SATA drive's error log.",
    (drive) => [trusted(drive, 'errors') ?? []].flat().map(({ log, count }) => [log === null ? null : count]),
  ],
  [
    'stream_errors_total',
    'Stream errors that check --stream-errors has collected.',
    ({ counters }) => ['read', 'write'].map((kind) => [counters[`stream:${kind}`]?.value, { kind }]),
  ],
  [
    'phy_events_total',
    'Link events since power-on. A saturated counter is left out.',
    (drive) =>
      (trusted(drive, 'phy')?.counters ?? []).map((it) => [
        it.saturated ? null : it.value,
        { id: counterCode(it), name: it.name, kind: it.kind, port: it.port, phy: it.phy },
      ]),
  ],
  [
    'rebuild_assist_enabled',
    'Rebuild Assist is on.',
    (drive) => one(trusted(drive, 'rebuildAssist')?.enabled),
  ],
  [
    'attribute_value',
    "A SMART attribute's normalised value.",
    (drive) => attributesOf(drive).map(({ id, name, value }) => [value, { id, name }]),
  ],
  [
    'attribute_threshold',
    "A SMART attribute's threshold.",
    (drive) => attributesOf(drive).map(({ id, name, threshold }) => [threshold, { id, name }]),
  ],
];

export function metricsText({ verdict, ranAt, drives, findings }: Checkup): string {
  const ofDrives = DRIVE_METRICS.map(([name, help, samples]) =>
    family(
      name,
      help,
      drives.flatMap((drive) =>
        samples(drive).map(([value, labels]): Sample => [value, { ...driveLabels(drive), ...labels }]),
      ),
    ),
  );
  return [
    family('verdict', `The worst verdict of the run: ${VERDICT_SCALE}`, one(PLUGIN_STATUS[verdict])),
    family('last_run_timestamp_seconds', 'When check last ran.', one(seconds(ranAt.toISOString()))),
    family('finding', 'A rule has something to say of the run itself.', findingsIn(findings)),
    family('drives', 'Drives judged.', one(drives.length)),
    ...ofDrives,
  ].join('');
}

const driveLabels = (drive: Judged): Labels => ({
  device: deviceLabel(drive),
  model: drive.identity?.model,
  serial: drive.identity?.serial,
});

function family(name: string, help: string, samples: Sample[]): string {
  // One repeated series would make node_exporter discard the whole file.
  const series = new Map(
    samples.flatMap(([value, labels]) =>
      value === null || value === undefined ? [] : [[labelText(labels ?? {}), Number(value)] as const],
    ),
  );
  if (series.size === 0) return '';
  const lines = [...series].map(([labels, value]) => `hddlog_${name}${labels} ${value}\n`);
  return `# HELP hddlog_${name} ${help}\n# TYPE hddlog_${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n${lines.join('')}`;
}

function labelText(labels: Labels): string {
  const pairs = Object.entries(labels).flatMap(([name, value]) =>
    value === null || value === undefined
      ? []
      : `${name}="${printable(String(value)).replace(/[\\"]/g, '\\$&')}"`,
  );
  return pairs.length > 0 ? `{${pairs.join(',')}}` : '';
}
