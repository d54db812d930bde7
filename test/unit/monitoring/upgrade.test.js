// Each release's own code wrote its state directory in test/frozen, on the drives of upgraded-server.js. It ran `check`
// (with --changes, if it had that) on days 0, 1, 8, 9, 10 and 11; `check --stream-errors` of sdk on day 0 and of sdd on
// day 10; `stream-errors` of sdk on day 0.5; and `accept` of sdb and sdi on day 9. On day 11 no mail got through, and one
// run could not list the drives. expected.json is what that release said an hour later. Neither is ever made again.
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sata } from '../../simulator/drives.js';
import { awkwardDrives, sasDrives } from '../../support/awkward-server.js';
import { Machine } from '../../support/machine.js';
import { drivesOn, newsIn, timeOn, trendsIn, verdictsIn } from '../../support/upgraded-server.js';
import { alerts, changes } from '../../support/watching.js';

function upgradedFrom(release) {
  const folder = join(import.meta.dirname, `../../frozen/upgrade-${release}`);
  const machine = new Machine();
  cpSync(join(folder, 'state'), machine.stateDirectory, { recursive: true });
  chmodSync(machine.stateDirectory, 0o700);
  const goTo = (day) => {
    Object.assign(machine.drives, drivesOn(day, { isFirstRelease: release === '807251d' }));
    machine.time = timeOn(day);
  };
  goTo(11 + 1 / 24);
  return { machine, goTo, expected: JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) };
}

describe.each(['807251d', 'ff57004'])('after an upgrade from %s', (release) => {
  test('every drive has the verdict and the alerts that it had, and keeps them', async () => {
    const { machine, goTo, expected } = upgradedFrom(release);
    expect(verdictsIn(await machine.json('check'))).toEqual(expected.verdicts);
    goTo(11.5);
    expect(verdictsIn(await machine.json('check'))).toEqual(expected.verdicts);
  });

  test('there is no more news until something gets worse', async () => {
    const { machine, goTo } = upgradedFrom(release);
    await machine.run('check --changes');
    goTo(11.5);
    expect((await machine.run('check --changes')).stdout).toBe('');
    goTo(12);
    const changes = (await machine.json('check --changes')).news.filter(
      ({ change }) => change !== 'standing',
    );
    expect(
      changes.map(({ change, drive, finding }) => `${drive.serial} ${finding.rule} ${change}`).sort(),
    ).toEqual([
      // The first release could accept only counts.
      `ACCEPTED head-at-limit ${release === '807251d' ? 'worse' : 'new'}`,
      'ACCEPTED pending new',
      'ACCEPTED reallocated new',
      `ACCEPTED selftest-failed ${release === '807251d' ? 'worse' : 'new'}`,
      'BRIDGED pending new',
      'EXPIRED reallocated new',
      'WORSENING reallocated worse',
    ]);
  });
});

// The first release kept neither news nor history.
describe('after an upgrade from ff57004', () => {
  test('only what was not delivered is news, and all keeps its date', async () => {
    const { machine, expected } = upgradedFrom('ff57004');
    const document = await machine.json('check --changes');
    expect([newsIn(document), verdictsIn(document)]).toEqual([expected.news, expected.verdicts]);
  });

  test('the history is whole, and the first check adds no change to it', async () => {
    const { machine, expected } = upgradedFrom('ff57004');
    await machine.run('check');
    expect(trendsIn(await machine.json('trend'))).toEqual(expected.trends);
  });
});

// That release ran `check --changes`, `accept NO-ADDRESS`, and two more checks; in the first, sdd aborted VPD page 83h.
test.each([
  ['is asleep', (drives) => (drives['/dev/sda'] = sata({ serial: 'HUNG', standby: true })), 'asleep'],
  ['has gone', (drives) => delete drives['/dev/sda'], 'missing'],
])(
  'after an upgrade from ff57004, a hang stands though the drive was never read and %s',
  async (_, change, rule) => {
    const machine = new Machine(awkwardDrives());
    cpSync(join(import.meta.dirname, '../../frozen/upgrade-ff57004-awkward'), machine.stateDirectory, {
      recursive: true,
    });
    chmodSync(machine.stateDirectory, 0o700);
    change(machine.drives);
    machine.drives['/dev/sdb'].drive.spec.standby = true;
    const news = await changes(machine, '', 0.2);
    expect(news.filter((it) => it !== `new ${rule}` && it !== 'new asleep')).toEqual([]);
    const { drives } = await machine.json('check');
    expect(Object.fromEntries(drives.map((it) => [it.source, alerts(it)]))).toEqual({
      '/dev/sda': expect.arrayContaining(['critical no-answer']),
      '/dev/sdb': expect.arrayContaining(['unknown unreadable']),
      '/dev/sdc': [],
      '/dev/sdd': [],
    });
  },
);

test('stream errors that were read by hand before the last check of 807251d are no rise', async () => {
  const { machine } = upgradedFrom('807251d');
  const config = machine.file('c.json', '{ "defaults": { "growthDays": 30 } }');
  const { drives } = await machine.json('check --config', config);
  expect(alerts(drives.find(({ identity }) => identity.serial === 'READ-BY-HAND'))).toEqual([]);
});

// That release ran `check --changes` and `accept ACCEPTED`.
test('after an upgrade from ff57004, stuck self-test hours and a blocked list of pending defects are no news', async () => {
  const machine = new Machine(sasDrives());
  cpSync(join(import.meta.dirname, '../../frozen/upgrade-ff57004-sas'), machine.stateDirectory, {
    recursive: true,
  });
  chmodSync(machine.stateDirectory, 0o700);
  machine.drives['/dev/sdc'].faults['page 00,ff'] = { errno: 'EIO' };
  expect(await changes(machine)).toEqual([]);
  const { selfTests } = machine.drives['/dev/sda'].spec;
  selfTests.unshift(selfTests[0]);
  expect(await changes(machine)).toEqual(['new selftest-failed']);
});
