// Hardware that QEMU lacks. rigs/linux/surroundings.test.js has what a real kernel can show.
import { describe, expect, test } from 'vitest';
import { disk, tree, within } from '../support/sysfs-tree.js';

const HBA = 'pci0000:00/0000:00:01.0/0000:03:00.0';
const ONBOARD = 'pci0000:00/0000:00:17.0';

const locations = (files) =>
  tree(files)
    .discover()
    .map(({ location }) => location);
const names = (files) => locations(files).map(({ name }) => name);

describe.skipIf(process.platform === 'win32')('where a drive is', () => {
  const shelf = (address, id) => ({ [`sys/class/enclosure/${address}/id`]: id });
  const inSlot = (name, address, text, slot) => ({
    [`sys/class/enclosure/${address}/${text}/slot`]: slot,
    ...disk(name, `${HBA}/host0/${name}`, {
      [`enclosure_device:${text}`]: `->sys/class/enclosure/${address}/${text}`,
    }),
  });

  test('a slot names its enclosure if there are several, even empty ones, by as many digits as it takes', () => {
    expect(
      names({
        ...shelf('0:0:8:0', '0x500304801f2c3a7f'),
        ...shelf('0:0:9:0', '0x5003048001b13a7f'),
        ...shelf('0:0:10:0', '0x500605b00000f2bd'),
        ...inSlot('sda', '0:0:8:0', 'Slot07', '7'),
        ...inSlot('sdb', '0:0:10:0', '7', '7'),
      }),
    ).toEqual(['slot c3a7f:7', 'slot f2bd:7']);
  });

  test('two paths to one enclosure are one enclosure', () => {
    expect(
      names({
        ...shelf('0:0:8:0', '0x500304801f2c3a7f'),
        ...shelf('1:0:8:0', '0x500304801f2c3a7f'),
        ...inSlot('sda', '0:0:8:0', 'Slot 01', '0'),
        ...inSlot('sdb', '1:0:8:0', 'Slot 01', '0'),
      }),
    ).toEqual(['slot 0 (Slot 01)', 'slot 0 (Slot 01)']);
  });

  test("without an enclosure device, the HBA's bay is believed if one drive alone claims it", () => {
    const onPhy = (name, phy, bay, enclosure = '0x500605b00000f2bd') => ({
      ...disk(name, `${HBA}/host0/port-0:${phy}/end_device-0:${phy}/target0:0:${phy}/0:0:${phy}:0`),
      [`sys/devices/${HBA}/host0/port-0:${phy}/phy-0:${phy}`]: '',
      ...within(`sys/class/sas_device/end_device-0:${phy}`, {
        bay_identifier: bay,
        enclosure_identifier: enclosure,
      }),
    });
    expect(
      names({
        ...onPhy('sda', 0, '3'),
        ...onPhy('sdb', 1, '0'),
        ...onPhy('sdc', 2, '0'),
        ...onPhy('sdd', 3, '255'),
        ...onPhy('sde', 4, '9', '0x0000000000000000'),
      }),
    ).toEqual(['slot 3', 'SAS phy 1', 'SAS phy 2', 'SAS phy 3', 'SAS phy 4']);
  });

  describe("an HBA's bay keeps its name when other drives go", () => {
    const [FIRST, SECOND, SHELF] = ['0x500605b00000f2b0', '0x500605b0001ac440', '0x500304801f2c3a7f'];
    const folder = (host) => `pci0000:00/0000:0${host}:00.0/host${host}`;
    const hba = (host, address, driver = 'mpt3sas') => ({
      [`sys/devices/${folder(host)}/sas_host/uevent`]: '',
      [`sys/class/sas_host/host${host}`]: `->sys/devices/${folder(host)}/sas_host`,
      ...within(`sys/class/scsi_host/host${host}`, { proc_name: driver, host_sas_address: address }),
    });
    const expander = (at, address) => ({ [`sys/class/sas_device/expander-${at}/sas_address`]: address });
    /** `at` is HOST:N, or HOST:EXPANDER:N. */
    const inBay3 = (name, at, enclosure) => ({
      ...disk(name, `${folder(at[0])}/port-${at}/end_device-${at}/${name}`),
      ...within(`sys/class/sas_device/end_device-${at}`, {
        bay_identifier: '3',
        enclosure_identifier: enclosure,
      }),
    });
    const onFirst = { ...hba(1, FIRST), ...inBay3('sda', '1:0', FIRST) };
    const onShelf = { ...hba(1, FIRST), ...expander('1:0', SHELF), ...inBay3('sda', '1:0:0', SHELF) };

    test.each([
      ['two HBAs', { ...onFirst, ...hba(2, SECOND) }, ['2:0', SECOND], ['slot f2b0:3', 'slot c440:3']],
      [
        'two HBAs with one address',
        { ...onFirst, ...hba(2, FIRST) },
        ['2:0', FIRST],
        ['slot 3 on 01:00.0', 'slot 3 on 02:00.0'],
      ],
      ['an expander', { ...onFirst, ...expander('1:0', SHELF) }, ['1:0:0', SHELF], ['slot f2b0:3', 'slot 3']],
      ['an expander and a direct drive', onShelf, ['1:1', FIRST], ['slot 3', 'slot f2b0:3']],
      [
        'two expanders',
        { ...onShelf, ...expander('1:1', SECOND) },
        ['1:1:0', SECOND],
        ['slot 3a7f:3', 'slot c440:3'],
      ],
    ])('with %s', (_, host, other, expected) => {
      expect(names({ ...host, ...inBay3('sdb', ...other) })).toEqual(expected);
      expect(names(host)).toEqual(expected.slice(0, 1));
    });

    test('and stays short beside a controller that numbers no bays', () => {
      expect(names({ ...onFirst, ...hba(2, SECOND, 'isci') })).toEqual(['slot 3']);
    });
  });

  test("behind an expander, the phy is the expander's", () => {
    const port = `${HBA}/host0/port-0:0/expander-0:0/port-0:0:2`;
    const files = {
      ...disk('sda', `${port}/end_device-0:0:2/target0:0:2/0:0:2:0`),
      [`sys/devices/${port}/phy-0:0:14`]: '',
      'sys/class/sas_device/expander-0:0/sas_address': '0x500304801f2c3a7f',
    };
    expect(locations(files)).toMatchObject([
      { name: 'phy 3a7f:14', port: 'expander 500304801f2c3a7f phy 14', controller: '0000:03:00.0' },
    ]);
    const similar = { 'sys/class/sas_device/expander-0:1/sas_address': '0x5003048001b13a7f' };
    expect(names({ ...files, ...similar })).toEqual(['phy c3a7f:14']);
  });

  test('a SATA port is numbered within its controller, which is named if there are several', () => {
    const onPort = (name, controller, ata, number, address) => ({
      ...disk(name, `${controller}/${ata}/host/target/${address}`),
      [`sys/devices/${controller}/${ata}/ata_port/${ata}/port_no`]: number,
      [`sys/class/ata_port/${ata}`]: `->sys/devices/${controller}/${ata}/ata_port/${ata}`,
    });
    const onboard = onPort('sda', ONBOARD, 'ata3', '3', '2:0:0:0');
    expect(names(onboard)).toEqual(['SATA port 3']);
    expect(locations({ ...onboard, ...onPort('sdb', HBA, 'ata7', '1', '6:4:0:0') })).toMatchObject([
      { name: 'SATA 00:17.0/3', port: 'SATA port 3' },
      { name: 'SATA 03:00.0/1.4', port: 'SATA port 1.4' },
    ]);
  });

  test('a USB drive is on the last hub, and the bays of a dock differ', () => {
    const dock = `${ONBOARD}/usb2/2-1/2-1.3/2-1.3:1.0/host6/target6:0:0`;
    expect(names({ ...disk('sda', `${dock}/6:0:0:0`), ...disk('sdb', `${dock}/6:0:0:1`) })).toEqual([
      'USB port 2-1.3',
      'USB port 2-1.3 LUN 1',
    ]);
  });

  test('a Smart Array gives port, box and bay, and its made-up phys are passed over', () => {
    const behind = (name, n, info) => ({
      ...disk(name, `${HBA}/host0/port-0:${n}/end_device-0:${n}/0:0:${n}:0`, { path_info: info }),
      [`sys/devices/${HBA}/host0/port-0:${n}/phy-0:${n}`]: '',
    });
    expect(
      locations({
        ...behind('sda', 1, '[0:0:1:0]    Direct-Access     PORT: 1I BOX: 2 BAY: 3 Active'),
        ...behind('sdb', 2, '[0:0:2:0]    Direct-Access     PORT: 2I BAY: 5 Active'),
        ...behind('sdc', 3, '[0:1:0:0]    Direct-Access     Active'),
      }),
    ).toMatchObject([
      { name: 'bay 1I:2:3', enclosure: '2', slot: 3, port: '1I' },
      { name: 'bay 2I:5', enclosure: null },
      { name: null, slot: null, port: null, controller: '0000:03:00.0' },
    ]);
  });
});
