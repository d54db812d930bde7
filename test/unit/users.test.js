// Stacks that the guest does not build. rigs/linux/surroundings.test.js has what a real kernel can show.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Surveys } from '../../native-shims/survey.js';
import { disk, tree, within } from '../support/sysfs-tree.js';

const sda = (block) => disk('sda', 'lun', {}, { dev: '8:0', ...block });
const partition = (number, files) =>
  within(`sda${number}`, { dev: `8:${number}`, start: String(2048 * number), size: '2048', ...files });
const heldBy = (...holders) => Object.fromEntries(holders.map((name) => [`holders/${name}`, '']));
const mapped = (minor, name, uuid, files) =>
  within(`sys/block/dm-${minor}`, { dev: `253:${minor}`, 'dm/name': name, 'dm/uuid': uuid, ...files });
const md = (name, attributes, files) => ({
  ...within(`sys/block/${name}/md`, { level: 'raid1', array_state: 'clean', raid_disks: '2', ...attributes }),
  ...within(`sys/block/${name}`, { ...files }),
});
const mounts = (...lines) => ({ 'proc/self/mountinfo': lines.map((line) => `30 1 ${line}`).join('\n') });
const record = (number, properties) => ({
  [`run/udev/data/b${number}`]: Object.entries(properties)
    .map(([name, value]) => `E:ID_FS_${name}=${value}`)
    .join('\n'),
});

const first = (files) => tree(files).discover()[0];
const words = ({ usedBy }) =>
  usedBy.map(({ kind, name, state }) => [kind, name, state ?? []].flat().join(' '));
const users = (files) => words(first(files));

