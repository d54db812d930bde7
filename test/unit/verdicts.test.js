// The rules on hard drives, where the right verdict takes more than one figure.
import { chmodSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attributes, badCable, failingHead, loggedError, sas, sata } from '../simulator/drives.js';
import { Machine, read, show } from '../support/machine.js';
import { alerts, watching } from '../support/watching.js';

const NOW = 13_402;
const DAY = 24;
const [UNC, IDNF, ABRT, ICRC] = [0x40, 0x10, 0x04, 0x84];

const judged = async (drive) => alerts(await read(drive, 'check'));
const withRows = (rows, more) =>
  sata({
    attributes: [...attributes().filter(([id]) => !rows.some((row) => row[0] === id)), ...rows],
    ...more,
  });

describe('heat', () => {
  const at = (celsius, more) =>
    sata({
      statistics: undefined,
      history: { samples: [30], limits: [0, 0, 0, 0] },
      sct: { temperatures: [celsius, 20, celsius, 20, celsius] },
      ...more,
    });
  const limitInHistory = { history: { samples: [30], limits: [55, 60, 5, 0] } };
  const airflow = (value, flags = 0x22) => ({
    attributes: [...attributes({ 194: 56 }), [190, flags, value, value, 45, 56]],
  });

  test.each([
    ['60 °C and no limit', at(60), false],
    ['61 °C and no limit', at(61), true],
    ['an SSD at 70 °C', at(70, { rpm: 1 }), false],
    ['an SSD at 71 °C', at(71, { rpm: 1 }), true],
    [
      'an average where the limit should be',
      at(25, { sct: { temperatures: [25, 19, 25, 15, 51], limit: 22 } }),
      false,
    ],
    ['a SAS trip temperature of 25 °C', sas({ temperatureLimit: 25 }), false],
    ['57 °C, and a limit of 55 in the history', at(57, limitInHistory), true],
    ['attribute 190 at its threshold', at(56, airflow(44)), true],
    ['the same on an SSD', at(56, { ...airflow(44), rpm: 1 }), false],
    ['attribute 190 under its threshold on a cold drive', at(18, airflow(18, 0x23)), false],
  ])('%s', async (_, drive, warns) => {
    expect(await judged(drive)).toEqual(warns ? ['warning temperature'] : []);
  });

  test('only a hot drive with no other limit is asked for its history', async () => {
    const drives = [
      at(50, limitInHistory),
      at(57, limitInHistory),
      sata({ statistics: { 5: { 8: 57, 88: 60 } } }),
    ];
    for (const drive of drives) await read(drive, 'check');
    expect(drives.map(({ received }) => received.includes('log e1'))).toEqual([false, true, false]);
  });

  test('the views mark what the rule found, and nothing else', async () => {
    expect((await show(at(61), 'temps')).stdout).toContain('61 °C, TOO HOT');
    expect((await show(at(60), 'temps')).stdout).not.toContain('TOO HOT');
    expect((await show(at(56, airflow(44)), 'smart')).stdout).toMatch(/^ *! +190 /m);
  });
});

describe('the error log', () => {
  const logging = (count, entries, more) => sata({ errors: { pages: 2, count, entries }, ...more });
  const old = (error, lba = 900) => loggedError(NOW - 400 * DAY, lba, error);
  const eight = (error) => Array.from({ length: 8 }, () => old(error));

  test.each([
    ['a media error 29 days old', logging(1, [loggedError(NOW - 29 * DAY, 900)]), true],
    ['one 30 days old', logging(1, [loggedError(NOW - 30 * DAY, 900)]), false],
    ['104 old ones', logging(104, eight(UNC)), true],
    ['96 old ones', logging(96, eight(UNC)), false],
    ['104 errors, the newest an aborted command', logging(104, eight(UNC).with(7, old(ABRT))), true],
    ['104 errors, most of them aborted commands', logging(104, eight(ABRT).fill(old(UNC), 0, 3)), false],
    ['a sector not found', logging(1, [loggedError(NOW, 900, IDNF)]), true],
    ['a request for no sector', logging(1, [loggedError(NOW, 0, IDNF)]), false],
  ])('%s', async (_, drive, warns) => {
    expect(await judged(drive)).toEqual(warns ? ['warning media-errors'] : []);
  });

  test('many old errors warn until they are accepted', async () => {
    const { machine, check } = await watching(logging(104, eight(UNC)));
    machine.advance(30);
    expect(alerts(await check())).toEqual(['warning media-errors']);
    await machine.run('accept /dev/sda');
    expect(alerts(await check())).toEqual([]);
  });

  test('recent CRC errors warn at first sight, and old ones do not', async () => {
    const { machine, first, check } = await watching(badCable());
    expect(alerts(first)).toEqual(['warning link-errors']);
    await machine.run('accept /dev/sda');
    expect(alerts(await check())).toEqual([]);
    expect(await judged(logging(8, eight(ICRC), { attributes: attributes({ 199: 8 }) }))).toEqual([]);
  });

  test('logged CRC errors count where there is no attribute 199, and not where it is zero', async () => {
    const fresh = [loggedError(NOW - 1, 900, ICRC)];
    const without = { attributes: attributes().filter(([id]) => id !== 199) };
    expect([await judged(logging(1, fresh, without)), await judged(logging(1, fresh))]).toEqual([
      ['warning link-errors'],
      [],
    ]);
  });

  const counting = (uncorrectable) => ({
    attributes: attributes().filter(([id]) => id !== 187),
    statistics: { 4: { 8: uncorrectable } },
  });

  test('an uncorrectable statistic that the log explains is a note, until it rises', async () => {
    const { spec, first, check } = await watching(logging(1, [old(IDNF, 0)], counting(1)));
    expect(first.findings).toMatchObject([{ rule: 'uncorrectable', severity: 'note' }]);
    Object.assign(spec, counting(2), { errors: { pages: 2, entries: [old(IDNF, 0), old(IDNF, 0)] } });
    expect(alerts(await check())).toEqual(['warning uncorrectable']);
  });

  test.each([
    ['has a media error', logging(1, [old(UNC)], counting(1))],
    ['has lost entries', logging(16, eight(ABRT), counting(1))],
    ['has too few to explain it', logging(1, [old(IDNF, 0)], counting(5))],
  ])('it warns if the log %s', async (_, drive) => {
    expect(await judged(drive)).toEqual(['warning uncorrectable']);
  });
});

