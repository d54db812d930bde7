import { describe, expect, test } from 'vitest';
import { settleAddresses } from '../../src/logs/ata/logged-addresses.js';
import { loggedError, sata } from '../simulator/drives.js';
import { Translator } from '../simulator/translator.js';
import { read } from '../support/machine.js';

const severities = ({ findings }) =>
  Object.fromEntries(findings.map(({ rule, severity }) => [rule, severity]));

const TERABYTE = 1_953_525_168;

describe('the address of a logged error', () => {
  const addresses = async (entries, plain) => {
    const { errors } = await read(sata({ blocks: TERABYTE, errors: { entries, plain } }), 'errors');
    return errors.entries.map(({ lba, commands }) => [lba, commands[0].lba]);
  };

  test.each([[[]], [['error', 'commands']], [['error']], [['commands']]])(
    'is right when these are in plain order: %j',
    async (plain) => {
      // Misread, the second lies on the drive too.
      expect(await addresses([loggedError(9, 255_042_384), loggedError(9, 0x230a60)], plain)).toEqual([
        [0x230a60, 0x230a60],
        [255_042_384, 255_042_384],
      ]);
    },
  );

  test('has its top bits in DEVICE for a 28-bit command, in either order', async () => {
    const at = { lba: 0x33a350, device: 0xe5 };
    const entry = {
      ...loggedError(9, 0),
      ...at,
      commands: [{ ...loggedError(9, 0).commands[1], ...at, opcode: 0xc8 }],
    };
    for (const plain of [[], ['error', 'commands']])
      expect(await addresses([entry], plain)).toEqual([[0x533a350, 0x533a350]]);
  });

  test("is not spoilt by an earlier command's bytes in the upper half of a 28-bit one", async () => {
    const command = { ...loggedError(9, 0).commands[1], opcode: 0xc8, lba: 0x0a9f000aa0 };
    expect(await addresses([{ ...loggedError(9, 0xaa3), commands: [command] }])).toEqual([[0xaa3, 0xaa0]]);
  });

  test('is unknown if no reading of it is on the drive', async () => {
    expect(await addresses([loggedError(9, 0xffb5d977)])).toEqual([[null, null]]);
  });

  test('is unknown if it is all ones, even on a drive of unknown size', () => {
    const entry = { lba: 0xffff_ffff_ffff, device: 0x40, commands: [] };
    expect(settleAddresses([entry], null, 'extended')).toEqual([{ lba: null, commands: [] }]);
  });

  test.each([
    ['left in the wrong order', 67_159_208_784, 255_042_384],
    ['put in the wrong order', 0x5d00a60018, 0x5da618],
    ['rightly', 255_042_384, 255_042_384],
  ])('is found when smartctl has printed it %s', (_, printed, lba) => {
    const entry = { lba: printed, device: 0x40, commands: [{ opcode: 0x60, lba: printed, device: 0x40 }] };
    expect(settleAddresses([entry], 976_773_168, 'extended, as smartctl prints it')).toEqual([
      { lba, commands: [{ opcode: 0x60, lba }] },
    ]);
  });
});

test.each([
  [0x0fff_fffe, 268_435_454],
  [0x0fff_ffff, null],
  [0xffff_ffff, null],
])('a self-test that failed at %i has the address %j', async (lba, expected) => {
  const drive = sata({ selfTests: { entries: [{ type: 2, status: 0x79, hours: 9, lba }] } });
  expect((await read(drive, 'selftests')).selftests.entries).toMatchObject([
    { result: 'failed', lba: expected },
  ]);
});

describe('an extended error log that is not one', () => {
  const spoil = (drive, names, fill) => {
    for (const name of names) drive.faults[name] = (own) => ({ data: own().data.fill(...fill) });
    return drive;
  };
  const entries = [loggedError(9, 4096)];

  test.each([
    ['all zeros', [0], 5, 2],
    ['of version 0', [0, 0, 1], undefined, 1],
    ["a maker's own counters", [0x31], undefined, 1],
  ])('%s gives way to an older log', async (_, fill, comprehensivePages, log) => {
    const drive = spoil(sata({ errors: { entries, comprehensivePages } }), ['log 03'], fill);
    expect((await read(drive, 'errors')).errors).toMatchObject({
      status: 'ok',
      log,
      entries: [{ lba: 4096 }],
    });
  });

  test('is neither clean nor the fault of a cable when the older log is blank too', async () => {
    expect((await read(spoil(sata(), ['log 03', 'smart-log 01'], [0]), 'errors')).errors).toMatchObject({
      status: 'unsupported',
      message: expect.stringContaining('blank'),
    });
  });
});

describe('of a log that is megabytes long, only the newest entries are read', () => {
  const pagesRead = ({ cdbs }, address) =>
    cdbs
      .filter((cdb) => cdb[14] === 0x2f && cdb[8] === address)
      .reduce((sum, cdb) => sum + cdb.readUInt16BE(5), 0);
  const newest = (length, make) => Array.from({ length }, (_, i) => make(i + 1));

  test.each([
    [0, 3449, 1],
    [3, 3449, 1],
    [700, 3449, 15],
    [40 * 19 + 5, 40, 15],
  ])('%i self-tests in %i pages take %i', async (count, size, pages) => {
    const entries = newest(count, (hours) => ({ type: 1, status: 0, hours }));
    const adapter = new Translator(sata({ selfTests: { pages: size, entries, count } }));
    const { selftests } = await read(adapter, 'selftests');
    expect(selftests.entries.map(({ powerOnHours }) => powerOnHours)).toEqual(
      entries
        .map(({ hours }) => hours)
        .reverse()
        .slice(0, 256),
    );
    expect([selftests.status, pagesRead(adapter, 0x07)]).toEqual(['ok', pages]);
  });

  test.each([
    [2, 1],
    [40_000, 65],
    [4 * 16_383 + 2, 65],
  ])('%i errors take %i pages', async (count, pages) => {
    const entries = newest(Math.min(count, 300), (hours) => loggedError(hours, 4096));
    const adapter = new Translator(sata({ errors: { pages: 16_383, entries, count } }));
    const { errors } = await read(adapter, 'errors');
    expect(errors.entries.map(({ powerOnHours }) => powerOnHours)).toEqual(
      entries
        .map(({ hours }) => hours)
        .reverse()
        .slice(0, 256),
    );
    expect([errors.status, errors.entries[0].number, pagesRead(adapter, 0x03)]).toEqual(['ok', count, pages]);
  });
});

describe('an early Samsung SpinPoint', () => {
  const drive = (model, changes) => sata({ model, gpl: false, ...changes });

  test.each([
    ['SAMSUNG SP1614C', 0x0700, 7],
    ['SAMSUNG SP1614C', 300, 300],
    ['SAMSUNG HD103SJ', 0x0700, 0x0700],
  ])('%s with an error count of %i has had %i', async (model, count, errors) => {
    const entries = Array.from({ length: 5 }, () => loggedError(9, 4096));
    expect((await read(drive(model, { errors: { count, entries } }), 'errors')).errors.count).toBe(errors);
  });

  test.each([
    ['SAMSUNG SP2504C', 0xf0, null],
    ['SAMSUNG SP2504C', 0xf3, { percentDone: 70 }],
    ['SAMSUNG HD103SJ', 0xf0, { percentDone: 100 }],
  ])('%s with self-test status %i is running %j', async (model, selfTestStatus, running) => {
    expect((await read(drive(model, { selfTestStatus }), 'selftests')).selftests.running).toEqual(running);
  });
});

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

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
