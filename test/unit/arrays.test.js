import { expect, test } from 'vitest';
import { sata } from '../simulator/drives.js';
import { Machine } from '../support/machine.js';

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
