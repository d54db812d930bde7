import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sata } from '../simulator/drives.js';
import { SmartArray } from '../simulator/raid-controllers.js';
import { bytes, framed } from '../simulator/scsi.js';
import { read } from '../support/machine.js';
import { RaidMachine } from '../support/raid-machine.js';
import { CAN_SIMULATE, LOGICAL, smartArray, toDrives, verdicts } from '../support/raid-hosts.js';

describe.runIf(CAN_SIMULATE)('Smart Array', () => {
  test.each([{}, { extended: false }, { driver: 'smartpqi' }])(
    'list gives the bays, and no enclosure: %j',
    async (options) => {
      const { drives } = await new RaidMachine({ 0: smartArray({}, options) }).json('list');
      expect(
        drives.slice(1).map(({ source, location, identity }) => [source, location, identity.serial]),
      ).toEqual([
        [
          'cciss:0:1',
          { name: 'bay 1I:1:3', enclosure: '1', slot: 3, port: '1I', controller: '0000:00:00.0' },
          'SIM1',
        ],
        [
          'cciss:0:2',
          { name: 'bay 2I:1:4', enclosure: '1', slot: 4, port: '2I', controller: '0000:00:00.0' },
          'SIMHP',
        ],
      ]);
    },
  );

  test('a spare is sent nothing without --wake', async () => {
    const host = smartArray({ spare: true });
    const { drive } = await new RaidMachine({ 0: host }).json('check');
    expect([drive.status, drive.identity.serial]).toEqual(['asleep', 'SIM1']);
    const { drives } = await new RaidMachine({ 0: host }).json('list');
    expect(drives.slice(1).map(({ attachment }) => attachment.raid.state)).toEqual(['hot-spare', null]);
    expect(toDrives(host.controller)).not.toContain('drive 1');
  });

  test.each([
    [0b0000_0111, 1, 'critical'],
    [0b0100_0111, 1, 'critical'],
    [0b0010_0101, 0, 'ok'],
    [0b0000_0011, null, 'ok'],
    [0b0000_0110, null, 'ok'],
  ])('flags %i give %s predictive failures', async (flags, count, verdict) => {
    const machine = new RaidMachine({ 0: smartArray({ flags }) });
    expect((await machine.json('list')).drives[1].attachment.raid.predictiveFailures).toBe(count);
    expect(verdicts(await machine.json('check'))).toEqual({ 'cciss:0:1': verdict, 'cciss:0:2': 'ok' });
  });

  test.each([
    ['bay', { path_info: '[0:0:1:0]    Direct-Access     PORT: 1I BOX: 1 BAY: 3 Active' }],
    ['serial number', { vpd_pg80: framed(0, 0x80, bytes('    SIM1')) }],
  ])('a predictive failure in HBA mode is found by %s, and stands while unread', async (_, files) => {
    const host = smartArray({ exposed: true, flags: 0b111 });
    host.nodes.sdc = { at: '0:1', drive: host.controller.bays[1].drive, files };
    const machine = new RaidMachine({ 0: host });
    for (const faults of [{}, { 'info 1': { host: 4 } }, { 'info 1': { host: 0 } }, { list: { host: 4 } }]) {
      host.controller.faults = faults;
      expect(verdicts(await machine.json('check')).sdc).toBe('critical');
    }
  });

  test('a spare is a note however long ago it was read, and nobody is told to wake it', async () => {
    const machine = new RaidMachine({ 0: smartArray({ spare: true }) });
    const findings = async () => (await machine.json('check')).drive.findings;
    const neverRead = await findings();
    await machine.run('check --wake');
    machine.advance(15);
    const note = { rule: 'asleep', severity: 'note', advice: expect.not.stringContaining('--wake') };
    expect([neverRead, await findings()]).toMatchObject([[note], [note]]);
  });

  test('an SCT query goes through, so there is a temperature history', async () => {
    const { temps } = (await new RaidMachine({ 0: smartArray({ drive: sata() }) }).json('temps cciss:0:1'))
      .drive;
    expect([temps.history === null, temps]).toEqual([false, (await read(sata(), 'temps')).temps]);
  });

  test('a command that is not on its allow-list goes no further than the channel', async () => {
    const host = smartArray();
    const machine = new RaidMachine({ 0: host });
    const { channels } = await machine.host.open(await machine.host.describe('cciss:0:1'));
    const bmicWrite = { cdb: Buffer.alloc(10, 0x27), direction: 'none', length: 0, timeoutSeconds: 60 };
    await expect(channels[0].send(bmicWrite)).rejects.toThrow("not on the controller's allow-list");
    expect(toDrives(host.controller)).toEqual([]);
  });

  test('a drive in HBA mode appears once', async () => {
    const host = smartArray({ exposed: true });
    host.nodes.sdc = { at: '0:1', drive: host.controller.bays[1].drive };
    expect(Object.keys(verdicts(await new RaidMachine({ 0: host }).json('check')))).toEqual([
      'sdc',
      'cciss:0:2',
    ]);
  });

  test('with two controllers, a bay says which, in HBA mode too', async () => {
    const files = { path_info: '[0:0:1:0]    Direct-Access     PORT: 1I BOX: 1 BAY: 1 Active' };
    const hba = (node, serial) => {
      const drive = sata({ serial });
      const controller = new SmartArray([{ bay: 1, exposed: true, drive }]);
      return { controller, nodes: { [node]: { at: '0:1', drive, files } } };
    };
    const { drives } = await new RaidMachine({ 1: hba('sda', 'ONE'), 2: hba('sdb', 'TWO') }).json('list');
    expect(drives.map(({ location }) => location.name)).toEqual([
      'bay 1I:1:1 on 01:00.0',
      'bay 1I:1:1 on 02:00.0',
    ]);
  });

  test("the controller's own node is used, and without the sg module a volume's", async () => {
    const used = async (host) => {
      const machine = new RaidMachine({ 0: host });
      await machine.json('list');
      return [...machine.nodesUsed].map((node) => basename(node));
    };
    expect([await used(smartArray()), await used({ ...smartArray(), nodes: { sdb: LOGICAL } })]).toEqual([
      ['sg0'],
      ['sdb'],
    ]);
  });

  test('a drive that the controller itself times out has not answered', async () => {
    const host = smartArray();
    host.controller.faults['drive 1'] = { host: 0x0b };
    expect(verdicts(await new RaidMachine({ 0: host }).json('check'))).toEqual({
      'cciss:0:1': 'critical',
      'cciss:0:2': 'ok',
    });
  });
});
