/** How much of an SSD's rated endurance is used. */
import { trusted, type Report } from '../../report/report.js';
import { statisticOf } from '../../sections/stats.js';
import { isAlert } from '../alerts.js';
import type { Finding } from '../finding.js';
import { sectionRule, type Draft } from './rule.js';

/** Most wear attributes stop at a value of 1, which is 99 % used. */
const ATTRIBUTE_SPENT = 99;
const SPENT = 100;
const NEARLY_SPENT = 90;
/** The statistic's largest value, which some firmware gives from new. */
const ALL_ONES = 255;
/** No flash is written to death in a month. */
const FEWEST_HOURS = 720;

export interface Wear {
  /** Null if it cannot be told. */
  percentUsed: number | null;
  spent: boolean;
  /** The attribute that gives it, if one does. */
  attribute: number | null;
  /** The standard statistic, believed or not. */
  statistic: number | null;
  /** Why the statistic is not believed. */
  doubt: string | null;
}

/** Null for a hard drive. The attribute counts for more than the statistic, which is junk on some models. */
export function wearOf(report: Report): Wear | null {
  const smart = trusted(report, 'smart');
  const attribute = smart?.attributes.find(({ key }) => key === 'enduranceUsed');
  const statistic = statisticOf(trusted(report, 'stats')?.statistics, 'enduranceUsed');
  if (!attribute && !(report.identity?.solidState ?? statistic !== null)) return null;
  const used = attribute?.reading ?? null;
  const doubt = statistic === null ? null : doubtOn(statistic, used, smart?.powerOnHours ?? null);
  const believed = doubt === null ? statistic : null;
  return {
    percentUsed: used === null ? believed : Math.max(used, believed ?? 0),
    spent: (used ?? 0) >= ATTRIBUTE_SPENT || (believed ?? 0) >= SPENT,
    attribute: attribute?.id ?? null,
    statistic,
    doubt,
  };
}

function doubtOn(statistic: number, used: number | null, hours: number | null): string | null {
  if (statistic < NEARLY_SPENT) return null;
  if (used !== null)
    return used < 0.8 * Math.min(statistic, SPENT) ? `its wear attribute gives ${used} %` : null;
  if (hours !== null && hours < FEWEST_HOURS) return `it has run for only ${hours} h`;
  return statistic === ALL_ONES ? 'some firmware gives that from new' : null;
}

const note = (message: string, advice: string) => ({ severity: 'note', message, advice }) as const;

function describe({ percentUsed, spent, statistic, doubt }: Wear): Omit<Draft, 'evidence'> | null {
  const used = `The SSD has used ${String(percentUsed)} % of its rated endurance`;
  if (spent)
    return {
      severity: 'warning',
      faults: { 'ssd-wear': 1 },
      message: (percentUsed ?? 0) < SPENT ? 'The SSD has used all of its rated endurance.' : `${used}.`,
    };
  if (doubt !== null)
    return note(
      `The SSD's statistics give ${String(statistic)} % of its endurance as used, but ${doubt}.`,
      "That figure is not believed. The maker's own tool can tell more.",
    );
  if (percentUsed === null)
    return note('How worn this SSD is cannot be told.', "The maker's own tool may be able to.");
  return percentUsed >= NEARLY_SPENT ? note(`${used}.`, 'Plan to replace it.') : null;
}

const lacksSourceOf = ({ evidence: { statistic, attributes } }: Finding, wear: Wear): boolean =>
  (statistic !== null && wear.statistic === null) ||
  (Array.isArray(attributes) && attributes.length > 0 && wear.attribute === null);

export const ssdWear = sectionRule(
  {
    rule: 'ssd-wear',
    subject: 'drive',
    section: 'smart',
    advice:
      'It may go on working, but its maker no longer promises that it keeps data. Check the backups, and plan to replace it.',
  },
  (_smart, { report, previous }) => {
    const wear = wearOf(report);
    if (!wear) return previous;
    const { percentUsed, statistic, attribute } = wear;
    const isUnknown = percentUsed === null && statistic === null;
    if (previous.some((it) => isUnknown || (isAlert(it) && !wear.spent && lacksSourceOf(it, wear))))
      return previous;
    const draft = describe(wear);
    return (
      draft && {
        ...draft,
        evidence: { percentUsed, statistic, attributes: attribute === null ? [] : [attribute] },
      }
    );
  },
);
