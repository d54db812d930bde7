import { describe, expect, test } from 'vitest';
import { sata, withRaws } from '../../simulator/drives.js';
import { sysfsView } from '../../simulator/host.js';
import { Machine } from '../../support/machine.js';
import { alerts, changes } from '../../support/watching.js';

describe('the configuration', () => {
  test('sets thresholds and ignores rules, by drive', async () => {
    const machine = new Machine({
      '/dev/sda': withRaws({ 5: 30, 197: 1 }),
      '/dev/sdb': withRaws({ 5: 30, 197: 1 }, { serial: 'B', model: 'COOL (2.5")' }),
    });
    const config = machine.file(
      'c.json',
      '\ufeff// Ours\r\n{ "defaults": { "reallocatedWarning": 40 }, "drives": [ { "serial": "SIM0*", "ignore": ["pending"] }, { "model": "COOL (*", "path": "/dev/sdb", "maxTemperature": 30, "reallocatedCritical": 25 }, ] }',
    );
    expect((await machine.json(`check --config ${config}`)).drives.map(alerts)).toEqual([
      [],
      ['critical reallocated', 'warning pending', 'warning temperature'],
    ]);
  });

  test.each([
    [
      '{\n  "defaults": { "growthDay": 3 }\n}',
      /:2:17: defaults\.growthDay is not a setting; use .*growthDays/,
    ],
    [
      '{\n  "drives": [\n    { "serial": "A", "ignore": ["pendng"] }\n  ]\n}',
      /:3:33: drives\.0\.ignore\.0 is "pendng", which is not a rule/,
    ],
    ['{ "defaults": { "growthDays": "7" } }', /:1:17: defaults\.growthDays must be a number/],
    ['{ "defaults": { "asleepDays": -1 } }', /:1:17: .*must be 0 or more/],
    ['{ "drives": [ { "ignore": [] } ] }', /:1:15: drives\.0 must name its drives/],
    ['{ "defaults": {}\n  "drives": [] }', /:2:3: comma expected/],
    ['{ "defaults": {}, "defaults": {} }', /:1:19: "defaults" is given twice/],
    ['{ "defaults": { "maxTemperature": 122 } }', /:1:17: .*degrees Celsius/],
    ['[]', /:1:1: the file must be an object/],
  ])('a mistake is named with its place: %j', async (text, message) => {
    const machine = new Machine({ '/dev/sda': sata() });
    expect(await machine.run('check --config', machine.file('c.json', text))).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(message),
    });
  });
});

test.each([
  [{ model: 'WDC WUH72*' }, true],
  [{ serial: 'zl2a7k9b' }, true],
  [{ serial: 'ZL2A7K9B ' }, true],
  [{ serial: '\u00a0ZL2A7K9B\u200b', model: 'wdc\u00a0wuh721414ale6l4' }, true],
  [{ serial: 'ZL2A7K9' }, false],
])('the entry %j matches a drive as it is typed or pasted, or is noted: %s', async (entry, matches) => {
  const machine = new Machine({ '/dev/sda': sata({ model: 'WDC  WUH721414ALE6L4', serial: 'ZL2A7K9B' }) });
  const config = machine.file('c.json', JSON.stringify({ drives: [{ ...entry, name: 'top left' }] }));
  const { verdict, findings, drive } = await machine.json('check --config', config);
  expect([verdict, drive.location.name, findings.map(({ rule }) => rule)]).toEqual(
    matches ? ['ok', 'top left', []] : ['ok', null, ['config']],
  );
  expect((await machine.json('check /dev/sda --config', config)).findings).toEqual([]);
});

test.each([
  [undefined, [], []],
  [30, [[1, 0, 13_000]], []],
  [
    30,
    [
      [1, 0, 12_000],
      [2, 0x10, 13_400],
    ],
    ['warning selftest-overdue'],
  ],
  [30, [], ['warning selftest-overdue']],
  [600, [], []],
])('selftestDays of %s with the tests %j, at 13,402 hours', async (selftestDays, tests, expected) => {
  const entries = tests.map(([type, status, hours]) => ({ type, status, hours }));
  const machine = new Machine({ '/dev/sda': sata({ selfTests: { entries } }) });
  const config = machine.file('c.json', JSON.stringify({ defaults: { selftestDays } }));
  expect(alerts((await machine.json('check --config', config)).drive)).toEqual(expected);
});

describe('an excluded drive', () => {
  function server(entry, more = '') {
    const drive = sata({ serial: 'ALONE', failing: true });
    const machine = new Machine({ '/dev/sda': sata(), '/dev/sdb': { drive, ...sysfsView(drive) } });
    const config = machine.file(
      'c.json',
      `{ "drives": [${JSON.stringify({ ...entry, exclude: true })}] ${more} }`,
    );
    machine.host.defaultConfigFile = () => config;
    return { machine, drive };
  }

  test.each(['check', 'status', 'list', 'report --all', 'gpes --all', 'accept --all'])(
    'is sent nothing by %s',
    async (command) => {
      const { machine } = server({ serial: 'ALONE' });
      expect([(await machine.run(command)).status, machine.host.opened]).toEqual([0, ['/dev/sda']]);
    },
  );

  test('is sent nothing though the configuration has a slip elsewhere', async () => {
    const { machine } = server({ path: '/dev/sdb' }, ', "Notify": []');
    await machine.run('gpes --all');
    expect(machine.host.opened).toEqual(['/dev/sda']);
  });

  test('is sent nothing though its own entry lacks a comma', async () => {
    const { machine } = server({});
    machine.file('c.json', '{ "drives": [{ "serial": "ALONE" "exclude": true }] }');
    await machine.run('gpes --all');
    expect(machine.host.opened).toEqual(['/dev/sda']);
  });

  test('is listed, is read when named, and is then neither cleared nor missed', async () => {
    const { machine } = server({ serial: 'ALONE' });
    expect((await machine.json('check')).notCovered).toMatchObject([{ source: '/dev/sdb' }]);
    expect([await changes(machine, '/dev/sdb'), await changes(machine)]).toEqual([
      ['new self-assessment'],
      [],
    ]);
    delete machine.drives['/dev/sdb'];
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 0]);
  });

  test('that the OS does not know by that name is judged, and a note gives the path to use', async () => {
    const { machine, drive } = server({ serial: 'ALONE' });
    machine.drives['/dev/sdb'] = { drive, bus: 'usb', stablePath: '/dev/disk/by-id/usb-X' };
    expect(await machine.json('check')).toMatchObject({
      exit: 2,
      findings: [{ rule: 'config', advice: expect.stringContaining('/dev/disk/by-id/usb-X') }],
    });
  });
});
