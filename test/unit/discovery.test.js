import { describe, expect, test } from 'vitest';
import { openError } from '../../native-shims/linux/errors.js';
import { sas, sata } from '../simulator/drives.js';
import { sysfsView } from '../simulator/host.js';
import { Machine, unwrapped } from '../support/machine.js';
import { disk, tree, within } from '../support/sysfs-tree.js';

const attached = (drive, more) => ({ drive, ...sysfsView(drive), ...more });

describe('list', () => {
  const host = () => ({
    '/dev/sda': attached(sata(), { stablePath: '/dev/disk/by-id/ata-SIM' }),
    '/dev/sdb': attached(sata({ serial: 'TWIN', standby: true })),
    '/dev/sdc': attached(sas()),
    '/dev/sdd': attached(sas({ serial: 'OTHER', wwn: '5000000518000013', targetId: '5000000518000010' })),
    '/dev/sde': attached(sas()),
    '/dev/sdf': attached(sas({ wwn: '5000000518000004' })),
    '/dev/sdg': { drive: sas(), label: { model: 'AVAGO MR9361-8i', serial: null, firmware: null } },
    '/dev/nvme0n1': { drive: null, kind: 'nvme' },
  });

  test('merges paths, groups actuators, keeps equal world wide names apart, and wakes nothing', async () => {
    const machine = new Machine(host());
    const { drives, exit } = await machine.json('list');
    expect(
      drives.map(({ attachment: { paths, sameDriveAs, kind }, identity }) => [
        paths.join(),
        sameDriveAs.join(),
        kind,
        identity?.serial?.slice(0, 5),
      ]),
    ).toEqual([
      ['/dev/sda', '', 'drive', 'SIM0A'],
      ['/dev/sdb', '', 'drive', 'TWIN'],
      ['/dev/sdc,/dev/sde', '/dev/sdf', 'drive', 'SIM0S'],
      ['/dev/sdf', '/dev/sdc', 'drive', 'SIM0S'],
      ['/dev/sdd', '', 'drive', 'OTHER'],
      ['/dev/sdg', '', 'raid-volume', undefined],
      ['/dev/nvme0n1', '', 'nvme', undefined],
    ]);
    expect([exit, machine.drives['/dev/sdb'].drive.woken, machine.host.opened.sort()]).toEqual([
      0,
      false,
      ['/dev/sda', '/dev/sdb', '/dev/sdc', '/dev/sdd', '/dev/sdf'],
    ]);
  });

  test('says the same in words, with the tool to use instead', async () => {
    const text = unwrapped((await new Machine(host()).run('list')).stdout);
    for (const part of [
      '/dev/disk/by-id/ata-SIM',
      'also at /dev/sde',
      'one dual-actuator drive with /dev/sdf',
      'asleep',
      'smartctl -d megaraid',
      'nvme smart-log',
    ])
      expect(text).toContain(part);
  });

  test('--all reads each drive once, and devices that are not covered are no failure', async () => {
    const { drives, exit } = await new Machine(host()).json('gpes --all --wake');
    expect([exit, ...drives.map(({ gpes }) => gpes.status)]).toEqual([
      0,
      'ok',
      'ok',
      'ok',
      'ok',
      'ok',
      'blocked',
      'unsupported',
    ]);
    expect(await new Machine().run('gpes --all')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No SATA or SAS drives'),
    });
  });

  test('a dead path gives way to a live one', async () => {
    const machine = new Machine({
      '/dev/sda': attached(sas(), { openError: openError({ code: 'ENXIO' }) }),
      '/dev/sdb': attached(sas()),
    });
    expect((await machine.json('gpes --all')).drives).toMatchObject([{ gpes: { status: 'ok' } }]);
  });

  test('a drive has the users of whichever path they hold', async () => {
    const usedBy = [{ kind: 'lvm', name: 'vg/data', state: null }];
    const machine = new Machine({
      '/dev/sda': attached(sas(), { usedBy: [{ kind: 'lvm', name: 'uuid', state: 'inactive' }] }),
      '/dev/sdb': attached(sas(), { usedBy }),
    });
    expect((await machine.json('list')).drives).toMatchObject([{ usedBy }]);
  });

  test('the bays of a USB dock are different drives, whatever the bridge calls them', async () => {
    const bay = (serial) => ({ drive: sata({ serial }), bus: 'usb', cached: sysfsView(sas()).cached });
    const machine = new Machine({ '/dev/sda': bay('ONE'), '/dev/sdb': bay('TWO') });
    expect((await machine.json('list')).drives.map(({ identity }) => identity.serial)).toEqual([
      'ONE',
      'TWO',
    ]);
  });
});

