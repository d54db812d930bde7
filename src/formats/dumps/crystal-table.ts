/** The table of attributes in CrystalDiskInfo's text, for an export without the hex, as forums get it. */
import { Failure } from '../../common/failure.js';
import { capitalised, driveText, plural } from '../../common/text.js';
import { bareIdentity, type Identity } from '../../drive/identity.js';
import { abilitiesOf, absence } from '../../drive/medium.js';
import { blankReport, failedReport, type Report } from '../../report/report.js';
import type { Request } from '../../report/request.js';
import { powerOnHoursOf } from '../../sections/age.js';
import { attributesOf, type Attribute } from '../../sections/attributes.js';
import { failedOutcome, type Outcome } from '../../sections/reading.js';
import { SECTIONS, type SectionData, type SectionName } from '../../sections/registry.js';
import { ataSmart, NO_THRESHOLDS } from '../../sections/smart.js';
import { tempsOf } from '../../sections/temps.js';
import type { Line } from '../paste.js';

interface Row {
  id: number;
  value: number;
  worst: number;
  threshold: number | null;
  raw: number;
}

export interface CrystalTable {
  identity: Identity | null;
  rows: Row[];
  /** How many rows the lines seem to have, and that could not be read. */
  lostRows: number;
  /** CrystalDiskInfo's own verdict is its worst. */
  isBad: boolean;
  warnings: string[];
}

export const HOW_TO_GET_HEX =
  'Tick IDENTIFY_DEVICE, SMART_READ_DATA and SMART_READ_THRESHOLD under Edit, Copy Option, and copy it again, whole.';

