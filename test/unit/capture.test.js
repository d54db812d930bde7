import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { badCable, failingHead, farm, sas, sata } from '../simulator/drives.js';
import { sysfsView } from '../simulator/host.js';
import { randomSas, randomSata } from '../simulator/random-drives.js';
import { fixedSense } from '../simulator/scsi.js';
import { Translator } from '../simulator/translator.js';
import { READING_COMMANDS } from '../support/commands.js';
import { Machine } from '../support/machine.js';

const COMMANDS = [...READING_COMMANDS, 'check'];

const SAS_FARM = { ...farm(), tenths: [439, 151, 530] };

const comparable = ({ exit, drive: { source: _s, medium: _m, capturedAt: _c, ...drive } }) => ({
  exit,
  drive,
});

test.each([
  ['a failing drive', failingHead],
  ['a drive known to sysfs', () => ({ drive: sata({ farm: farm() }), ...sysfsView(sata()) })],
  ['an old drive', () => sata({ gpl: false, sct: undefined })],
  [
    'a SAS drive that has just predicted its failure',
    () => sas({ farm: SAS_FARM, pendingSense: [fixedSense(1, 0x5d, 0x10)] }),
  ],
  [
    'a poor bridge',
    () =>
      new Translator(failingHead(), {
        vendor: 'BRIDGE',
        sense: 'none',
        refuses: ({ dma, count }) => dma || count > 1,
      }),
  ],
  [
    'a bridge that blocks everything',
    () => new Translator(sata(), { vendor: 'BRIDGE', refuses: () => true }),
  ],
  [
    'a damaged log',
    () =>
      Object.assign(sata(), {
        faults: { 'log 11': { data: Buffer.alloc(100, 1) }, 'log 07': { status: 0x51, error: 0x40 } },
      }),
  ],
  ...[1, 2, 3, 6].flatMap((seed) => [
    [`SATA seed ${seed}`, () => randomSata(seed)],
    [`SAS seed ${seed}`, () => randomSas(seed)],
  ]),
])('every command gives from a capture what it gives from %s', async (_, make) => {
  const machine = new Machine({ '/dev/sda': make() });
  const path = machine.file('drive.json');
  await machine.run('capture /dev/sda -o', path);
  for (const command of COMMANDS) {
    machine.drives['/dev/sda'] = make();
    expect(comparable(await machine.json(command, path)), command).toEqual(
      comparable(await machine.json(command, '/dev/sda')),
    );
  }
});

test('a drive that was not reached leaves an older capture alone', async () => {
  const machine = new Machine({ '/dev/sda': sata({ standby: true }) });
  const path = machine.file('drive.json', 'older');
  expect(await machine.run('capture /dev/sda -o', path)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--wake[^]*No capture was written/),
  });
  expect(readFileSync(path, 'utf8')).toBe('older');

  await machine.run('capture /dev/sda --wake -o', path);
  expect((await machine.json('gpes', path)).drive).toMatchObject({
    powerState: 'standby',
    gpes: { status: 'ok' },
  });
});

