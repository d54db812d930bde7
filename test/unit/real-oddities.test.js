// Simulated drives rebuilt from the oddities in published smartctl output of real ones.
import { expect, test } from 'vitest';
import { attributes, farm, loggedError, phy, sas, sata } from '../simulator/drives.js';
import { read, show } from '../support/machine.js';

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const severities = ({ findings }) =>
  Object.fromEntries(findings.map(({ rule, severity }) => [rule, severity]));

test('Samsung HD103SJ: vendor Phy counters, a saturated one, and 8 of 1882 errors kept', async () => {
  const counters = [[1, 4, 0], [9, 4, 0xffffffff], ...many(18, (i) => [0x8e00 + i, 4, 1])];
  const report = await read(
    sata({
      phy: counters,
      errors: { pages: 2, count: 1882, entries: many(8, (i) => loggedError(100 + i, i)) },
    }),
    'report',
  );
  expect(report.phy.counters.slice(1, 3)).toMatchObject([
    { id: 9, saturated: true },
    { id: 0xe00, vendor: true, name: 'Vendor-specific' },
  ]);
  expect(report.errors.entries.map(({ number }) => number)).toEqual(many(8, (i) => 1882 - i));
  expect(severities(report)).toEqual({ 'media-errors': 'warning' });
});

test('some Samsung drives keep the index of the error log a byte early', async () => {
  const drive = sata({ errors: { entries: [loggedError(5, 77)] } });
  drive.faults['log 03'] = (own) => ({ data: own().data.fill(Buffer.from([1, 0]), 1, 3) });
  expect((await read(drive, 'errors')).errors).toMatchObject({ status: 'ok', entries: [{ lba: 77 }] });
});

test('HGST HUH728060: link drops saturated at 65535 are no fault', async () => {
  const drive = sata({ phy: phy({ 9: 0xffff }) });
  expect((await show(drive, 'phy')).stdout).toMatch(/PhyNRdy\) +16 +saturated[^]*No link errors/);
});

test('HGST HUH721010: a one-page log A6h is not FARM, and is not read', async () => {
  const drive = sata({ vendorLogA6: 1 });
  expect([(await read(drive, 'farm')).farm.status, drive.received.includes('log a6')]).toEqual([
    'unsupported',
    false,
  ]);
  expect((await read(sata({ vendorLogA6: 192 }), 'farm')).farm.status).toBe('unsupported');
});

test('WD5000AADS: an undefined SCT state, no lifetime minimum, and hours past the 16-bit stamps', async () => {
  const drive = sata({
    sct: { version: 2, state: 8, temperatures: [38, 34, 40, 0x80, 60] },
    attributes: attributes({ 9: 71_241, 197: 1464 }),
    errors: { count: 11_333, entries: [loggedError(71_200 - 65_536, 9)] },
  });
  const report = await read(drive, 'report');
  expect(report).toMatchObject({
    sct: { state: 'reserved', stateCode: 8, temperature: { lifetimeMin: null, lifetimeMax: 60 } },
    errors: { entries: [{ ageHours: 41 }] },
    verdict: 'critical',
  });
});

test('ST10000VN0004: failed, with the newest error entry empty and packed raw values', async () => {
  const rows = [
    [1, 0x0f, 83, 64, 44, 214_360_565],
    [3, 3, 91, 90, 0, 0],
    [5, 0x33, 1, 1, 10, 65_136 + 5 * 2 ** 16],
    [7, 0x0f, 89, 55, 30, 20_827_198_399],
    [9, 0x32, 82, 82, 0, 16_307],
    [188, 0x32, 100, 96, 0, 655_370],
    [190, 0x22, 72, 56, 40, 0x271b_001c],
    [194, 0x22, 28, 44, 0, 28 + 18 * 2 ** 32],
    [240, 0, 100, 253, 0, 0xe38f_0000_3f5a],
  ];
  const errors = { pages: 5, count: 12_365, entries: [loggedError(15_645, 16_650_992_608), null] };
  const report = await read(
    sata({ model: 'ST10000VN0004-1ZD101', failing: true, attributes: rows, errors }),
    'report',
  );
  expect(report.smart.attributes.map(({ id, reading, details }) => [id, reading, details])).toEqual([
    [1, 0, { operations: 214_360_565 }],
    [3, 0, {}],
    [5, 392_816, {}],
    [7, 4, { operations: 3_647_329_215 }],
    [9, 16_307, {}],
    [188, 10, { over5Seconds: 10, over7Seconds: 0 }],
    [190, 28, { min: 27, max: 39 }],
    [194, 28, {}],
    [240, 16_218, {}],
  ]);
  expect(report.errors).toMatchObject({
    status: 'ok',
    entries: [{ number: 12_364, lba: 16_650_992_608, ageHours: 662 }],
    warnings: [expect.stringContaining('empty')],
  });
  expect(severities(report)).toMatchObject({
    'self-assessment': 'critical',
    'attribute-threshold': 'critical',
    reallocated: 'critical',
  });
});

