/** What Seagate's FARM log adds to the counts of bad sectors. */
import { abilitiesOf } from '../../drive/medium.js';
import { farmSectors, type SectorKind } from '../../logs/farm.js';
import { trusted, type Report } from '../../report/report.js';
import { withSmartHours } from '../../sections/farm.js';
import { highestOf, type Counter, type Observation } from '../counters.js';
import { idOfFarmHead } from '../heads.js';
import { gauge, total, type Observations } from './sources.js';

/** On honest drives FARM can be one 4 KiB sector ahead of attribute 5 (smartmontools issue 564). */
const AHEAD_OF_SMART = 8;

/**
 * FARM may not count as the standard logs do, so it stands in only where they have no figure, and never for one that
 * has merely failed in this run.
 */
export function withFarm(report: Report, standard: Observations, isSas: boolean): Observations {
  const farm = trusted(report, 'farm');
  if (!farm || report.identity?.solidState) return standard;
  const { whole } = abilitiesOf(report);
  const status = report.sections[isSas ? 'defects' : 'smart']?.status;
  const mayStandIn = !whole || status === 'ok' || status === 'unsupported';

  const sectors = (seen: Observation | null | undefined, kind: SectorKind, label: string) => {
    const count = farmSectors(farm, kind);
    if (count === null) return seen ?? null;
    const counted = seen
      ? besideFarm(seen, count, kind === 'reallocated' && wasSmartReset(report))
      : gauge(label, { farm: mayStandIn ? count : null });
    return (
      counted && { ...counted, mostlyOn: mostlyOn(report, kind, Math.max(count, highestOf(counted.sources))) }
    );
  };
  const { unrecoverableReads, unrecoverableWrites } = farm.errors;
  return {
    ...standard,
    reallocated: sectors(
      standard.reallocated,
      'reallocated',
      isSas ? 'grown defects' : 'reallocated sectors',
    ),
    pending: sectors(standard.pending, 'candidates', 'pending sectors'),
    // A drive that has lost its standard counts for a run would have these as well, for good. A file has no next run.
    ...(!whole &&
      !hasUncorrectableCount(report, standard) && {
        'uncorrectable:farm-read': total('unrecoverable read errors', { farm: unrecoverableReads }),
        'uncorrectable:farm-write': total('unrecoverable write errors', { farm: unrecoverableWrites }),
      }),
  };
}

const hasUncorrectableCount = (report: Report, standard: Observations): boolean =>
  !!standard['uncorrectable:reported'] || !!trusted(report, 'errors')?.read;

/** SMART that was reset, as on drives that are resold as new, has lost its reallocated sectors. Null if the hours do not tell. */
function wasSmartReset(report: Report): boolean | null {
  const farm = trusted(report, 'farm');
  const hours = farm && withSmartHours(farm, trusted(report, 'smart')?.powerOnHours ?? null);
  return hours?.hoursComparison ? hours.hoursComparison === 'differ' && (hours.hoursGap ?? 0) > 0 : null;
}

function besideFarm(seen: Observation, farm: number, wasReset: boolean | null): Observation {
  if (seen.kind !== 'gauge') return seen;
  const isAhead = 'smart' in seen.sources && farm > highestOf(seen.sources) + AHEAD_OF_SMART;
  if (isAhead && wasReset) return { ...seen, sources: { ...seen.sources, farm } };
  return isAhead && wasReset === null ? seen : { ...seen, supersedes: [...(seen.supersedes ?? []), 'farm'] };
}

/** Null if no head has more than half of `all`, and undefined if the heads' counts were not read. */
function mostlyOn(report: Report, kind: SectorKind, all: number): Counter['mostlyOn'] | null {
  const heads = trusted(report, 'farm')?.heads ?? [];
  if (heads.every((head) => head[kind] === null)) return undefined;
  const worst = heads.length > 1 && heads.find((head) => 2 * (head[kind] ?? 0) > all);
  if (!worst) return null;
  return { head: idOfFarmHead(report, worst.head), farmHead: worst.head, count: worst[kind] ?? 0, of: all };
}
