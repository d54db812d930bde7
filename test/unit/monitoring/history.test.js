import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { StateDirectory } from '../../../src/drive/state-directory.js';
import { newDrive } from '../../../src/health/state.js';
import { HistoryFile } from '../../../src/history/history-file.js';
import { readTrend } from '../../../src/history/trend.js';
import { attributes, sata } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { sysfsView } from '../../simulator/host.js';
import { Machine, unwrapped } from '../../support/machine.js';
import { watching } from '../../support/watching.js';

const fileOf = ({ stateDirectory }) =>
  join(stateDirectory, 'history', readdirSync(join(stateDirectory, 'history'))[0]);
const trendOf = async (machine, name = '') => (await machine.json(`trend ${name}`)).drive.trend;
const pointsOf = (trend, counter) =>
  trend.counters
    .find(({ name }) => name === counter)
    .points.map(({ time, value }) => [time.slice(5, 10), value]);

/** A day passes, and the drive is checked with these raw values. */
function nextDay({ machine, spec, check }, raws) {
  machine.advance(1);
  spec.attributes = attributes(raws);
  return check();
}

test('a finding says how fast, and a month later the history still says when', async () => {
  const drive = await watching(sata());
  let last;
  for (const [reallocated, pending] of [
    [4, 8],
    [8, 16],
    [8, 16],
    [12, 3],
  ])
    last = await nextDay(drive, { 5: reallocated, 197: pending });
  expect(last.findings.map(({ message }) => message)).toEqual([
    'Pending sectors: 3, after a rise from 0 to 16 in 2 days (seen 2026-03-03).',
    'Reallocated sectors: 12, up 12 in 4 days (seen 2026-03-05).',
  ]);
  expect((await trendOf(drive.machine)).counters.find(({ name }) => name === 'reallocated')).toMatchObject({
    label: 'reallocated sectors',
    perDay: 3,
  });

  drive.machine.advance(30);
  await drive.check();
  const trend = await trendOf(drive.machine, '/dev/sda');
  expect(pointsOf(trend, 'reallocated')).toEqual([
    ['03-01', 0],
    ['03-02', 4],
    ['03-03', 8],
    ['03-05', 12],
  ]);
  expect(
    trend.events.map(({ time, kind, rule, severity }) => [time.slice(5, 10), kind, rule, severity].join(' ')),
  ).toEqual([
    '03-02 finding pending warning',
    '03-02 finding reallocated warning',
    '03-03 finding pending critical',
    '03-05 finding pending warning',
    '04-04 cleared reallocated warning',
  ]);
  const { stdout } = await drive.machine.run('trend');
  expect(unwrapped(stdout)).toContain('2026-03-05 12:00 count Reallocated sectors: 8 to 12.');
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test("it has each head's code, the firmware, and each day's temperatures; a check with no change adds nothing", async () => {
  const { machine, spec, check } = await watching(sata({ elements: heads(4, { 2: 1 }) }));
  const { size } = statSync(fileOf(machine));
  for (const celsius of [31, 44, 40]) {
    spec.statistics[5][8] = spec.sct.temperatures[0] = celsius;
    machine.advance(0.1);
    await check();
  }
  expect(statSync(fileOf(machine)).size).toBe(size);
  Object.assign(spec, { firmware: 'SM02', elements: heads(4, { 2: 50 }) });
  machine.advance(1);
  await check();
  expect(await trendOf(machine)).toMatchObject({
    temperatures: [
      { date: '2026-03-01', min: 31, max: 44 },
      { date: '2026-03-02', min: 40, max: 40 },
    ],
    events: [
      { kind: 'firmware', message: 'The firmware changed from SM01 to SM02.' },
      { kind: 'head', message: 'Head 2 is within its limits: its code went from 1 to 50.' },
    ],
  });
});

test('trend sends nothing, follows a drive to a new path, and finds one that is gone and forgotten', async () => {
  const [a, b] = ['A', 'B']
    .map((serial) => sata({ serial }))
    .map((drive) => ({ drive, ...sysfsView(drive) }));
  const machine = new Machine({ '/dev/sda': a, '/dev/sdb': b });
  expect(await machine.run('trend')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no history'),
  });
  await machine.run('check');
  machine.host.opened.length = 0;
  machine.drives['/dev/sda'] = b;
  delete machine.drives['/dev/sdb'];
  await machine.run('forget A');
  const serials = async (name) =>
    (await machine.json(`trend ${name}`)).drives.map(({ identity, trend }) => trend.since && identity.serial);
  expect([await serials('/dev/sda'), await serials('a'), await serials(''), machine.host.opened]).toEqual([
    ['B'],
    ['A'],
    ['B', 'A'],
    [],
  ]);
  expect(await machine.run('trend C')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No drive of that name'),
  });
});