describe('a failed self-test', () => {
  const tested = (entries, raws) => sata({ selfTests: { entries }, attributes: attributes(raws) });
  const failed = (days, type = 1, result = 7) => ({
    type,
    status: result << 4,
    hours: NOW - days * DAY,
    lba: 900,
  });

  test.each([
    ['last month', tested([failed(30)]), ['critical selftest-failed']],
    ['over a year ago', tested([failed(400)]), ['warning selftest-failed']],
    [
      'over a year ago, with a sector pending',
      tested([failed(400)], { 197: 1 }),
      ['critical selftest-failed', 'warning pending'],
    ],
    ["of the maker's own, for no stated reason", tested([failed(1, 0x50, 3)]), ['warning selftest-failed']],
    ["of the maker's own, on a read", tested([failed(1, 0x50)]), ['critical selftest-failed']],
    [
      'that is only stray bytes',
      tested([
        { type: 0x2f, status: 0x8e, hours: 9 },
        { type: 0xea, status: 0x54, hours: 0xff00, lba: 0xffff },
      ]),
      [],
    ],
    ['behind a doubtful one', tested([failed(9), failed(1, 0x50, 3)]), ['critical selftest-failed']],
  ])('%s', async (_, drive, expected) => {
    expect(await judged(drive)).toEqual(expected);
  });
});

describe('pending sectors', () => {
  const listing = (count) => Array.from({ length: count }, (_, i) => [5_169_152 + i, 7000]);
  const pendingOf = async (drive) =>
    (await read(drive, 'check')).findings.find(({ rule }) => rule === 'pending');

  test.each([
    ['the attribute', sata({ attributes: attributes({ 197: 31 }), defects: listing(2) })],
    ['the log', sata({ defects: listing(31) })],
    ['the statistic', sata({ statistics: { 3: { 56: 31 } } })],
  ])('are the largest count, here that of %s', async (_, drive) => {
    expect(await pendingOf(drive)).toMatchObject({ severity: 'warning', evidence: { value: 31 } });
  });

  test.each([
    [49, 'warning'],
    [50, 'critical'],
  ])('%i is %s', async (count, severity) => {
    expect((await pendingOf(sata({ attributes: attributes({ 197: count }) }))).severity).toBe(severity);
  });

  test.each([
    [3, []],
    [4, ['critical pending']],
  ])(
    'against a state file that knew only the attribute, at 3, a count there of %i gives %j',
    async (count, expected) => {
      const drive = failingHead({
        attributes: attributes({ 5: 56, 187: 3, 197: count }),
        defects: listing(8 * count),
      });
      const machine = new Machine({ '/dev/sda': drive });
      cpSync(join(import.meta.dirname, '../frozen/state-1'), machine.stateDirectory, { recursive: true });
      chmodSync(machine.stateDirectory, 0o700);
      machine.advance(2);
      const found = alerts((await machine.json('check /dev/sda')).drive);
      expect(found.filter((alert) => alert.endsWith('pending'))).toEqual(expected);
    },
  );

  test('do not fall and rise again when the log fails for a run', async () => {
    const drive = sata({ attributes: attributes({ 197: 1 }), defects: listing(31) });
    const { check } = await watching(drive);
    drive.faults['log 0c'] = () => ({ transport: { errno: 'EIO' } });
    await check();
    delete drive.faults['log 0c'];
    expect(alerts(await check())).toEqual(['warning pending']);
  });
});

test.each([
  ['end-to-end errors', [184, 0x32, 96, 96, 99, 4], ['warning end-to-end']],
  ['helium at 77', [22, 0x23, 77, 77, 25, 77], ['warning helium']],
  ["Toshiba's helium condition at 90", [24, 0x23, 90, 90, 75, 0], ['warning helium']],
  ['a helium level that is not measured', [22, 0x23, 253, 253, 25, 0], []],
])('a drive with %s', async (_, row, expected) => {
  const { findings } = await read(withRows([row]), 'check');
  expect(findings.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual(expected);
});

test('spin retries are a note, and a warning when they rise', async () => {
  const { spec, first, check } = await watching(sata({ attributes: attributes({ 10: 0x5_0000 }) }));
  expect(first.findings).toMatchObject([{ rule: 'spin-retries', severity: 'note', evidence: { value: 5 } }]);
  spec.attributes = attributes({ 10: 0x6_0000 });
  expect(alerts(await check())).toEqual(['warning spin-retries']);
});

test('the attribute table marks a count only while a rule speaks against it', async () => {
  const { machine } = await watching(sata({ attributes: attributes({ 5: 2, 197: 3, 199: 9 }) }));
  const marked = async () => (await machine.run('smart /dev/sda')).stdout.match(/(?<=^ *!+ +)\d+/gm);
  expect(await marked()).toEqual(['197']);
  await machine.run('accept /dev/sda');
  expect(await marked()).toBeNull();
});

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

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
