/** The JSON output. These types are the public contract, and docs/schemas/output.json is generated from them. */
import type { FailureStatus, Status } from '../common/failure.js';
import { printableJson } from '../common/text.js';
import type { Change } from '../diff/changes.js';
import type { Attachment } from '../drive/discovery.js';
import type { Identity } from '../drive/identity.js';
import type { Medium } from '../drive/medium.js';
import { abilitiesOf } from '../drive/medium.js';
import type { PowerState } from '../drive/power.js';
import type { Location, StorageArray, User } from '../drive/surroundings.js';
import type { Selection } from '../health/acceptance.js';
import type { Judged } from '../health/judge-drive.js';
import type { Finding, Verdict } from '../health/finding.js';
import { failureOdds, type Odds } from '../health/odds.js';
import type { Trend } from '../history/trend.js';
import type { Explanation } from '../logs/explanation.js';
import type { NewsItem } from '../news/news-state.js';
import type { Report } from '../report/report.js';
import type { Info } from '../sections/info.js';
import type { Outcome } from '../sections/reading.js';
import type { SectionData } from '../sections/registry.js';
import type { Summary } from './summary.js';

export interface SectionStatus {
  status: Status;
  /** Present unless the status is `ok`. */
  message?: string;
  warnings: string[];
  /** With `--explain`. */
  explain?: Explanation[];
}

export interface UnreadSection {
  status: FailureStatus;
  message: string;
  warnings: string[];
  explain?: Explanation[];
}

/** A section that is not `ok` may still have all its fields, or have none. */
export type Section<Data> = (SectionStatus & Data) | UnreadSection;

/** `info` is not among them: it adds its fields to `identity`. */
export type DriveSections = { [Name in Exclude<keyof SectionData, 'info'>]?: Section<SectionData[Name]> };

export interface DriveDocument extends DriveSections {
  source: string;
  medium: Medium | null;
  simulated: boolean;
  capturedAt: string | null;
  /** Of the source as a whole. */
  status: Status;
  message?: string;
  warnings: string[];
  powerState: PowerState;
  identity: (Identity & Partial<SectionStatus & Info>) | null;
  location: Location;
  /** Empty means that no user was found, not that there is none. */
  usedBy: User[];
  /** From `list`. `sameDriveAs` names the other actuator of a dual-actuator SAS drive. */
  attachment?: (Attachment & { sameDriveAs: string[] }) | null;
  /** From `check`, `report` and `accept`. */
  verdict?: Verdict;
  findings?: Finding[];
  /** From `report`. Null where the published outcomes say nothing of such a drive. */
  odds?: Odds | null;
  /** From `check`: when its health was last read. */
  lastRead?: string | null;
  /** From `accept`: the findings that it took, as they read before. */
  accepted?: Finding[];
  /** From `accept`: those that it left, because no check had shown them yet. */
  unseen?: Finding[];
  /** From `status`, in place of the logs. */
  summary?: Summary;
  /** From `trend`. */
  trend?: Trend;
}

export interface ArrayDocument extends Pick<DriveDocument, 'accepted' | 'unseen'> {
  kind: StorageArray['kind'];
  name: string;
}

export interface OutputDocument {
  schemaVersion: 1;
  /** With `news`: the name of the host that has it. */
  host?: string;
  verdict?: Verdict;
  /** Those of `check` and `status` that concern no one drive: an array's, or the run's own. */
  findings?: Finding[];
  /** From `check --changes`: the changes, the newest finding first, and then what still stands. */
  news?: NewsItem[];
  drives: DriveDocument[];
  /** From `accept` and `forget`. */
  arrays?: ArrayDocument[];
  /** From `check`: devices that were found and are not hard drives. */
  notCovered?: { source: string; message: string }[];
  /** From `diff`. */
  changes?: Change[];
  /** Why the command as a whole failed: bad usage, or a file that could not be written. */
  error?: string;
}

const sectionDocument = ({ status, message, warnings, data, explanations }: Outcome<object>) => ({
  status,
  ...(message !== null && { message }),
  warnings,
  ...data,
  ...(explanations.length > 0 && { explain: explanations }),
});

const findingDocument = ({ rule, severity, subject, message, evidence, advice }: Finding): Finding => ({
  rule,
  severity,
  subject,
  message,
  evidence,
  advice,
});

export const acceptedDocument = ({ taken, unseen }: Selection) => ({
  accepted: taken.map(findingDocument),
  unseen: unseen.map(findingDocument),
});

export function driveDocument(report: Report | Judged): DriveDocument {
  const { source, medium, simulated, status, message, warnings, powerState, identity } = report;
  const { info, ...sections } = report.sections;
  return {
    source,
    medium,
    simulated,
    capturedAt: abilitiesOf(report).live ? null : report.time,
    status,
    ...(message !== null && { message }),
    warnings,
    powerState,
    identity: identity && { ...identity, ...(info && sectionDocument(info)) },
    location: report.location,
    usedBy: report.usedBy,
    ...('verdict' in report && { verdict: report.verdict, findings: report.findings.map(findingDocument) }),
    ...Object.fromEntries(
      Object.entries(sections).map(([name, outcome]) => [name, sectionDocument(outcome)]),
    ),
  };
}

export const reportDocument = (drive: Judged): DriveDocument => ({
  ...driveDocument(drive),
  odds: failureOdds(drive),
});

export function formatDocument(document: Omit<OutputDocument, 'schemaVersion'>): string {
  const { findings, news } = document;
  const printed = {
    schemaVersion: 1,
    ...document,
    ...(findings && { findings: findings.map(findingDocument) }),
    ...(news && { news: news.map((item) => ({ ...item, finding: findingDocument(item.finding) })) }),
  };
  return `${printableJson(JSON.stringify(printed, null, 2))}\n`;
}
