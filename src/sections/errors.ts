import { showsDeviceFault } from '../common/ata-registers.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import { isStreamCommand, NOP } from '../logs/ata/command-names.js';
import {
  extendedErrorLogPart,
  extendedErrorPages,
  isErrorLog,
  summaryErrorLog,
  swappedSummaryErrorLog,
  withShiftUndone,
  type ErrorLog,
  type LoggedError,
} from '../logs/ata/error-log.js';
import { settleAddresses, type AddressOrigin } from '../logs/ata/logged-addresses.js';
import { sumOfKnown, wide } from '../logs/numbers.js';
import {
  deferredErrorsPage,
  nonMediumErrorsPage,
  readErrorsPage,
  verifyErrorsPage,
  writeErrorsPage,
  type ErrorCounters,
} from '../logs/scsi/error-counters.js';
import { LOG } from '../transport/ata-commands.js';
import { agesOf, powerOnHours } from './age.js';
import { borrowSmartData } from './attributes.js';
import { byProtocol, type Reading } from './reading.js';

export interface ErrorEntry extends LoggedError {
  /** Power-on hours since the error. */
  ageHours: number | null;
  /** The status says that the drive itself had failed, whatever the error register gives. */
  deviceFault?: true;
  /** The partition that holds it, on a live drive. */
  partition?: string;
}

export interface Errors {
  /** The address of the SATA log that was read. */
  log: number | null;
  /** Errors in the drive's life: those logged on SATA, those uncorrected on SAS. */
  count: number | null;
  saturated: boolean;
  /** Newest first. SAS drives keep counters instead. */
  entries: ErrorEntry[];
  read: ErrorCounters | null;
  write: ErrorCounters | null;
  verify: ErrorCounters | null;
  nonMedium: number | null;
  nonMediumExact?: string;
  deferred: string[];
}

export const readErrors = byProtocol<Errors>({
  async ata(drive, reading) {
    const section = async ([address, log]: LogAt) => {
      const now = log.entries.length > 0 ? await powerOnHours(drive) : null;
      return ataErrors(address, log, now, drive.identify?.blocks ?? null);
    };
    const fullest = await readFullestLog(drive, reading);
    await reading.salvage(async () => {
      const older =
        fullest[0] === LOG.extendedErrors ? await reading.optional(() => readOlderLog(drive, reading)) : null;
      return older && reading.ifSound(older[1]) && section(older);
    });
    return section(fullest);
  },

  async scsi(drive, reading) {
    const read = await reading.optionalPage(drive, readErrorsPage);
    const write = await reading.optionalPage(drive, writeErrorsPage);
    const verify = await reading.optionalPage(drive, verifyErrorsPage);
    const nonMedium = reading.options.brief ? null : await reading.optionalPage(drive, nonMediumErrorsPage);
    const deferred = reading.options.brief ? null : await reading.optionalPage(drive, deferredErrorsPage);
    reading.requireSomething('error counter pages');
    await reading.salvage(() =>
      scsiErrors({
        read: reading.ifSound(read),
        write: reading.ifSound(write),
        verify: reading.ifSound(verify),
        nonMedium: reading.ifSound(nonMedium),
        deferred: reading.ifSound(deferred),
      }),
    );
    return scsiErrors({ read, write, verify, nonMedium, deferred });
  },
});

const isDeviceFault = ({ status, commands }: LoggedError): boolean =>
  showsDeviceFault(status) && !isStreamCommand(commands[0]?.opcode ?? NOP);

export function ataErrors(
  log: number,
  { count, saturated, entries }: ErrorLog,
  now: number | null,
  blocks: number | null,
  origin: AddressOrigin = log === LOG.extendedErrors ? 'extended' : 'summary',
): Errors {
  const recorded = entries.map(withShiftUndone);
  const stamps = recorded.map(({ shifted, powerOnHours }) => (shifted ? null : powerOnHours));
  const ages = agesOf(stamps, now, 'ata');
  const aged = settleAddresses(recorded, blocks, origin).map((entry, i): ErrorEntry => ({
    ...entry,
    ...(entry.shifted && { lba: null }),
    ...(isDeviceFault(entry) && { deviceFault: true }),
    ageHours: ages[i] ?? null,
  }));
  return {
    log,
    count,
    saturated,
    entries: aged,
    read: null,
    write: null,
    verify: null,
    nonMedium: null,
    deferred: [],
  };
}

type ScsiErrorPages = Pick<Errors, 'read' | 'write' | 'verify'> & {
  nonMedium: bigint | null;
  deferred: string[] | null;
};

export const scsiErrors = ({ read, write, verify, nonMedium, deferred }: ScsiErrorPages): Errors => ({
  log: null,
  count: sumOfKnown([read, write, verify].map((counters) => counters?.uncorrected ?? null)),
  saturated: false,
  entries: [],
  read,
  write,
  verify,
  ...wide('nonMedium', nonMedium),
  deferred: deferred ?? [],
});

type LogAt = [address: number, log: ErrorLog];

/** Whoever made a dump chose its log, and should hear what is wrong with that one. */
const isUsable = (drive: AtaDrive, bytes: Buffer) => isErrorLog(bytes) || !drive.session.source.whole;

/** The extended log if there is one, since only it holds 48-bit addresses; else the comprehensive, else the summary. */
async function readFullestLog(drive: AtaDrive, reading: Reading): Promise<LogAt> {
  const size = await drive.sizeOrZero('gpl', LOG.extendedErrors);
  const first = size > 0 ? await drive.log('gpl', LOG.extendedErrors) : null;
  if (first && isUsable(drive, first)) {
    const excerpt = extendedErrorPages(first, size);
    const bytes = await drive.excerpt(LOG.extendedErrors, excerpt);
    return [LOG.extendedErrors, reading.decode(extendedErrorLogPart(excerpt), bytes)];
  }
  return readOlderLog(drive, reading, first !== null);
}

async function readOlderLog(drive: AtaDrive, reading: Reading, sawBlankLog = false): Promise<LogAt> {
  const olderLog = drive.readings.swapsErrorCount ? swappedSummaryErrorLog : summaryErrorLog;
  const pages = await drive.sizeOrZero('smart', LOG.comprehensiveErrors);
  // It must come in one transfer, which an adapter may refuse, or a bridge get wrong in a way that passes the checksums.
  const fits = pages === 1 || (pages > 1 && drive.trustsLongTransfers);
  const comprehensive = fits
    ? await drive.log('smart', LOG.comprehensiveErrors, pages).catch(() => null)
    : null;
  if (comprehensive && isUsable(drive, comprehensive))
    return [LOG.comprehensiveErrors, reading.decode(olderLog, comprehensive)];

  // Drives that predate the directory say in their SMART data that they keep the summary log.
  const kept =
    (await drive.sizeOrZero('smart', LOG.summaryErrors)) > 0 || (await borrowSmartData(drive))?.errorLogging;
  const summary = kept ? await drive.log('smart', LOG.summaryErrors) : null;
  if (summary && isUsable(drive, summary)) return [LOG.summaryErrors, reading.decode(olderLog, summary)];
  throw drive.session.lacks(
    sawBlankLog || (comprehensive ?? summary)
      ? 'error log but one that is blank, or not of the standard form'
      : 'error log',
  );
}