/** Numbers are padded with underscores, which Markdown may have escaped. A poster may have marked a row in bold. */
const PADDING_AND_MARKUP = /\\?[_*`]|\[\/?[a-z]+(?:=[^\]]{1,20})?\]/gi;
/** What has a raw value in it is no tag, and loses only its brackets. */
const HTML_TAG = /<(?![^<>]*[\da-f]{12})[^<>]*>|[<>]/gi;
const LINE_BREAK = /<br *\/?>/i;
/** A seventh raw byte comes first. */
const ROW = /^ *([\da-f]{2}) +(\d{1,3}) +(\d{1,3}) +(\d{1,3}|-{3}) +(?:[\da-f]{2})?([\da-f]{12})(?: |$)/i;
/** It starts as a row does, or has a row's last two figures. */
const ROW_LIKE = /^ *[\da-f]{2} +\d{1,3}(?: |$)| \d{1,3} +[\da-f]{12,14}(?: |$)/i;
/** A line with two of these has two rows, of which only the first is read. */
const ROW_END = / (?:\d{1,3}|-{3}) +[\da-f]{12,14}(?= |$)/gi;
const BAD = /^ *Health Status +: +Bad/i;
const FIELD = /^ *(Model|Firmware|Serial Number|Rotation Rate) +: +(.*)/i;

/** Null if the lines have no row of the table. */
export function crystalTableIn(lines: Line[], warnings: string[]): CrystalTable | null {
  const candidates = lines
    .flatMap(({ text }) => text.split(LINE_BREAK))
    .map((text) => text.replace(HTML_TAG, ' ').replace(PADDING_AND_MARKUP, ' '))
    .filter((text) => ROW_LIKE.test(text.replace(/ : .*/, '')));
  const rows = candidates.flatMap((text): Row[] => {
    const [, id, value, worst, threshold = '', raw = ''] = ROW.exec(text) ?? [];
    if (id === undefined) return [];
    const limit = threshold.startsWith('-') ? null : Number(threshold);
    return [
      {
        id: parseInt(id, 16),
        value: Number(value),
        worst: Number(worst),
        threshold: limit,
        raw: parseInt(raw, 16),
      },
    ];
  });
  if (rows.length === 0) return null;
  const isBad = lines.some(({ text }) => BAD.test(text));
  const rowsMeant = candidates.reduce((sum, text) => sum + (text.match(ROW_END)?.length ?? 1), 0);
  return { identity: identityIn(lines), rows, lostRows: rowsMeant - rows.length, isBad, warnings };
}

function identityIn(lines: Line[]): Identity | null {
  const fields = new Map<string, string>();
  for (const { text } of lines) {
    const [, label, value = ''] = FIELD.exec(text) ?? [];
    // "Hide Serial Number" prints stars.
    if (label && /\w/.test(value)) fields.set(label.toLowerCase(), driveText(value));
  }
  const model = fields.get('model');
  if (model === undefined) return null;
  const rotation = fields.get('rotation rate') ?? '';
  const rotationRate = parseInt(rotation) > 0 ? parseInt(rotation) : null;
  return {
    ...bareIdentity('ata', model),
    serial: fields.get('serial number') ?? null,
    firmware: fields.get('firmware') ?? null,
    rotationRate,
    solidState: /SSD/i.test(rotation) ? true : rotationRate === null ? null : false,
  };
}

/** Those that by custom mark age, heat or use. The table has no flags, so any other with a threshold predicts failure. */
const OLD_AGE = [4, 9, 12, 187, 188, 189, 190, 191, 192, 193, 194, 199, 225];

/** Seagate gives attribute 184 a threshold of 99, and it then predicts nothing. */
const isOldAge = ({ id, threshold }: Row) => OLD_AGE.includes(id) || (id === 184 && threshold === 99);

/** The usual flags of these two, which stand in the column when the SMART data was returned for the thresholds. */
const hasFlagsForThresholds = (rows: Row[]): boolean =>
  rows.some(({ id, threshold }) => id === 5 && threshold === 0x33) &&
  rows.some(({ id, threshold }) => id === 9 && (threshold === 0x32 || threshold === 0x12));

/** Where makers of SSDs count erases and spare blocks. A few hard drives have one of these too. */
const isOfFlash = ({ id }: Row) => (id >= 170 && id <= 179) || (id >= 231 && id <= 233);

/** A paste may have only a few rows. To take a hard drive for an SSD would pass over its bad sectors. */
const isSolidState = ({ identity, rows }: CrystalTable): boolean =>
  identity?.solidState ?? (/SSD/.test(identity?.model ?? '') || rows.filter(isOfFlash).length > 1);

const [REALLOCATED, PENDING] = [5, 197];

/** Why the table is too little to call its drive OK. */
function gapIn(table: CrystalTable, attributes: Attribute[]): string | null {
  if (table.lostRows > 0) return `${plural(table.lostRows, 'row')} of the table could not be read`;
  const ids = table.rows.map(({ id }) => id);
  // Some hard drives keep no pending sectors, but their tables go on past that place.
  if (!isSolidState(table) && !(ids.includes(REALLOCATED) && ids.some((id) => id >= PENDING)))
    return 'the table lacks the rows on bad sectors, 05 or C5';
  return table.isBad && !attributes.some(({ prefail, failing }) => prefail && failing === 'now')
    ? 'CrystalDiskInfo calls the drive bad, and the table does not show why'
    : null;
}

function attributesIn(table: CrystalTable): Attribute[] {
  const { identity, rows } = table;
  const { model = null, firmware = null } = identity ?? {};
  const solidState = isSolidState(table);
  const known = hasFlagsForThresholds(rows) ? [] : rows;
  const thresholds = new Map(
    known.flatMap(({ id, threshold }) => (threshold === null ? [] : [[id, threshold] as const])),
  );
  const attributes = rows.map((row) => ({
    ...row,
    flags: Number(!!thresholds.get(row.id) && !isOldAge(row)),
  }));
  return attributesOf({ model, firmware, solidState, blocks: null }, { attributes }, thresholds).map(
    (it) => ({ ...it, flags: null }),
  );
}

export function reportOfTable(source: string, table: CrystalTable, request: Request): Report {
  const report: Report = {
    ...blankReport(source),
    medium: 'dump',
    identity: table.identity,
    warnings: [
      ...table.warnings,
      "This was read from CrystalDiskInfo's table, which does not say which attributes predict failure. The usual ones are assumed.",
      ...(hasFlagsForThresholds(table.rows) ? [NO_THRESHOLDS] : []),
    ],
  };
  if (request.explain || request.raw) {
    const failure = new Failure('failed', `This text has none of the drive's bytes. ${HOW_TO_GET_HEX}`);
    return failedReport(report, failure, request.sections);
  }
  const attributes = attributesIn(table);
  const temps = tempsOf({ attributes });
  const held: Partial<SectionData> = {
    smart: ataSmart({ passed: null, basis: null }, attributes, powerOnHoursOf(attributes)),
    ...(temps.current !== null && { temps }),
  };
  const gap = gapIn(table, attributes);
  const outcomeOf = (name: SectionName): Outcome<unknown> => {
    const data = held[name];
    if (!data)
      return failedOutcome(
        new Failure('unsupported', absence(abilitiesOf(report), `"${SECTIONS[name].title}" section`)),
      );
    return name === 'smart' && gap
      ? { ...failedOutcome(new Failure('failed', `${capitalised(gap)}. Copy it again, whole.`)), data }
      : { status: 'ok', message: null, warnings: [], data, explanations: [] };
  };
  return { ...report, sections: Object.fromEntries(request.sections.map((name) => [name, outcomeOf(name)])) };
}
