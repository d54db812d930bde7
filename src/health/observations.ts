/** The counts in a report whose growth is worth watching. Each source is named after the section that has it. */
import { withoutNulls } from '../common/records.js';
import { hex } from '../common/text.js';
import { abilitiesOf } from '../drive/medium.js';
import type { AttributeKey } from '../logs/ata/attribute-meanings.js';
import type { PhyCounter } from '../logs/phy-counter.js';
import { isLive, trusted, type Report } from '../report/report.js';
import { countOf } from '../sections/stats.js';
import type { Gauge, Observation, Total } from './counters.js';
import { areHarmless, loggedLinkErrors, newestMediaError } from './logged-errors.js';
import { temperatureLimit } from './rules/temperature.js';
import type { Settings } from './settings.js';

/** Null where the drive does not give the count. */
type Observations = Record<string, Observation | null>;
type Sources = Record<string, number | null | undefined>;
type Details<Kind> = Partial<Omit<Kind, 'kind' | 'label'>>;

/** A fall to this in the value of attribute 5 shows that an SSD is running through its spare blocks. */
const FEW_SPARES = 50;
/** A marginal sector comes and goes as it is read and fails again, and one of 4 KiB counts as eight. */
const FLICKER = 8;

/** Names are stored in the state file. The part before a colon is the family that a rule looks at. */
export const observe = (report: Report, settings: Settings): Record<string, Observation> =>
  withoutNulls({
    ...(report.identity?.protocol === 'scsi' || trusted(report, 'defects')?.scan
      ? sasSectors(report)
      : sataSectors(report)),
    ...mechanics(report),
    ...logs(report, settings),
    ...link(report, settings),
    peak: heatPeak(report, settings),
  });

function counted<Kind extends Total | Gauge>(kind: Kind['kind']) {
  return (label: string, given: Sources, details?: Details<Kind>): Observation | null => {
    const sources = withoutNulls(given);
    return Object.keys(sources).length > 0 ? { kind, label, sources, ...details } : null;
  };
}

const total = counted<Total>('total');
const gauge = counted<Gauge>('gauge');

const attributesFor = (report: Report, key: AttributeKey) =>
  trusted(report, 'smart')?.attributes.filter((attribute) => attribute.key === key) ?? [];

const packed = ({ identity }: Report) => ({ firmware: identity?.firmware ?? undefined });

/** The sources and the details of a count that an attribute's raw value gives. */
function fromAttribute<More>(report: Report, key: AttributeKey, more?: More) {
  const [attribute] = attributesFor(report, key);
  return [{ smart: attribute?.reading }, { attribute: attribute?.id, ...packed(report), ...more }] as const;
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
  const label = 'pending sectors';
  return {
    reallocated: gauge('grown defects', { defects: defects?.grown }),
    pending:
      gauge(label, { defects: defects?.pending }, { flicker: FLICKER, supersedes: 'scan' }) ??
      gauge(
        label,
        { scan: wasRead(report, 'defects') ? unresolved : null },
        { flicker: FLICKER, standsInFor: 'defects' },
      ),
  };
}

function sataSectors(report: Report): Observations {
  const spares = attributesFor(report, 'retired')[0]?.value ?? 0;
  const steady = spares > 0 && spares <= FEW_SPARES ? 'warning' : 'note';
  const [attribute, details] = fromAttribute(report, 'pending', { flicker: FLICKER });
  // A drive may keep any of three counts up to date, and leave the others at zero.
  const pending = {
    ...attribute,
    defects: trusted(report, 'defects')?.pending,
    stats: fromStatistic(report, 'pending'),
  };
  return {
    reallocated: gauge('reallocated sectors', ...fromAttribute(report, 'reallocated')),
    retired: gauge('retired flash blocks', ...fromAttribute(report, 'retired', { steady } as const)),
    pending: gauge('pending sectors', pending, details),
    'uncorrectable:reported': reportedUncorrectable(report),
    'uncorrectable:offline': gauge(
      'sectors that a scan could not read',
      ...fromAttribute(report, 'offlineUncorrectable', { flicker: FLICKER }),
    ),
  };
}

