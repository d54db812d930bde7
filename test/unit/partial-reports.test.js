import { describe, expect, test } from 'vitest';
import { findingOf, judgedText, SAS_HEAD, SATA_HEAD } from '../support/given.js';
import { Machine } from '../support/machine.js';
import { alerts } from '../support/watching.js';

const NO_TESTS = 'SMART Self-test log structure revision number 1\nNo self-tests have been logged.\n';

test.each([
  ['SMART Extended Comprehensive Error Log Version: 0 (1 sectors)\nNo Errors Logged', /blank/],
  ['SMART Error Log not supported', /does not support/],
  ['0x00  GPL,SL  R/O  1  Log Directory\n0x06  SL  R/O  1  SMART self-test log', /directory lists no/],
])('a report that shows the drive to have no error log is whole: %s', async (lines, reason) => {
  const { errors, findings } = await judgedText(`${SATA_HEAD}${lines}\n${NO_TESTS}`);
  expect([errors.message, findings]).toEqual([expect.stringMatching(reason), []]);
});

test.each([
  ['', /`smartctl -x` prints it/],
  ['0x03  GPL  R/O  1  Ext. Comprehensive SMART error log', /cut from the report/],
  ['Read SMART Error Log failed: Input/output error', /smartctl said: .*Input\/output/],
])('a report that only lacks the error log is judged in part: %s', async (lines, reason) => {
  const drive = await judgedText(`${SATA_HEAD}${lines}\n${NO_TESTS}`);
  expect(drive.errors.message).toMatch(reason);
  expect(findingOf(drive, 'incomplete').message).toBe(
    'Judged in part: this smartctl report lacks the error log.',
  );
});

test.each([
  [0, []],
  [5000, [expect.stringContaining('reallocated')]],
])('`-A` of a SAS drive with %i grown defects is judged in part', async (grown, expected) => {
  const drive = await judgedText(
    `${SAS_HEAD}Current Drive Temperature: 36 C\nElements in grown defect list: ${grown}\n`,
  );
  expect(alerts(drive)).toEqual(expected);
  expect(findingOf(drive, 'incomplete').message).toMatch(/lacks the drive's self-assessment/);
});

test('a self-test log alone is judged, and is too little for OK', async () => {
  const drive = await judgedText(NO_TESTS);
  expect([drive.verdict, drive.findings[0].message]).toEqual([
    'unknown',
    expect.stringContaining('has only the self-test log'),
  ]);
});

describe("CrystalDiskInfo's table without its hex", () => {
  const HEADING = 'ID Cur Wor Thr RawValues(6) Attribute Name';
  const table = (...rows) => [HEADING, ...rows, ''].join('\n');
  const FIRST = '05 200 200 140 000000000000 x';
  const LAST = 'C7 200 200 __0 000000000000 x';
  const PENDING = 'C5 100 100 __0 000000000002 Aktuell ausstehende Sektoren';

  test('gives the identity and the attributes', async () => {
    const drive = await judgedText(`           Model : SIM HD500
        Firmware : SM01
   Serial Number : ********
   Rotation Rate : 7200 RPM
${table('09 _90 _89 __0 000000002328 Betriebsstunden', PENDING, 'C2 112 100 --- 00000000001F Temperatur')}`);
    expect(drive).toMatchObject({
      verdict: 'warning',
      identity: { model: 'SIM HD500', firmware: 'SM01', serial: null, rotationRate: 7200 },
      temps: { current: 31 },
      smart: {
        passed: null,
        powerOnHours: 9000,
        attributes: [
          { value: 90, worst: 89, threshold: 0, flags: null },
          { reading: 2 },
          { threshold: null },
        ],
      },
    });
  });

  test.each([
    ['of a drive that it does not name', table(FIRST, PENDING), ['warning pending']],
    ['of an SSD', `Model : SIM\nRotation Rate : ---- (SSD)\n${table('05 100 100 _10 000000000300 x')}`, []],
    [
      'under a threshold',
      table('01 __1 __1 _51 000000000000 x', FIRST, LAST),
      ['critical attribute-threshold'],
    ],
    ['at the threshold of an old age', table('04 _20 _20 _20 000000020000 x', FIRST, LAST), []],
    [
      'with flags for thresholds',
      table(
        '01 _40 _40 _47 000000000000 x',
        '05 100 100 _51 000000000000 x',
        '09 _40 _40 _50 000000000001 x',
        LAST,
      ),
      [],
    ],
    [
      'with seven raw bytes, and no underscores',
      table(FIRST, 'C5 100 100 0 01000000000002 x'),
      ['warning pending'],
    ],
  ])('%s', async (_, text, expected) => {
    expect(alerts(await judgedText(text))).toEqual(expected);
  });

  test('of two drives in a row gives two', async () => {
    const text = `Model : A\n${table(PENDING)}Model : B\n${table(FIRST, 'C5 100 100 __0 000000000000 x')}`;
    const { drives } = await Object.assign(new Machine(), { stdin: [Buffer.from(text)] }).json('report -');
    expect(drives.map(({ identity, verdict }) => `${identity.model} ${verdict}`)).toEqual([
      'A warning',
      'B ok',
    ]);
  });

  test('has no bytes to explain', async () => {
    expect((await judgedText(table(PENDING), 'smart --explain')).message).toMatch(/Copy Option/);
  });
});

test.each([
  ['Elements in grown defect list: 5000', 'reallocated'],
  ['Percentage used endurance indicator: 100%', 'ssd-wear'],
])('`-A` without the name of its SAS drive is judged: %s', async (line, rule) => {
  expect(alerts(await judgedText(`Current Drive Temperature: 36 C\n${line}\n`))).toEqual([
    expect.stringContaining(rule),
  ]);
});

test.each(['Intel RS3DC080', 'Intel RMS25CB080', 'FTS PRAID EP400i'])('%s is a RAID volume', async (name) => {
  const [, vendor, product] = /(\S+) (.*)/.exec(name);
  expect((await judgedText(`Vendor: ${vendor}\nProduct: ${product}\n`)).message).toMatch(/RAID/);
});
