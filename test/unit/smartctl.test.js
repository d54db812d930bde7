import { describe, expect, test } from 'vitest';
import { ATA_TEXT, BANNER, JSON_REPORTS, SAS_TEXT } from '../simulator/reports.js';
import { Machine, unwrapped } from '../support/machine.js';
import { RESAVED_REPORT } from '../support/resaved.js';

const piping = (content) => Object.assign(new Machine(), { stdin: [Buffer.from(content)] });
const given = (content, command = 'report') => piping(content).json(`${command} -`);
const driveIn = async (content, command) => (await given(content, command)).drive;
const [ATA_JSON, SAS_JSON] = JSON_REPORTS.map((document) => `${JSON.stringify(document, null, 2)}\n`);

test("a SATA drive's text, as version 6 prints it", async () => {
  expect(await driveIn(ATA_TEXT)).toMatchObject({
    medium: 'smartctl',
    capturedAt: '2026-03-01T13:00:00.000Z',
    verdict: 'critical',
    identity: {
      model: 'SIM  HD02T',
      wwn: '5000000a02000001',
      blocks: 3_907_029_168,
      physicalBlockSize: 4096,
    },
    smart: { passed: true, basis: 'smart-status', powerOnHours: 9876, powerCycles: null },
    errors: {
      log: 1,
      count: 3,
      entries: [
        {
          lba: 17_970_262,
          errorBits: ['UNC'],
          ageHours: 6,
          commands: [{ name: 'READ DMA', milliseconds: 93_784_005 }],
        },
      ],
    },
    selftests: {
      last: { resultCode: 7 },
      entries: [{ type: 'extended', result: 'failed', remainingPercent: 90, lba: 17_970_262 }],
    },
    sct: { state: 'active', actionCode: null, temperature: { lifetimeMin: null, lifetimeMax: 52 } },
    temps: { current: 38, limit: 60, history: { samples: [null, 38, 38, 38, 38, 38] } },
    stats: {
      statistics: [
        { key: 'reallocated', value: 11, normalized: true },
        { key: 'uncorrectable', value: 3, normalized: false },
      ],
    },
    defects: { pending: 7, entries: [{ lba: 17_970_262, powerOnHours: 9870 }] },
    phy: { counters: [{ id: 1, saturated: true }] },
    gpes: { status: 'unsupported' },
  });
});

test("a SAS drive's text, as version 6 prints it", async () => {
  expect(await driveIn(SAS_TEXT)).toMatchObject({
    verdict: 'critical',
    identity: { protocol: 'scsi', model: 'SIM HD600-SAS', firmware: 'SM02', blocks: 1_172_123_568 },
    smart: { passed: true, powerOnHours: 31_234, startStopCycles: 52 },
    temps: { current: 41, limit: 65 },
    errors: { count: 4, read: { retries: 3, bytes: 12_345_678e6 }, write: null, nonMedium: 21 },
    selftests: {
      entries: [
        { resultCode: 7, lba: 764_900_874, ageHours: 34 },
        { result: 'aborted', resultCode: 2 },
      ],
    },
    defects: {
      grown: 13,
      pending: null,
      scan: { scans: 9, findings: [{ lba: 764_899_850, unresolved: true }] },
    },
    phy: {
      phys: [{ attached: 'end device', rateGbps: 6 }],
      counters: [
        { id: 1, value: 12 },
        { id: 3, value: 3 },
      ],
    },
  });
});

test('FARM in JSON', async () => {
  expect((await driveIn(ATA_JSON)).farm).toMatchObject({
    version: '4.19',
    recording: 'CMR',
    hoursGap: 31_757,
    errors: { reallocated: 8, crcErrors: null },
    environment: { temperature: 34, humidityPercent: 38.3, millivolts12: 12_034, millivolts5: null },
    heads: [{ unrecoverableUnique: 0 }, { unrecoverableUnique: 5, reallocated: 8 }],
  });
  expect((await driveIn(SAS_JSON)).farm).toMatchObject({
    hoursComparison: 'match',
    environment: { temperature: 43.9 },
    heads: [{ writeSeconds: 474_248 }],
  });
});

