import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { range } from '../../src/common/bytes.js';
import { BRIDGE_HAZARDS, MODELS } from '../../src/logs/models/table.js';
import { farm, sas, sata } from '../simulator/drives.js';
import { sysfsView } from '../simulator/host.js';
import { bridge, freezingOnDirectory, hangingOn, locked, micron, samsungF4 } from '../simulator/quirks.js';
import { randomSas, randomSata } from '../simulator/random-drives.js';
import { Translator } from '../simulator/translator.js';
import { Machine, read, show, unwrapped } from '../support/machine.js';

const EVERY_COMMAND = [
  ...COMMANDS.filter(({ operands }) => operands === '[source...]').map(({ name }) => `${name} /dev/sda`),
  ...['check', 'list', 'capture -o -', 'phy --reset'].map((command) => `${command} /dev/sda`),
  ...['identify', '0x00', '0x06', '0x07', '0xa6'].map((log) => `raw /dev/sda ${log}`),
];

/** Each way in which a drive's name can be known beforehand. */
const SETTINGS = {
  'with sysfs': (drive) => ({ drive, ...sysfsView(drive) }),
  'in a container': (drive) => drive,
  'on Windows, which takes no INQUIRY': (drive) => {
    const adapter = new Translator(drive);
    const scsi = (cdb, payload) => (cdb[0] === 0x12 ? { errno: 'EINVAL' } : adapter.scsi(cdb, payload));
    return {
      drive: { scsi },
      bus: 'sata',
      label: { model: drive.spec.model, serial: 'S2H7', firmware: null },
    };
  },
  'behind a bridge': (drive) => {
    const [vendor, ...product] = drive.spec.model.split(' ');
    return {
      drive: new Translator(
        drive,
        product.length > 0 && vendor.length <= 8 ? { vendor, product: product.join(' ') } : {},
      ),
      bus: 'usb',
    };
  },
};

const leftOut = ({ findings }) => findings.filter(({ rule }) => rule === 'left-out');

