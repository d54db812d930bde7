/** The flash that an SSD has taken out of use. */
import type { Report } from '../../report/report.js';
import type { Counter } from '../counters.js';
import { attributesFor, fromAttribute, gauge, type Observations } from './sources.js';

/** A fall to this in the value of attribute 5 shows that an SSD is running through its spare blocks. */
const FEW_SPARES = 50;
const IN_SECTORS = 'reallocated sectors';
/** The drives that count in sectors have 1,024 to 16,384 in a block. */
const SECTORS_PER_BLOCK = 4096;

export function flash(report: Report): Observations {
  const [attribute] = attributesFor(report, 'retired');
  const spares = attribute?.value ?? 0;
  const steady = spares > 0 && spares <= FEW_SPARES ? 'warning' : 'note';
  const label = attribute?.unit === 'sectors' ? IN_SECTORS : 'retired flash blocks';
  return { retired: gauge(label, ...fromAttribute(report, 'retired', { steady } as const)) };
}

/** About how many flash blocks an amount of the `retired` counter is. */
export const flashBlocks = ({ label }: Counter, amount: number): number =>
  label === IN_SECTORS ? amount / SECTORS_PER_BLOCK : amount;