test.each([
  [5, '4336 (0 1)', { raw: 69_872 }],
  [9, '13801 (173 199 0)', { raw: 0xadc7000035e9, reading: 13_801 }],
  [9, '617h+11m', { raw: null, reading: 617, unit: 'hours' }],
  [9, '2h+03m+04s', { raw: 7384, reading: 2 }],
  [9, '5000h+00m+01.002s', { raw: 1002 * 2 ** 32 + 5000, reading: 5000 }],
  [9, '894794h+23m+10.500s', { reading: null }],
  [3, '412 (Average 400)', { raw: null, reading: 412 }],
  [7, '2/198966913', { raw: 2 * 2 ** 32 + 198_966_913 }],
  [188, '1 2 3', { raw: 0x000100020003, reading: 3 }],
  [199, '0 0 0 0 1 2', { raw: 258 }],
  [243, '0x071eab001a5591', { raw: 0x1eab001a5591 }],
  [199, '0x00000000010a', { raw: 266 }],
  [194, '26 (0 14 0 0 0)', { raw: 14 * 2 ** 32 + 26, reading: 26 }],
  [194, '38 (Min/Max 17/52 #3)', { raw: null, reading: 38, details: { min: 17, max: 52 } }],
  [194, '-5 (Min/Max -9/40)', { raw: null, reading: -5 }],
  [194, '33.5', { raw: null, reading: 33, unit: 'celsius' }],
  [220, '17', { raw: 17, name: 'Its Name' }],
])('attribute %i printed as %s', async (id, printed, expected) => {
  const { smart } = await driveIn(
    `Device Model: SIM\nRotation Rate: 7200 rpm\n${id} Its_Name -O--CK 100 100 000 - ${printed}\n`,
    'smart',
  );
  expect(smart.attributes).toMatchObject([{ flags: 0x32, ...expected }]);
});

test.each([
  '2.000.398.934.016',
  "2'000'398'934'016",
  '2 000 398 934 016',
  '2\u202f000\u202f398\u202f934\u202f016',
  '20,00,39,89,34,016',
  '2ÿ000ÿ398ÿ934ÿ016',
  '2000398934016',
])('a capacity of %s', async (digits) => {
  expect((await driveIn(ATA_TEXT.replace('2,000,398,934,016', digits))).identity.capacityBytes).toBe(
    2_000_398_934_016,
  );
});

describe.each(Object.entries({ ATA_TEXT, SAS_TEXT, ATA_JSON, SAS_JSON }))('%s', (name, text) => {
  const ways = Object.entries(RESAVED_REPORT).filter(
    ([way]) => name.endsWith('TEXT') || !way.endsWith(' case'),
  );
  const essence = async (content) =>
    JSON.stringify((await given(content)).drives)
      .toLowerCase()
      .replace(/ +/g, ' ');
  test.each(ways)('reads the same with %s', async (_, resave) => {
    expect(await essence(resave(text))).toBe(await essence(text));
  });
});

test('rows that a mail program has wrapped are read whole', async () => {
  const wrapped = ATA_TEXT.replace(/(Always|90%) +/g, '$1\n');
  expect(await driveIn(wrapped)).toEqual(await driveIn(ATA_TEXT));
});

