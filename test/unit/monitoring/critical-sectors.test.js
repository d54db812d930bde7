// The levels are those of docs/rules.md.
import { describe, expect, test } from 'vitest';
import { attributes, sas, sata, withRaws } from '../../simulator/drives.js';
import { Machine, read } from '../../support/machine.js';
import { alerts, changes, watching } from '../../support/watching.js';

async function configured(raws, defaults) {
  const machine = new Machine({ '/dev/sda': withRaws(raws) });
  const config = machine.file('config.json', JSON.stringify({ defaults }));
  return alerts((await machine.json('check --config', config)).drive);
}

describe('at first sight', () => {
  test.each([
    [{ 5: 17, 197: 1 }, ['critical pending', 'critical reallocated'], 'combination'],
    [{ 5: 17, 198: 1 }, ['critical uncorrectable', 'critical reallocated'], 'combination'],
    [{ 5: 16, 197: 8, 198: 8 }, ['warning pending', 'warning uncorrectable'], undefined],
    [{ 5: 499, 187: 9 }, ['warning uncorrectable', 'warning reallocated'], undefined],
    [{ 187: 10 }, ['critical uncorrectable'], 'count'],
    [{ 197: 50 }, ['critical pending'], 'count'],
    [{ 5: 500 }, ['critical reallocated'], 'count'],
  ])('%j', async (raws, expected, criticalBy) => {
    const drive = await read(withRaws(raws), 'check');
    expect([alerts(drive), drive.findings[0].evidence.criticalBy]).toEqual([expected, criticalBy]);
  });

  test('a few reallocated sectors are a note that does not call them harmless', async () => {
    const { verdict, findings } = await read(withRaws({ 5: 8 }), 'check');
    expect([verdict, findings[0].advice]).toEqual(['ok', expect.stringContaining('fail more often')]);
  });

  test('the level for attribute 187 is not applied to what it was not measured on', async () => {
    const without187 = attributes().filter(([id]) => id !== 187);
    const byStatistic = sata({ attributes: without187, statistics: { 4: { 8: 40 } } });
    for (const drive of [withRaws({ 187: 40 }, { rpm: 1 }), byStatistic])
      expect(alerts(await read(drive, 'check'))).toEqual(['warning uncorrectable']);
  });

  test('grown defects beside pending ones are critical on SAS too', async () => {
    const drive = sas({ grown: 17, pending: [[5000, 10]] });
    expect(alerts(await read(drive, 'check'))).toEqual(['critical pending', 'critical reallocated']);
  });
});

describe('settings', () => {
  test.each([
    [{ 5: 200 }, { reallocatedCritical: 200 }, ['critical reallocated']],
    [{ 5: 900 }, { reallocatedCritical: 1000 }, ['warning reallocated']],
    [{ 197: 99, 198: 99 }, { pendingCritical: 100 }, ['warning pending', 'warning uncorrectable']],
    [{ 187: 40 }, { uncorrectableCritical: 41 }, ['warning uncorrectable']],
    [{ 5: 100, 197: 8 }, { reallocatedWarning: 100 }, ['warning pending']],
    [{ 5: 1, 197: 1 }, { reallocatedWarning: 0 }, ['warning pending', 'warning reallocated']],
    [{ 5: 40, 197: 1 }, { reallocatedWithPendingCritical: 41 }, ['warning pending', 'warning reallocated']],
    [{ 5: 100, 197: 8 }, { ignore: ['reallocated'] }, ['warning pending']],
    [{ 5: 100, 197: 8 }, { ignore: ['pending'] }, ['warning reallocated']],
  ])('%j with %j', async (raws, defaults, expected) => {
    expect(await configured(raws, defaults)).toEqual(expected);
  });
});

describe('over time', () => {
  test('reallocations are critical once they have risen by 100, and a warning again after a quiet week', async () => {
    const { machine, spec, check } = await watching(withRaws({ 5: 8 }));
    const after = async (days, count) => {
      machine.advance(days);
      spec.attributes = attributes({ 5: count });
      return alerts(await check());
    };
    expect([await after(1, 60), await after(5, 107), await after(5, 108), await after(8, 108)]).toEqual([
      ['warning reallocated'],
      ['warning reallocated'],
      ['critical reallocated'],
      ['warning reallocated'],
    ]);
  });

  test.each([-1, 1])(
    'the rises that weekly checks see add up, with a timer %i minute out',
    async (minutes) => {
      const { machine, spec, check } = await watching(withRaws({ 5: 0 }));
      const verdicts = [];
      for (const count of [90, 180]) {
        machine.advance(7 + minutes / 1440);
        spec.attributes = attributes({ 5: count });
        verdicts.push((await check()).verdict);
      }
      expect(verdicts).toEqual(['warning', 'critical']);
    },
  );

  test('a pending sector beside accepted reallocations is critical, and they stay accepted', async () => {
    const { machine, spec, check } = await watching(withRaws({ 5: 120 }));
    await machine.run('accept /dev/sda');
    spec.attributes = attributes({ 5: 120, 197: 8 });
    expect(alerts(await check())).toEqual(['critical pending']);
  });

  test.each([
    ['a hard drive', 7200, 'critical'],
    ['an SSD', 1, 'warning'],
  ])('attribute 187 of %s keeps its level while the drive cannot be read', async (_, rpm, severity) => {
    const drive = withRaws({ 187: 12 }, { rpm });
    const { machine, check } = await watching(drive);
    await changes(machine);
    machine.drives['/dev/sda'] = { drive, suspended: true };
    expect([await changes(machine), alerts(await check())]).toEqual([[], [`${severity} uncorrectable`]]);
  });
});