test('Toshiba MG05: passed, with a failed self-test, pending defects without hours, and no attribute 187', async () => {
  const tests = [
    { type: 2, status: 0x70, hours: 4407, lba: 96_639_944 },
    { type: 2, status: 0, hours: 4575 },
    { type: 2, status: 0x70, hours: 4743, lba: 96_639_944 },
    { type: 1, status: 0, hours: 4759 },
  ];
  const drive = sata({
    attributes: attributes({ 9: 4777, 197: 32, 198: 3 }).filter(([id]) => id !== 187),
    selfTests: { entries: tests },
    defects: many(32, (i) => [96_639_944 + i]),
    statistics: { 4: { 8: 122 } },
  });
  const report = await read(drive, 'report');
  expect([report.smart.passed, report.defects.entries.length, report.defects.entries[31]]).toEqual([
    true,
    32,
    { lba: 96_639_975, powerOnHours: null },
  ]);
  expect(report.findings.map(({ message }) => message)).toEqual([
    'The extended self-test failed 34 hours of running time ago: read failure at LBA 96639944.',
    'Pending sectors: 32.',
    'Uncorrectable errors reported: 122.',
    'Sectors that a scan could not read: 3.',
  ]);
});

test('WUH721414: 259 changes of head status, with every head sound, are no finding', async () => {
  const report = await read(sata({ statistics: { 4: { 24: 259 } } }), 'report');
  expect(report).toMatchObject({
    verdict: 'ok',
    stats: { statistics: [{ key: 'elementStatusChanges', value: 259 }] },
  });
});

test('FARM 1.9: no model, and spindle "hours" that cannot be', async () => {
  const log = farm({
    version: [1, 9],
    hours: 49_532,
    spindleHours: 132_776_477_921,
    flyingHours: 132_776_428_525,
    heads: many(7, () => ({ reallocated: 0, resistance: 0 })),
  });
  expect((await read(sata({ serial: 'TEST0101', farm: log }), 'farm')).farm).toMatchObject({
    version: '1.9',
    serial: 'TEST0101',
    model: null,
    powerOnHours: 49_532,
    spindleHours: null,
    environment: { humidityPercent: 38.3 },
    heads: many(7, () => ({ health: null, resistanceOhms: null })),
    warnings: [expect.stringContaining('132,776,477,921'), expect.stringContaining('132,776,428,525')],
  });
});

test('FARM 4.19 on SAS: 666 reallocated sectors on head 1', async () => {
  const log = farm({
    hours: 14_454,
    tenths: [439, 151, 530],
    unrecoverableReads: 69,
    heads: many(6, (i) => ({ reallocated: i === 1 ? 666 : 0, unrecoverable: i === 1 ? 69 : 0 })),
  });
  const drive = sas({ product: 'ST6000NM005B', minutes: 60 * 14_454, farm: log });
  expect((await read(drive, 'farm')).farm).toMatchObject({
    version: '4.19',
    model: 'ST6000NM005B',
    assembled: '2146',
    recording: 'CMR',
    hoursComparison: 'match',
    environment: { temperature: 43.9, lifetimeMin: 15.1 },
    errors: { unrecoverableReads: 69 },
  });
  expect((await show(drive, 'farm')).stdout).toMatch(/^! +1 +666 +0 +69$/m);
});

test('a resistance given as a change is a signed percentage', async () => {
  const heads = [
    2 ** 48 + 2 * 2 ** 32 + 5000,
    2 ** 48 + 0xfffd * 2 ** 32 + 2500,
    2 ** 48 + 2 ** 49 + 7500,
  ].map((resistance) => ({ reallocated: 0, resistance }));
  expect(
    (await read(sata({ farm: farm({ heads }) }), 'farm')).farm.heads.map(
      ({ resistanceChangePercent }) => resistanceChangePercent,
    ),
  ).toEqual([2.5, -3.25, -0.75]);
});

test('a drive without the extended error log gives the comprehensive one', async () => {
  const drive = sata({
    gpl: false,
    errors: {
      comprehensivePages: 3,
      count: 40,
      entries: many(15, (i) => loggedError(10 + i, 0x0abcdef0 + i)),
    },
  });
  const { errors } = await read(drive, 'errors');
  expect([errors.log, errors.entries.map(({ lba }) => lba)]).toEqual([
    2,
    many(15, (i) => 0x0abcdef0 + 14 - i),
  ]);
});

test('info gives actuators, timers and security, and a SAS self-test its progress', async () => {
  const { identity } = await read(sata({ dualActuator: true, security: 0x0f }), 'info');
  expect(identity).toMatchObject({
    actuators: [{ firstLba: 0 }, { firstLba: 23_437_770_752, elements: 9 }],
    security: { enabled: true, locked: true, frozen: true },
    depopulationSeconds: 108_000,
  });
  expect(identity.powerConditions[1]).toEqual({
    name: 'idle_b',
    enabled: true,
    timerSeconds: 600,
    recoverySeconds: 1,
  });

  const progress = Buffer.from('700002000000000a000000000409' + '00804000', 'hex');
  const testing = sas({ selfTests: [{ type: 2, result: 0xf, hours: 0 }], pendingSense: [progress] });
  expect((await read(testing, 'selftests')).selftests.running).toEqual({ percentDone: 25 });
});
