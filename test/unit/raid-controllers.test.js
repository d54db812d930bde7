import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { failingHead, sas, sata } from '../simulator/drives.js';
import { MegaRaid } from '../simulator/raid-controllers.js';
import { Machine, unwrapped } from '../support/machine.js';
import { RaidMachine } from '../support/raid-machine.js';
import {
  CAN_SIMULATE,
  HANG,
  megaRaid,
  numbered,
  rules,
  smartArray,
  toDrives,
  verdicts,
} from '../support/raid-hosts.js';

const FAMILIES = [
  ['MegaRAID', megaRaid, ['megaraid:0:8', 'megaraid:0:9']],
  ['Smart Array', smartArray, ['cciss:0:1', 'cciss:0:2']],
];

describe.runIf(CAN_SIMULATE)('RAID controllers', () => {
  describe.each(FAMILIES)('%s', (_, make, [first, second]) => {
    test('check finds the drives with no flags, and the volume is no longer unknown', async () => {
      const checked = await new RaidMachine({ 0: make() }).json('check');
      expect([checked.exit, verdicts(checked), rules(checked)]).toEqual([
        0,
        { [first]: 'ok', [second]: 'ok' },
        [],
      ]);
      expect(checked.notCovered).toMatchObject([
        { message: expect.stringContaining(`${first} and ${second}`) },
      ]);
    });

    test.each([
      ['SATA', failingHead],
      ['SAS', sas],
    ])('a %s drive reads as it does on a port of its own', async (_, drive) => {
      const behind = new RaidMachine({ 0: make({ drive: drive() }) });
      const direct = new Machine({ '/dev/sda': drive() });
      for (const section of ['gpes', 'smart', 'errors', 'selftests', 'stats', 'phy', 'defects']) {
        const expected = (await direct.json(section, '/dev/sda')).drive[section];
        expect([expected.status, (await behind.json(section, first)).drive[section]]).toEqual([
          'ok',
          expected,
        ]);
      }
    });

    test('a drive in standby is left so', async () => {
      const drive = sata({ standby: true });
      const machine = new RaidMachine({ 0: make({ drive }) });
      expect([(await machine.json('report', first)).drive.status, drive.woken]).toEqual(['asleep', false]);
    });

    test('firmware that gives no sense data still yields a verdict, and wakes nothing', async () => {
      const machine = new RaidMachine({ 0: make({ drive: failingHead() }, { sense: false }) });
      const checked = await machine.json('check');
      expect(verdicts(checked)).toEqual({ [first]: 'critical', [second]: 'ok' });
      expect(checked.drive.smart).toMatchObject({ status: 'ok', basis: 'sct-status' });

      const drive = sata({ standby: true });
      const asleep = await new RaidMachine({ 0: make({ drive }, { sense: false }) }).json('check', first);
      expect([asleep.drive.status, drive.woken]).toEqual(['asleep', false]);
    });

    test('a controller that will not list its drives is unknown, and so are they: none is missing', async () => {
      for (const fault of [HANG, { host: 4 }, { host: 0 }]) {
        const host = make();
        const machine = new RaidMachine({
          0: host,
          1: { controller: { driver: 'ahci' }, nodes: { sdc: { at: '0:0', drive: numbered(3) } } },
        });
        await machine.json('check');
        host.controller.faults.list = fault;
        const checked = await machine.json('check --timeout 4');
        expect(verdicts(checked)).toMatchObject({
          sdc: 'ok',
          [first.slice(0, -2)]: 'unknown',
          [first]: 'unknown',
          [second]: 'unknown',
        });
        expect([checked.exit, rules(checked)]).toEqual([3, ['unreadable']]);
      }
    });

    test('a stuck command makes no drive critical, costs no other controller, and is joined by no other', async () => {
      const [stuck, sound] = [make(), make({ drive: numbered(5) })];
      sound.controller.bays.splice(stuck.controller instanceof MegaRaid ? 1 : 2, 1);
      sound.nodes = { sg5: { at: '0:0', type: 12 } };
      stuck.controller.faults[`drive ${first.split(':')[2]}`] = HANG;
      const machine = new RaidMachine({ 0: stuck, 1: sound });
      const checked = await machine.json('check --timeout 4');
      expect(verdicts(checked)).toEqual({
        [first]: 'unknown',
        [second]: 'unknown',
        [first.replace(':0:', ':1:')]: 'ok',
      });
      expect(checked.drives[1].message).toContain(`has not answered a command for ${first}`);

      const sent = stuck.controller.received.length;
      machine.host = machine.newHost();
      const again = await machine.json('check --timeout 4');
      expect([again.exit, again.drives.find(({ source }) => source === first.slice(0, -2)).message]).toEqual([
        3,
        expect.stringContaining('another run of hddlog'),
      ]);
      expect(stuck.controller.received).toHaveLength(sent);
    });

    test('without the rights, says which are needed', async () => {
      const host = make();
      host.controller.errno = 'EACCES';
      const machine = new RaidMachine({ 0: host });
      expect((await machine.json('smart', first)).drive).toMatchObject({
        status: 'denied',
        message: expect.stringContaining('as root'),
      });
      expect(unwrapped((await machine.run('list')).stdout)).toContain('CAP_SYS_ADMIN');
      expect((await machine.run('smart --all')).status).toBe(1);
    });

    test('a drive that is pulled is missing', async () => {
      const host = make();
      const machine = new RaidMachine({ 0: host });
      await machine.json('check');
      host.controller.bays = host.controller.bays.filter(({ drive }) => !drive?.spec.ports);
      const { drives } = await machine.json('check');
      expect(drives.find(({ source }) => source === second).findings).toMatchObject([{ rule: 'missing' }]);
    });
  });

  describe('taking turns', () => {
    const shelf = () => new MegaRaid(Array.from({ length: 20 }, (_, id) => ({ id, drive: numbered(id) })));

    test('twenty drives and two runs give the controller one command at a time', async () => {
      const controller = shelf();
      const machine = new RaidMachine({ 0: { controller } });
      const other = Object.assign(new Machine(), { host: machine.newHost() });
      const runs = await Promise.all([machine.json('check'), other.json('smart --all')]);
      expect(runs.map(({ exit, drives }) => [exit, drives.length])).toEqual([
        [0, 20],
        [0, 20],
      ]);
      expect(machine.mostAtOnce.get(controller)).toBe(1);
    });

    test('drives that run out of time in the queue are not hung, and are sent nothing afterwards', async () => {
      const controller = shelf();
      controller.delay = () => pause(toDrives(controller).length > 0 ? 150 : 0);
      const checked = await new RaidMachine({ 0: { controller } }).json('check --timeout 3');
      expect([checked.exit, checked.drives.length, rules(checked)]).toEqual([3, 20, ['unreadable']]);
      expect(checked.drives.at(-1).message).toContain('take turns');
      const sent = controller.received.length;
      await pause(600);
      expect(controller.received.length).toBeLessThanOrEqual(sent + 1);
    });

    test('a read that clears does not wait for ever behind a stuck command', async () => {
      const controller = shelf();
      const machine = new RaidMachine({ 0: { controller } });
      const port = await machine.host.open(
        await machine.host.describe('megaraid:0:1'),
        process.uptime() * 1000 + 200,
      );
      controller.faults['drive 1'] = HANG;
      const request = {
        cdb: Buffer.from([0x12, 0, 0, 0, 36, 0]),
        direction: 'in',
        length: 36,
        timeoutSeconds: 60,
      };
      void port.channels[0].send(request);
      await expect(port.channels[0].send(request)).rejects.toMatchObject({ fault: 'failed' });
    });
  });

  test('replies of any bytes are no crash', async () => {
    let seed = 1;
    const noise = (own) => {
      const reply = own();
      const data = Buffer.from(reply.data);
      for (let i = 0; i < 6; i++)
        data[(seed = (seed * 48271) % 0x7fffffff) % Math.min(data.length, i < 3 ? 16 : 512)] = seed >> 8;
      return { ...reply, data };
    };
    const [mega, smart] = [megaRaid(), smartArray()];
    for (const { controller } of [mega, smart])
      controller.faults = { list: noise, configuration: noise, 'info 8': noise, 'info 1': noise };
    const { host } = new RaidMachine({ 0: mega, 1: smart });
    for (let round = 0; round < 150; round++) expect((await host.discover()).length).toBeGreaterThan(1);
  });

  test.each([
    ['megaraid,8', 'is named megaraid:HOST:ID'],
    ['megaraid:0:-1', 'is named megaraid:HOST:ID'],
    ['megaraid:1:8', 'SCSI host 1 is no MegaRAID'],
    ['cciss:0:1', 'SCSI host 0 is no Smart Array'],
    ['megaraid:0:77', 'no drive of that ID'],
    ['cciss:1:77', 'no drive of that index'],
    ['cciss:1:0', 'This is an enclosure'],
  ])('%s is refused: %s', async (source, words) => {
    const { status, stderr } = await new RaidMachine({ 0: megaRaid(), 1: smartArray() }).run('smart', source);
    expect([status, stderr]).toEqual([1, expect.stringContaining(words)]);
  });

  describe('other controllers', () => {
    const other = (driver, nodes) => new RaidMachine({ 0: { controller: { driver }, nodes } });

    test.each([
      ['aacraid', 'ASR8805', /`smartctl -xj -d aacraid,0,0,0 \S+\/sda \| hddlog report -`/],
      ['arcmsr', 'Areca', /-d areca,1 \S+\/sg1 \|/],
      ['3w-9xxx', 'AMCC', /-d 3ware,0 \/dev\/twa0 \|/],
      ['3w-sas', 'LSI', /-d 3ware,0 \/dev\/twl0 \|/],
      ['3w-xxxx', '3ware', /-d 3ware,0 \/dev\/twe0 \|/],
      ['mpi3mr', 'BROADCOM', /behind mpi3mr/],
    ])('%s is named, with what reaches its drives', async (driver, vendor, advice) => {
      const { drive } = await other(driver, {
        sda: { at: '0:0', vendor },
        sg1: { at: '0:16', type: 3 },
      }).json('check');
      expect(drive).toMatchObject({ verdict: 'unknown', message: expect.stringMatching(advice) });
      expect(drive.message).toContain(driver);
    });

    test('check, whose output may hold no bar, gives the advice in a form that works without one', async () => {
      const { stdout } = await other('aacraid', { sda: { at: '0:0' } }).run('check');
      expect(unwrapped(stdout)).toMatch(/ -d aacraid,0,0,0 \S+ > drive.json; hddlog report drive.json`/);
    });

    test.each([
      ['aacraid', '0:0', '1:0'],
      ['mpt3sas', '1:0', '0:0'],
    ])('a volume of %s is watched through the sg nodes of its drives', async (driver, volume, member) => {
      const machine = other(driver, { sda: { at: volume }, sg1: { at: member, drive: sas({ grown: 0 }) } });
      expect(verdicts(await machine.json('check'))).toEqual({ sg1: 'ok' });
    });
  });
});
