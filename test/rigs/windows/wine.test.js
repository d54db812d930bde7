import { chmodSync, chownSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { attributes, failingHead, farm, sas, sata } from '../../simulator/drives.js';
import { standIn } from '../linux/rig.js';
import { READING_COMMANDS } from '../../support/commands.js';
import { BUS, NTSTATUS, Wine } from './wine.js';

let wine;
beforeAll(async () => (wine = await Wine.start()));
afterAll(() => wine?.stop());

const stateDirectory = () => join(wine.driveC, 'ProgramData/hddlog');

beforeEach(() => {
  Object.assign(wine, { disks: {}, volumes: {}, requests: [] });
  rmSync(stateDirectory(), { recursive: true, force: true });
});

const refusing = (error, when) => (request) => (when(request) ? { error } : null);
const isPassThrough = ({ kind }) => kind === 'ata' || kind === 'scsi';
const routesUsed = () =>
  new Set(wine.requests.filter(isPassThrough).map(({ kind, direct }) => `${kind}${direct ? ' direct' : ''}`));
const withoutSource = ({ source: _, ...drive }) => drive;

describe("the JSON equals Linux's", () => {
  // An error log of 300 pages makes page numbers reach the upper registers.
  const SATA = () =>
    failingHead({
      farm: farm(),
      errors: { pages: 300, count: 1100, entries: failingHead().spec.errors.entries },
    });
  test.each([
    ['SATA by the ATA request', SATA, { bus: BUS.sata }, 'ata'],
    [
      'SATA by the direct ATA request',
      SATA,
      {
        bus: BUS.sata,
        intercept: refusing(
          NTSTATUS.notSupported,
          (it) => isPassThrough(it) && !(it.kind === 'ata' && it.direct),
        ),
      },
      'ata direct',
    ],
    [
      'SATA by SAT, when the ATA request is refused',
      SATA,
      { bus: BUS.sata, intercept: refusing(NTSTATUS.invalidRequest, ({ kind }) => kind === 'ata') },
      'scsi',
    ],
    ['SATA by SAT on an HBA', SATA, { bus: BUS.sas, vendor: 'ATA' }, 'scsi'],
    ['SATA by SAT behind USB', SATA, { bus: BUS.usb, vendor: 'BRIDGE' }, 'scsi'],
    ['SAS', sas, { bus: BUS.sas }, 'scsi'],
    [
      'SAS by the direct request',
      sas,
      { bus: BUS.sas, intercept: refusing(NTSTATUS.deviceError, (it) => isPassThrough(it) && !it.direct) },
      'scsi direct',
    ],
  ])('%s', async (_, make, attachment, route) => {
    const linux = await standIn();
    const path = linux.attach(make());
    wine.disks[20] = { drive: make(), ...attachment };
    for (const command of ['report', 'stream-errors']) {
      const [theirs, ours] = [
        await linux.json(command, path),
        await wine.json(command, '\\\\.\\PhysicalDrive20'),
      ];
      expect(withoutSource(ours.drive)).toEqual(withoutSource(theirs.drive));
      expect(ours.exit).toBe(theirs.exit);
      if (command === 'report') expect(ours.drive.gpes.status).toBe('ok');
    }
    expect(routesUsed()).toContain(route);
  });
});

test('GPES goes as a 48-bit DMA request, with a timeout in seconds', async () => {
  wine.disks[20] = { drive: sata(), bus: BUS.sata };
  await wine.json('gpes', 'pd20', '--filter', '1');
  const request = wine.requests.find(({ kind, command }) => kind === 'ata' && command[14] === 0x12);
  expect([request.flags, request.timeoutMs, request.command.toString('hex')]).toEqual([
    0x1b,
    60_000,
    '40000000000000000002000000401200',
  ]);
});

test('every command runs', async () => {
  wine.disks[20] = { drive: failingHead({ farm: farm() }), bus: BUS.sata };
  for (const command of READING_COMMANDS)
    expect(await wine.hddlog(command, 'pd20'), command).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^pd20: SIM HD24T/),
    });
  expect((await wine.hddlog('capture', 'pd20', '-o', 'C:\\drive.json')).status).toBe(0);
  expect((await wine.json('diff', 'C:\\drive.json', 'pd20')).changes).toEqual([]);
});

