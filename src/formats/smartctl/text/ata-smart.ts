/** A SATA drive's features, verdict, attributes and self-tests, from text. */
import type { Part, Printout, Row } from '../printout.js';
import { codeOf, integer, keyOf, rowOf, SELF_TEST_START, type Groups, type Listing } from './listing.js';

const LEVEL = /(\d{1,3}|0x[\da-f]{2}|-{3,4})/;
/** Both layouts: `-a` has the flags in hex and then in words, and `-x` has them in letters. */
const ATTRIBUTE = rowOf(
  /(\d{1,3}|0x[\da-f]{2}) +(\S+)/,
  /(0x[\da-f]{4}|[-P][-O][-S][-R][-C][-K])\+?/,
  ...[LEVEL, LEVEL, LEVEL],
  /(?:(?:Pre-fail|Old_age)\s+(?:Always|Offline)\s+)?(?:-|FAILING_NOW|In_the_past|NOW|Past)/,
  /(-?\d[\da-fhmsx.+/]*(?: +\d+){0,5}(?: +\((?:Min|Lifetime|Average|\d)[^()\n]*\))?)(?![\da-z_]| +\w+_)/,
);

const ATTRIBUTE_START = /^\d{1,3} +[a-z][\w-]*_\S+ +(?:0x|[-P][-O])/gim;

const flagsOf = (text: string): number =>
  integer(text) ??
  Array.from(text).reduce((flags, letter, bit) => flags | (Number(letter !== '-') << bit), 0);

function attributesIn(report: Listing): Printout['ata_smart_attributes'] {
  // The verdict is followed by a table of just the failing attributes.
  const table = (report.split(/^ID# +ATTRIBUTE_NAME/gim).at(-1) ?? report)
    .rows(ATTRIBUTE)
    .map(([id, name = '', flags = '', value, worst, thresh, raw = '']) => ({
      id: Number(id),
      name,
      value: integer(value),
      worst: integer(worst),
      thresh: integer(thresh),
      flags: { value: flagsOf(flags) },
      raw: { string: raw },
    }));
  return table.length > 0 ? { table } : undefined;
}

const TESTS = ['offline', 'short', 'extended', 'conveyance', 'selective'];
const CAPTIVE = 0x80;
const ABORT = 0x7f;
const RESERVED = 0x9;
const RUNNING = 0xf;
const OUTCOMES = [
  ...['completed without', 'aborted', 'interrupted', 'fatal'],
  ...['unknown', 'electrical', 'servo', 'read', 'handling'].map((cause) => `completed: ${cause}`),
];

const SELF_TEST = rowOf(
  /# *\d+ +(Offline|\w+ (?:offline|captive)(?: test)?|\w+ \((0x[\da-f]{2})\)|Vendor offline)/,
  /(\w.{0,28}?)/,
  /(\d{1,2})0%/,
  /(\d{1,5})/,
  /(-|\d{1,20}|0x[\da-f]{1,16})(?!\w)/,
);

type SelfTest = Row<Part<'ata_smart_self_test_log'>['standard']>;

function selfTestOf([test = '', code, outcome = '', tenths, hours, lba = '-']: Groups): SelfTest {
  const type = (codeOf(test, TESTS) ?? ABORT) | (/captive/i.test(test) ? CAPTIVE : 0);
  const result = /^Self-test/i.test(outcome)
    ? RUNNING
    : (codeOf(outcome, OUTCOMES) ?? integer(/0x\w/i.exec(outcome)?.[0]) ?? RESERVED);
  return {
    type: { value: integer(code) ?? type },
    status: { value: (result << 4) | (Number(tenths) & 0xf) },
    lifetime_hours: Number(hours),
    lba: lba === '-' ? undefined : BigInt(lba),
  };
}

function selfTestsIn(report: Listing): Printout['ata_smart_self_test_log'] {
  const extended = report.from(/^SMART Extended Self-test Log Version/im, /^SMART S/im);
  const headed = extended ?? report.from(/^SMART Self-test log structure/im, /^SMART S/im);
  const table = (headed ?? report).rows(SELF_TEST).map(selfTestOf);
  if (table.length === 0 && !headed?.has(/^No self-tests have/im)) return undefined;
  const log = { revision: integer(headed?.match(/(?:Version:|number) +(\d+)/i)[0]), table };
  return extended ? { extended: log } : { standard: log };
}

const SPAN = /^(\d{1,5}) +(\d{1,20}) +(\d{1,20}) +\w[^(\n]*(?:\((\d{1,20})-)?/gm;
const SPANS = 5;

function selectiveIn(report: Listing): Printout['ata_smart_selective_self_test_log'] {
  const log = report.from(/^SPAN +MIN_LBA/im, /^\D/m);
  const flags = integer(report.match(/^Selective self-test flags \((\w+)\)/im)[0]);
  if (!log || flags === undefined) return undefined;
  const rows = log
    .rows(SPAN)
    .map(([span, first = '', last = '', current]) => ({
      span: Number(span),
      lba_min: BigInt(first),
      lba_max: BigInt(last),
      current_lba_min: current === undefined ? undefined : BigInt(current),
    }));
  return { table: rows.slice(0, SPANS), current_read_scan: rows[SPANS], flags: { value: flags } };
}

const POLLING = /^(Short|Extended|Conveyance) self-test routine\s+recommended polling time:\s+\( *(\d+)\)/gim;

function smartDataIn(report: Listing): Printout['ata_smart_data'] {
  const status = integer(/^\( *(\d{1,3})\)/.exec(report.field('self_test_execution_status') ?? '')?.[1]);
  const minutes = report.rows(POLLING).map(([test = '', value]) => [keyOf(test), integer(value)] as const);
  return status === undefined
    ? undefined
    : { self_test: { status: { value: status }, polling_minutes: Object.fromEntries(minutes) } };
}

const VERDICTS: Record<string, boolean> = { PASSED: true, FAILED: false };

export const passedIn = (text = ''): boolean | undefined =>
  VERDICTS[/PASSED|FAILED/i.exec(text)?.[0].toUpperCase() ?? ''];

export function ataSmartIn(report: Listing): Printout {
  const [sata, max, current] =
    /^([^,]*)(?:, +([\d.]+))?(?:[^(]*\(current: +([\d.]+))?/i
      .exec(report.field('sata_version_is') ?? '')
      ?.slice(1) ?? [];
  const sct = integer(/^\((\w+)\)/.exec(report.field('sct_capabilities') ?? '')?.[1]);
  return {
    lostRows: report.misfits(ATTRIBUTE_START, ATTRIBUTE) + report.misfits(SELF_TEST_START, SELF_TEST),
    trim: { supported: /^Available/i.test(report.field('trim_command') ?? '') },
    zoned_device: { capabilities: report.field('zoned_device') },
    ata_version: { string: report.field('ata_version_is') },
    sata_version: { string: sata },
    interface_speed: { max: { string: max }, current: { string: current } },
    ata_security: { string: report.field('ata_security_is') },
    smart_status: { passed: passedIn(report.field('smart_overall_health_self_assessment_test_result')) },
    ata_smart_data: smartDataIn(report),
    ata_sct_capabilities: sct === undefined ? undefined : { value: sct },
    ata_smart_attributes: attributesIn(report),
    ata_smart_self_test_log: selfTestsIn(report),
    ata_smart_selective_self_test_log: selectiveIn(report),
  };
}