describe('a model that a command can harm', () => {
  const x25 = (firmware) => sata({ model: 'INTEL SSDSA2M080G2GC', firmware, rpm: 1 });

  describe.each([
    ['INTEL SSDSA2CW120G3', freezingOnDirectory, /log 00/],
    ['INTEL SSDSA2BZ100G3', freezingOnDirectory, /log 00/],
    ['SATADOM-ML 3ME', freezingOnDirectory, /log 00/],
    ['SAMSUNG HD204UI', samsungF4, /identify/],
    ['SAMSUNG HD155UI', samsungF4, /identify/],
    ['an X25-M', () => x25('2CV102HD'), /log 0[67]/],
  ])('%s', (model, make, harmful) => {
    test.each(Object.keys(SETTINGS))('is sent it by no command, and is still judged, %s', async (setting) => {
      const drive = make(model);
      const machine = new Machine({ '/dev/sda': SETTINGS[setting](drive) });
      for (const command of EVERY_COMMAND) expect((await machine.run(command)).status, command).not.toBe(2);
      expect(drive.received.filter((name) => harmful.test(name))).toEqual([]);
      const judged = (await machine.json('check /dev/sda')).drive;
      expect([judged.verdict, leftOut(judged)]).toMatchObject(['ok', [{ evidence: { reason: 'hazard' } }]]);
    });
  });

  test('without its directory, a drive gives the logs that it announces elsewhere', async () => {
    expect(await read(freezingOnDirectory('INTEL SSDSA2CW120G3'), 'report')).toMatchObject({
      errors: { status: 'ok', log: 1, count: 1 },
      selftests: { status: 'ok', log: 6 },
      phy: { status: 'ok' },
      logs: { status: 'unsupported', message: expect.stringContaining('can freeze this model') },
    });
  });

  test("the OS's copy stands in for IDENTIFY, in a capture too", async () => {
    const machine = new Machine({ '/dev/sda': SETTINGS['with sysfs'](samsungF4()) });
    await machine.run('capture /dev/sda -o', machine.file('a.json'));
    const [live, replayed] = (await machine.json('info /dev/sda', machine.file('a.json'))).drives;
    expect(live).toMatchObject({
      identity: { status: 'ok', firmware: '1AQ10001' },
      warnings: [expect.stringMatching(/lose a write.*copy was used/)],
    });
    expect(replayed.identity).toEqual(live.identity);
  });

  test('without that copy, the drive has the name that INQUIRY gives, and the reason is given', async () => {
    expect((await read(samsungF4(), 'list')).identity).toMatchObject({
      protocol: 'ata',
      model: 'SAMSUNG HD204UI',
    });
    const { stdout, stderr } = await show(samsungF4(), 'info');
    expect(unwrapped(stdout + stderr)).toMatch(
      /did not ask for IDENTIFY DEVICE, which makes this model lose a write/,
    );
  });

  test.each([
    ['mended firmware', x25('2CV102M3')],
    ['a later Intel', sata({ model: 'INTEL SSDSC2BB240G4' })],
    ['another SATADOM', sata({ model: 'SATADOM-ML 3ME3' })],
    ['another Samsung', sata({ model: 'SAMSUNG HD203WI' })],
  ])('%s is asked everything', async (_, drive) => {
    expect(leftOut(await read(drive, 'check'))).toEqual([]);
  });

  test("a Toshiba DT01ACA's SCT status is read only by name", async () => {
    const drive = sata({ model: 'TOSHIBA DT01ACA300', statistics: undefined });
    for (const command of ['check', 'report', 'temps', 'info']) await read(drive, command);
    expect(drive.received.filter((name) => /log e|write/.test(name))).toEqual([]);
    expect([(await read(drive, 'temps')).temps.current, (await read(drive, 'sct')).sct.status]).toEqual([
      36,
      'ok',
    ]);
  });

  test("a port multiplier's settings are sent no ATA command", async () => {
    const drive = sata({ model: 'ASMT109x- Config' });
    expect([(await read(drive, 'report')).status, drive.received]).toEqual(['unsupported', []]);
  });

  test('a bridge that crashes on DMA is sent none', async () => {
    const drive = sata();
    const { gpes } = await read(
      { drive: bridge(drive), bus: 'usb', usb: { id: '8888:7777', driver: 'uas' } },
      'gpes',
    );
    expect([gpes.message, drive.received.includes('gpes')]).toEqual([
      expect.stringContaining('crashes'),
      false,
    ]);
  });

  test('is named in the manual', () => {
    const rows = readFileSync(join(import.meta.dirname, '../../docs/safety.md'), 'utf8').split('\n');
    for (const { name, evidence } of [
      ...MODELS.flatMap(({ hazard, evidence }) => (hazard ? { ...hazard, evidence } : [])),
      ...Object.values(BRIDGE_HAZARDS),
    ])
      expect(
        rows.filter((row) => row.includes(name) && row.includes(evidence)),
        name,
      ).toHaveLength(1);
  });
});

test("another maker's log A6h is not read, however long", async () => {
  const drive = micron();
  const raw = await new Machine({ '/dev/sda': drive }).json('raw /dev/sda 0xa6');
  const statuses = [(await read(drive, 'farm')).farm.status, raw.drive.raw.status];
  await read(drive, 'gpes');
  expect([statuses, drive.received.includes('log a6')]).toEqual([['unsupported', 'failed'], false]);
});