test.each([
  ['in bold', (row) => `**${row}**`],
  ['in colour', (row) => `[COLOR=red][b]${row}[/b][/COLOR]`],
  ['with a remark', (row) => `${row}   <-- is this_one bad? (I think so)`],
])('rows that are pointed out %s are read as they were', async (_, mark) => {
  expect(await driveIn(ATA_TEXT.replace(/^(19\d |# 1).*/gm, mark))).toEqual(await driveIn(ATA_TEXT));
});

test('a row that cannot be read is not passed over in silence, and takes nothing from the next', async () => {
  const { warnings, smart } = await driveIn(ATA_TEXT.replace('-       11', '-').replace('90%', 'most'));
  expect([warnings, smart.attributes.map(({ id }) => id)]).toEqual([
    [expect.stringMatching(/^2 rows/)],
    [9, 194, 197],
  ]);
});

test('a count in JSON keeps all its digits, and brackets in a string mean nothing', async () => {
  const text = SAS_JSON.replace(': 69', ': 18446744073709551614').replace('/dev/sdb', '}\\"]');
  expect((await driveIn(text)).errors.read.uncorrectedExact).toBe('18446744073709551614');
});

test('other JSON is not taken for a report', async () => {
  expect((await driveIn('{"model_name": "large", "layers": 12}')).message).toMatch(
    /neither a capture nor a report/,
  );
});

describe('a report that is cut off', () => {
  test('at its start is judged without a name', async () => {
    expect(await driveIn(ATA_TEXT.slice(ATA_TEXT.indexOf('  9 Power_On')))).toMatchObject({
      verdict: 'critical',
      smart: { passed: null, powerOnHours: 9876 },
    });
  });

  test.each([
    [ATA_TEXT.slice(0, ATA_TEXT.indexOf('ATA Error Count'))],
    [ATA_JSON.slice(0, ATA_JSON.indexOf('"logging_interval'))],
  ])('at its end says so, and does not take what is missing for nothing', async (text) => {
    expect(await driveIn(text)).toMatchObject({
      warnings: ['The report seems to be cut off before its end.'],
      smart: { passed: true },
      errors: { status: 'unsupported' },
    });
  });

  test('before any health data is unknown', async () => {
    expect((await given(ATA_TEXT.slice(0, ATA_TEXT.indexOf('PASSED') + 3), 'check')).exit).toBe(3);
  });
});

describe('several drives in a file', () => {
  const table = (pending) =>
    `${BANNER}  9 Power_On_Hours -O--CK 100 100 000 - 5\n197 Pending -O--CK 100 100 000 - ${pending}\n`;

  test.each([
    ['text', ATA_TEXT + SAS_TEXT + ATA_TEXT, ['ata', 'scsi', 'ata']],
    ['text without banners', (SAS_TEXT + ATA_TEXT).replaceAll(BANNER, ''), ['scsi', 'ata']],
    ['JSON', `$ one\n${ATA_JSON}$ other\n${SAS_JSON}`, ['ata', 'scsi']],
    ['a JSON array', JSON.stringify(JSON_REPORTS), ['ata', 'scsi']],
  ])('of %s are each a drive', async (_, content, protocols) => {
    expect((await given(content)).drives.map(({ source, identity }) => [source, identity.protocol])).toEqual(
      protocols.map((protocol, i) => [`-#${i + 1}`, protocol]),
    );
  });

  test('are told apart by what they repeat, or by the device that the prompt names', async () => {
    const health = `${BANNER}SMART overall-health self-assessment test result: FAILED!\n`;
    const count = async (text) => (await given(text)).drives.length;
    expect(await count(table(1) + table(2))).toBe(2);
    expect(await count(`# smartctl -H /dev/sda\n${health}# smartctl -A /dev/sda\n${table(1)}`)).toBe(1);
    expect(await count(`# smartctl -H /dev/sda\n${health}# smartctl -A /dev/sdb\n${table(1)}`)).toBe(2);
  });

  test('a damaged one costs only itself', async () => {
    const { drives, exit } = await given(ATA_JSON.replace('"id": 9', '"id": "nine"') + SAS_JSON);
    expect([exit, drives[0].message, drives[1].verdict]).toEqual([
      1,
      expect.stringContaining('"ata_smart_attributes.table.0.id"'),
      'critical',
    ]);
  });

  test('are named by number where one is wanted', async () => {
    const machine = new Machine();
    const file = machine.file('two.txt', ATA_TEXT + ATA_TEXT.replace('-       7', '-       90'));
    for (const args of [
      ['diff', file, `${file}#2`],
      ['raw', file, 'phy'],
      ['capture -o -', file],
    ]) {
      const { status, stderr } = await machine.run(...args);
      expect([status, stderr]).toEqual([
        1,
        expect.stringContaining(`holds 2 drives, and one is wanted. Name it as ${file}#1`),
      ]);
    }
    expect(unwrapped((await machine.run('diff', `${file}#1`, `${file}#2`)).stdout)).toMatch(
      /Pending sectors.* 7 .*90/,
    );
    expect((await machine.json('smart', `${file}#3`)).drive.message).toBe('The file holds only 2 drives.');
  });

  test('are refused in absurd numbers', async () => {
    expect((await driveIn('Device Model: A\n'.repeat(6000))).message).toMatch(/over 5,000 drives/);
  });
});

test.each([
  [
    'an error',
    `${BANNER}Smartctl open device: /dev/sda failed: Permission denied\n`,
    /only smartctl's error.*Permission denied/,
  ],
  [
    'an unknown bridge',
    `${BANNER}/dev/sdc: Unknown USB bridge [0x1234:0x5678 (0x100)]\n`,
    /Unknown USB bridge/,
  ],
  ['a sleeping drive', `${BANNER}Device is in STANDBY mode, exit(2)\n`, /STANDBY/],
  [
    'a RAID volume',
    'Vendor: DELL\nProduct: PERC H710\nSMART Health Status: OK\n',
    /RAID controller's volume/,
  ],
  [
    'NVMe',
    'Model Number: SIM\nPCI Vendor/Subsystem ID: 0x1\nNum  Test_Description\nSMART overall-health self-assessment test result: PASSED\n',
    /NVMe drive/,
  ],
  [
    'SMART turned off',
    'Device Model: SIM\nSMART support is: Available\nSMART support is: Disabled\n',
    /SMART is turned off/,
  ],
  [
    'an "OK" from a device without SMART',
    'Vendor: SIM\nProduct: STICK\nSMART support is: Unavailable\nSMART Health Status: OK\n',
    /no health data/,
  ],
  [
    'a bad checksum',
    `Warning! SMART Attribute Data Structure error: invalid SMART checksum.\nSMART overall-health self-assessment test result: PASSED\n`,
    /checksum/,
  ],
])('a report of %s is unknown, and says why', async (_, text, why) => {
  const { status, stdout } = await piping(text).run('check -');
  expect([status, unwrapped(stdout)]).toEqual([3, expect.stringMatching(why)]);
});

test.each([
  ['FAILURE PREDICTION THRESHOLD EXCEEDED [asc=5d, ascq=10]', false, 'failure-predicted'],
  ['Warning - specified temperature exceeded [asc=b, ascq=1]', true, 'warning'],
])('a SAS status of %s', async (status, passed, kind) => {
  expect((await driveIn(SAS_TEXT.replace('Status: OK', `Status: ${status}`))).smart).toMatchObject({
    passed,
    exception: { kind },
  });
});

test('a failing drive is not passed by the copy of its verdict in the SCT status', async () => {
  const text = JSON.stringify({ smartctl: { exit_status: 0x48 }, ...JSON_REPORTS[0] });
  expect((await driveIn(text)).smart.passed).toBe(false);
});

test('a SAS drive with prediction turned off has given no verdict', async () => {
  expect((await driveIn(SAS_TEXT.replace('Enabled', 'Disabled'))).smart).toMatchObject({
    passed: null,
    predictionOff: true,
  });
});

test.each(['', 'at LBA = 0x01123456', '16 sectors at LBA = 0x01123456', 'Device Fault'])(
  'registers that are followed by "%s" are the error, and not a command',
  async (remark) => {
    expect((await driveIn(ATA_TEXT.replace(/Error: UNC.*/, remark))).errors).toEqual(
      (await driveIn(ATA_TEXT)).errors,
    );
  },
);

test('an error log of version 0 is not a clean one', async () => {
  const text =
    'Device Model: SIM\nSMART Extended Comprehensive Error Log Version: 0 (1 sectors)\nNo Errors Logged\n';
  expect((await driveIn(text)).errors.status).toBe('unsupported');
});

test.each([
  ['raw - smart-data', 1],
  ['smart - --explain', 1],
  ['capture - -o -', 2],
])('%s says that a report has no bytes', async (line, status) => {
  expect(await piping(ATA_TEXT).run(line)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(/smartctl report.* none of .*bytes/),
  });
});
