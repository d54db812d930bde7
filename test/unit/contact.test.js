import { describe, expect, test } from 'vitest';
import { openError } from '../../native-shims/linux/errors.js';
import { COMMANDS } from '../../src/cli/commands.js';
import { farm, sas, sata } from '../simulator/drives.js';
import { sysfsView } from '../simulator/host.js';
import { fixedSense, UNKNOWN_OPCODE } from '../simulator/scsi.js';
import { Translator } from '../simulator/translator.js';
import { Machine, read, show } from '../support/machine.js';

const READERS = COMMANDS.filter(({ operands, name }) => operands === '[source...]' && name !== 'sct').map(
  ({ name }) => name,
);

describe('a sleeping drive', () => {
  test.each([...READERS, 'phy --reset', 'capture -o -', 'accept'])(
    'is sent only the power check by %s',
    async (command) => {
      const [ata, scsi, bridged] = [sata({ standby: true }), sas({ standby: true }), sata({ standby: true })];
      for (const drive of [
        ata,
        { drive: scsi, ...sysfsView(scsi) },
        new Translator(bridged, { vendor: 'BRIDGE' }),
      ]) {
        const { stdout, stderr } = await show(drive, command);
        expect(stdout + stderr).toMatch(/asleep/);
      }
      expect([ata.received, scsi.received, bridged.received]).toEqual([['power'], ['sense'], ['power']]);
    },
  );

  test('without sysfs, a SAS drive is first asked what it is', async () => {
    const drive = sas({ standby: true });
    expect((await read(drive, 'report')).status).toBe('asleep');
    expect(drive.received).toEqual(['inquiry', 'sense']);
  });

  test('is not even opened if the OS has suspended it, and is still named', async () => {
    const machine = new Machine({ '/dev/sda': { drive: sata(), ...sysfsView(sata()), suspended: true } });
    expect((await machine.json('sct /dev/sda')).drive).toMatchObject({
      identity: { serial: 'SIM0A24T01' },
      powerState: 'suspended',
      sct: { status: 'asleep' },
    });
    expect(machine.host.opened).toEqual([]);
  });

  test('is read with --wake', async () => {
    for (const drive of [sata({ standby: true }), sas({ standby: true })]) {
      expect([(await read(drive, 'gpes --wake')).gpes.status, drive.woken]).toEqual(['ok', true]);
    }
  });

  test("is read if the OS's copy of IDENTIFY says that it is an SSD, and only then", async () => {
    const ssd = () => sata({ standby: true, rpm: 1 });
    const known = (drive, rest) => ({ drive, ...sysfsView(drive), ...rest });
    const statuses = [];
    for (const drive of [
      known(ssd()),
      known(ssd(), { suspended: true }),
      ssd(),
      known(sata({ standby: true })),
    ])
      statuses.push((await read(drive, 'check')).status);
    expect(statuses).toEqual(['ok', 'ok', 'asleep', 'asleep']);
  });

  test('gives its SCT status and sleeps on', async () => {
    const drive = sata({ standby: true });
    expect((await read(drive, 'sct')).sct).toMatchObject({ status: 'ok', state: 'standby' });
    expect([drive.received, drive.woken]).toEqual([['log e0', 'power'], false]);
  });

  test.each(['none', 'zeros'])(
    'behind an adapter whose registers are %s, is known by its SCT status',
    async (sense) => {
      const drive = sata({ standby: true });
      expect([(await read(new Translator(drive, { sense }), 'smart')).status, drive.woken]).toEqual([
        'asleep',
        false,
      ]);
    },
  );

  test.each([
    [[0, 0x5e, 0x00], 'standby'],
    [[0, 0x5e, 0x09], 'standby_y'],
    [[2, 0x04, 0x02], 'stopped'],
  ])('on SAS, sense %j is %s', async (code, powerState) => {
    expect(
      await read(sas({ pendingSense: [fixedSense(6, 0x29, 0), fixedSense(...code)] }), 'smart'),
    ).toMatchObject({ status: 'asleep', powerState });
  });
});

test('a power check that fails is no licence to wake the drive', async () => {
  const reset = { host: 0x08 };
  const drives = [
    Object.assign(sata({ standby: true, sct: undefined }), { faults: { power: { transport: reset } } }),
    Object.assign(sas({ standby: true }), { faults: { sense: reset } }),
  ];
  for (const drive of drives) {
    expect([await read(drive, 'smart'), drive.woken]).toMatchObject([
      { status: 'failed', message: expect.stringContaining('--wake') },
      false,
    ]);
    expect((await read(drive, 'smart --wake')).smart.status).toBe('ok');
  }
});

test('the power check is repeated if its first sense data is cut short', async () => {
  const drive = sata({ standby: true, sct: undefined });
  const cut = [
    { transport: { status: 2, sense: Buffer.from('7201001d0000000e090c0000000000000000', 'hex') } },
  ];
  drive.faults.power = (own) => cut.shift() ?? own();
  expect([(await read(drive, 'smart')).status, drive.woken]).toEqual(['asleep', false]);
});

