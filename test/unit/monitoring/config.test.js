import { describe, expect, test } from 'vitest';
import { attributes, sata } from '../../simulator/drives.js';
import { Machine } from '../../support/machine.js';
import { alerts } from '../../support/watching.js';

const withRaws = (raws, more) => sata({ attributes: attributes(raws), ...more });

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
    ['[]', /:1:1: the file must be an object/],
  ])('a mistake is named with its place: %j', async (text, message) => {
    const machine = new Machine({ '/dev/sda': sata() });
    expect(await machine.run('check --config', machine.file('c.json', text))).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(message),
    });
  });
});
