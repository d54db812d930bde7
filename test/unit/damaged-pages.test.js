import { describe, expect, test } from 'vitest';
import { attributes, loggedError, sas, sata } from '../simulator/drives.js';
import { good, refusal } from '../simulator/scsi.js';
import { judgedText, SATA_HEAD } from '../support/given.js';
import { read } from '../support/machine.js';
import { alerts, changes, watching } from '../support/watching.js';

const HOURS = 13_402;
const badChecksum = (own) => {
  const data = Buffer.from(own().data);
  data[511] ^= 0xff;
  return { data };
};
const zeros = { data: Buffer.alloc(512) };
const withFaults = (drive, faults) => Object.assign(drive, { faults });
const failedTest = { entries: [{ type: 2, status: 0x79, hours: HOURS - 1, lba: 4096 }] };

describe.each([
  ['a bad checksum', badChecksum],
  ['nothing but zeros', zeros],
])('a page with %s', (_, damage) => {
  test('of thresholds leaves the counts to be judged', async () => {
    const drive = withFaults(sata({ attributes: attributes({ 197: 300 }) }), { 'smart-thresholds': damage });
    const checked = await read(drive, 'check');
    expect([alerts(checked), checked.smart.status]).toEqual([['critical pending'], 'corrupt']);
  });

  test('of thresholds leaves a sound drive OK, with a note', async () => {
    const { verdict, findings } = await read(withFaults(sata(), { 'smart-thresholds': damage }), 'check');
    expect([verdict, findings.map(({ rule }) => rule)]).toEqual(['ok', ['incomplete']]);
  });

  test('of attributes is not judged', async () => {
    const drive = withFaults(sata({ attributes: attributes({ 197: 300 }) }), { 'smart-data': damage });
    expect(alerts(await read(drive, 'check'))).toEqual(['unknown unreadable']);
  });

  test('of self-tests leaves the execution status to be judged', async () => {
    const drive = withFaults(sata({ selfTestStatus: 0x79 }), { 'log 07': damage });
    expect(alerts(await read(drive, 'check'))).toEqual(['critical selftest-failed']);
  });

  test('of selective self-tests leaves the log', async () => {
    const drive = withFaults(sata({ selfTests: failedTest }), { 'smart-log 09': damage });
    expect(alerts(await read(drive, 'report'))).toEqual(['critical selftest-failed']);
  });

  test('of extended errors leaves the older log', async () => {
    const errors = { entries: [loggedError(HOURS, 900)] };
    const drive = withFaults(sata({ errors }), { 'log 03': damage });
    expect(alerts(await read(drive, 'check'))).toEqual(['warning media-errors']);
  });
});

test('a damaged extended self-test log leaves the older log', async () => {
  const drive = withFaults(sata({ selfTests: failedTest }), { 'log 07': badChecksum });
  expect(alerts(await read(drive, 'check'))).toEqual(['critical selftest-failed']);
});

test('what a page showed stands while it is damaged', async () => {
  const tripped = [...attributes(), [2, 0x05, 20, 20, 54, 0]];
  const drive = sata({ attributes: tripped, selfTests: failedTest });
  const { machine, check } = await watching(drive);
  await changes(machine);
  drive.faults = { 'smart-thresholds': badChecksum, 'log 07': badChecksum, 'smart-log 06': badChecksum };
  expect(await changes(machine)).toEqual([]);
  expect(alerts(await check())).toEqual(['critical selftest-failed', 'critical attribute-threshold']);
});

test.each([
  ['page 02,00', { readErrors: [0, 0, 0, 0, 0, 4096, 2] }, 'uncorrectable'],
  ['page 15,00', { grown: 5000 }, 'reallocated'],
])('a SAS drive whose %s is cut short is judged on the others', async (page, spec, rule) => {
  const drive = withFaults(sas(spec), { [page]: (own) => good(own().data.subarray(0, 7)) });
  expect(alerts(await read(drive, 'check'))).toEqual([expect.stringContaining(rule)]);
});