/** Some drives count in the statistic any command that ends in an error, whatever its cause. */
function reportedUncorrectable(report: Report): Observation | null {
  const label = 'uncorrectable errors reported';
  const stats = wasRead(report, 'smart') ? fromStatistic(report, 'uncorrectable') : null;
  const errors = trusted(report, 'errors');
  const steady = errors ? (areHarmless(errors, stats ?? 0) ? 'note' : 'warning') : undefined;
  return (
    total(label, ...fromAttribute(report, 'uncorrectable')) ??
    total(label, { stats }, { ...packed(report), steady })
  );
}

function mechanics(report: Report): Observations {
  const heads = trusted(report, 'gpes');
  const depopulated = heads?.elements.filter(({ health }) => health === 'depopulated').length ?? 0;
  // The value is 100 when the drive is full, and 0 or above 100 where it is not measured.
  const helium = attributesFor(report, 'helium').map(({ id, value }): [string, Observation | null] => [
    `helium:${id}`,
    gauge(
      `points of helium lost (attribute ${id})`,
      { smart: value ? Math.max(100 - value, 0) : null },
      { attribute: id },
    ),
  ]);
  return {
    depopulated: gauge('depopulated heads', { gpes: heads && Math.max(heads.depopulated, depopulated) }),
    'spin-retries': total('spin retries', ...fromAttribute(report, 'spinRetries')),
    'end-to-end': total('end-to-end errors', ...fromAttribute(report, 'endToEnd')),
    ...Object.fromEntries(helium),
  };
}

function logs(report: Report, settings: Settings): Observations {
  const errors = trusted(report, 'errors');
  // A live drive's stream errors are counted in the journal. A file has only those of its own read.
  const { writeStreamErrors, readStreamErrors } = isLive(report) ? {} : report.sections;
  const justRead = { dated: { old: 0, newestAgeMs: 0 } };
  return {
    'uncorrectable:read': total('uncorrected read errors', { errors: errors?.read?.uncorrected }),
    'uncorrectable:write': total('uncorrected write errors', { errors: errors?.write?.uncorrected }),
    'uncorrectable:verify': total('uncorrected verify errors', { errors: errors?.verify?.uncorrected }),
    media: errors && errors.log !== null ? newestMediaError(errors, settings) : null,
    'stream:write': total('write stream errors', { file: writeStreamErrors?.data?.count }, justRead),
    'stream:read': total('read stream errors', { file: readStreamErrors?.data?.count }, justRead),
  };
}

function link(report: Report, { sasLinkNoise }: Settings): Observations {
  const phy = (trusted(report, 'phy')?.counters ?? [])
    .filter(({ kind }) => kind === 'error')
    .map((counter): [string, Observation | null] => [
      phyName(counter),
      total(phyLabel(counter), { phy: counter.value }, { noise: counter.port === null ? 0 : sasLinkNoise }),
    ]);
  const errors = trusted(report, 'errors');
  const logged = errors?.entries.length ? loggedLinkErrors(errors) : null;
  // Where the attribute stays at zero, the entries are of transfers that a reset cut short.
  const crc = total(
    'CRC errors',
    ...fromAttribute(report, 'crcErrors', { firmware: undefined, recentForHours: logged?.recentForHours }),
  );
  return {
    'link:crc': crc,
    'link:logged': !crc && wasRead(report, 'smart') ? logged : null,
    timeouts: total('command timeouts', ...fromAttribute(report, 'timeouts')),
    ...Object.fromEntries(phy),
  };
}

const phyName = ({ id, port, phy }: PhyCounter) =>
  `link:${port === null ? 'sata' : `${port}.${phy ?? 0}`}.${hex(id, 3)}`;

const phyLabel = ({ name, port }: PhyCounter) =>
  `${name.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase())}${port === null ? '' : ` on port ${port}`}`;

/** Heat that came and went between two checks, which only the drive's lifetime maximum shows. */
function heatPeak(report: Report, settings: Settings): Observation | null {
  const { lifetimeMax = null, current = null } = trusted(report, 'temps') ?? {};
  const limit = temperatureLimit(report, settings);
  // While the drive is still hot, the rule on its present temperature says so.
  const unseen = (lifetimeMax ?? 0) > limit && (current ?? 0) <= limit;
  return total('highest temperature, °C', { temps: lifetimeMax }, { noise: unseen ? 0 : Infinity });
}