describe('check asks for nothing that is refused', () => {
  /** What the drive refuses once it has said who it is. */
  function refusals(drive) {
    const refused = [];
    const method = drive.execute ? 'execute' : 'scsi';
    const own = drive[method].bind(drive);
    drive[method] = (...request) => {
      const reply = own(...request);
      const isRefused = drive.execute ? reply.status & 1 : reply.status !== 0;
      if (isRefused && drive.received.some((name) => /identify|ready/.test(name)))
        refused.push(drive.received.at(-1));
      return reply;
    };
    return refused;
  }

  async function refusedBy(drives) {
    const lists = drives.map(refusals);
    const machine = new Machine(Object.fromEntries(drives.map((drive, i) => [`/dev/sd${i}`, drive])));
    const judged = (await machine.json('check')).drives;
    expect(judged.map(({ status }) => status)).toEqual(drives.map(() => 'ok'));
    return lists.flatMap((names, i) => names.map((name) => `drive ${i}: ${name}`));
  }

  test('by any of 300 seeded drives', async () => {
    expect(
      await refusedBy([
        ...range(200, 1).map((seed) => randomSata(seed)),
        ...range(100, 1).map((seed) => randomSas(seed)),
      ]),
    ).toEqual([]);
  });

  test('nor by drives that have less', async () => {
    const aborted = { status: 0x51, error: 0x04 };
    const faulty = (drive, name, reply) => Object.assign(drive, { faults: { [name]: reply } });
    const lacking = [
      'sct',
      'history',
      'phy',
      'rebuildAssist',
      'defects',
      'statistics',
      'elements',
      'recoveryLimits',
    ];
    const drives = [
      ...lacking.map((part) => sata({ [part]: undefined, statistics: undefined })),
      sata({ elements: undefined, identifyDataLog: false }),
      sata({ smartEnabled: false, statistics: undefined }),
      faulty(sata({ gpl: false, phy: undefined, majorVersion: 5 }), 'smart-log 00', aborted),
      locked(),
      sas({ elements: undefined, rebuildAssist: undefined, pending: undefined }),
      faulty(sas({ version: 5, elements: undefined }), 'page 00,ff', { status: 2 }),
    ];
    drives.forEach((drive, i) => (drive.spec.serial += i));
    expect(await refusedBy(drives)).toEqual([]);
  });

  test('though a log that is named is tried', async () => {
    expect((await read(sata({ identifyDataLog: false }), 'gpes')).gpes.total).toBe(20);
  });

  test('and says what it leaves out of a locked drive', async () => {
    expect(leftOut(await read(locked(), 'check'))).toMatchObject([
      { message: expect.stringContaining('locked') },
    ]);
  });
});

describe('the plainest logs come first', () => {
  test.each(['check', 'report'])(
    'so that %s loses only the heads to an adapter that hangs on DMA',
    async (command) => {
      const report = await read(hangingOn(sata({ farm: farm() }), 'gpes'), command);
      const lost = Object.keys(report).filter((name) => report[name]?.status === 'timeout');
      expect([lost, report.temps.status]).toEqual([['gpes'], 'ok']);
    },
  );

  test('which a report does not show', async () => {
    expect(Object.keys(await read(sata(), 'report')).join()).toMatch(/smart,gpes,errors/);
  });
});

