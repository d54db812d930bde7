import { expect, test } from 'vitest';
import { attributes, phy, sas, sata } from '../simulator/drives.js';
import { findingOf } from '../support/given.js';
import { read, show } from '../support/machine.js';

const parked = (value, threshold) =>
  sata({
    attributes: [
      ...attributes().filter(([id]) => id !== 193),
      [193, 0x32, value, value, threshold, 1_200_000],
    ],
  });

test.each([
  ['a SAS drive past its rating', sas({ cycles: [50_000, 64, 300_000, 1_200_000] }), /1,200,000.*300,000/],
  ['attribute 193 at 1', parked(1, 0), /1,200,000.*193/],
])('head loads are a note on %s', async (_, drive, words) => {
  const checked = await read(drive, 'check');
  expect([checked.verdict, findingOf(checked, 'head-loads').message]).toEqual([
    'ok',
    expect.stringMatching(words),
  ]);
});

test.each([
  ['a SAS drive at its rating', sas({ cycles: [50_000, 64, 300_000, 300_000] })],
  ['a SAS drive that states no rating', sas({ cycles: [50_000, 64, 0, 900] })],
  ['attribute 193 at 2', parked(2, 0)],
  ['an attribute of which the rule on thresholds speaks', parked(1, 5)],
])('head loads are no finding on %s', async (_, drive) => {
  expect(findingOf(await read(drive, 'check'), 'head-loads')).toBeUndefined();
});

function losingSync(times) {
  const drive = sas();
  drive.spec.ports[0].counters = [0, 0, times, 0];
  return drive;
}

test('thousands of losses of sync are a note, and the view does not call the link clean', async () => {
  expect(findingOf(await read(losingSync(29_271), 'check'), 'link-errors')).toMatchObject({
    severity: 'note',
    subject: 'link',
    evidence: { port: 1, value: 29_271 },
  });
  expect((await show(losingSync(29_271), 'phy')).stdout).not.toContain('No link errors');
});

test.each([
  ['a few losses of sync', losingSync(40)],
  ['a SATA link that power saving drops', sata({ phy: phy({ 9: 30_000 }) })],
])('%s: no finding', async (_, drive) => {
  expect(findingOf(await read(drive, 'check'), 'link-errors')).toBeUndefined();
});
