/** The error logs: extended (03h), and the older summary (01h) and comprehensive (02h), which share a layout. */
import { ATA_STATUS, errorNames, type AtaErrorName } from '../../common/ata-registers.js';
import { isZero, range } from '../../common/bytes.js';
import { Failure } from '../../common/failure.js';
import { hex, plural } from '../../common/text.js';
import type { Fields } from '../fields.js';
import type { Structure } from '../structure.js';
import { commandName, NOP } from './command-names.js';
import { INTERLEAVING, type Addressed } from './logged-addresses.js';
import { newestPages, ringEntries, type Excerpt, type Ring } from './ring.js';

export interface LoggedCommand {
  name: string;
  opcode: number;
  feature: number;
  count: number;
  /** Null if the log gives an address that is not on the drive, or is saturated. */
  lba: number | null;
  /** The address is too high for a 28-bit log. */
  lbaSaturated?: true;
  /** Since power-on; wraps after 49.7 days. Null in a smartctl report that leaves it out. */
  milliseconds: number | null;
}

export interface LoggedError {
  /** Its place in the drive's life: the newest has the log's count. */
  number: number;
  /** Sixteen bits, so it wraps at 65536. */
  powerOnHours: number;
  state: string;
  /** Null in a smartctl report that leaves it out. */
  stateCode: number | null;
  status: number;
  error: number;
  errorBits: AtaErrorName[];
  count: number;
  /** Null if the log gives an address that is not on the drive, or is saturated. */
  lba: number | null;
  /** The address is too high for a 28-bit log. */
  lbaSaturated?: true;
  /** The command that failed, then those before it. */
  commands: LoggedCommand[];
  /** The drive wrote the entry with its fields out of place. Only its number, status and error can be believed. */
  shifted?: true;
}

/** As the log has them, until `settleAddresses` has found out how the drive writes an address. */
export type RecordedCommand = LoggedCommand & Addressed;
export type RecordedError = Omit<LoggedError, 'commands'> & Addressed & { commands: RecordedCommand[] };

export interface ErrorLog {
  count: number;
  saturated: boolean;
  /** Newest first. */
  entries: RecordedError[];
}

/**
 * Some older WD drives write the extended log's entries with their fields out of place. The
 * error register is in place, the status lands in bits 39:32 of the address, and the standard's status and hours read as zero.
 */
export function withShiftUndone(entry: RecordedError): RecordedError {
  const status = Math.floor(entry.lba / 2 ** 32) % 256;
  const isShifted =
    entry.status === 0 &&
    entry.powerOnHours === 0 &&
    (status & ATA_STATUS.error) !== 0 &&
    (entry.commands[0]?.opcode ?? NOP) === NOP;
  return isShifted ? { ...entry, status, commands: [], shifted: true } : entry;
}

type Field = [offset: number, size: number];

interface Layout extends Ring {
  index: Field;
  count: Field;
  /** Some firmware of the model exchanges the count's bytes. The smaller reading is by far the likelier. */
  countMayBeSwapped?: true;
  commandSize: number;
  command: { feature: Field; count: Field; lba: Field; device: number; opcode: number; milliseconds: number };
  error: {
    count: Field;
    lba: Field;
    device: number;
    status: number;
    vendor: number;
    state: number;
    hours: number;
  };
}

const EXTENDED: Layout = {
  index: [2, 2],
  count: [500, 2],
  firstEntry: 4,
  entrySize: 124,
  perPage: 4,
  commandSize: 18,
  command: { feature: [1, 2], count: [3, 2], lba: [5, 6], device: 11, opcode: 12, milliseconds: 14 },
  error: { count: [2, 2], lba: [4, 6], device: 10, status: 11, vendor: 12, state: 31, hours: 32 },
};

const SUMMARY: Layout = {
  index: [1, 1],
  count: [452, 2],
  firstEntry: 2,
  entrySize: 90,
  perPage: 5,
  commandSize: 12,
  command: { feature: [1, 1], count: [2, 1], lba: [3, 3], device: 6, opcode: 7, milliseconds: 8 },
  error: { count: [2, 1], lba: [3, 3], device: 6, status: 7, vendor: 8, state: 27, hours: 28 },
};

const VERSION = 1;
const COMMANDS = 5;
const STATES = ['unknown', 'sleep', 'standby', 'active or idle', 'self-test or offline scan'];

export const stateName = (code: number) => STATES[code] ?? (code >= 0xb ? 'vendor-specific' : 'reserved');