describe('in a smartctl report', () => {
  const complaint = (what) => `Warning! SMART ${what} Structure error: invalid SMART checksum.\n`;
  const FAILED = `SMART Extended Self-test Log Version: 1 (1 sectors)
# 1  Short offline       Completed: read failure       90%      8999         4096\n`;

  test.each([
    ['Attribute Thresholds', '197 Current_Pending_Sector -O--CK 200 200 000 - 300', ['critical pending']],
    ['Attribute Thresholds', '  1 Raw_Read_Error_Rate POSR-K 100 100 200 NOW 0', []],
    ['Attribute Data', '197 Current_Pending_Sector -O--CK 200 200 000 - 300', ['unknown unreadable']],
    ['Extended Self-test Log', `Self-test execution status: ( 121)\n${FAILED}`, ['critical selftest-failed']],
    ['Extended Self-test Log', `Self-test execution status: (   0)\n${FAILED}`, []],
    ['Self-Test Log', FAILED, ['critical selftest-failed']],
    ['Selective Self-Test Log', FAILED, ['critical selftest-failed']],
  ])('%s: %s', async (what, rest, expected) => {
    expect(alerts(await judgedText(`${SATA_HEAD}${complaint(what)}${rest}\n`))).toEqual(expected);
  });
});

describe('the SMART data in place of the thresholds', () => {
  test('gives a drive none', async () => {
    const drive = sata({ attributes: [...attributes(), [2, 0x33, 40, 40, 10, 0]] });
    drive.faults['smart-thresholds'] = () => drive.answer('smart-data', { lba: 0xc24f00 });
    const { verdict, smart } = await read(drive, 'check');
    expect([verdict, new Set(smart.attributes.map((it) => it.threshold))]).toEqual(['ok', new Set([null])]);
  });

  test('gives a report none', async () => {
    const { verdict, warnings } = await judgedText(`Device Model: SIM HD1\nRotation Rate: 7200 rpm
  1 Raw_Read_Error_Rate 0x002f 040 040 047 Pre-fail Always FAILING_NOW 0
  5 Reallocated_Sector_Ct 0x0033 100 100 051 Pre-fail Always - 0
194 Temperature_Celsius 0x0022 031 031 034 Old_age Always FAILING_NOW 31\n`);
    expect([verdict, warnings]).toEqual(['ok', [expect.stringContaining('thresholds are left out')]]);
  });
});

describe('an older log does not overrule what the extended one showed', () => {
  const aborted = (hours) => loggedError(hours, 0, 0x04);
  const passed = { type: 2, status: 0, hours: HOURS - 900 };

  async function olderLogWith(entries) {
    let reply;
    const faults = { 'smart-log 06': (own) => (reply = own()), 'log 07': badChecksum };
    await read(withFaults(sata({ selfTests: { entries } }), faults), 'check');
    return reply;
  }

  async function news(drive, faults) {
    const { machine } = await watching(drive);
    await changes(machine);
    drive.faults = faults;
    // The drive is off meanwhile, so its hours stand still.
    const damaged = await changes(machine, '', 60);
    drive.faults = {};
    return [...damaged, ...(await changes(machine))];
  }

  test('many media errors, of which it holds too few', async () => {
    const old = [1, 2, 3, 4, 5].map((i) => loggedError(HOURS - 5000 + i, 900 + i));
    const errors = {
      pages: 2,
      count: 104,
      entries: [...old, ...[1, 2, 3].map((i) => aborted(HOURS - 4000 + i))],
    };
    expect(await news(sata({ errors }), { 'log 03': badChecksum })).toEqual([]);
  });

  test('errors that only the whole log shows to be harmless', async () => {
    const errors = { pages: 2, entries: [1, 2, 3, 4, 5, 6, 7, 8].map((i) => aborted(HOURS - 9 + i)) };
    const spec = {
      errors,
      attributes: attributes().filter(([id]) => id !== 187),
      statistics: { 4: { 8: 8 } },
    };
    expect(await news(sata(spec), { 'log 03': badChecksum })).toEqual([]);
  });

  test.each([
    ['a failure that it lacks', [passed, ...failedTest.entries], [passed]],
    ['a failure that has been cleared', [passed], [{ ...failedTest.entries[0], hours: HOURS - 2000 }]],
  ])('%s', async (_, extended, older) => {
    const faults = { 'log 07': badChecksum, 'smart-log 06': await olderLogWith(older) };
    expect(await news(sata({ selfTests: { entries: extended } }), faults)).toEqual([]);
  });
});

test.each([
  ['is skipped', {}, '--skip defects'],
  ['is aborted', { 'page 15,00': refusal(0xb, 0x4b) }, ''],
  ['is refused by a controller', { 'page 15,00': refusal(4, 0x44) }, ''],
  ['is refused with the whole unit', { 'page 15,00': refusal(5, 0x25) }, ''],
  ['fails with another code', { 'page 15,00': refusal(3, 0x11) }, ''],
])('a SAS log that met a hardware error has not recovered while it %s', async (_, faults, options) => {
  const drive = withFaults(sas(), { 'page 15,00': refusal(4, 0x32) });
  const { machine } = await watching(drive);
  expect(await changes(machine)).toEqual(['new drive-state']);
  drive.faults = faults;
  expect(await changes(machine, options)).toEqual([]);
  drive.faults = {};
  expect(await changes(machine)).toEqual(['cleared drive-state']);
});

