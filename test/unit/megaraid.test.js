import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sas, sata } from '../simulator/drives.js';
import { MegaRaid } from '../simulator/raid-controllers.js';
import { bytes, framed } from '../simulator/scsi.js';
import { RaidMachine } from '../support/raid-machine.js';
import { changes } from '../support/watching.js';
import {
  CAN_SIMULATE,
  HANG,
  megaRaid,
  name,
  numbered,
  rules,
  toDrives,
  verdicts,
  VOLUME,
} from '../support/raid-hosts.js';

function failInMirror({ root }, node) {
  const md = join(root, 'sys/block/md0/md');
  mkdirSync(join(md, `dev-${node}`), { recursive: true });
  const attributes = { level: 'raid1', raid_disks: '2', degraded: '1', [`dev-${node}/state`]: 'faulty' };
  for (const [file, text] of Object.entries(attributes)) writeFileSync(join(md, file), text);
}

describe.runIf(CAN_SIMULATE)('MegaRAID', () => {
  test("list gives each drive its slot, its state, and its volume's users", async () => {
    const machine = new RaidMachine({ 0: megaRaid({ media: 3, other: 5 }) });
    mkdirSync(join(machine.root, 'proc/self'));
    writeFileSync(join(machine.root, 'proc/self/mountinfo'), '30 1 8:0 / /srv rw - ext4 /dev/sda rw\n');
    const [volume, drive] = (await machine.json('list')).drives;
    expect(volume.attachment).toMatchObject({
      kind: 'raid-volume',
      raid: { watched: true, drives: ['megaraid:0:8', 'megaraid:0:9'], lostDrives: 0 },
    });
    expect(drive).toMatchObject({
      identity: { serial: 'SIM8' },
      location: { name: 'slot 32:0', enclosure: '32', slot: 0, port: null, controller: '0000:00:00.0' },
      usedBy: [{ kind: 'mount', name: '/srv' }],
      attachment: {
        kind: 'drive',
        raid: {
          state: 'online',
          stateCode: 0x18,
          mediaErrors: 3,
          otherErrors: 5,
          predictiveFailures: 0,
          volumes: [volume.source],
        },
      },
    });
  });

  test('each of several volumes has the drives of all its spans, in a configuration of any size', async () => {
    const bays = Array.from({ length: 24 }, (_, id) => ({ id, drive: numbered(id) }));
    const volumes = [
      ...bays.slice(4).map(({ id }) => [[id]]),
      [
        [0, 1],
        [2, 3],
      ],
    ];
    const nodes = { sda: VOLUME, sdb: { ...VOLUME, at: '2:20' } };
    const { drives } = await new RaidMachine({
      3: { controller: new MegaRaid(bays, { volumes }), nodes },
    }).json('list');
    expect(drives.slice(0, 2).map(({ attachment }) => attachment.raid.drives.join(' '))).toEqual([
      'megaraid:3:4',
      'megaraid:3:0 megaraid:3:1 megaraid:3:2 megaraid:3:3',
    ]);
  });

  test.each([
    [{ state: 0x11 }, 'critical', 'has failed the drive, which serves'],
    [{ predictive: 2 }, 'critical', 'expects the drive to fail'],
    [{ state: 0x10 }, 'warning', 'offline'],
    [{ state: 0x14 }, 'warning', 'rebuilding'],
    [{ state: 0x01 }, 'warning', 'marked the drive bad'],
    [{ state: 0x20 }, 'note', 'copying a spare back'],
    [{ media: 7 }, 'note', '7 media errors'],
  ])("the controller's word %j is %s", async (bay, severity, words) => {
    const { drive } = await new RaidMachine({ 0: megaRaid(bay) }).json('check');
    expect(drive.findings).toMatchObject([
      { rule: 'controller', severity, message: expect.stringContaining(words) },
    ]);
  });

  test.each([{ other: 900 }, { state: 0x00 }, { state: 0x02 }, { state: 0x77 }])(
    '%j is no finding',
    async (bay) => {
      expect(rules(await new RaidMachine({ 0: megaRaid(bay) }).json('check'))).toEqual([]);
    },
  );

  test('its word stands while it is silent, and ends when it is taken back', async () => {
    const host = megaRaid({ state: 0x11 });
    const machine = new RaidMachine({ 0: host });
    const verdict = async () => verdicts(await machine.json('check'))['megaraid:0:8'];
    const seen = [await verdict()];
    for (const faults of [{ 'info 8': { host: 2 } }, { 'info 8': { host: 0 } }, { list: { host: 2 } }]) {
      host.controller.faults = faults;
      seen.push(await verdict());
    }
    host.controller.faults = {};
    host.controller.bays[0].state = 0x18;
    expect([...seen, await verdict()]).toEqual(['critical', 'critical', 'critical', 'critical', 'ok']);
  });

  test('a volume that has lost a drive warns, even at first sight', async () => {
    const checked = await new RaidMachine({ 0: megaRaid({}, { volumes: [[[8, 0xffff, 9]]] }) }).json('check');
    expect([checked.exit, name(checked.drive)]).toEqual([1, 'sda']);
    expect(checked.drive.findings[0].message).toBe('The RAID controller has lost 1 drive of this volume.');
  });

  test('a lost drive is cleared by a whole volume, and not by a controller that will not say', async () => {
    const host = megaRaid({}, { volumes: [[[8, 9, 0xffff]]] });
    const machine = new RaidMachine({ 0: host });
    const after = (faults) => (
      (host.controller.faults = faults),
      (machine.host = machine.newHost()),
      changes(machine)
    );
    expect(await after({})).toContain('new controller');
    expect([await after({ configuration: { host: 2 } }), (await machine.run('check')).status]).toEqual([
      [],
      1,
    ]);
    host.controller.options.volumes = [[[8, 9]]];
    expect(await after({})).toContain('cleared controller');
  });

  test('a state that is not known clears no other', async () => {
    const host = megaRaid({ state: 0x11 });
    const machine = new RaidMachine({ 0: host });
    expect(await changes(machine)).toEqual(['new controller']);
    host.controller.bays[0].state = 0x99;
    machine.host = machine.newHost();
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 2]);
  });

  test.each([
    ['SAS', 'list'],
    ['SAS', 'info 1'],
    ['SATA', 'info 1'],
  ])(
    "a PERC 11's %s disk that md has failed is one drive though the controller refuses %s",
    async (kind, question) => {
      const drive = kind === 'SAS' ? sas({ grown: 0 }) : numbered(1);
      const controller = new MegaRaid([{ id: 1, slot: 8, drive }]);
      const [bay] = controller.bays;
      bay.page83 = drive.productPages?.[0x83] ?? framed(0, 0x83, bytes(1, 3, 0, 8, Buffer.alloc(8, 0x55)));
      const files = { vpd_pg83: bay.page83, inquiry: bay.device.inquiry, 'block/sda/holders/md0': '' };
      const machine = new RaidMachine({ 0: { controller, nodes: { sda: { at: '2:8', drive, files } } } });
      failInMirror(machine, 'sda');
      const told = [];
      for (const faults of [{}, { [question]: { host: 2 } }, {}]) {
        Object.assign(controller, { faults });
        machine.host = machine.newHost();
        told.push(...(await changes(machine)));
      }
      expect(told.filter((it) => !it.endsWith('unreadable'))).toEqual(['new array']);
    },
  );

  test('firmware that keeps its configuration to itself still has all its drives watched', async () => {
    const host = megaRaid();
    host.controller.faults.configuration = { host: 2 };
    expect((await new RaidMachine({ 0: host }).json('check')).exit).toBe(0);
  });

  test('a volume with a drive that cannot be read stays unknown', async () => {
    const checked = await new RaidMachine({ 0: megaRaid({ interface: 5 }) }).json('check');
    expect(verdicts(checked)).toEqual({ sda: 'unknown', 'megaraid:0:9': 'ok' });
  });

  test('a drive that it has spun down is sent nothing, and is known again under another host number', async () => {
    const host = megaRaid({ power: 1 });
    const machine = new RaidMachine({ 0: host });
    expect((await machine.json('check')).drive).toMatchObject({ status: 'asleep', verdict: 'unknown' });
    expect(toDrives(host.controller)).not.toContain('drive 8');
    expect((await machine.json('check --wake')).exit).toBe(0);
    machine.boot({ 4: { ...host, pci: 0 } });
    expect(verdicts(await machine.json('check'))).toEqual({ 'megaraid:4:8': 'ok', 'megaraid:4:9': 'ok' });
  });

  test('no write goes through, so the temperature comes without its history', async () => {
    const drive = sata();
    const { temps } = (await new RaidMachine({ 0: megaRaid({ drive }) }).json('temps megaraid:0:8')).drive;
    expect(temps).toMatchObject({ status: 'ok', current: expect.any(Number), history: null });
    expect(temps.warnings.join()).toContain('no write through MegaRAID');
  });

  test('a SAS drive is not sent TEST UNIT READY, and is none the worse for it', async () => {
    const drive = sas({ grown: 0 });
    const checked = await new RaidMachine({ 0: megaRaid({ drive }) }).json('check megaraid:0:8');
    expect([checked.exit, checked.drive.findings, drive.received.includes('ready')]).toEqual([0, [], false]);
  });

  test('an ID over 255 is refused, and reaches no other drive', async () => {
    const controller = new MegaRaid([
      { id: 0, drive: numbered(0), power: 1 },
      { id: 256, slot: 9, drive: numbered(1) },
    ]);
    const machine = new RaidMachine({ 0: { controller } });
    for (const drive of [
      (await machine.json('check')).drives[1],
      (await machine.json('smart megaraid:0:512')).drive,
    ])
      expect(drive).toMatchObject({ status: 'failed', message: expect.stringContaining('IDs up to 255') });
    expect(toDrives(controller)).toEqual([]);
  });

  describe('a JBOD drive', () => {
    const jbod = (bay) => {
      const drive = numbered(130);
      const controller = new MegaRaid([{ id: 130, slot: 5, state: 0x40, drive, ...bay }]);
      return { controller, nodes: { sda: { at: '1:2', drive } } };
    };

    test("appears once, under its own node, with the controller's word", async () => {
      const host = jbod({ predictive: 1 });
      const machine = new RaidMachine({ 0: host });
      expect((await machine.json('check')).drives).toMatchObject([
        {
          source: expect.stringMatching(/sda$/),
          location: { name: 'slot 32:5' },
          findings: [{ rule: 'controller' }],
        },
      ]);
      expect((await machine.json('check --all megaraid:0:130')).drives).toHaveLength(1);
      expect(toDrives(host.controller)).toEqual([]);
    });

    test('is watched without the rights to its controller', async () => {
      const host = jbod();
      host.controller.errno = 'EACCES';
      expect(verdicts(await new RaidMachine({ 0: host }).json('check'))).toEqual({ sda: 'ok' });
    });

    test('is not blamed when its controller is stuck', async () => {
      const host = jbod();
      host.controller.faults.list = HANG;
      host.nodes.sda.drive = { scsi: () => HANG };
      expect(verdicts(await new RaidMachine({ 0: host }).json('check --timeout 4'))).toEqual({
        sda: 'unknown',
        'megaraid:0': 'unknown',
      });
    });
  });

  describe('a node is paired with its drive', () => {
    const naa = (n) => bytes(1, 3, 0, 8, Buffer.from(`5000c5000000000${n}`, 'hex'));
    const t10 = (n) => bytes(2, 1, 0, 68, 'ATA'.padEnd(8), 'SIM HD'.padEnd(40), `SIM${n}`.padStart(20));
    const page = (...designators) => framed(0, 0x83, bytes(...designators));

    /** Drives 1 and 2 are in slots 11 and 12. sda is the first, and sdb the second. */
    const twoDisks = ([first, second], pageOf = (n) => page(naa(n))) => {
      const bays = [1, 2].map((id) => ({ id, slot: 10 + id, drive: numbered(id), page83: pageOf(id) }));
      const node = (at, { drive, page83 }) => ({ at, drive, files: { vpd_pg83: page83 } });
      return {
        controller: new MegaRaid(bays),
        nodes: { sda: node(first, bays[0]), sdb: node(second, bays[1]) },
      };
    };
    const slots = async (host) =>
      (await new RaidMachine({ 0: host }).json('list')).drives.map((it) => `${name(it)} ${it.location.name}`);

    test.each([
      ["on the volumes' channel", ['2:8', '2:9']],
      ["at each other's device IDs", ['0:2', '0:1']],
      ['without world wide names', ['2:8', '2:9'], (n) => page(t10(n))],
      ['with one world wide name for both', ['0:2', '0:1'], (n) => page(naa(7), t10(n))],
      ['by address, where nothing else tells them apart', ['0:1', '0:2'], () => page(naa(7))],
    ])('%s', async (_, addresses, pageOf) => {
      expect(await slots(twoDisks(addresses, pageOf))).toEqual(['sda slot 32:11', 'sdb slot 32:12']);
    });

    test("never with another drive at its address, when its own drive's record is refused", async () => {
      const host = twoDisks(['0:2', '0:9']);
      delete host.nodes.sdb;
      host.controller.faults['info 1'] = { host: 2 };
      expect((await slots(host))[0]).toBe('sda null');
    });

    test('by its model, where there is no page 83h, unless that drive is in a volume', async () => {
      const host = megaRaid();
      host.controller.bays.push(...new MegaRaid([{ id: 3, slot: 7, drive: numbered(3) }]).bays);
      const model = numbered(3).spec.model.slice(0, 16);
      host.nodes.sdb = { at: '2:8', vendor: 'ATA', model, drive: numbered(3) };
      expect(await slots(host)).toEqual([
        'sda null',
        'sdb slot 32:7',
        'megaraid:0:8 slot 32:0',
        'megaraid:0:9 slot 32:1',
      ]);
    });

    test("so a PERC 11's non-RAID disk is read, and is critical once md has failed it", async () => {
      const host = twoDisks(['2:8', '2:9']);
      Object.assign(host.nodes.sda.files, { 'block/sda/holders/md0': '' });
      const machine = new RaidMachine({ 0: host });
      failInMirror(machine, 'sda');
      expect(verdicts(await machine.json('check'))).toEqual({ sda: 'critical', sdb: 'ok' });
      expect((await machine.json('gpes megaraid:0:2')).drive).toMatchObject({
        identity: { serial: 'SIM2' },
        gpes: { status: 'ok' },
      });
      expect(toDrives(host.controller)).toEqual([]);
    });

    test('and a SATA one is no volume even without the rights to the controller', async () => {
      const drive = numbered(1);
      const controller = Object.assign(new MegaRaid([{ id: 1, drive }]), { errno: 'EACCES' });
      const nodes = { sda: { at: '2:8', drive, files: { inquiry: controller.bays[0].device.inquiry } } };
      expect(verdicts(await new RaidMachine({ 0: { controller, nodes } }).json('check'))).toEqual({
        sda: 'ok',
      });
    });
  });

  test('with two controllers, a slot says which', async () => {
    const { drives } = await new RaidMachine({
      1: megaRaid(),
      2: { ...megaRaid({ enclosure: 0xffff }), nodes: {} },
    }).json('list megaraid:1:8 megaraid:2:8');
    expect(drives.map(({ location }) => location.name)).toEqual([
      'slot 32:0 on 01:00.0',
      'slot 0 on 02:00.0',
    ]);
  });

  test("beside an HBA, so does a slot that has no enclosure's number", async () => {
    const machine = new RaidMachine({ 1: megaRaid({ enclosure: 0xffff }) });
    mkdirSync(join(machine.root, 'sys/class/sas_host/host2'), { recursive: true });
    const { drives } = await machine.json('list megaraid:1:8 megaraid:1:9');
    expect(drives.map(({ location }) => location.name)).toEqual(['slot 0 on 01:00.0', 'slot 32:1']);
  });

  test("a node that is not the driver's is not used", async () => {
    const machine = new RaidMachine({ 0: megaRaid() });
    const node = join(machine.root, 'dev/megaraid_sas_ioctl_node');
    rmSync(node);
    writeFileSync(node, '');
    symlinkSync('/dev/null', `${node}.1`);
    await machine.json('list');
    expect([...machine.nodesUsed]).toEqual([`${node}.1`]);
  });
});
