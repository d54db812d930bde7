import { describe, expect, test } from 'vitest';
import { sata } from '../simulator/drives.js';
import { Machine } from '../support/machine.js';
import { alerts, changes } from '../support/watching.js';

const md = (level, members, missing, role) => ({
  kind: 'md',
  name: 'md0',
  state: missing > 0 ? 'degraded' : 'clean',
  array: { level, members, missing, role },
});

const checked = (user, drive = sata()) =>
  new Machine({ '/dev/sda': { drive, usedBy: [user] } }).json('check');

test.each([
  [md('raid5', 4, 1, 'faulty'), 2, /^md has failed this drive, and md0 \(raid5\) is degraded, with 3 of 4/],
  [md('raid5', 4, 0, 'faulty'), 1, /is whole without it/],
  [md('raid5', 4, 1, 'removed'), 1, /dropped out of md0/],
  [md('raid5', 4, 1, 'active'), 0, /already degraded.*would not survive/],
  [md('raid6', 8, 1, 'active'), 0, /already degraded, with 7 of 8 members working\.$/],
  [md('raid6', 8, 2, 'active'), 0, /would not survive/],
  [md('raid1', 3, 1, 'active'), 0, /working\.$/],
  [md('raid10', 4, 1, 'active'), 0, /may not survive/],
  [md('raid1', 2, 1, 'indirect'), 0, /working\.$/],
  [md('raid1', 2, 1, 'rebuilding'), 0, /being rebuilt onto this drive/],
  [md('raid5', 4, 2, 'active'), 0, /has failed, with 2 of 4/],
  [{ kind: 'zfs', name: 'tank', state: 'degraded' }, 0, /ZFS pool tank is already degraded/],
  [{ kind: 'zfs', name: 'tank', state: 'suspended' }, 0, /ZFS pool tank is SUSPENDED/],
  [{ kind: 'btrfs', name: 'media', state: 'degraded' }, 0, /btrfs file system media is already degraded/],
])('%j gives the drive the verdict %i', async (user, verdict, message) => {
  expect((await checked(user)).drive).toMatchObject({
    verdict: ['ok', 'warning', 'critical'][verdict],
    findings: [{ rule: 'array', message: expect.stringMatching(message) }],
  });
});

test.each([
  md('raid5', 4, 0, 'active'),
  md('raid5', 4, 0, 'removed'),
  md('raid5', 4, 1, 'spare'),
  { kind: 'md', name: 'nas:0', state: 'inactive' },
  { kind: 'zfs', name: 'tank', state: 'online' },
])('%j is no finding', async (user) => {
  expect((await checked(user)).drive.findings).toEqual([]);
});

test('a drive that a failed array may need is not to be replaced', async () => {
  const [{ advice }] = (await checked(md('raid5', 4, 2, 'faulty'))).drive.findings;
  expect(advice).toMatch(/^Keep this drive/);
});

test('a drive that md has failed is critical even while it sleeps', async () => {
  const drive = sata({ standby: true });
  expect([(await checked(md('raid1', 2, 1, 'faulty'), drive)).exit, drive.woken]).toEqual([2, false]);
});

