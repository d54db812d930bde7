import { constants, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failingHead, phy, sas, sata } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { SATA, sides } from './judges/index.js';
import { standIn } from './rig.js';

test('the built command reads all five structures from a SATA drive', async () => {
  const rig = await standIn();
  const path = rig.attach(failingHead());
  const read = async (command) => (await rig.json(command, path)).drive;
  expect((await read('gpes')).gpes.elements.filter(({ health }) => health !== 'ok')).toMatchObject([
    { id: 7, health: 'over-limit', healthCode: 0x65, capacityBlocks: 2_343_777_075 },
    { id: 14, health: 'depopulated', restorationAllowed: true },
  ]);
  expect((await read('phy')).phy.counters[9]).toMatchObject({ id: 0xa, value: 4 });
  expect((await read('sct')).sct.temperature).toMatchObject({ current: 36, lifetimeMax: 47 });
  expect((await read('rebuild-assist')).rebuildAssist).toMatchObject({ enabled: false, elementCount: 20 });
  expect((await read('stream-errors')).readStreamErrors.entries.map(({ lba }) => lba)).toEqual([
    14_063_887_104, 14_062_510_336,
  ]);
  expect((await read('stream-errors')).readStreamErrors.count).toBe(0);
});

test('smartctl sees the same Phy counters and SCT status', async () => {
  const rig = await standIn();
  const path = rig.attach(
    sata({ phy: [...phy({ 1: 3, 9: 0xffff }), [0x8001, 4, 70_000], [0xf, 6, 2 ** 40], [0x10, 8, -1]] }),
  );
  const smartctl = JSON.parse(
    (await rig.run('smartctl', ['-d', 'sat', '-l', 'sataphy', '-l', 'scttempsts', '--json', path])).stdout,
  );
  const hddlog = { ...(await rig.json('phy', path)).drive, ...(await rig.json('sct', path)).drive };
  const { ours, theirs } = sides({ phy: SATA.phy, sct: SATA.sct }, smartctl, hddlog);
  expect(ours).toEqual(theirs);
  expect(ours.phy).toHaveLength(15);
});

test.each([
  [[], []],
  [['--filter=1'], ['--filter', '1']],
  [['--starting=9'], ['--start', '9']],
])('sg_get_elem_status %j sees the same heads on a SAS drive', async (theirOptions, ourOptions) => {
  const rig = await standIn();
  const path = rig.attach(
    sas({ elements: heads(40, { 3: 0x64, 10: 0x65, 11: 0xcf, 20: 0xfe, 33: 0xff, 34: 0 }, 0x1234567890) }),
  );
  const { stdout } = await rig.run('sg_get_elem_status', ['--maxlen=4096', ...theirOptions, path]);
  const { gpes } = (await rig.json('gpes', path, ...ourOptions)).drive;
  const header = ['Number of descriptors', 'Number of descriptors returned', 'being depopulated'].map(
    (label) => Number(new RegExp(`${label}: (\\d+)`).exec(stdout)[1]),
  );
  const wording = {
    ok: 'within manufacturer',
    'at-limit': 'at manufacturer',
    'over-limit': 'outside manufacturer',
    depopulating: 'in progress',
    depopulated: 'completed, no errors',
    'not-reported': 'not reported',
  };
  const rows = [...stdout.matchAll(/identifier: (0x\w+) +associated LBs: (0x\w+) +health: (.*)/g)].map(
    ([, id, blocks, health]) => [
      Number(id),
      Number(blocks),
      health,
      Number(/<(\d+)>/.exec(health)?.[1] ?? NaN),
      health.includes('restoration allowed'),
    ],
  );

  expect([gpes.total, gpes.returned, gpes.depopulatingId]).toEqual(header);
  expect(rows).toEqual(
    gpes.elements.map((it) => [
      it.id,
      it.capacityBlocks,
      expect.stringContaining(wording[it.health]),
      it.healthCode > 0 && it.healthCode < 0xd0 && it.healthCode !== 0x64
        ? it.healthCode
        : expect.any(Number),
      it.restorationAllowed,
    ]),
  );
});

test('the device is opened read-only, and the kernel is given a minute however short --timeout is', async () => {
  const rig = await standIn();
  await rig.hddlog('report', rig.attach(sata()), '--timeout', '20');
  expect(rig.requests.length).toBeGreaterThan(20);
  expect(
    new Set(
      rig.requests.map(({ flags, timeoutMs }) =>
        [flags & 3, flags & constants.O_NONBLOCK, flags & constants.O_EXCL, timeoutMs].join(),
      ),
    ),
  ).toEqual(new Set([`0,${constants.O_NONBLOCK},0,60000`]));
});

