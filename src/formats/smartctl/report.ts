/** From what smartctl said of a drive to a report like any other. */
import { asFailure, Failure } from '../../common/failure.js';
import { plural } from '../../common/text.js';
import type { Identity } from '../../drive/identity.js';
import type { UncoveredKind } from '../../drive/not-covered.js';
import { volumeKind } from '../../drive/volumes.js';
import { blankReport, failedReport, type Report } from '../../report/report.js';
import type { Request } from '../../report/request.js';
import { failedOutcome, type Outcome } from '../../sections/reading.js';
import type { SectionName } from '../../sections/registry.js';
import { NO_THRESHOLDS } from '../../sections/smart.js';
import { NO_BYTES, uncoveredFile } from '../refusals.js';
import { absentOutcome } from './absence.js';
import { damageTo } from './damage.js';
import { identityOf, ownText } from './identity.js';
import { conditionIn, notReadIn } from './messages.js';
import type { Printout } from './printout.js';
import { ataSections, ATTRIBUTE_CHECK, hasFlagsForThresholds } from './sections/ata.js';
import type { Builders } from './sections/builders.js';
import { scsiSections } from './sections/scsi.js';

const MOST_MESSAGES = 8;
/** The last second of the year 9999. */
const LATEST_TIME = 253_402_300_799;

function uncoveredKind({
  device,
  model_name: model = '',
  device_type: type,
}: Printout): UncoveredKind | null {
  if (device?.protocol === 'NVMe' || /^NVMe /i.test(model)) return 'nvme';
  if (device?.protocol !== 'SCSI') return null;
  return /^CD\/DVD/i.test(type?.name ?? '') ? 'optical' : volumeKind(model, null);
}

export function reportOf(source: string, printout: Printout | Failure, request: Request): Report {
  const blank: Report = { ...blankReport(source), medium: 'smartctl' };
  if (printout instanceof Failure) return failedReport(blank, printout, request.sections);

  const seconds = printout.local_time?.time_t ?? Infinity;
  const time = seconds <= LATEST_TIME ? new Date(1000 * seconds).toISOString() : null;
  const report = { ...blank, time, identity: identityOf(printout) };
  const kind = uncoveredKind(printout);
  if (kind) return uncoveredFile(report, kind, request.sections);
  if (request.explain || request.raw)
    return failedReport(report, new Failure('failed', NO_BYTES), request.sections);

  const said = (printout.smartctl?.messages ?? [])
    .filter(({ string }) => !ATTRIBUTE_CHECK.test(string))
    .map(({ string }) => ownText(string.slice(0, 300)).replace(/\.$/, ''));
  const messages = [...new Set(said)];
  const builders = buildersOf(printout, report.identity);
  const holdsNothing = () =>
    !report.identity && Object.values(builders).every((build) => attempt(build) === null);
  if (holdsNothing()) {
    const why = messages[0]
      ? `only smartctl's error: "${messages[0]}"`
      : 'nothing of a drive. Is it cut off? `smartctl -x DEVICE` prints it all';
    return failedReport(report, new Failure('failed', `This report holds ${why}.`), request.sections);
  }
  const read: Report = {
    ...report,
    condition: conditionIn(messages),
    warnings: [
      ...(request.resetPhy ? ['Nothing was reset: this is a smartctl report, not a drive.'] : []),
      ...(hasFlagsForThresholds(printout) ? [NO_THRESHOLDS] : []),
      ...(printout.isCutOff ? ['The report seems to be cut off before its end.'] : []),
      ...(printout.lostRows
        ? [`${plural(printout.lostRows, 'row')} of its tables could not be read. Was it edited?`]
        : []),
      ...messages.slice(0, MOST_MESSAGES).map((message) => `smartctl said: "${message}".`),
    ],
    sections: Object.fromEntries(
      request.sections.map((name) => [name, outcomeOf(name, printout, builders, messages)]),
    ),
  };
  const whyNot = notReadIn(printout, messages);
  if (!whyNot) return read;
  const unread = request.sections.filter((name) => !read.sections[name]?.data);
  return failedReport(read, new Failure('failed', whyNot), unread);
}

const buildersOf = (printout: Printout, identity: Identity | null): Builders =>
  (printout.device?.protocol === 'SCSI' ? scsiSections : ataSections)(printout, identity);

function attempt(build: Builders[SectionName]): unknown {
  try {
    return build?.() ?? null;
  } catch (error) {
    return asFailure(error);
  }
}

function outcomeOf(
  name: SectionName,
  printout: Printout,
  builders: Builders,
  messages: string[],
): Outcome<unknown> {
  const data = attempt(builders[name]);
  if (data instanceof Failure)
    return { ...failedOutcome(data), ...(data.status === 'unsupported' && { driveLacks: true }) };
  if (data === null) return absentOutcome(name, printout, messages, name in builders);
  const read = { warnings: [], data, explanations: [] };
  const damage = damageTo(name, printout, messages);
  if (!damage) return { ...read, status: 'ok', message: null };
  const intact = damage.rest && attempt(buildersOf(damage.rest, identityOf(printout))[name]);
  return {
    ...read,
    status: 'corrupt',
    message: `smartctl said: "${damage.message}".`,
    ...(intact !== null && !(intact instanceof Failure) && { intact }),
  };
}
