/** CrystalDiskInfo's text export. The headings of its hex sections are the same in every language. */
import { isAllOnes, PAGE, swapPairs } from '../../common/bytes.js';
import { Failure } from '../../common/failure.js';
import { SERIAL_FIELD } from '../../logs/ata/identify.js';
import { identifyDevice, smartReadData, smartReadThresholds } from '../../transport/ata-commands.js';
import type { Command, Exchange } from '../../transport/command.js';
import type { Line } from '../paste.js';
import { crystalTableIn, HOW_TO_GET_HEX, type CrystalTable } from './crystal-table.js';
import { asReplyTo, damaged } from './pieces.js';

const SECTIONS = new Map<string, () => Command>([
  ['IDENTIFY_DEVICE', identifyDevice],
  ['SMART_READ_DATA', smartReadData],
  ['SMART_READ_THRESHOLD', smartReadThresholds],
]);
const NVME_SECTION = 'SMART_NVME';

const SIGN =
  /^ *(?:-- +(?:IDENTIFY_DEVICE|SMART_READ_(?:DATA|THRESHOLD)|S\.M\.A\.R\.T\.) |ID +Cur +Wor +Thr +Raw ?Values|CrystalDiskInfo \d.{0,40}\(C\))/im;
const HEADING = /^ *-- +([\w.]+)/;
/** The list of drives at the top has a size after each model, and no rule below. */
const DRIVE = /^ *\(\d{1,3}\) /;
const LANDMARK = /^ *(Model(?= +: )|ID(?= +(?:Cur|Raw)))/i;
const RULE = /^ *-{8,}$/;
const ROW = /^ *([\da-f]{3}):((?: +[\da-f]{4}\b){1,10}|(?: +[\da-f]{2}\b){1,16})/i;

export const isCrystalDiskInfo = (text: string): boolean => SIGN.test(text);

const headingOf = ({ text }: Line) => HEADING.exec(text)?.[1]?.toUpperCase() ?? '';

/** The place of a line among those that a drive has once each, in this order; -1 for any other. */
const partOf = (line: Line): number =>
  ['MODEL', 'ID', ...SECTIONS.keys()].indexOf(
    headingOf(line) || (LANDMARK.exec(line.text)?.[1]?.toUpperCase() ?? ''),
  );

/** The lines of each drive. Where a paste has lost the drives' headings, a part that is out of turn starts the next. */
export function crystalDrives(lines: Line[]): Line[][] {
  const drives: Line[][] = [];
  let latest = -1;
  for (const [i, line] of lines.entries()) {
    const part = partOf(line);
    const isTitle = DRIVE.test(line.text) && [-1, 1].every((step) => RULE.test(lines[i + step]?.text ?? ''));
    const isNext = drives.length === 0 || part <= latest;
    if (isTitle || (part >= 0 && isNext)) {
      drives.push([]);
      latest = -1;
    }
    if (part >= 0) latest = part;
    drives.at(-1)?.push(line);
  }
  return drives.length > 0 ? drives : [lines];
}

export const isNvme = (lines: Line[]): boolean =>
  lines.some(
    (line) => headingOf(line) === NVME_SECTION || /: NVM Express|^ *ID +RawValues\(6\)/i.test(line.text),
  );

/** The drive's own bytes if the text has its SMART data, and else the table that CrystalDiskInfo made of them. */
export function readCrystalDrive(
  lines: Line[],
): { exchanges: Exchange[]; warnings: string[] } | CrystalTable {
  const warnings: string[] = [];
  const exchanges: Exchange[] = [];
  for (const [i, line] of lines.entries()) {
    const heading = headingOf(line);
    const command = SECTIONS.get(heading)?.();
    if (!command) continue;
    const sector = sectorAt(lines, i);
    if (!sector) warnings.push(`The text is cut off in ${heading}, which is left out.`);
    else
      exchanges.push(
        asReplyTo(command, heading === 'IDENTIFY_DEVICE' ? withoutHiddenSerial(sector) : sector),
      );
  }
  const hasData = exchanges.some(
    ({ command }) => command.protocol === 'ata' && command.feature === smartReadData().feature,
  );
  const table = hasData ? null : crystalTableIn(lines, warnings);
  if (table) return table;
  if (exchanges.length > 0) return { exchanges, warnings };
  throw new Failure(
    'failed',
    `This is CrystalDiskInfo's text without its hex sections, or a table of attributes that hddlog reads. ${HOW_TO_GET_HEX}`,
  );
}

/** Rows are of ten words after a decimal word offset, or of sixteen bytes after a hex one. Null if the rows stop early. */
function sectorAt(lines: Line[], heading: number): Buffer | null {
  const rows: Buffer[] = [];
  const hasRuler = !ROW.test(lines[heading + 1]?.text ?? '');
  for (let length = 0; length < PAGE;) {
    const at = heading + (hasRuler ? 2 : 1) + rows.length;
    const [, offset = '', cells = ''] = ROW.exec(lines[at]?.text ?? '') ?? [];
    const inWords = /^ +\w{4}/.test(cells);
    if ((inWords ? 2 * Number(offset) : parseInt(offset, 16)) !== length) {
      const later = lines.find((line, i) => i >= at && ROW.test(line.text));
      if (!later) return null;
      throw damaged(
        `Before line ${later.number}, a sector lacks its byte ${length}. Copy CrystalDiskInfo's text again, whole.`,
      );
    }
    const bytes = Buffer.from(cells.replaceAll(' ', ''), 'hex');
    rows.push(inWords ? swapPairs(bytes) : bytes);
    length += bytes.length;
  }
  return Buffer.concat(rows, PAGE);
}

/** "Hide Serial Number" fills the field with ones, and leaves the checksum as it was. Neither says anything any more. */
function withoutHiddenSerial(identify: Buffer): Buffer {
  const serial = identify.subarray(SERIAL_FIELD.offset, SERIAL_FIELD.offset + SERIAL_FIELD.length);
  if (!isAllOnes(serial)) return identify;
  serial.fill(0);
  return identify.fill(0, PAGE - 2);
}
