/** From a connection to a report, the same for a drive and for a recording of one. */
import { Failure } from '../common/failure.js';
import { describeCondition } from '../drive/condition.js';
import type { Connection } from '../drive/connection.js';
import { makeContact, type Drive } from '../drive/contact.js';
import { type Identity } from '../drive/identity.js';
import { Journal } from '../drive/journal.js';
import { Session } from '../drive/session.js';
import { Reading } from '../sections/reading.js';
import { inReadingOrder, SECTIONS } from '../sections/registry.js';
import { skipping } from '../sections/subjects.js';
import { HardwareErrors } from './hardware-errors.js';
import { withPartitions } from './partitions.js';
import { failedReport, type Report } from './report.js';
import type { Environment, Request } from './request.js';

export async function readSections(
  report: Report,
  connection: Connection,
  request: Request,
  environment: Environment,
): Promise<Report> {
  const errors = new HardwareErrors(connection.transport);
  const session = new Session(
    { ...connection, transport: skipping(errors, request.skip ?? []) },
    request.brief === true && connection.live !== undefined,
  );
  const sctOnly = request.sections.length === 1 && request.sections[0] === 'sct';
  const wake = mayWake(request, report);
  const { drive, identity, power, condition, readinessUnknown, warnings } = await makeContact(session, {
    wake,
    sctOnly,
  });
  const known = {
    ...report,
    identity: fuller(identity, report.identity),
    powerState: power.state,
    condition,
    readinessUnknown,
    warnings: [...report.warnings, ...(condition ? [describeCondition(condition)] : []), ...warnings],
  };
  const sections = withPartitions(await withSections(known, drive, request, environment));
  const logErrors = errors.byLog(condition);
  const firstLogError = Object.values(logErrors).find((it) => it !== null) ?? null;
  const read = { ...sections, condition: condition ?? firstLogError, logErrors };
  const failure = drive instanceof Failure ? drive : session.lost;
  return failure ? failedReport(read, failure) : read;
}

/** Nothing spins in an SSD, if the OS's copy of its identity says that it is one. */
export const mayWake = ({ wake }: Request, { identity }: Report): boolean =>
  wake || identity?.solidState === true;

/** The drive's own word if it gave its serial number; else the OS's records may know more. */
const fuller = (own: Identity | null, cached: Identity | null): Identity | null =>
  own?.serial || own?.blocks ? own : (cached ?? own);

export async function withSections(
  report: Report,
  drive: Drive | Failure,
  request: Request,
  { state, now }: Environment,
): Promise<Report> {
  const journal = new Journal(state, now);
  const sections: Record<string, unknown> = Object.fromEntries(request.sections.map((name) => [name, null]));
  for (const name of inReadingOrder(request.sections)) {
    sections[name] = await new Reading(drive, report.identity, request, journal).run<unknown>(
      await SECTIONS[name].reader(),
    );
  }
  return { ...report, sections };
}
