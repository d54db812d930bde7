import type { AtaDrive } from '../drive/ata-drive.js';
import {
  extendedErrorLog,
  extendedPagesInUse,
  summaryErrorLog,
  type ErrorLog,
  type LoggedError,
} from '../logs/ata/error-log.js';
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
import { hoursSince, powerOnHours } from './age.js';
import { borrowSmartData } from './attributes.js';
import { byProtocol, type Reading } from './reading.js';

export interface ErrorEntry extends LoggedError {
  /** Power-on hours since the error. */
  ageHours: number | null;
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
    const [log, { count, saturated, entries }] = await readFullestLog(drive, reading);
    const now = entries.length > 0 ? await powerOnHours(drive) : null;
    const aged = entries.map((entry) => ({
      ...entry,
      ageHours: hoursSince(entry.powerOnHours, now, drive.protocol),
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
  },

  async scsi(drive, reading) {
    const read = await reading.optionalPage(drive, readErrorsPage);
    const write = await reading.optionalPage(drive, writeErrorsPage);
    const verify = await reading.optionalPage(drive, verifyErrorsPage);
    const nonMedium = reading.options.brief ? null : await reading.optionalPage(drive, nonMediumErrorsPage);
    const deferred = reading.options.brief ? null : await reading.optionalPage(drive, deferredErrorsPage);
    reading.requireSomething('error counter pages');
    const count = sumOfKnown([read, write, verify].map((counters) => counters?.uncorrected ?? null));
    return {
      log: null,
      count,
      saturated: false,
      entries: [],
      read,
      write,
      verify,
      ...wide('nonMedium', nonMedium),
      deferred: deferred ?? [],
    };
  },
});

/** The extended log if there is one, since only it holds 48-bit addresses; else the comprehensive, else the summary. */
async function readFullestLog(drive: AtaDrive, reading: Reading): Promise<[address: number, log: ErrorLog]> {
  const extendedPages = await drive.sizeOrZero('gpl', LOG.extendedErrors);
  if (extendedPages > 0) {
    const first = await drive.log('gpl', LOG.extendedErrors);
    const pages = Math.min(extendedPagesInUse(first) ?? extendedPages, extendedPages);
    const rest = await drive.log('gpl', LOG.extendedErrors, pages - 1, 1);
    return [LOG.extendedErrors, reading.decode(extendedErrorLog, Buffer.concat([first, rest]))];
  }

  const pages = await drive.sizeOrZero('smart', LOG.comprehensiveErrors);
  // It must come in one transfer, which an adapter may refuse.
  const comprehensive =
    pages > 0 ? await drive.log('smart', LOG.comprehensiveErrors, pages).catch(() => null) : null;
  if (comprehensive) return [LOG.comprehensiveErrors, reading.decode(summaryErrorLog, comprehensive)];

  // Drives that predate the directory say in their SMART data that they keep the summary log.
  const kept =
    (await drive.sizeOrZero('smart', LOG.summaryErrors)) > 0 || (await borrowSmartData(drive))?.errorLogging;
  if (!kept) throw drive.session.lacks('error log');
  return [LOG.summaryErrors, reading.decode(summaryErrorLog, await drive.log('smart', LOG.summaryErrors))];
}