test('a capture is not written over anything but a file', async () => {
  const machine = new Machine();
  expect(await machine.run('capture example:sas -o', machine.folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not a regular file'),
  });
  expect(await machine.run('capture example:sas -o', machine.file('no/such/folder'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no such file or directory'),
  });
});

test('a capture is found amid the message that it was pasted into', async () => {
  const machine = new Machine();
  const { stdout } = await machine.run('capture example:sas -o -');
  const pasted = machine.file('message.txt', `Here is the drive:\n\n\`\`\`json\n${stdout}\`\`\`\nThanks\n`);
  expect((await machine.json('defects', pasted)).drive).toMatchObject({
    medium: 'capture',
    defects: { grown: 3 },
  });
});

test.each([
  ['cut off', (text) => text.slice(0, 900), 'corrupt', /not complete JSON/],
  [
    'without a key',
    (text) => text.replace('"registers"', '"register"'),
    'corrupt',
    /exchanges\.0\.reply\.registers is missing/,
  ],
  [
    'of a later version',
    (text) => text.replace('"version": 1', '"version": 2'),
    'failed',
    /version 2.*upgrade hddlog/,
  ],
  [
    'with bad hex',
    (text) => text.replace('"data":"00', '"data":"zz'),
    'corrupt',
    /exchanges\.0\.reply\.data: expected pairs of hex digits/,
  ],
  ['some other JSON', () => '{"schemaVersion": 1}', 'corrupt', /neither a capture nor a report of smartctl/],
])('a capture that is %s says so', async (_, spoil, status, message) => {
  const machine = new Machine();
  const text = (await machine.run('capture example:healthy -o -')).stdout;
  expect((await machine.json('gpes', machine.file('c.json', spoil(text)))).drive.gpes).toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
});

test('a capture is read as PowerShell saves it, and from standard input; a simulated one stays so labelled', async () => {
  const machine = new Machine();
  machine.stdin = [
    Buffer.from(
      `\ufeff${(await machine.run('capture example:sas --redact -o -')).stdout.replaceAll('\n', '\r\n')}`,
      'utf16le',
    ),
  ];
  expect((await machine.json('gpes -')).drive).toMatchObject({ simulated: true, gpes: { total: 18 } });
  expect(existsSync(machine.stateDirectory)).toBe(false);
});

describe('--redact', () => {
  const swapped = (bytes, width) =>
    Buffer.concat(
      Array.from({ length: Math.floor(bytes.length / width) }, (_, i) =>
        Buffer.from(bytes.subarray(i * width, (i + 1) * width)).reverse(),
      ),
    );

  /** Every piece of an identifier, in each byte order and as hex text, down to the four bytes that FARM stores together. */
  function encodings(bytes) {
    const pieces = Array.from({ length: bytes.length - 3 }, (_, i) => bytes.subarray(i, i + 4));
    return [
      ...pieces.flatMap((piece) => [piece, swapped(piece, 2), swapped(piece, 4)]),
      ...[bytes.toString('hex'), bytes.toString('hex').toUpperCase()].map((text) => Buffer.from(text)),
    ];
  }

  const port = (id, address, attachedAddress) => ({ id, address, attachedAddress, counters: [1, 2, 3, 4] });
  const SAS_NAMES = {
    wwn: '5a1b2c3d4e5f6a73',
    targetId: '5a1b2c3d4e5f6a70',
    ports: [port(1, '5a1b2c3d4e5f6a71', '5f9e8d7c6b5a4938')],
  };

  test.each([
    [
      'SATA',
      () =>
        failingHead({ serial: 'ZQ7XK3JW9', wwn: '5a1b2c3d4e5f6a7b', farm: farm(), serialInVendorArea: true }),
      ['5a1b2c3d4e5f6a7b'],
    ],
    [
      'SAS',
      () => sas({ serial: 'ZQ7XK3JW9V2YH8GP', farm: SAS_FARM, ...SAS_NAMES }),
      ['5a1b2c3d4e5f6a73', '5a1b2c3d4e5f6a71', '5a1b2c3d4e5f6a70', '5f9e8d7c6b5a4938'],
    ],
  ])('leaves no identifier of a %s drive, and changes nothing else', async (_, make, names) => {
    const { serial } = make().spec;
    const source = `/dev/disk/by-id/ata-${serial}`;
    const machine = new Machine({ [source]: { drive: make(), ...sysfsView(make()) } });
    const [plain, redacted] = [machine.file('plain.json'), machine.file('redacted.json')];
    await machine.run(`capture ${source} -o`, plain);
    await machine.run(`capture ${plain} --redact -o`, redacted);

    const found = (path) => {
      const text = readFileSync(path, 'latin1');
      const haystacks = [
        Buffer.from(text),
        ...text.match(/(?<=")([0-9a-f]{2})+(?=")/g).map((hex) => Buffer.from(hex, 'hex')),
      ];
      return [Buffer.from(serial), ...names.map((name) => Buffer.from(name, 'hex'))].filter((secret) =>
        encodings(secret).some((needle) => haystacks.some((bytes) => bytes.includes(needle))),
      );
    };
    expect(found(plain)).toHaveLength(names.length + 1);
    expect(found(redacted)).toEqual([]);

    const { changes, drives } = await machine.json('diff', plain, redacted);
    expect(changes).toMatchObject([{ name: 'Serial number', new: 'REDACTED' }]);
    expect([drives[1].warnings, drives[1].identity.status, drives[1].identity.wwn]).toEqual([[], 'ok', null]);
  });
});

test('diff shows what changed since a capture, and nothing else', async () => {
  const machine = new Machine({ '/dev/sda': sata() });
  const before = machine.file('before.json');
  await machine.run('capture /dev/sda -o', before);
  expect((await machine.run(`diff ${before} /dev/sda`)).stdout).toContain('Nothing has changed.');

  machine.drives['/dev/sda'] = badCable();
  const { changes, exit } = await machine.json(`diff ${before} /dev/sda`);
  expect([exit, ...changes.map(({ section, delta }) => `${section} ${delta}`)]).toEqual([
    0,
    'smart 87',
    'errors 87',
    'phy 87',
    'phy 91',
    'phy 91',
    'phy 23',
    'phy 23',
    'phy 91',
    'stats 87',
    'info -3',
  ]);
  expect((await machine.run(`diff ${before} example:sas`)).stdout).toContain('not the same drive');
  expect(await machine.run(`diff ${before} /dev/sdz`)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('no such device'),
  });
});