test('an old media error is not new because a later entry no longer counts as one', async () => {
  const entries = [loggedError(HOURS - 9000, 777), loggedError(HOURS - 5000, 888)];
  const { machine, spec } = await watching(sata({ errors: { pages: 2, entries } }));
  spec.errors = { pages: 2, entries: [entries[0], loggedError(HOURS - 5000, 888, 0x04)] };
  expect(await changes(machine)).toEqual([]);
});

describe('a file that has lost what matters is not OK', () => {
  const SAS = 'Vendor: SIM\nProduct: HD18T\nDevice type: disk\n';
  const table = (...rows) =>
    ['Model : SIM HD', 'ID Cur Wor Thr RawValues(6) Attribute Name', ...rows].join('\n');
  const SOUND = ['05 200 200 140 000000000000 Reallocated', 'C5 200 200 __0 000000000000 Pending'];
  const json = {
    json_format_version: [1, 0],
    device: { protocol: 'SCSI' },
    model_name: 'SIM',
    scsi_grown_defect_list: 0,
  };

  test.each([
    [table(...SOUND), []],
    [table(SOUND[0], 'C5 200 200 \\_\\_0 000000000125 Pending'), ['critical pending']],
    [table(SOUND[0], 'C5 200 200 **0 000000000125 Pending'), ['critical pending']],
    [table(SOUND[0], '**C5 **200** 200 __0 000000000125 Pending**'), ['critical pending']],
    [table('[b]05 150 150 140 000000000400 Reallocated[/b]', SOUND[1]), ['critical reallocated']],
    [table(...SOUND, '--> C6 200 200 __0 000000000125 Uncorrectable'), ['unknown unreadable']],
    [table('C7 200 200 __0 000000000000 CRC'), ['unknown unreadable']],
    [
      table(SOUND[0], '<b>C5</b> 200 200 __0 <font color="red">000000000125</font> Pending'),
      ['critical pending'],
    ],
    [table(...SOUND, '<h3>C6 200 200 __0 000000000125</h3> Uncorrectable'), ['warning uncorrectable']],
    [
      table(SOUND[0], `C5 200 200 __0 <span style="${'color: red; '.repeat(10)}">000000000125</span>`),
      ['critical pending'],
    ],
    [table(...SOUND, '<BB _50 _50 __0 000000000125 Reported Uncorrectable>'), ['critical uncorrectable']],
    [table(...SOUND, '<see C6 200 200 __0 000000000125>'), ['unknown unreadable']],
    [table(SOUND[0], '<td ><o:p>C5 200 200 __0 000000000125</o:p></td>'), ['critical pending']],
    [table(SOUND[0], 'Note : x<br />C5 200 200 __0 000000000125 Pending'), ['critical pending']],
    [
      table(SOUND[0], 'C4 200 200 __0 000000000000 Events C5 200 200 --- 000000000125 Pending'),
      ['unknown unreadable'],
    ],
    [table(SOUND[0], 'C5 200 200 __0 000000000125 Secteurs instables : ici'), ['critical pending']],
    [`Serial Number : 00 0123456789AB\n${table(...SOUND)}`, []],
    [table(SOUND[0], 'C7 200 200 __0 000000000000 CRC'), []],
    [`${table('04 __1 __1 _20 00000001FFFF Starts', ...SOUND)}\nHealth Status : Bad`, ['unknown unreadable']],
    [
      table(...SOUND, 'B8 _90 _90 _90 00000000000A End-to-End'),
      ['critical attribute-threshold', 'warning end-to-end'],
    ],
    [table(SOUND[0], 'C5 200 200 __0 293 Pending'), ['unknown unreadable']],
    [table('01 200 200 _51 000000000000 Read'), ['unknown unreadable']],
    [table('05 100 100 _10 000000000300 Reallocated'), ['critical reallocated', 'unknown unreadable']],
    [`${table(...SOUND)}\nHealth Status : Bad`, ['unknown unreadable']],
    [table(...SOUND, 'B8 _98 _98 _99 000000000002 End-to-End'), ['warning end-to-end']],
    [
      table(SOUND[0], 'C5 100 100 __0 000000000125 Pending', 'E7 100 100 __0 000000000025 Heat'),
      ['critical pending'],
    ],
    [`${SAS}Elements in grown defect list: 0`, []],
    [
      `${SAS}Request Sense failed, [Input/output error]\nElements in grown defect list: 0`,
      ['unknown unreadable'],
    ],
    [
      `${SAS}SMART Health Status: OK\nRequest Sense failed, [medium or hardware error (serious)]`,
      ['critical drive-state'],
    ],
    [`${SAS}SMART Health Status: OK\nscsiPrintSelfTest: Failed [device not ready]`, ['unknown unreadable']],
    [JSON.stringify({ ...json, smartctl: { exit_status: 8 } }), ['critical self-assessment']],
  ])('%j', async (text, expected) => {
    expect(alerts(await judgedText(text))).toEqual(expected);
  });
});

