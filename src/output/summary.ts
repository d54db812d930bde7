/** The few figures by which drives are compared, and the order in which they are shown. */
import type { Judged } from '../health/judge-drive.js';
import { SEVERITIES, type Verdict } from '../health/finding.js';
import type { ElementHealth } from '../logs/element-status.js';
import { sumOfKnown } from '../logs/numbers.js';
import { trusted } from '../report/report.js';

export interface Summary {
  powerOnHours: number | null;
  temperature: number | null;
  /** Reallocated and pending. Of a drive that is asleep or gone, as `check` last saw them. */
  badSectors: number | null;
  /** How many heads are in each state. Empty if the drive does not say. */
  heads: { health: ElementHealth; count: number }[];
}

export type Summarised = Judged & { summary: Summary };

export function summarised(drive: Judged): Summarised {
  const states = drive.heads.map(({ health }) => health);
  const smart = trusted(drive, 'smart');
  const { reallocated, retired, pending } = drive.counters;
  const summary = {
    powerOnHours: smart?.powerOnHours ?? trusted(drive, 'farm')?.powerOnHours ?? null,
    temperature: trusted(drive, 'temps')?.current ?? smart?.temperature ?? null,
    badSectors: sumOfKnown([reallocated, retired, pending].map((counter) => counter?.value ?? null)),
    heads: [...new Set(states)].map((health) => ({
      health,
      count: states.filter((it) => it === health).length,
    })),
  };
  return { ...drive, summary };
}

/** From the worst down. */
export const VERDICTS: Verdict[] = SEVERITIES.map((severity) => (severity === 'note' ? 'ok' : severity));

export const needsAttention = ({ verdict }: Judged): boolean => verdict !== 'ok';

const gravity = ({ findings, verdict }: Judged) =>
  findings.filter(({ severity }) => severity === verdict).length;

/** By verdict; then by how many findings say so; then as they sit in their enclosures. */
export const worstDrivesFirst = <Drive extends Judged>(drives: Drive[]): Drive[] =>
  drives.toSorted(
    (a, b) =>
      VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict) || gravity(b) - gravity(a) || byBay(a, b),
  );

function byBay({ location: a }: Judged, { location: b }: Judged): number {
  if (a.slot === null || b.slot === null) return Number(a.slot === null) - Number(b.slot === null);
  const [first, second] = [a.enclosure ?? '', b.enclosure ?? ''];
  return first === second ? a.slot - b.slot : first < second ? -1 : 1;
}
