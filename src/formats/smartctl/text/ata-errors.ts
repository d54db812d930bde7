/** The summary and the extended error log, from text. */
import type { Part, Printout, Row } from '../printout.js';
import { codeOf, integer, type Listing } from './listing.js';

type Log = NonNullable<Part<'ata_smart_error_log'>['summary']>;

/** The registers of a row, in the order of its columns. */
interface Layout {
  heading: RegExp;
  count: string;
  entry: RegExp;
  completion: RegExp;
  command: RegExp;
  /** Of three bytes, low first; or of six, high first. */
  lba(cells: string): number;
}

const cells = (count: number) => `((?:[\\da-f]{2} +){${count - 1}}[\\da-f]{2})`;
const registers = (...columns: string[]) => new RegExp(`^${columns.join(' +')}`, 'gim');
const numberOf = (hex = '') => parseInt(hex.replaceAll(' ', ''), 16);

const BYTE = cells(1);
/** The start of a time, or of the dots that a publisher has put for one. Only the row of a command has it. */
const TIMED = '\\d+d\\+|\\d\\d:|\\.\\.\\.';
const UPTIME = `(?=${TIMED})(?:(?:(\\d+)d\\+)?(\\d\\d):(\\d\\d):(\\d\\d)\\.(\\d{3}))?`;

const SUMMARY: Layout = {
  heading: /^SMART Error Log Version: +(\d+)(\n(?:Warning.*\n)?No Errors Logged)?/im,
  count: 'ata_error_count',
  entry: /^Error +-?\d+ +occurred/gim,
  completion: registers(BYTE, BYTE, BYTE, cells(3), `${BYTE}\\b(?! +\\w\\w +(?:${TIMED}))`),
  command: registers(BYTE, BYTE, BYTE, cells(3), BYTE, '[\\da-f]{2}', UPTIME),
  lba: (text) => numberOf(text.split(' ').reverse().join('')),
};

const EXTENDED: Layout = {
  heading: /^SMART Extended Comprehensive Error Log Version: +(\d+).*(\nNo Errors Logged)?/im,
  count: 'device_error_count',
  entry: /^Error +\d+ +\[\d+\]/gim,
  completion: registers(BYTE, '--', BYTE, cells(2), cells(6), BYTE, '[\\da-f]{2}'),
  command: registers(BYTE, cells(2), cells(2), cells(6), BYTE, '[\\da-f]{2}', UPTIME),
  lba: numberOf,
};

const STATES = ['in an unknown', 'sleeping', 'in standby', 'active', 'doing'];
const COMMANDS = 5;

function entryOf(entry: Listing, layout: Layout): Row<Log> {
  const [number, hours] = entry.match(/^Error +(-?\d+)(?:.{0,60}lifetime: +(\d+) +hours)?/i);
  const state = codeOf(entry.match(/the device was\s+(\w+\s+\w*\s*\w*|sleeping)/i)[0] ?? '', STATES);
  const [error, status, count, lba, device] = entry.rows(layout.completion)[0] ?? [];
  const commands = entry.rows(layout.command).slice(0, COMMANDS);
  return {
    error_number: Number(number),
    lifetime_hours: integer(hours),
    device_state: state === undefined ? undefined : { value: state },
    completion_registers:
      lba === undefined
        ? undefined
        : {
            error: numberOf(error),
            status: numberOf(status),
            count: numberOf(count),
            lba: layout.lba(lba),
            device: numberOf(device),
          },
    previous_commands: commands.map(([command, features, count, lba = '', device, ...uptime]) => ({
      registers: {
        command: numberOf(command),
        features: numberOf(features),
        count: numberOf(count),
        lba: layout.lba(lba),
        device: numberOf(device),
      },
      powerup_milliseconds: millisecondsOf(uptime),
    })),
  };
}

const millisecondsOf = ([days = '0', hours, minutes, seconds, thousandths]: (string | undefined)[]) =>
  hours === undefined
    ? undefined
    : (((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 +
      Number(thousandths);

function logIn(report: Listing, layout: Layout): Log | undefined {
  const [revision, isEmpty] = report.match(layout.heading);
  if (isEmpty) return { revision: integer(revision), count: 0 };
  if (/invalid/i.test(report.field(layout.count) ?? '')) return undefined;
  const table = report.split(layout.entry).map((entry) => entryOf(entry, layout));
  const count = report.number(layout.count) ?? table[0]?.error_number;
  return count === undefined ? undefined : { revision: integer(revision), count, table };
}

export const ataErrorsIn = (report: Listing): Printout => ({
  ata_smart_error_log: { extended: logIn(report, EXTENDED), summary: logIn(report, SUMMARY) },
});