describe('a log that hangs', () => {
  const check = async (machine) => (await machine.json('check /dev/sda')).drive;
  const sent = (drive, name) => drive.received.filter((it) => it === name).length;

  async function afterTwoHangs(drive, attached = drive) {
    const machine = new Machine({ '/dev/sda': attached });
    expect([(await check(machine)).status, (await check(machine)).status]).toEqual(['timeout', 'timeout']);
    return machine;
  }

  test.each([
    ['gpes', sata, 'gpes'],
    ['log 04', sata, 'stats'],
    ['log 00', sata, 'logs'],
    ['log 30', sata, 'gpes'],
    ['page 18,00', sas, 'phy'],
    ['defects12', sas, 'defects'],
  ])(
    'on %s is left out after the second time, until it has answered by name',
    async (name, make, command) => {
      const drive = hangingOn(make(), name);
      const machine = await afterTwoHangs(drive);
      await machine.run('report /dev/sda');
      const judged = await check(machine);
      expect([judged.verdict, sent(drive, name)]).toEqual(['ok', 2]);
      expect(leftOut(judged)[0].message).toMatch(
        `twice (last on 2026-03-01). \`hddlog ${command} /dev/sda\` tries it again`,
      );

      await machine.run(`${command} /dev/sda`);
      expect([sent(drive, name), leftOut(await check(machine)).length]).toEqual([3, 1]);
      drive.faults = {};
      await machine.run(`${command} /dev/sda`);
      expect([leftOut(await check(machine)), readdirSync(join(machine.stateDirectory, 'hangs'))]).toEqual([
        [],
        [],
      ]);
    },
  );

  test('is remembered though the command never returns', async () => {
    const drive = Object.assign(sata(), { faults: { gpes: { transport: { hang: true } } } });
    const machine = new Machine({ '/dev/sda': drive });
    for (const _ of range(2)) await machine.run('gpes /dev/sda --timeout 1');
    expect((await check(machine)).verdict).toBe('ok');
  });

  test('counts when the adapter drops off the bus', async () => {
    const machine = new Machine({
      '/dev/sda': Object.assign(sata(), { faults: { 'log 04': { transport: { errno: 'ENODEV' } } } }),
    });
    await check(machine);
    await check(machine);
    expect(leftOut(await check(machine))).toHaveLength(1);
  });

  test.each(['smart-data', 'identify'])(
    'is never left out if it is %s, since then the drive has hung',
    async (name) => {
      const machine = await afterTwoHangs(hangingOn(sata(), name));
      expect((await check(machine)).verdict).toBe('critical');
    },
  );

  test('goes with the drive to another path, but not to another drive or adapter', async () => {
    const drive = hangingOn(sata(), 'gpes');
    const docked = (it) => ({
      drive: bridge(it),
      bus: 'usb',
      usb: { id: '13fd:1340', driver: 'usb-storage' },
    });
    const machine = await afterTwoHangs(drive, docked(drive));
    Object.assign(machine.drives, {
      '/dev/sdb': docked(sata()),
      '/dev/sdc': docked(sata({ serial: 'OTHER' })),
      '/dev/sdd': { drive: sata(), bus: 'sata' },
    });
    const { drives } = await machine.json('report /dev/sdb /dev/sdc /dev/sdd');
    expect(drives.map(({ gpes }) => gpes.status)).toEqual(['unsupported', 'ok', 'ok']);
  });

  test('once in a year is no pattern', async () => {
    const machine = new Machine({ '/dev/sda': hangingOn(sata(), 'gpes') });
    await check(machine);
    machine.advance(365);
    await check(machine);
    expect((await check(machine)).status).toBe('timeout');
  });

  describe('its file', () => {
    const FROZEN = join(import.meta.dirname, '../frozen/hangs-1');
    function withFile(change = (text) => text) {
      const machine = new Machine({ '/dev/sda': hangingOn(sata(), 'gpes') });
      mkdirSync(machine.stateDirectory, { mode: 0o700 });
      cpSync(FROZEN, machine.stateDirectory, { recursive: true });
      const path = join(machine.stateDirectory, 'hangs', readdirSync(join(FROZEN, 'hangs'))[0]);
      writeFileSync(path, change(readFileSync(path, 'utf8')));
      return { machine, text: () => readFileSync(path, 'utf8') };
    }

    test('of version 1 opens', async () => {
      expect(leftOut(await check(withFile().machine))).toMatchObject([{ evidence: { what: 'gpes' } }]);
    });

    test('is begun afresh if damaged, and left alone if a later release wrote it', async () => {
      const damaged = withFile((text) => text.slice(0, 50));
      const newer = withFile((text) => text.replace('"version":1', '"version":2'));
      const before = newer.text();
      for (const { machine } of [damaged, newer]) expect((await check(machine)).status).toBe('timeout');
      expect([JSON.parse(damaged.text()).hangs.length, newer.text()]).toEqual([1, before]);
    });
  });
});
