import { needsVerdict } from '../drive/discovery.js';
import type { Assessment } from '../health/assess.js';
import { verdictOf, type Finding, type Verdict } from '../health/finding.js';
import { pathOf } from '../health/matching.js';
import type { Report } from '../report/report.js';

/** The outcome of one `check`. */
export interface Checkup extends Pick<Assessment, 'drives' | 'arrays' | 'state' | 'time'> {
  verdict: Verdict;
  /** When it ran, by the system clock. */
  ranAt: Date;
  /** Every drive of the host was looked for. */
  all: boolean;
  /** A metrics file was asked for. */
  metrics: boolean;
  /** Those that concern no one drive: the arrays', and the run's own. */
  findings: Finding[];
  /** Devices found and not judged, such as NVMe drives. */
  notCovered: Report[];
}

/** A RAID volume whose drives nobody is watching is judged too: as unknown. */
export const isCovered = ({ attachment, excluded }: Report): boolean =>
  !excluded && (!attachment || needsVerdict(attachment));

/** A drive may be named twice, or named and found, and is one drive. */
export function eachOnce(reports: Report[]): Report[] {
  const paths = new Set<string>();
  return reports.filter((report) => {
    const own = [pathOf(report), ...(report.attachment?.paths ?? [])];
    const isNew = !own.some((path) => paths.has(path));
    for (const path of own) paths.add(path);
    return isNew;
  });
}

export function checkupOf(parts: Omit<Checkup, 'verdict'>): Checkup {
  const verdicts = parts.drives.flatMap(({ findings }) => findings.slice(0, 1));
  return { ...parts, verdict: verdictOf([...parts.findings, ...verdicts]) };
}

export const withFindings = (checkup: Checkup, findings: Finding[]): Checkup =>
  checkupOf({ ...checkup, findings: [...checkup.findings, ...findings] });