describe.skipIf(process.platform === 'win32')('sysfs', () => {
  const generic = (name, attributes) => within(`sys/class/scsi_generic/${name}/device`, attributes);

  test('tells the bus, the bridge, the power state and the stable name; finds hidden RAID members', () => {
    const devices = tree({
      ...disk('sdaa', 'pci/ata3/host2/lun', { 'power/runtime_status': 'suspended' }),
      ...disk('sdb', 'pci/host0/port-0:0/end_device-0:0/lun'),
      ...disk('sdc', 'pci/usb2/2-1/2-1:1.0/host6/lun'),
      ...disk('sdd', 'pci/host1/lun', { model: 'Universal Xport' }),
      'sys/devices/pci/usb2/2-1/idVendor': '0bc2',
      'sys/devices/pci/usb2/2-1/idProduct': '2322',
      'sys/devices/pci/usb2/2-1/2-1:1.0/driver': '->sys/drivers/uas',
      'sys/drivers/uas/bind': '',
      'sys/block/loop0/size': '0',
      'dev/disk/by-id/wwn-0x5': '->dev/sdb',
      'dev/disk/by-id/ata-Disk_1': '->dev/sdb',
      ...generic('sg0', { type: '0', driver: 'sd' }),
      ...generic('sg1', { type: '0', model: 'Member' }),
      ...generic('sg2', { type: '13' }),
    }).discover();
    expect(devices).toMatchObject([
      {
        id: 'sdb',
        bus: 'sas',
        suspended: false,
        sizeBytes: 512_000,
        stablePath: expect.stringMatching(/ata-Disk_1$/),
      },
      { id: 'sdc', bus: 'usb', usb: { id: '0bc2:2322', driver: 'uas' } },
      { id: 'sdaa', bus: 'sata', suspended: true },
      { id: 'sg1', label: { model: 'Member' } },
    ]);
  });

  test('a disk is known by its SCSI type, whatever its name', () => {
    const devices = tree({
      ...disk('sata10', 'pci/ata2/host1/lun', { vendor: 'WDC' }, { removable: '1' }),
      ...disk('sata1', 'pci/ata1/host0/lun', {}, within('sata1p3', { start: '2048', size: '4096' })),
      ...disk('sas1', 'pci/host2/port-2:0/end_device-2:0/lun', { type: '20' }),
      ...disk('synoboot', 'pci/usb1/1-4/1-4:1.0/host3/lun', { vendor: 'Synology' }),
      ...disk('sr0', 'pci/ata3/host4/lun', { type: '5' }),
      ...disk('mmcblk0', 'platform/mmc0', { type: 'SD' }),
    }).discover();
    expect(devices).toMatchObject([
      { id: 'sas1', kind: 'disk' },
      { path: expect.stringMatching(/dev\/sata1$/), kind: 'disk', partitions: [{ name: 'sata1p3' }] },
      { id: 'sata10', kind: 'disk' },
      { id: 'synoboot', kind: 'removable' },
    ]);
  });

  // /dev/null is character device 1:3, and stands in here for whatever sysfs says that is.
  test.runIf(process.platform === 'linux')(
    'is not required, and keeps hddlog from opening a watchdog',
    () => {
      expect(tree({}).describe('/dev/null')).toMatchObject({ path: '/dev/null', kind: 'disk', bus: null });
      expect(() =>
        tree({
          'sys/devices/misc/watchdog/dev': '',
          'sys/dev/char/1:3': '->sys/devices/misc/watchdog',
        }).describe('/dev/null'),
      ).toThrow('not safe to open');
    },
  );
});