/** Many drives list an error log and leave it blank, or keep data of their own there. */
export const isErrorLog = (firstPage: Buffer): boolean => firstPage[0] === VERSION;

/** The pages of the extended log that are worth reading, judging by its first. */
export function extendedErrorPages(firstPage: Buffer, size: number): Excerpt {
  const index = firstPage.readUIntLE(...EXTENDED.index) || firstPage.readUIntLE(...SUMMARY.index);
  return newestPages(EXTENDED, size, index, firstPage.readUIntLE(...EXTENDED.count));
}

const errorLog = (title: string, layout: Layout, excerpt?: Excerpt): Structure<ErrorLog> => ({
  title,
  order: 'le',
  paged: true,
  decode(fields) {
    fields.checksums();
    const version = fields.uint(0, 1, 'Version');
    if (version !== VERSION)
      throw new Failure(
        'corrupt',
        `it starts with ${hex(version)}, not version 1, so it is not a standard error log`,
      );
    const stated = fields.uint(...layout.count, 'Errors in the life of the drive');
    const count = layout.countMayBeSwapped
      ? Math.min(stated, (stated >> 8) | ((stated & 0xff) << 8))
      : stated;
    let index = fields.uint(...layout.index, 'Index of the newest entry');
    // Some Samsung drives put the extended log's index where the summary log has it.
    if (index === 0 && count > 0 && layout === EXTENDED)
      index = fields.uint(...SUMMARY.index, 'Misplaced index');

    const slots = ringEntries(fields, layout, { index, count }, excerpt);
    const entries = slots.flatMap((entry, age) =>
      isZero(entry.bytes) ? [] : { number: count - age, ...decodeEntry(entry, layout) },
    );
    const empty = slots.length - entries.length;
    if (empty > 0) fields.warn(`The drive left ${plural(empty, 'entry', 'entries')} of its error log empty.`);
    return { count, saturated: count === 0xffff, entries };
  },
});

function decodeEntry(entry: Fields, layout: Layout): Omit<RecordedError, 'number'> {
  const commands = range(COMMANDS)
    .reverse()
    .map((i) => entry.part(i * layout.commandSize, layout.commandSize, `command ${i + 1}`))
    .filter((record) => !isZero(record.bytes))
    .map((record) => decodeCommand(record, layout));
  const record = entry.part(COMMANDS * layout.commandSize, entry.length);
  const at = layout.error;
  const error = record.uint(1, 1, 'Error', (value) => errorNames(value).join(' '));
  const stateCode = record.bits(at.state, 1, [3, 0], 'State', stateName);
  record.bits(at.state, 1, [7, 4], 'Vendor state');
  record.raw(at.vendor, 19, 'Vendor-specific');
  return {
    powerOnHours: record.uint(at.hours, 2, 'Power-on hours'),
    state: stateName(stateCode),
    stateCode,
    status: record.uint(at.status, 1, 'Status'),
    error,
    errorBits: errorNames(error),
    count: record.uint(...at.count, 'Count'),
    ...decodeAddress(record, at),
    commands,
  };
}

function decodeCommand(record: Fields, { command: at }: Layout): RecordedCommand {
  record.uint(0, 1, 'Device control');
  const opcode = record.uint(at.opcode, 1, 'Command', commandName);
  return {
    name: commandName(opcode),
    opcode,
    feature: record.uint(...at.feature, 'Feature'),
    count: record.uint(...at.count, 'Count'),
    ...decodeAddress(record, at),
    milliseconds: record.uint(at.milliseconds, 4, 'Milliseconds since power-on'),
  };
}

function decodeAddress(record: Fields, at: { lba: Field; device: number }): Addressed {
  const [offset, size] = at.lba;
  const device = record.uint(at.device, 1, 'Device');
  if (size === 3) return { lba: record.uint(offset, size, 'LBA bits 23:0'), device };
  const lba = INTERLEAVING.reduce((sum, byte, i) => sum + record.peek(offset + i, 1) * 256 ** byte, 0);
  record.raw(offset, size, 'LBA, interleaved', String(lba));
  return { lba, device };
}

export const extendedErrorLogPart = (excerpt?: Excerpt) => errorLog('Extended error log', EXTENDED, excerpt);
export const extendedErrorLog = extendedErrorLogPart();
export const summaryErrorLog = errorLog('SMART error log', SUMMARY);
export const swappedSummaryErrorLog = errorLog('SMART error log', { ...SUMMARY, countMayBeSwapped: true });