test.each([
  [{ errno: 'EPERM' }, 'denied', /CAP_SYS_RAWIO.*sudo/],
  [{ errno: 'EIO' }, 'blocked', /DMA command/],
  [{ errno: 'ENODEV' }, 'failed', /gone or offline/],
  [{ host: 0x03 }, 'timeout', /timeout/],
  [
    { host: 0x07, status: 2, sense: Buffer.from('f0000b045140000a00000000000000000000', 'hex') },
    'unsupported',
    /does not report the status of its heads/,
  ],
  [{ status: 0, data: Buffer.from([20, 0, 0, 0, 20, 0, 0, 0, 0, 0]) }, 'corrupt', /too short/],
  [{ status: 0, claimsAll: true }, 'corrupt', /all zeros/],
])('what the kernel returns as %j is %s', async (transport, status, message) => {
  const rig = await standIn();
  const drive = Object.assign(sata(), { faults: { gpes: { transport } } });
  expect((await rig.json('gpes', rig.attach(drive))).drive.gpes).toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
});

test('each of many calls at once gets its own errno', async () => {
  const rig = await standIn({ latencyMs: 5 });
  const kinds = [
    ['EPERM', 'denied'],
    ['ENOTTY', 'unsupported'],
    ['ENODEV', 'failed'],
  ];
  const drives = Array.from({ length: 60 }, (_, i) =>
    Object.assign(sata(), { faults: { gpes: { transport: { errno: kinds[i % 3][0] } } } }),
  );
  const { drives: read } = await rig.json('gpes', ...drives.map((drive) => rig.attach(drive)));
  expect(read.map(({ gpes }) => gpes.status)).toEqual(drives.map((_, i) => kinds[i % 3][1]));
});

test('a command that never returns costs only its drive, and the process still ends', async () => {
  const rig = await standIn();
  const hung = Array.from({ length: 6 }, () =>
    rig.attach(Object.assign(sata(), { faults: { gpes: { transport: { hang: true } } } })),
  );
  const { drives, exit } = await rig.json('gpes', ...hung, rig.attach(sata()), '--timeout', '3');
  expect([exit, ...drives.map(({ gpes }) => gpes.status)]).toEqual([1, ...hung.map(() => 'timeout'), 'ok']);
});

test('a sleeping drive is sent only INQUIRY and the power check', async () => {
  const rig = await standIn();
  const { drive } = await rig.json('report', rig.attach(sata({ standby: true })));
  expect(drive.gpes.status).toBe('asleep');
  expect(rig.requests.map(({ command }) => command.toString('hex'))).toEqual([
    '120000002400',
    '8506200000000000000000000000e500',
  ]);
});

test.each(['SIGKILL', 'SIGTERM'])(
  'a stream log survives %s between the journal write and the output',
  async (signal) => {
    const rig = await standIn();
    const drive = sata({
      streams: { pages: 8, 0x21: [{ lba: 123_456_789, sectors: 8 }], 0x22: [{ lba: 42, sectors: 1 }] },
    });
    const path = rig.attach(drive);
    // By the time the second log is asked for the first is journaled, and nothing has been printed.
    drive.faults['log 22'] = (own) => {
      process.kill(Number(readFileSync(`${rig.folder}/pid`, 'utf8')), signal);
      return own();
    };
    const killed = await rig.shell(
      `echo $$ > "$2/pid"; exec "${process.execPath}" "$HDDLOG" stream-errors "$1"`,
      path,
      rig.folder,
    );
    expect([killed.status, killed.stdout, drive.spec.streams[0x21]]).toEqual([
      signal === 'SIGKILL' ? 137 : 143,
      '',
      [],
    ]);

    const { reads } = (await rig.json('stream-errors', path, '--history')).drive.history;
    // SIGTERM is held back until the reply in flight is safe too; nothing can hold back SIGKILL.
    const second =
      signal === 'SIGKILL'
        ? { status: 'failed', message: expect.stringContaining('No reply was saved') }
        : { entries: [{ lba: 42 }] };
    expect(reads).toMatchObject([
      { log: 'writeStreamErrors', status: 'ok', entries: [{ lba: 123_456_789, sectors: 8 }] },
      { log: 'readStreamErrors', ...second },
    ]);
  },
);

test('on a full disk the stream logs are not read', async () => {
  const rig = await standIn();
  const drive = failingHead();
  const script =
    'mkdir "$HDDLOG_STATE_DIR"; mount -t tmpfs -o size=64k,mode=700 none "$HDDLOG_STATE_DIR"; cat /dev/zero > "$HDDLOG_STATE_DIR/filler"; "$0" "$HDDLOG" stream-errors "$1"';
  const { stderr, status } = await rig.run('unshare', [
    '--mount',
    'sh',
    '-c',
    script,
    process.execPath,
    rig.attach(drive),
  ]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('(no space left on device), so the log was not read'),
  ]);
  expect(drive.spec.streams[0x22]).toHaveLength(2);
});