test.each([
  [
    'log 07',
    { selfTests: { entries: [...failedTest.entries, { type: 1, status: 0, hours: HOURS }] } },
    'selftest-failed',
  ],
  ['log 03', { errors: { pages: 2, entries: [loggedError(HOURS - 1, 900)] } }, 'media-errors'],
])('what happens after %s was last sound is seen in the older log, and stands', async (log, spec, rule) => {
  const drive = sata();
  const { machine } = await watching(drive);
  Object.assign(withFaults(drive, { [log]: badChecksum }).spec, spec);
  expect([await changes(machine), await changes(machine, '', 2)]).toEqual([[`new ${rule}`], []]);
  drive.faults = {};
  expect(await changes(machine)).toEqual([]);
});

test('each SAS log that met a hardware error must answer, if only to say that there is no such log', async () => {
  const broken = refusal(4, 0x32);
  const drive = withFaults(sas(), { 'page 15,00': broken, 'page 10,00': broken });
  const { machine } = await watching(drive);
  await changes(machine);
  const after = (fault) => ((drive.faults = { 'page 10,00': fault }), changes(machine));
  expect([await after(broken), await after(refusal(0xb, 0x4b)), await after(refusal(5, 0x24))]).toEqual([
    [],
    [],
    ['cleared drive-state'],
  ]);
});

test.each([
  ['the long command is refused, and the short one aborted', refusal(5, 0x24), refusal(0xb, 0x4b)],
  ['the long command is aborted, and the short one refused', refusal(0xb, 0x4b), refusal(5, 0x24)],
  ['the long command fails again, and the short one is refused', refusal(3, 0x19), refusal(5, 0x24)],
])('a defect list has not recovered if %s', async (_, defects12, defects10) => {
  const drive = withFaults(sas(), { defects12: refusal(3, 0x19), defects10: refusal(3, 0x19) });
  const { machine } = await watching(drive);
  expect(await changes(machine)).toEqual(['new drive-state']);
  drive.faults = { defects12, defects10 };
  expect(await changes(machine)).toEqual([]);
});

test("a self-test in the foreground does not hide a log's hardware error", async () => {
  const drive = withFaults(sas(), { ready: refusal(2, 4, 9), 'page 15,00': refusal(4, 0x32) });
  expect(alerts(await read(drive, 'check'))).toEqual(['critical drive-state']);
});

test('a drive that is not ready has one finding, however many of its logs fail for that', async () => {
  const broken = refusal(4, 0x32);
  const drive = withFaults(sas(), { ready: refusal(3, 0x31), defects12: broken, 'page 15,00': broken });
  expect(alerts(await read(drive, 'check'))).toEqual(['critical drive-state']);
});

test('a format in progress is no fault, though the defect list calls the format corrupt', async () => {
  const corrupt = refusal(3, 0x31);
  const drive = withFaults(sas(), { ready: refusal(2, 4, 4), defects12: corrupt, defects10: corrupt });
  expect(alerts(await read(drive, 'check'))).toEqual([]);
});

test.each([
  ['is ready', {}],
  ['is running a self-test in the foreground', { ready: refusal(2, 4, 9) }],
  ['does not say whether it is ready', { ready: refusal(0xb, 0x4b) }],
])('a corrupt format is critical if only the defect list tells of it, and the drive %s', async (_, ready) => {
  for (const corrupt of [refusal(3, 0x31), refusal(2, 0x31)]) {
    const drive = withFaults(sas(), { ...ready, defects12: corrupt, defects10: corrupt });
    expect(alerts(await read(drive, 'check'))).toEqual(['critical drive-state']);
  }
});
