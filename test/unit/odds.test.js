import { describe, expect, test } from 'vitest';
import { failureRate, wilsonInterval } from '../../src/health/odds.ts';
import { attributes, loggedError, sas, sata, withRaws } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { Machine, read, show, unwrapped } from '../support/machine.js';
import { watching } from '../support/watching.js';

const oddsOf = async (drive) => (await read(drive, 'report')).odds;
const freshError = { errors: { pages: 2, entries: [loggedError(13_400, 5000)] } };

// Newcombe, Statistics in Medicine 17 (1998), table II.
test.each([
  [81, 263, 0.2553, 0.3662],
  [0, 20, 0, 0.1611],
  [1, 29, 0.0061, 0.1718],
])('the interval of %i in %i', (count, total, ...ends) => {
  expect(wilsonInterval(count, total)).toEqual(ends.map((end) => expect.closeTo(end, 4)));
});

test.each([
  [100, 17_349, 170],
  [1000, 173_490, 170],
  [10_000, 1_734_900, 173],
  [12, 100, 8],
  [9, 100, undefined],
])('%i failures in %i drives are given as 1 in %s', (failed, drives, oneIn) => {
  expect(failureRate({ drives, failed })?.oneIn).toBe(oneIn);
});

describe('report', () => {
  // The counts are those of the table in docs/rules.md.
  test.each([
    [{}, 'none', 180],
    [{ 5: 8 }, 'note', 20],
    [{ 197: 8, 198: 8 }, 'warning', 7],
    [{ 5: 40, 197: 8 }, 'critical', 4],
  ])('gives the odds for %j', async (raws, signs, oneIn) => {
    expect(await oddsOf(withRaws(raws))).toMatchObject({
      signs,
      oneIn,
      worseThanSample: null,
      baseline: { oneIn: 180 },
      source: expect.stringContaining('Backblaze'),
    });
  });

  test.each(['report', 'report --html -'])('%s says them, and whose drives they were', async (line) => {
    expect(unwrapped((await show(withRaws({ 197: 8 }, freshError), line)).stdout)).toMatch(
      /About 1 in 7 drives with signs like these failed within a year, against 1 in 180 with none\. .*Backblaze/,
    );
  });

  test.each([
    ['a SAS drive', sas({ grown: 40 })],
    ['an SSD', withRaws({ 187: 3 }, { rpm: 1 })],
    ['a weak head', sata({ elements: heads(20, { 7: 0x64 }) })],
    ['a failed head beside a few reallocations', withRaws({ 5: 8 }, { elements: heads(20, { 7: 0x65 }) })],
    ['a media error that no count shows', withRaws({ 5: 8 }, freshError)],
    ['a drive without attribute 5', sata({ attributes: attributes().filter(([id]) => id !== 5) })],
    ['a sleeper', sata({ standby: true })],
  ])('gives none for %s', async (_, drive) => {
    expect(await oddsOf(drive)).toBeNull();
  });

  test('says when the drive is worse than any in the sample, or is rising', async () => {
    expect(unwrapped((await show(withRaws({ 197: 4000 }), 'report')).stdout)).toContain(
      'Expect worse of this one: a count is higher',
    );
    const { machine, spec } = await watching(withRaws({ 5: 8 }));
    spec.attributes = attributes({ 5: 16 });
    expect((await machine.json('report /dev/sda')).drive.odds).toMatchObject({ worseThanSample: 'rising' });
  });

  test('a count that alerts needs no other beside it', async () => {
    const without5 = attributes({ 197: 8 }).filter(([id]) => id !== 5);
    expect(await oddsOf(sata({ attributes: without5 }))).toMatchObject({ signs: 'warning' });
  });

  test('neither a setting nor `accept` changes them', async () => {
    const machine = new Machine({ '/dev/sda': withRaws({ 5: 40 }) });
    const config = machine.file('config.json', '{ "defaults": { "reallocatedWarning": 100 } }');
    const { drive } = await machine.json('report /dev/sda --config', config);
    await machine.run('accept /dev/sda');
    for (const { verdict, odds } of [drive, (await machine.json('report /dev/sda')).drive])
      expect([verdict, odds.signs]).toEqual(['ok', 'warning']);
  });
});