test('a drive letter leads to its disk, and list skips gaps and names what it does not cover', async () => {
  wine.disks = {
    21: { drive: sata(), bus: BUS.sata },
    30: { bus: BUS.nvme },
    31: { drive: sata({ standby: true, serial: 'SLEEPER' }), bus: BUS.sata },
    59: { drive: sas(), bus: BUS.sas },
  };
  wine.volumes.R = [
    [21, 4096, 4096],
    [21, 8192, 4096],
  ];
  expect((await wine.json('info', 'R:')).drive.identity.serial).toBe('SIM0A24T01');
  wine.requests = [];
  const listed = Object.fromEntries(
    (await wine.json('list')).drives.map((drive) => [
      drive.source.slice('\\\\.\\PhysicalDrive'.length),
      drive,
    ]),
  );
  expect(listed).toMatchObject({
    20: { attachment: { kind: 'virtual' } },
    21: { status: 'ok', identity: { serial: 'SIM0A24T01' }, attachment: { bus: 'sata' } },
    30: { attachment: { kind: 'nvme' }, message: expect.stringContaining('NVMe') },
    31: { status: 'asleep', identity: { serial: 'SLEEPER' } },
    59: { status: 'ok', identity: { protocol: 'scsi' } },
  });
  expect([listed[22], wine.disks[31].drive.woken]).toEqual([undefined, false]);
  expect(new Set(wine.requests.filter(isPassThrough).map(({ device }) => device))).toEqual(
    new Set(['21', '31', '59']),
  );
});

describe('where a drive is, and what uses it', () => {
  const TB = 1e12;
  const mounts = (...names) => names.map((name) => ({ kind: 'mount', name, state: null }));

  test('list gives the port, and the letters that lie on each drive', async () => {
    wine.disks = {
      20: { drive: sata(), bus: BUS.sata, address: [1, 2, 3, 0] },
      21: { drive: sas(), bus: BUS.sas, address: [4, 0, 9, 1] },
      23: { drive: sata({ serial: 'USB' }), bus: BUS.usb, vendor: 'BRIDGE', address: [7, 0, 0, 0] },
    };
    wine.volumes = {
      R: [
        [20, 0, TB],
        [20, 2 * TB, TB],
      ],
      S: [
        [20, TB, TB],
        [21, 0, TB],
      ],
    };
    const drives = (await wine.json('list')).drives.filter(({ source }) => /Drive2[013]$/.test(source));
    expect(drives).toMatchObject([
      {
        location: { name: 'port 1:2:3', port: 'bus 2, target 3, LUN 0', controller: 'Scsi1', slot: null },
        usedBy: mounts('R:', 'S:'),
      },
      { location: { name: 'port 4:0:9:1' }, usedBy: mounts('S:') },
      { location: { name: null }, usedBy: [] },
    ]);
    expect((await wine.json('info', 'S:')).drive.message).toMatch(/spans several drives.*pd20 pd21/);
  });

  test('a bad block is placed in its volume', async () => {
    const defects = [TB, 6 * TB].map((byte) => [byte / 512, 100]);
    wine.disks[20] = { drive: sata({ defects }), bus: BUS.sata };
    wine.volumes = { R: [[20, 0, TB]], T: [[20, TB, 5 * TB]] };
    const { entries } = (await wine.json('defects', 'pd20')).drive.defects;
    expect(entries.map(({ partition }) => partition)).toEqual(['T:', undefined]);
  });
});

