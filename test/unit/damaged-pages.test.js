import { describe, expect, test } from 'vitest';
import { attributes, loggedError, sas, sata } from '../simulator/drives.js';
import { good } from '../simulator/scsi.js';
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