describe('an array', () => {
  const pool = (state) => ({ kind: 'zfs', name: 'tank', state });

  /** Two members, and the host's list. `set` changes what both say of the array. */
  function host(user) {
    const machine = new Machine();
    const set = (it, uuid = 'u') => {
      for (const serial of ['a', 'b'])
        machine.drives[`/dev/sd${serial}`] = { drive: sata({ serial }), usedBy: it ? [it] : [] };
      const { role: _role, ...shape } = it?.array ?? {};
      machine.host.arrays = async () => (it ? [{ ...it, uuid, shape: it.array && shape }] : []);
    };
    set(user);
    return { machine, set };
  }

  test.each([
    [pool('suspended'), ['critical array']],
    [pool('unavail'), ['critical array']],
    [{ ...md('raid1', 2, 1, 'active'), state: 'broken' }, ['critical array']],
    [{ ...md('raid0', 2, 0, 'active'), state: 'broken' }, ['critical array']],
    [md('raid5', 4, 2, 'active'), ['critical array']],
    [pool('degraded'), ['warning array']],
    [{ kind: 'btrfs', name: 'media', state: 'degraded' }, ['warning array']],
    [md('raid5', 4, 1, 'active'), ['warning array']],
    [md('raid1', 2, 1, 'active'), ['warning array']],
    [md('raid1', 12, 10, 'active'), []],
    [pool('online'), []],
  ])('that is %j has the alerts %j, and its members have none', async (user, expected) => {
    const { machine } = host(user);
    for (const command of ['check', 'check /dev/sda', 'status']) {
      const document = await machine.json(command);
      expect([alerts(document), document.drives.flatMap(alerts)]).toEqual([expected, []]);
    }
  });

  test('is judged though none of its drives is left', async () => {
    const { machine } = host(null);
    machine.host.arrays = async () => [{ ...pool('suspended'), uuid: null }];
    expect((await machine.run('check')).stdout).toMatch(/^HDDLOG CRITICAL: The ZFS pool tank is SUSPENDED\./);
    expect((await machine.run('report --all --html -')).stdout).toMatch(
      /<h1>1 array needs attention.*tank is SUSPENDED/s,
    );
  });

  test.each(['accept md0', 'accept /dev/md0', 'accept --all', 'accept /dev/sda --rule array'])(
    'that is degraded is taken by %s, until it loses another member',
    async (command) => {
      const { machine, set } = host(md('raid6', 8, 1, 'active'));
      expect(await changes(machine)).toEqual(['new array']);
      expect((await machine.json(command)).arrays).toMatchObject([
        { name: 'md0', accepted: [{ rule: 'array' }] },
      ]);
      expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 0]);
      set(md('raid6', 8, 2, 'active'));
      expect(await changes(machine)).toEqual(['new array']);
    },
  );

  test('that has failed cannot be accepted, and is not cleared by going away', async () => {
    const { machine, set } = host(pool('suspended'));
    await changes(machine);
    await machine.run('accept tank');
    set(null);
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 2]);
    set(pool('online'));
    expect(await changes(machine)).toEqual(['cleared array']);
  });

  test('that has been taken apart can be forgotten', async () => {
    const { machine, set } = host(pool('degraded'));
    await changes(machine);
    set(null);
    await machine.run('forget tank');
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 0]);
  });

  test('is the same under another number, and stays broken while md cannot say so', async () => {
    const { machine, set } = host({ ...md('raid1', 2, 1, 'active'), state: 'broken' });
    await changes(machine);
    set({ ...md('raid1', 2, 1, 'active'), name: 'md127', mayBeBroken: true });
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 2]);
  });

  test('has an alert of its own when the run does not show the drive that it has lost', async () => {
    const { machine } = host(md('raid1', 2, 1, 'active'));
    machine.drives['/dev/sdb'] = { drive: sata(), bus: 'usb', usedBy: [md('raid1', 2, 1, 'faulty')] };
    expect(alerts(await machine.json('check'))).toEqual([]);
    delete machine.drives['/dev/sdb'];
    expect(alerts(await machine.json('check'))).toEqual(['warning array']);
  });

  test('that is stopped does not clear the member that it had failed, until it is forgotten', async () => {
    const { machine, set } = host(md('raid1', 2, 1, 'faulty'));
    await changes(machine);
    set(null);
    machine.drives['/dev/sda'].usedBy = [
      { ...md('raid1', 2, 0, 'active'), name: 'md1' },
      { kind: 'md', name: 'nas:0', state: 'inactive' },
    ];
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 2]);
    expect((await machine.run('forget md0')).status).toBe(0);
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 0]);
  });

  test('is not explained by a missing drive that it has been whole without', async () => {
    const { machine, set } = host(pool('online'));
    await changes(machine);
    const after = (state) => (set(pool(state)), delete machine.drives['/dev/sdb'], changes(machine));
    expect([await after('degraded'), await after('online'), await after('degraded')]).toEqual([
      ['new missing'],
      [],
      ['new array'],
    ]);
  });

  test('whose lost drive has an alert has none of its own, until that drive is forgotten', async () => {
    const { machine, set } = host(md('raid1', 2, 0, 'active'));
    await changes(machine);
    set(md('raid1', 2, 1, 'active'));
    delete machine.drives['/dev/sdb'];
    expect(await changes(machine)).toEqual(['new missing']);
    await machine.run('forget b');
    expect(await changes(machine)).toEqual(['new array']);
  });
});
