/** Counts of bad sectors, and of the reads that failed on them. */
import { trusted, type Report } from '../../report/report.js';
import { countOf } from '../../sections/stats.js';
import type { Observation } from '../counters.js';
import { areHarmless } from '../logged-errors.js';
import { withFarm } from './farm.js';
import { fromAttribute, gauge, packed, total, wasRead, type Observations } from './sources.js';

/** A marginal sector comes and goes as it is read and fails again, and one of 4 KiB counts as eight. */
const FLICKER = 8;

export function sectors(report: Report): Observations {
  const defects = trusted(report, 'defects');
  // Part of a report may lack the drive's identity.
  const isSas = report.identity?.protocol === 'scsi' || !!defects?.scan || typeof defects?.grown === 'number';
  return withFarm(report, isSas ? sasSectors(report) : sataSectors(report), isSas);
}

/** What SSDs put in these statistics varies too much to be judged. */
const fromStatistic = (report: Report, key: string): number | null =>
  report.identity?.solidState ? null : countOf(trusted(report, 'stats')?.statistics, key);

function sasSectors(report: Report): Observations {
  const defects = trusted(report, 'defects');
  const unresolved = defects?.scan?.findings.filter((finding) => finding.unresolved).length;
  const label = 'pending sectors';
  return {
    reallocated: gauge('grown defects', { defects: defects?.grown }),
    pending:
      gauge(label, { defects: defects?.pending }, { flicker: FLICKER, supersedes: ['scan'] }) ??
      gauge(
        label,
        { scan: wasRead(report, 'defects') ? unresolved : null },
        { flicker: FLICKER, standsInFor: 'defects' },
      ),
  };
}

function sataSectors(report: Report): Observations {
  const [attribute, details] = fromAttribute(report, 'pending', { flicker: FLICKER });
  // A drive may keep any of three counts up to date, and leave the others at zero.
  const pending = {
    ...attribute,
    defects: trusted(report, 'defects')?.pending,
    stats: fromStatistic(report, 'pending'),
  };
  return {
    reallocated: gauge('reallocated sectors', ...fromAttribute(report, 'reallocated')),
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