describe.skipIf(process.platform === 'win32')('what uses a drive', () => {
  test("LVM's inner volumes are passed over, and a volume on two partitions is named once", () => {
    expect(
      users({
        ...sda({ ...partition(1, heldBy('dm-0')), ...partition(2, heldBy('dm-1')) }),
        ...mapped(0, 'pve-data_tmeta', 'LVM-x-tmeta', heldBy('dm-2')),
        ...mapped(1, 'pve-data_tdata', 'LVM-x-tdata', heldBy('dm-2')),
        ...mapped(2, 'pve-data-tpool', 'LVM-x-tpool', heldBy('dm-3')),
        ...mapped(3, 'pve-vm--100--disk--0', 'LVM-y'),
      }),
    ).toEqual(['lvm pve/vm-100-disk-0']);
  });

  test("md's word on a multipath partition is of the drive; on a volume or an array, it is not", () => {
    const failed = (member) => md('md0', { degraded: '1', [`dev-${member}/state`]: 'faulty,write_error' });
    const top = (files) => first(files).usedBy.at(-1);
    expect(
      first({
        ...sda(heldBy('dm-0')),
        ...mapped(0, 'mpatha', 'mpath-35', heldBy('dm-1')),
        ...mapped(1, 'mpatha1', 'part1-mpath-35', heldBy('md0')),
        ...failed('dm-1'),
      }).usedBy,
    ).toMatchObject([{ name: 'mpatha' }, { state: 'degraded, member faulty', array: { role: 'faulty' } }]);
    const indirect = { name: 'md0', state: 'degraded', array: { role: 'indirect' } };
    expect(
      top({ ...sda(heldBy('dm-0')), ...mapped(0, 'vg-leg', 'LVM-x', heldBy('md0')), ...failed('dm-0') }),
    ).toMatchObject(indirect);
    expect(
      top({
        ...sda(heldBy('md1')),
        ...md('md1', { 'dev-sda/state': 'in_sync' }, heldBy('md0')),
        ...failed('md1'),
      }),
    ).toMatchObject(indirect);
  });

  test.each([
    ['a mirror whose last member has failed', { array_state: 'broken', degraded: '1' }, 'broken'],
    ['a busy RAID 5 without two members', { level: 'raid5', array_state: 'active', degraded: '2' }, 'broken'],
    [
      'a read-only RAID 6 without three',
      { level: 'raid6', array_state: 'readonly', degraded: '3' },
      'broken',
    ],
    ['a RAID 6 without two', { level: 'raid6', degraded: '2' }, 'degraded'],
  ])('%s', (_, attributes, state) => {
    const array = md('md0', { raid_disks: '4', 'dev-sda/state': 'in_sync', ...attributes });
    expect(users({ ...sda(heldBy('md0')), ...array })).toEqual([`md md0 ${state}`]);
  });

  test.each([
    ['faulty,in_sync,blocked', 'active'],
    ['faulty,in_sync,write_mostly,blocked,write_error,want_replacement', 'active'],
    ['faulty,blocked,spare,write_error', 'rebuilding'],
    ['faulty,blocked', 'faulty'],
    ['faulty,journal', 'faulty'],
  ])('a member that md calls %s is %s', (flags, role) => {
    const array = md('md0', { 'dev-sda/state': flags, 'dev-sda/slot': '0' });
    expect(first({ ...sda(heldBy('md0')), ...array }).usedBy[0].array.role).toBe(role);
  });

  test('a spare, a partitioned array, a container and an array that did not start', () => {
    expect(
      users({
        ...sda({ ...partition(1, heldBy('md126', 'md127')), ...partition(2, heldBy('md2')) }),
        ...md('md126', { 'dev-sda1/state': 'spare', 'dev-sda1/slot': 'none' }, { 'md126p1/dev': '259:0' }),
        ...md('md127', { level: '', array_state: 'inactive', metadata_version: 'external:imsm' }),
        ...md('md2', { array_state: 'inactive', metadata_version: '1.2' }),
        ...mounts('259:0 / /srv rw - xfs /dev/md126p1 rw'),
      }),
    ).toEqual(['md md126 clean, spare', 'mount /srv', 'md md127 container', 'md md2 inactive']);
  });

  test("a sandbox's binds and read-only mounts are not the file system's; a container has only binds", () => {
    const bind = '8:0 /var/lib /data\\011\\134é rw - ext4 /dev/sda rw';
    expect(users({ ...sda(), ...mounts('8:0 / / ro shared:1 master:2 - ext4 /dev/root rw', bind) })).toEqual([
      'mount /',
    ]);
    expect(users({ ...sda(), ...mounts(bind) })).toEqual(['mount /data\t\\é']);
  });

  test('btrfs: subvolumes, mounted by a link to another member, with one missing', () => {
    expect(
      users({
        ...sda(),
        ...within('sys/fs/btrfs/1234', {
          label: '',
          'devices/sda': '->sys/block/sda',
          'devices/dm-0': '->sys/block/dm-0',
          'devinfo/3/missing': '1',
        }),
        ...mapped(0, 'second', 'CRYPT-LUKS2-x'),
        'dev/dm-0': '',
        'dev/mapper/second': '->dev/dm-0',
        ...mounts(
          '0:31 /@home /home rw - btrfs /dev/mapper/second rw,subvol=/@home',
          '0:31 /@home/a /bound rw - btrfs /dev/mapper/second rw,subvol=/@home',
        ),
      }),
    ).toEqual(['btrfs 1234 degraded', 'mount /home']);
  });

  test.each([
    ['imported', { 'tank/state': 'DEGRADED', 'tank/guid': '42' }, 'degraded'],
    ['imported by a release that gives no GUID', { 'tank/state': 'ONLINE' }, 'online'],
    ['suspended', { 'tank/state': 'SUSPENDED', 'tank/guid': '42' }, 'suspended'],
    ['unavailable', { 'tank/state': 'UNAVAIL', 'tank/guid': '42' }, 'unavail'],
    ['exported', { arcstats: '' }, 'inactive'],
    ['only a namesake', { 'tank/state': 'DEGRADED', 'tank/guid': '43' }, 'inactive'],
  ])('a ZFS pool that is %s', (_, kstats, state) => {
    expect(
      users({
        ...sda(partition(1)),
        ...record('8:1', { TYPE: 'zfs_member', LABEL: 'tank', UUID: '42' }),
        ...record('8:0', { TYPE: 'zfs_member', LABEL: 'older', UUID: '7' }),
        ...within('proc/spl/kstat/zfs', kstats),
      }),
    ).toEqual([`zfs tank ${state}`]);
  });

  test.each([
    ['a cache or a spare', { UUID_SUB: '77' }, { 'tank/state': 'ONLINE' }, 'zfs 77'],
    [
      'a spare with its GUID',
      { UUID: '42' },
      { 'tank/state': 'ONLINE', 'tank/guid': '42' },
      'zfs tank online',
    ],
    [
      'under another name',
      { LABEL: 'rpool', UUID: '42' },
      { 'b/state': 'ONLINE', 'b/guid': '42' },
      'zfs b online',
    ],
    ['of a release that gives no state', { LABEL: 'tank', UUID: '42' }, { 'tank/txgs': '' }, 'zfs tank'],
  ])('a ZFS member is not inactive: %s', (_, label, kstats, user) => {
    const files = {
      ...record('8:0', { TYPE: 'zfs_member', ...label }),
      ...within('proc/spl/kstat/zfs', kstats),
    };
    expect(users({ ...sda(), ...files })).toEqual([user]);
  });

  test.each([
    ['btrfs', 'md1p1', 'btrfs u'],
    ['crypto_LUKS', 'md1', 'luks u'],
    ['btrfs', 'nmd1p1', 'btrfs u'],
  ])("%s is not inactive beside Unraid's %s, and is beside Linux's own md", (type, device, user) => {
    const member = { ...sda(partition(1)), ...record('8:1', { TYPE: type, UUID: 'u' }) };
    expect(users({ ...member, [`sys/block/${device}/dev`]: '9:1' })).toEqual([user]);
    expect(users({ ...member, ...md('md1') })).toEqual([`${user} inactive`]);
  });

  test('a bcache cache with nothing attached is inactive only until it is registered', () => {
    const label = record('8:0', { TYPE: 'bcache', UUID: 'u' });
    expect(users({ ...sda(), ...label })).toEqual(['bcache u inactive']);
    expect(users({ ...sda({ 'bcache/set': '' }), ...label })).toEqual(['bcache u']);
  });

  describe("a bare path that bears a running array's label", () => {
    const label = (number, member) =>
      record(number, { TYPE: 'linux_raid_member', UUID: 'u', UUID_SUB: member });
    const array = (member) =>
      md(
        'md0',
        { uuid: 'u', degraded: '1', [`dev-${member}/state`]: 'in_sync' },
        { [`slaves/${member}/dev`]: '65:0' },
      );

    test.each([
      ['is in the array, if that is by its other path', 'mine', 'md md0 degraded'],
      ['has otherwise been removed', 'another', 'md md0 degraded, member removed'],
    ])('%s', (_, member, expected) => {
      expect(users({ ...sda(), ...array('sdq'), ...label('8:0', 'mine'), ...label('65:0', member) })).toEqual(
        [expected],
      );
    });

    test('may be an image inside that very array', () => {
      const files = {
        ...sda(heldBy('md0')),
        ...array('sda'),
        ...within('sys/block/md0', heldBy('dm-0')),
        ...mapped(0, 'vg-image', 'LVM-x'),
        ...label('65:0', 'mine'),
        ...label('253:0', 'mine'),
      };
      expect(users(files).slice(0, 2)).toEqual(['md md0 degraded', 'lvm vg/image']);
    });

    test('is passed over under multipathing', () => {
      expect(
        users({
          ...sda({ ...heldBy('dm-0'), ...partition(1) }),
          ...mapped(0, 'mpatha', 'mpath-35'),
          ...array('dm-1'),
          ...label('8:1', 'mine'),
        }),
      ).toEqual(['multipath mpatha']);
    });
  });

  test('a label is text, and never a path', () => {
    expect(
      users({
        ...sda(),
        ...record('8:0', { TYPE: 'zfs_member', LABEL: '.._a', LABEL_ENC: '..\\x2fa' }),
        'proc/spl/kstat/a/state': 'ONLINE',
      }),
    ).toEqual(['zfs ../a inactive']);
  });

  test('a hidden RAID member does not get the users of the block device with its number', () => {
    const member = within('sys/class/scsi_generic/sg1', { dev: '21:1', 'device/type': '0' });
    expect(users({ ...member, ...mounts('21:1 / /srv rw - xfs /dev/other rw') })).toEqual([]);
  });

  test('partitions are in bytes, without the stub of an extended one', () => {
    expect(
      first(sda({ ...partition(10), ...partition(2, { size: '2' }), ...partition(5) })).partitions,
    ).toEqual([
      { name: 'sda5', startByte: 5 * 2 ** 20, sizeBytes: 2 ** 20 },
      { name: 'sda10', startByte: 10 * 2 ** 20, sizeBytes: 2 ** 20 },
    ]);
  });

  // /dev/null is character device 1:3, and stands in here for the disk.
  test.runIf(process.platform === 'linux')('a second look sees what has changed since the first', () => {
    const sysfs = tree({ ...sda(), 'sys/dev/char/1:3': '->sys/block/sda' });
    const looks = () => [sysfs.describe('/dev/null'), ...sysfs.discover()];
    expect(looks().map(words)).toEqual([[], []]);
    sysfs.add({ ...mounts('8:0 / /srv rw - xfs /dev/sda rw'), 'dev/disk/by-id/ata-Disk': '->dev/sda' });
    expect(looks().map(words)).toEqual([['mount /srv'], ['mount /srv']]);
    expect(looks()[0].stablePath).toMatch(/ata-Disk$/);
  });
});