test('each way to fail has its status and its next step', async () => {
  const isGpes = ({ kind, command }) => command[14] === 0x12 && (kind === 'ata' || command[0] === 0x85);
  // Wine does not let a driver refuse an open, so these come from the request, as they do for a handle without access.
  const cases = {
    20: [refusing(NTSTATUS.denied, isPassThrough), 'denied', /elevated prompt/],
    21: [refusing(NTSTATUS.sharing, isPassThrough), 'failed', /open exclusively/],
    22: [null, 'failed', /no such drive.*hddlog list/],
    23: [
      (it) => isGpes(it) && { sense: Buffer.from([0x04, 0, 0, 0, 0, 0x40, 0x51, 0]) },
      'unsupported',
      /does not report the status of its heads/,
    ],
    24: [refusing(NTSTATUS.timeout, isGpes), 'timeout', /gave up waiting.*event log/],
    25: [(it) => isGpes(it) && { claimsAll: true }, 'blocked', /left the buffer untouched/],
    26: [refusing(NTSTATUS.notConnected, isGpes), 'failed', /removed/],
    27: [refusing(NTSTATUS.invalidRequest, isPassThrough), 'blocked', /lacks pass-through/],
    30: [
      (it) =>
        isGpes(it) && {
          data: Buffer.from([20, 0, 0, 0, 20, 0]),
          sense: Buffer.from([0, 0, 0, 0, 0, 0x40, 0x50, 0]),
        },
      'corrupt',
      /too short/,
    ],
  };
  for (const [number, [intercept]] of Object.entries(cases))
    wine.disks[number] = { drive: sata(), bus: BUS.sata, intercept };
  const { drives, exit } = await wine.json('gpes', ...Object.keys(cases).map((number) => `pd${number}`));
  expect(drives.map(({ gpes }) => gpes)).toMatchObject(
    Object.values(cases).map(([, status, message]) => ({ status, message: expect.stringMatching(message) })),
  );
  expect(exit).toBe(1);
});

test('a driver that returns no registers gives neither a power state nor a verdict', async () => {
  const nonData = ({ kind, direction }) => kind === 'ata' && direction === 'none';
  wine.disks[20] = {
    drive: sata({ failing: true, sct: { temperatures: [30, 20, 40, 10, 50], verdict: 0x2cf4 } }),
    bus: BUS.sata,
    intercept: (it) => nonData(it) && {},
  };
  expect((await wine.json('smart', 'pd20')).drive).toMatchObject({
    powerState: 'unknown',
    smart: { passed: false, basis: 'sct-status' },
  });
});

describe('the state directory', () => {
  test('is made in ProgramData, and check remembers a drive in it', async () => {
    wine.disks[20] = { drive: sata(), bus: BUS.sata };
    expect(await wine.json('check', 'pd20')).toMatchObject({ exit: 0, findings: [] });
    wine.disks[20].drive.spec.attributes = attributes({ 199: 5 });
    expect(await wine.json('check', 'pd20')).toMatchObject({
      exit: 1,
      findings: [],
      drive: { findings: [{ rule: 'link-errors' }] },
    });
    expect((await wine.hddlog('accept', 'pd20')).status).toBe(0);
    expect(await wine.hddlog('check', 'pd20', '--quiet')).toMatchObject({ status: 0, stdout: '' });
    expect(readdirSync(stateDirectory()).sort()).toEqual(['check.json', 'history', 'locks']);
  });

  test.each([
    [
      'another user made it',
      (path) => chownSync(path, 65534, 65534),
      /not to Administrators.*nothing was cleared/,
    ],
    ['anyone can write to it', (path) => chmodSync(path, 0o777), /WD can write to it.*nothing was cleared/],
  ])('is not trusted if %s', async (_, spoil, message) => {
    wine.disks[20] = { drive: failingHead(), bus: BUS.sata };
    mkdirSync(stateDirectory());
    spoil(stateDirectory());
    expect((await wine.json('stream-errors', 'pd20')).drive.readStreamErrors.message).toMatch(message);
    expect([
      wine.disks[20].drive.spec.streams[0x22].length,
      existsSync(join(stateDirectory(), 'journal')),
    ]).toEqual([2, false]);
  });
});

test('check ends on time although a request never returns', async () => {
  let release;
  const hang = new Promise((resolve) => (release = resolve));
  wine.disks[20] = {
    drive: Object.assign(sata(), { faults: { gpes: { transport: { hang, error: NTSTATUS.timeout } } } }),
    bus: BUS.sata,
  };
  try {
    // The drive is blamed only if it was silent for a good part of the time, and two processes are slow to start here.
    expect(await wine.json('check', 'pd20', '--timeout', '20')).toMatchObject({
      exit: 2,
      drive: { findings: [{ rule: 'no-answer', message: expect.stringContaining('did not answer') }] },
    });
  } finally {
    release();
  }
});