test.each([{ transport: { host: 0x07 } }, { data: Buffer.alloc(512) }])(
  'sct sends nothing more if it cannot tell whether a wipe is running: %j',
  async (reply) => {
    const drive = Object.assign(sata(), { faults: { 'log e0': reply } });
    expect([(await read(drive, 'sct')).sct.status === 'ok', drive.received]).toEqual([false, ['log e0']]);
  },
);

test('an idle drive is read', async () => {
  expect(await read(sas({ pendingSense: [fixedSense(0, 0x5e, 0x05)] }), 'smart')).toMatchObject({
    status: 'ok',
    powerState: 'idle_b',
  });
  expect(await read(Object.assign(sata(), { faults: { power: { count: 0x82 } } }), 'smart')).toMatchObject({
    status: 'ok',
    powerState: 'idle_b',
  });
});

test.each([
  ['on a SATA port', {}, 'log e0'],
  ['behind a bridge', { vendor: 'BRIDGE' }, 'smart-log e0'],
])('sct shows a background wipe %s, and sends nothing that would abort it', async (_, adapter, only) => {
  const drive = sata();
  Object.assign(drive.spec.sct, { state: 5, status: 0xffff, action: 2, func: 1, lba: drive.spec.blocks / 4 });
  const { sct } = await read(
    {
      drive: new Translator(drive, adapter),
      cached: { ataPage: sysfsView(drive).cached.ataPage },
      bus: adapter.vendor ? 'usb' : 'sata',
    },
    'sct --wake',
  );
  expect(sct).toMatchObject({
    state: 'sct-command',
    action: 'Write Same',
    lba: 11_718_885_376,
    progressPercent: 25,
  });
  expect([drive.received, drive.spec.sct.status]).toEqual([[only], 0xffff]);
});

describe('each way to fail has its own status and message', () => {
  const faulty = (name, reply) => Object.assign(sata(), { faults: { [name]: reply } });
  const notScsi = (kind) => ({ drive: { scsi: () => ({ errno: 'ENOTTY' }) }, kind });
  const blocking = (options) =>
    new Translator(sata(), { vendor: 'Seagate', product: 'Expansion', refuses: () => true, ...options });
  const spoiled = (change) => (own) => ({ data: change(own().data) });

  test.each([
    ['not root', { openError: openError({ code: 'EACCES' }) }, 'denied', /permission.*sudo/],
    ['no capability', faulty('power', { transport: { errno: 'EPERM' } }), 'denied', /CAP_SYS_RAWIO/],
    ['no such device', undefined, 'failed', /no such device/],
    ['NVMe', notScsi('nvme'), 'unsupported', /NVMe drive.*nvme smart-log/],
    ['virtio', notScsi('virtual'), 'unsupported', /virtual disk.*on the host/],
    ['an unknown node', notScsi('disk'), 'unsupported', /not a SCSI or ATA device.*hddlog list/],
    ['optical', sas({ type: 5 }), 'unsupported', /optical drive/],
    ['an enclosure', sas({ type: 13 }), 'unsupported', /not a disk/],
    ['asleep', sata({ standby: true }), 'asleep', /--wake/],
    ['the drive lacks it', sata({ phy: undefined }), 'unsupported', /The drive has no Phy event counters/],
    [
      'uas',
      { drive: blocking(), bus: 'usb', usb: { id: '0bc2:2322', driver: 'uas' } },
      'blocked',
      /uas driver.*usb-storage\.quirks=0bc2:2322:u/,
    ],
    ['uas, without sysfs', blocking(), 'blocked', /uas driver.*usb-storage\.quirks=VID:PID:u/],
    [
      'a bridge without SAT',
      { drive: blocking({ refusal: UNKNOWN_OPCODE }), bus: 'usb' },
      'blocked',
      /USB bridge passes no ATA commands.*SATA port/,
    ],
    [
      'a RAID volume',
      sas({ vendor: 'DELL', product: 'PERC H730P Mini' }),
      'blocked',
      /RAID controller's volume.*megaraid/,
    ],
    ['a timeout', faulty('log 11', { transport: { hang: true } }), 'timeout', /did not answer within 0.2 s/],
    [
      'a bad checksum',
      faulty(
        'log 11',
        spoiled((data) => data.fill(9, 100, 101)),
      ),
      'corrupt',
      /checksum is wrong/,
    ],
    [
      'a short reply',
      faulty(
        'log 11',
        spoiled((data) => data.subarray(0, 100)),
      ),
      'corrupt',
      /short, with 100 of 512 bytes/,
    ],
    [
      'all zeros',
      faulty(
        'log 11',
        spoiled((data) => data.fill(0)),
      ),
      'corrupt',
      /all zeros/,
    ],
  ])('%s', async (name, drive, status, message) => {
    const machine = new Machine({ '/dev/sda': drive, '/dev/sdb': sata() });
    const timeout = name === 'a timeout' ? '--timeout 0.2' : '';
    expect(await machine.json(`phy /dev/sda /dev/sdb ${timeout}`)).toMatchObject({
      exit: 1,
      drives: [{ phy: { status, message: expect.stringMatching(message) } }, { phy: { status: 'ok' } }],
    });
    const { stderr } = await machine.run(`phy /dev/sda ${timeout}`);
    expect(stderr).toMatch(/^hddlog: \/dev\/sda: .*\n$/);
    expect(stderr).toMatch(message);
  });
});

