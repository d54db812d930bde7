import { describe, expect, test } from 'vitest';
import { sas } from '../simulator/drives.js';
import { refusal } from '../simulator/scsi.js';
import { findingOf, judgedText, SAS_HEAD } from '../support/given.js';
import { read } from '../support/machine.js';
import { alerts } from '../support/watching.js';

const PASSED = `${SAS_HEAD}SMART Health Status: OK\n`;
const json = (smartctl, more) => ({
  json_format_version: [1, 0],
  smartctl,
  device: { name: '/dev/sdz', protocol: 'SCSI' },
  model_name: 'SIM HD600-SAS',
  smart_status: { passed: true },
  ...more,
});

test.each([
  [{ version: [7, 0] }, 200, 25],
  [{ version: [7, 1] }, 200, 25],
  [{ version: [7, 1] }, 12, 3],
  [{ version: [7, 2], svn_revision: '5063' }, 200, 25],
  [{ version: [7, 2], svn_revision: '5155' }, 200, 200],
  [{ version: [7, 2] }, 200, 200],
  [{ version: [8, 0] }, 200, 200],
])('the grown defects in the JSON of %j: %i is %i', async (smartctl, stated, grown) => {
  expect((await judgedText(json(smartctl, { scsi_grown_defect_list: stated }))).defects.grown).toBe(grown);
});

describe("smartctl's own errors", () => {
  const NOT_READY = 'device is NOT READY (e.g. spun down, busy)';
  const SERIOUS = 'scsiPrintSelfTest: Failed [medium or hardware error (serious)]';

  test.each([
    [`${SAS_HEAD}${NOT_READY}\n`, 'unknown', NOT_READY],
    [`${PASSED}${NOT_READY}\n`, 'unknown', NOT_READY],
    [`${SAS_HEAD}device becoming ready (wait)\n`, 'unknown', 'becoming ready'],
    [`${PASSED}${SERIOUS}\n`, 'critical', SERIOUS],
    [json({ output: [SERIOUS] }), 'critical', SERIOUS],
    [json({ exit_status: 2 }, { smart_status: undefined }), 'unknown', 'bit 1'],
    [json({ exit_status: 128 }), 'warning', 'self-test has failed'],
  ])('%j', async (content, verdict, words) => {
    const drive = await judgedText(content);
    expect([drive.verdict, drive.findings[0].message]).toEqual([verdict, expect.stringContaining(words)]);
  });

  test('a log that is refused is no fault of the drive', async () => {
    const text = `${PASSED}scsiPrintBackgroundResults Failed [unsupported field in scsi command]\n`;
    expect((await judgedText(text)).verdict).toBe('ok');
  });

  test('the exit status does not overrule a log in which a later extended test passed', async () => {
    const row = (result) => ({ code: { value: 2 }, result: { value: result }, power_on_time: { hours: 9 } });
    const log = { scsi_self_test_0: row(0), scsi_self_test_1: row(7) };
    expect((await judgedText(json({ exit_status: 128 }, log))).verdict).toBe('ok');
  });
});

test.each([
  ['page 15,00', refusal(4, 0x32), ['critical drive-state']],
  ['page 10,00', refusal(3, 0x11), ['critical drive-state']],
  ['page 15,00', refusal(4, 0x44), []],
  ['defects12', refusal(3, 0x1c), []],
])('a drive that fails %s', async (name, reply, expected) => {
  const drive = Object.assign(sas(), { faults: { [name]: reply } });
  expect(alerts(await read(drive, 'check'))).toEqual(expected);
});

describe('the background scan', () => {
  const scanned = (findings) =>
    read(sas({ pending: null, scan: { status: 8, count: 9, findings } }), 'check');
  const again = (times, row) => Array.from({ length: times }, (_, i) => ({ minutes: 60 * i, ...row }));

  test('counts a block once, however often it is listed', async () => {
    const drive = await scanned([...again(100, { state: 1, lba: 77 }), { minutes: 5, state: 1, lba: 78 }]);
    expect(findingOf(drive, 'pending').evidence.value).toBe(2);
  });

  test('goes by the latest word on a block', async () => {
    const [bad, mended] = [1, 5].map((state) => ({ state, lba: 77 }));
    const verdicts = [
      await scanned([
        { ...mended, minutes: 9 },
        { ...bad, minutes: 5 },
      ]),
      await scanned([
        { ...mended, minutes: 5 },
        { ...bad, minutes: 9 },
      ]),
    ].map(({ verdict }) => verdict);
    expect(verdicts).toEqual(['ok', 'warning']);
  });

  test('has no block beyond the end of the drive', async () => {
    expect((await scanned([{ minutes: 5, state: 1, lba: 2 ** 40 }])).defects.scan.findings).toEqual([]);
  });

  test('in a report, keeps a recovered error and drops stray bytes', async () => {
    const { defects } = await judgedText(`${PASSED}Background scan results log
  Status: waiting until BMS interval timer expires
    Accumulated power on time, hours:minutes 500:00 [30000 minutes]
    Number of background scans performed: 4,  scan progress: 0.00%
    Number of background medium scans performed: 4
   1  100:00  0000000000000010  [1,17,1]   Reserved [0x0]
   2  100:00  0000000000000020  [e,5,71]   Reserved [0x0]
   3  100:00  0000000000000030  [3,11,0]   Require Write or Reassign Blocks command
   4  200:00  0000000000000030  [3,11,0]   Require Write or Reassign Blocks command\n`);
    expect(defects.scan.findings.map(({ lba }) => lba)).toEqual([0x10, 0x30]);
  });
});

test.each([
  [`${PASSED}Rotation Rate: Solid State Device\nSS Media used endurance indicator: 100%\n`],
  [`${SAS_HEAD}Rotation Rate: Solid State Device\nPercentage used endurance indicator: 100%\n`],
  [json({}, { rotation_rate: 0, scsi_percentage_used_endurance_indicator: 100 })],
  [json({}, { rotation_rate: 0, endurance_used: { current_percent: 100 } })],
])('a worn SSD in %j', async (content) => {
  expect(alerts(await judgedText(content))).toEqual(['warning ssd-wear']);
});

test('version 5 names the drive in one line', async () => {
  const drive = await judgedText(`Device: SIM      HD146-SAS        Version: SM05
Device supports SMART and is Disabled
SMART Health Status: OK\n`);
  expect(drive).toMatchObject({
    identity: { model: 'SIM HD146-SAS', firmware: 'SM05' },
    smart: { status: 'unsupported' },
  });
});
