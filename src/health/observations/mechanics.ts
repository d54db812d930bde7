/** Counts on the heads, the motor, the seal and the buffer. */
import { healthOf, isInformative } from '../../logs/element-status.js';
import { trusted, type Report } from '../../report/report.js';
import type { Observation } from '../counters.js';
import type { HeadCodes } from '../heads.js';
import { attributesFor, fromAttribute, gauge, total, type Observations } from './sources.js';

const depopulatedAmong = (codes: number[]): number =>
  codes.filter((code) => healthOf(code) === 'depopulated').length;

export function mechanics(report: Report, known: HeadCodes): Observations {
  const heads = trusted(report, 'gpes');
  const farm = trusted(report, 'farm');
  const hasFarmStatus = farm?.heads.some(({ health }) => isInformative(health));
  const tripped = farm?.heliumTripped ?? null;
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
    depopulated: gauge('depopulated heads', {
      gpes: heads && Math.max(heads.depopulated, depopulatedAmong(Object.values(known.gpes))),
      farm: hasFarmStatus ? depopulatedAmong(Object.values(known.farm)) : null,
    }),
    'spin-retries': total('spin retries', ...fromAttribute(report, 'spinRetries')),
    'end-to-end': total('end-to-end errors', ...fromAttribute(report, 'endToEnd')),
    ...Object.fromEntries(helium),
    'helium:farm': gauge('helium pressure trips', { farm: tripped === null ? null : Number(tripped) }),
  };
}