test.skipIf(process.platform === 'win32')("the host's arrays are listed without any drive", async () => {
  const uuid = '3f2a9c01-77de-4b10-8a55-0c1d2e3f4a5b';
  const { arrays } = tree({
    ...md('md10', { level: 'raid5', raid_disks: '3', degraded: '1', sync_action: 'recover', uuid }),
    ...md('md2', { array_state: 'broken', degraded: '1', uuid: '00000000-0000-0000-0000-000000000000' }),
    ...md('md3', { level: '', array_state: 'clear' }),
    ...md('md126', { array_state: 'inactive', metadata_version: '1.2' }),
    ...md('md127', { level: '', array_state: 'inactive', metadata_version: 'external:imsm' }),
    ...within('proc/spl/kstat/zfs', {
      arcstats: '',
      '$import/state': 'UNAVAIL',
      'old/state': 'ONLINE',
      'tank/state': 'SUSPENDED',
      'tank/guid': '15836208204532817154',
    }),
    ...within('sys/fs/btrfs', {
      'features/raid56': '0',
      '1234/label': 'media',
      '1234/devices/sdb/dev': '8:16',
      '1234/devinfo/2/missing': '1',
      '5678/devices/sdc/dev': '8:32',
    }),
  });
  const shape = (level, members, missing) => ({ level, members, missing });
  expect(await arrays()).toStrictEqual([
    { kind: 'md', name: 'md2', uuid: null, state: 'broken', shape: shape('raid1', 2, 1) },
    { kind: 'md', name: 'md10', uuid, state: 'degraded, rebuilding', shape: shape('raid5', 3, 1) },
    { kind: 'md', name: 'md126', uuid: null, state: 'inactive' },
    { kind: 'md', name: 'md127', uuid: null, state: 'container' },
    { kind: 'zfs', name: 'old', uuid: null, state: 'online' },
    { kind: 'zfs', name: 'tank', uuid: '15836208204532817154', state: 'suspended' },
    { kind: 'btrfs', name: 'media', uuid: '1234', state: 'degraded' },
    { kind: 'btrfs', name: '5678', uuid: '5678', state: null },
  ]);
});

test('drives that are described one by one share a survey, until one comes again or time passes', () => {
  const uptime = vi.spyOn(process, 'uptime').mockReturnValue(10);
  onTestFinished(() => uptime.mockRestore());
  let taken = 0;
  const surveys = new Surveys(() => ++taken);
  expect(['sda', 'sdb', 'sdc', 'sda', 'sdb'].map((name) => surveys.for(name))).toEqual([1, 1, 1, 2, 2]);
  uptime.mockReturnValue(12);
  expect(surveys.for('sdd')).toBe(3);
});