describe('it survives', () => {
  test('a tear at any byte, losing no more than the torn record', async () => {
    const drive = await watching(sata());
    const { machine } = drive;
    const before = statSync(fileOf(machine)).size;
    await nextDay(drive, { 5: 4 });
    const whole = readFileSync(fileOf(machine));
    const state = readFileSync(join(machine.stateDirectory, 'check.json'));
    for (let length = 0; length < whole.length; length += length < before ? 97 : 13) {
      writeFileSync(fileOf(machine), whole);
      writeFileSync(join(machine.stateDirectory, 'check.json'), state);
      truncateSync(fileOf(machine), length);
      await nextDay(drive, { 5: 9 });
      const values = pointsOf(await trendOf(machine), 'reallocated').map(([, value]) => value);
      expect([values.at(-1), length < before || values[0] === 0], `cut at ${length}`).toEqual([9, true]);
    }
  });

  test('the zeros that a power cut leaves, and says what it left out', async () => {
    const drive = await watching(sata());
    appendFileSync(fileOf(drive.machine), Buffer.alloc(300));
    await nextDay(drive, { 5: 4 });
    const trend = await trendOf(drive.machine);
    expect([pointsOf(trend, 'reallocated').length, trend.warnings]).toEqual([
      2,
      [expect.stringContaining('1 damaged record')],
    ]);
  });

  test('a time when it cannot be written, which is a note and is made up for', async () => {
    const drive = await watching(sata());
    const [file, aside] = [fileOf(drive.machine), drive.machine.file('aside')];
    renameSync(file, aside);
    mkdirSync(file);
    drive.spec.attributes = attributes({ 5: 4 });
    expect((await drive.machine.json('check')).findings).toMatchObject([
      { rule: 'history', severity: 'note' },
    ]);
    rmSync(file, { recursive: true });
    renameSync(aside, file);
    await nextDay(drive, { 5: 4 });
    expect(pointsOf(await trendOf(drive.machine), 'reallocated')).toEqual([
      ['03-01', 0],
      ['03-02', 4],
    ]);
  });

  test("a later release's file, which is left as it is", async () => {
    const drive = await watching(sata());
    const later = '{"format":"hddlog-history","version":2}\n';
    writeFileSync(fileOf(drive.machine), later);
    await nextDay(drive, { 5: 4 });
    expect([readFileSync(fileOf(drive.machine), 'utf8'), (await drive.machine.run('trend')).stderr]).toEqual([
      later,
      expect.stringContaining('upgrade hddlog'),
    ]);
  });
});

test('ten years in which five counts rise at every hourly check stay under 2 MB, and the last month stays exact', () => {
  const machine = new Machine();
  const state = new StateDirectory(machine.host, machine.stateDirectory);
  const drive = {
    ...newDrive('M|S|', '/dev/sda'),
    key: 'M|S|',
    identity: { protocol: 'ata', model: 'M', serial: 'S', wwn: null, firmware: null },
  };
  const file = HistoryFile.of(state, drive.key);
  const names = ['link:crc', 'link:sata.001h', 'link:sata.002h', 'link:sata.004h', 'link:sata.00Bh'];
  const at = (hour) => new Date(machine.time.getTime() + hour * 3_600_000).toISOString();
  const DAYS = 3653;
  let largest = file.resume(drive, []);
  for (let day = 0; day < DAYS; day++) {
    const hours = Array.from({ length: 24 }, (_, i) => 24 * day + i);
    const records = hours.map((hour) => ({
      time: at(hour),
      counts: Object.fromEntries(names.map((name) => [name, hour])),
    }));
    largest = Math.max(
      largest,
      file.append(drive, [...records, { time: at(hours[23]), temperature: [30, 40] }]),
    );
  }
  const { counters, temperatures } = readTrend(state, drive);
  const hourly = Array.from({ length: 720 }, (_, i) => 24 * DAYS - 720 + i).map((hour) => ({
    time: at(hour),
    value: hour,
  }));
  expect(largest).toBeLessThan(2_000_000);
  expect([
    counters[0].points[0].value,
    counters[0].points.slice(-720),
    counters[0].perDay,
    temperatures.length,
  ]).toEqual([0, hourly, 24, DAYS]);
  expect(counters[0].points.filter(({ time, value }) => time !== at(value))).toEqual([]);
});
