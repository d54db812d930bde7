import { abilitiesOf } from '../drive/medium.js';
import { isInformative } from '../logs/element-status.js';
import { hasFarmHealth } from '../logs/farm.js';
import { trusted, type Report } from '../report/report.js';
import { statisticOf } from '../sections/stats.js';

/** What `smartctl -A` gives of a SAS drive: its grown defects, or the wear of an SSD. */
const hasSasAttributes = (report: Report): boolean =>
  typeof trusted(report, 'defects')?.grown === 'number' ||
  (trusted(report, 'smart')?.attributes.length === 0 &&
    statisticOf(trusted(report, 'stats')?.statistics, 'enduranceUsed') !== null);

/** SMART is the one page that is not optional: it has the drive's verdict and, on SATA, the sector counts. */
export function hasHealthData(report: Report): boolean {
  const { smart } = report.sections;
  const hasVerdict = (smart?.data?.passed ?? null) !== null;
  const hasOthers =
    !!trusted(report, 'gpes')?.elements.some(({ health }) => isInformative(health)) ||
    hasFarmHealth(trusted(report, 'farm')) ||
    !!trusted(report, 'errors')?.read ||
    !!trusted(report, 'errors')?.write ||
    (!abilitiesOf(report).whole && hasSasAttributes(report));
  const isSas = report.identity?.protocol === 'scsi';
  const isLeftOut = !abilitiesOf(report).whole && !smart?.driveLacks;
  if (!smart || (smart.status === 'unsupported' && (isSas || isLeftOut))) return hasOthers;
  const isRead = smart.status === 'ok' || !!smart.intact;
  if (isSas) return hasVerdict || (isRead && hasOthers);
  return isRead && (hasVerdict || hasOthers || !!smart.data?.attributes.some(({ value }) => value !== null));
}

/** On a drive, a bad head is a finding without SMART, but nothing is OK without it. */
export const skippedSmart = (report: Report): boolean => !report.sections.smart && abilitiesOf(report).whole;

export const wasJudged = (report: Report): boolean => !skippedSmart(report) && hasHealthData(report);