test('an optical drive is sent nothing after INQUIRY, since the short pass-through would erase its disc', async () => {
  const drive = sas({ type: 5 });
  await read(drive, 'sct');
  expect(drive.received).toEqual(['inquiry']);
});

test('opcode 12h is not sent to a drive that disowns it, or is old enough to take it for RECALIBRATE', async () => {
  for (const drive of [
    sata({ elements: undefined }),
    sata({ elements: undefined, identifyDataLog: false, majorVersion: 8 }),
    sata({ gpl: false }),
  ]) {
    expect([(await read(drive, 'gpes')).gpes.status, drive.received.includes('gpes')]).toEqual([
      'unsupported',
      false,
    ]);
  }
});

test('a drive that hangs on one log keeps those read before, and is sent nothing more', async () => {
  const drive = Object.assign(sata(), { faults: { 'log 07': { transport: { host: 0x03 } } } });
  const report = await read(drive, 'report');
  const statusesOf = (...names) => new Set(names.map((name) => report[name].status));
  expect(statusesOf('smart', 'errors')).toEqual(new Set(['ok']));
  expect(statusesOf('selftests', 'gpes', 'phy', 'stats', 'temps', 'farm')).toEqual(new Set(['timeout']));
  expect(report.farm.message).toMatch(/The command was READ LOG EXT 07h/);
  expect([report.identity.serial, drive.received.at(-1)]).toEqual(['SIM0A24T01', 'log 07']);
});

test('report and capture clear nothing, and read each page once', async () => {
  for (const command of ['report', 'capture -o -']) {
    const translator = new Translator(sata({ farm: farm() }));
    const scsi = sas();
    await Promise.all([show(translator, command), show(scsi, command)]);
    const sent = translator.cdbs.map((cdb) => cdb.toString('hex'));
    // The SCT status is read again to prove that nobody cut in on the temperature history; the three queries differ in their pages.
    expect(
      sent.filter((cdb, i) => sent.indexOf(cdb) < i).map((cdb) => cdb.slice(16, 18) + cdb.slice(28, 30)),
    ).toEqual(['e02f', 'e03f']);
    expect(translator.drive.received.filter((name) => /log (10|21|22|25)/.test(name))).toEqual([]);
    expect(translator.cdbs.filter((cdb) => cdb[14] === 0x2f && cdb[4] !== 0)).toEqual([]);
    expect(new Set(scsi.received).size).toBe(scsi.received.length);
  }
});

test('--skip leaves a log unread', async () => {
  const drive = sata({ farm: farm() });
  const report = await read(drive, 'report --skip farm,rebuild-assist --skip stats');
  expect([report.farm, report.rebuildAssist, report.stats]).toEqual([undefined, undefined, undefined]);
  expect(drive.received.filter((name) => /log (a6|15|04)/.test(name))).toEqual([]);
});

test('a USB drive is asked for its power state before any probing', async () => {
  const bridge = new Translator(sata({ standby: true }), { vendor: 'BRIDGE' });
  await new Machine({ '/dev/sda': { drive: bridge, bus: 'usb', cached: { inquiry: bridge.inquiry } } }).run(
    'check',
  );
  expect(bridge.cdbs.map((cdb) => cdb[14])).toEqual([0xe5]);
});

test('a drive that runtime power management has suspended is not opened', async () => {
  const machine = new Machine({ '/dev/sda': { drive: sata(), suspended: true } });
  expect([(await machine.json('check')).drive.status, machine.host.opened]).toEqual(['asleep', []]);
});

test('a SAS drive in standby is sent REQUEST SENSE and no more, however often it is polled', async () => {
  const drive = sas({ standby: true });
  const machine = new Machine({ '/dev/sda': { drive, ...sysfsView(drive) } });
  for (let i = 0; i < 3; i++) await machine.run('check');
  expect(drive.received).toEqual(['sense', 'sense', 'sense']);
});

test('registers of zero are no answer, and the drive is not skipped for ever', async () => {
  const judged = await read(new Translator(sata({ sct: undefined }), { sense: 'zeros' }), 'check');
  expect(judged).toMatchObject({
    verdict: 'ok',
    powerState: 'unknown',
    warnings: [expect.stringContaining('power state')],
  });
});
