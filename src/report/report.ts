import { Gone, type Failure, type Status } from '../common/failure.js';
import type { Attachment } from '../drive/discovery.js';
import type { Identity } from '../drive/identity.js';
import type { Medium } from '../drive/medium.js';
import { abilitiesOf } from '../drive/medium.js';
import type { PowerState } from '../drive/power.js';
import { UNKNOWN_READINESS, type Readiness } from '../drive/readiness.js';
import { UNKNOWN_SURROUNDINGS, type Surroundings } from '../drive/surroundings.js';
import { failedOutcome } from '../sections/reading.js';
import type { SectionData, SectionName, Sections } from '../sections/registry.js';

/** Everything that one run learnt from one source. Plain data: every output is made from it. */
export interface Report extends Surroundings, Readiness {
  source: string;
  /** Null if the source could not be opened far enough to tell. */
  medium: Medium | null;
  simulated: boolean;
  /** When the drive was read, which for a capture is when it was made. */
  time: string | null;
  /** Of the source as a whole; each section has its own besides. */
  status: Status;
  message: string | null;
  /** The device is not there, as opposed to there and unreadable. */
  gone: boolean;
  /** It was found, and was sent nothing because the configuration excludes it. */
  excluded?: true;
  warnings: string[];
  identity: Identity | null;
  powerState: PowerState;
  attachment: Attachment | null;
  sections: Sections;
}

export function blankReport(source: string): Report {
  return {
    source,
    medium: null,
    simulated: false,
    time: null,
    status: 'ok',
    message: null,
    gone: false,
    warnings: [],
    identity: null,
    powerState: 'unknown',
    attachment: null,
    ...UNKNOWN_SURROUNDINGS,
    ...UNKNOWN_READINESS,
    sections: {},
  };
}

/** The source failed as a whole, and with it the given sections. */
export function failedReport(
  report: Report,
  failure: Failure,
  sections: readonly SectionName[] = [],
): Report {
  const failed = Object.fromEntries(sections.map((name) => [name, failedOutcome(failure)]));
  return {
    ...report,
    status: failure.status,
    message: failure.message,
    gone: failure instanceof Gone,
    sections: { ...report.sections, ...failed },
  };
}

/** A log that the drive lacks is no failure as long as something else that was asked for was read. */
export function wasRead({ status, sections }: Report): boolean {
  const statuses = Object.values(sections).map((section) => section.status);
  // The journal can be read whatever state the drive is in.
  if (sections.history) return sections.history.status === 'ok';
  return (
    status === 'ok' && statuses.includes('ok') && statuses.every((it) => it === 'ok' || it === 'unsupported')
  );
}

export const hasData = ({ sections }: Report): boolean =>
  Object.values(sections).some(({ data }) => data !== null);

/** A section's data, without what is damaged. */
export function trusted<Name extends SectionName>(
  { sections }: Report,
  name: Name,
): SectionData[Name] | null {
  const outcome = sections[name];
  return outcome?.intact ?? (outcome && outcome.status !== 'corrupt' ? outcome.data : null);
}

export const isLive = (report: Report): boolean => abilitiesOf(report).live;
