/** From what smartctl said of a drive to a report like any other. */
import { asFailure, Failure, type Status } from '../../common/failure.js';
import { plural } from '../../common/text.js';
import { abilitiesOf, absence } from '../../drive/medium.js';
import type { UncoveredKind } from '../../drive/not-covered.js';
import type { Condition } from '../../drive/readiness.js';
import { volumeKind } from '../../drive/volumes.js';
import { blankReport, failedReport, type Report } from '../../report/report.js';
import type { Request } from '../../report/request.js';
import { failedOutcome, type Outcome } from '../../sections/reading.js';
import { SECTIONS, type SectionName } from '../../sections/registry.js';
import { NO_BYTES, uncoveredFile } from '../refusals.js';
import { identityOf, ownText } from './identity.js';
import type { Printout } from './printout.js';
import { ataSections, ATTRIBUTE_CHECK } from './sections/ata.js';
import type { Builders } from './sections/builders.js';
import { scsiSections } from './sections/scsi.js';

const MEDIUM = { medium: 'smartctl' } as const;

/** The structures whose checksums smartctl complains of. */
const CHECKSUMS: Partial<Record<SectionName, RegExp>> = {
  smart: /Attribute .*checksum/i,
  errors: /Error Log .*checksum/i,
  selftests: /(?<!Selective )Self-test Log .*checksum/i,
  phy: /Phy Event .*checksum/i,
};

const NOT_WORKING = /Test Unit Ready +\[medium or hardware error/i;
const BROKEN: Condition = {
  passing: false,
  meaning: 'cannot be read or written: it is not ready',
  code: 'a medium or hardware error, says smartctl',
};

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
  const blank = { ...blankReport(source), ...MEDIUM };
  if (printout instanceof Failure) return failedReport(blank, printout, request.sections);

  const seconds = printout.local_time?.time_t ?? Infinity;
  const time = seconds <= LATEST_TIME ? new Date(1000 * seconds).toISOString() : null;
  const report = { ...blank, time, identity: identityOf(printout) };
  const kind = uncoveredKind(printout);
  if (kind) return uncoveredFile(report, kind, request.sections);
  if (request.explain || request.raw)
    return failedReport(report, new Failure('failed', NO_BYTES), request.sections);

  const messages = (printout.smartctl?.messages ?? [])
    .filter(({ string }) => !ATTRIBUTE_CHECK.test(string))
    .slice(0, MOST_MESSAGES)
    .map(({ string }) => ownText(string.slice(0, 300)).replace(/\.$/, ''));
  const protocol = printout.device?.protocol;
  const builders = (protocol === 'SCSI' ? scsiSections : ataSections)(printout, report.identity);
  const holdsNothing = () =>
    !report.identity && Object.values(builders).every((build) => attempt(build) === null);
  if (holdsNothing()) {
    const why = messages[0]
      ? `only smartctl's error: "${messages[0]}"`
      : 'nothing of a drive. Is it cut off? `smartctl -x DEVICE` prints it all';
    return failedReport(report, new Failure('failed', `This report holds ${why}.`), request.sections);
  }
  return {
    ...report,
    condition: messages.some((message) => NOT_WORKING.test(message)) ? BROKEN : null,
    warnings: [
      ...(request.resetPhy ? ['Nothing was reset: this is a smartctl report, not a drive.'] : []),
      ...(printout.isCutOff ? ['The report seems to be cut off before its end.'] : []),
      ...(printout.lostRows
        ? [`${plural(printout.lostRows, 'row')} of its tables could not be read. Was it edited?`]
        : []),
      ...messages.map((message) => `smartctl said: "${message}".`),
    ],
    sections: Object.fromEntries(request.sections.map((name) => [name, outcomeOf(name, builders, messages)])),
  };
}

function attempt(build: Builders[SectionName]): unknown {
  try {
    return build?.() ?? null;
  } catch (error) {
    return asFailure(error);
  }
}

function outcomeOf(name: SectionName, builders: Builders, messages: string[]): Outcome<unknown> {
  const data = attempt(builders[name]);
  if (data instanceof Failure) return failedOutcome(data);
  const outcome = (status: Status, message: string | null) => ({
    status,
    message,
    warnings: [],
    data,
    explanations: [],
  });
  if (data === null) {
    const advice = builders[name]
      ? ` \`smartctl ${name === 'farm' ? '-l farm' : '-x'}\` prints it, if the drive has it.`
      : ' hddlog reads it from the drive itself, if the drive has it.';
    return outcome(
      'unsupported',
      `${absence(abilitiesOf(MEDIUM), `"${SECTIONS[name].title}" section`)}${advice}`,
    );
  }
  const damage = messages.find((message) => CHECKSUMS[name]?.test(message));
  return damage ? outcome('corrupt', `smartctl said: "${damage}".`) : outcome('ok', null);
}
