import { describe, expect, test } from 'vitest';
import { attributes, loggedError, phy, sas, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { Machine, read, show, unwrapped } from '../support/machine.js';

const page = (hex) => Buffer.concat([Buffer.from(hex.replaceAll(' ', ''), 'hex')], 512);
const answering = (name, data) => Object.assign(sata(), { faults: { [name]: { data } } });

describe.each([
  ['SATA', sata],
  ['SAS', sas],
])('gpes on %s', (_, make) => {
  const gpes = async (spec, options = '') => (await read(make(spec), `gpes ${options}`)).gpes;

  test('names every health code', async () => {
    const meanings = {
      0x00: 'not-reported',
      0x01: 'ok',
      0x63: 'ok',
      0x64: 'at-limit',
      0x65: 'over-limit',
      0xcf: 'over-limit',
      0xd0: 'reserved',
      0xfa: 'reserved',
      0xfb: 'restoration-failed',
      0xfc: 'restoring',
      0xfd: 'depopulation-failed',
      0xfe: 'depopulating',
      0xff: 'depopulated',
    };
    const result = await gpes({
      elements: Object.keys(meanings).map((code, i) => ({ id: 2 * i + 1, health: Number(code) })),
      maxDepopulated: 3,
    });
    expect(Object.fromEntries(result.elements.map(({ healthCode, health }) => [healthCode, health]))).toEqual(
      meanings,
    );
    expect(result).toMatchObject({ total: 13, depopulatingId: 23, maxDepopulated: 3, depopulated: 1 });
  });

  test('gives null, not zero, for what is not reported, and a twin for a huge capacity', async () => {
    const result = await gpes({
      elements: [
        { id: 1, health: 1 },
        { id: 2, health: 1, capacity: 2n ** 60n + 1n },
      ],
      maxDepopulated: 0,
    });
    expect(result).toMatchObject({
      depopulatingId: null,
      maxDepopulated: null,
      elements: [
        { capacityBlocks: null },
        { capacityBlocks: 2 ** 60, capacityBlocksExact: '1152921504606846977' },
      ],
    });
  });

  test.each(
    [15, 16, 31, 32, 511, 1200].flatMap((count) => [
      [count, false],
      [count, true],
    ]),
  )('reads all of %i elements (counting what is cut off: %s)', async (count, countsWhatIsCutOff) => {
    const result = await gpes({ elements: heads(count), countsWhatIsCutOff });
    expect([result.status, result.warnings, result.total, result.elements.map(({ id }) => id)]).toEqual([
      'ok',
      [],
      count,
      heads(count).map(({ id }) => id),
    ]);
  });

  test('starts from 1 if the drive refuses 0', async () => {
    expect((await gpes({ refusesElementZero: true })).elements[0].id).toBe(1);
  });

  test.each([
    ['--filter', [3, 18]],
    ['--filter 1 --start 4', [18]],
    ['--filter 0 --start 17', [17, 18]],
  ])('%s, live and from a capture', async (options, ids) => {
    const machine = new Machine({
      '/dev/sda': make({ elements: heads(18, { 2: 0x64, 3: 0x65, 18: 0xff }) }),
    });
    await machine.run('capture /dev/sda -o', machine.file('c.json'));
    const [live, replayed] = (await machine.json(`gpes /dev/sda ${machine.file('c.json')} ${options}`))
      .drives;
    expect([live.gpes.total, live.gpes.elements.map(({ id }) => id)]).toEqual([ids.length, ids]);
    expect(replayed.gpes).toEqual(live.gpes);
  });

  test('an empty filtered list is believed only once the full list bears it out', async () => {
    const drive = make({ maxDepopulated: 0 });
    expect((await read(drive, 'gpes --filter 1')).gpes).toMatchObject({
      status: 'ok',
      total: 0,
      elements: [],
    });
    drive.faults.gpes = { status: make === sas ? 0 : 0x50, data: Buffer.alloc(1024) };
    expect((await read(drive, 'gpes --filter 1')).gpes.status).toBe('corrupt');
  });

  test('a start past the last element is refused with the reason', async () => {
    expect(await gpes({ elements: heads(18) }, '--start 19')).toMatchObject({
      status: 'failed',
      message: expect.stringContaining('its last is 18'),
    });
  });
});

test('a count larger than the buffer is corrupt, and what is there is still given', async () => {
  const drive = sata();
  drive.faults.gpes = (own) => ({ data: own().data.fill(0xff, 0, 8) });
  const { gpes } = await read(drive, 'gpes');
  expect([gpes.status, gpes.elements.length, gpes.message]).toEqual([
    'corrupt',
    20,
    expect.stringContaining('counts 4,294,967,295 descriptors, but the reply holds 20'),
  ]);
  expect((await show(drive, 'gpes')).stdout).not.toContain('within their limits');
});

test.each([
  [{}, 'All 4 heads are within their limits.'],
  [{ 2: 0x70, 3: 0x65 }, 'Heads 2 and 3 are over their limits; the other 2 are fine.'],
  [
    { 1: 0xff, 2: 0x64, 3: 0 },
    'Head 2 is at its limit, head 1 is depopulated and head 3 has no reported health; the other is fine.',
  ],
  [{ 1: 0, 2: 0, 3: 0, 4: 0 }, 'The drive does not report the health of its 4 heads.'],
])('gpes ends with one sentence on heads %j', async (unsound, sentence) => {
  expect(
    unwrapped((await show(sata({ elements: heads(4, unsound) }), 'gpes')).stdout).slice(-sentence.length - 1),
  ).toBe(`${sentence} `);
});

describe('phy', () => {
  const withChecksum = (data) => data.fill(-data.reduce((sum, byte) => sum + byte) & 0xff, 511);
  const counters = async (hex) =>
    (await read(answering('log 11', withChecksum(page(`00000000 ${hex}`))), 'phy')).phy;

  test('all four widths, a vendor counter and saturation', async () => {
    expect(
      (
        await counters(
          '0110 0300  0A20 FFFFFFFF  0B30 010203040506  0D40 0100000000002000  01A0 07000000  0010 0110 0900',
        )
      ).counters,
    ).toMatchObject([
      {
        id: 0x001,
        vendor: false,
        bits: 16,
        value: 3,
        saturated: false,
        name: 'Commands failed by a link CRC error',
      },
      { id: 0x00a, bits: 32, value: 0xffffffff, saturated: true },
      { id: 0x00b, bits: 48, value: 0x060504030201 },
      { id: 0x00d, bits: 64, valueExact: '9007199254740993' },
      { id: 0x001, vendor: true, bits: 32, value: 7, name: 'Vendor-specific' },
    ]);
  });

  test.each(['0100 0000', '0150 0000'])(
    'identifier %s has an impossible size, and ends the list',
    async (bad) => {
      expect(await counters(`0910 0200 ${bad}`)).toMatchObject({
        status: 'corrupt',
        counters: [{ id: 9, value: 2 }],
      });
    },
  );

  test('a counter may end at byte 508, and not cross it', async () => {
    expect(await counters('0910 0200'.repeat(126))).toMatchObject({
      status: 'ok',
      counters: { length: 126 },
    });
    expect(await counters(`${'0910 0200'.repeat(125)} 0A20 0100`)).toMatchObject({
      status: 'corrupt',
      counters: { length: 125 },
    });
  });
});

describe('sct', () => {
  const sct = async (fields) =>
    (await read(sata({ sct: { temperatures: [30, 20, 40, 10, 50], ...fields } }), 'sct')).sct;

  test('every field', async () => {
    expect(
      await sct({
        vendorVersion: 0x1234,
        wiped: true,
        state: 3,
        status: 8,
        action: 2,
        func: 0x102,
        lba: 99,
        temperatures: [-5, -20, 0x80, -40, 127],
        limit: 65,
        over: 70_000,
        under: 3,
        verdict: 0x2cf4,
        minRecovery: 65,
      }),
    ).toMatchObject({
      formatVersion: 3,
      sctVersion: 0x1234,
      sctSpec: 1,
      segmentInitialized: true,
      state: 'self-test',
      extendedStatus: 'background command aborted by a host command',
      action: 'Write Same',
      function: 'repeat a sector, in the foreground',
      lba: null,
      temperature: {
        current: -5,
        min: -20,
        max: null,
        lifetimeMin: -40,
        lifetimeMax: 127,
        limit: 65,
        overLimitCount: 70_000,
        underLimitCount: 3,
      },
      smartPassed: false,
      minRecoverySeconds: 6.5,
    });
  });

  test('the reserved zeros of early format 2 are not 0 °C; those of format 3 are', async () => {
    expect((await sct({ version: 2, temperatures: [30, 0, 40, 0, 50] })).temperature).toMatchObject({
      min: null,
      lifetimeMin: null,
      overLimitCount: null,
      max: 40,
    });
    expect((await sct({ version: 3, temperatures: [30, 0, 40, 0, 50] })).temperature).toMatchObject({
      min: 0,
      lifetimeMin: 0,
      overLimitCount: 0,
    });
  });

  test('another format gives a warning, the state, and no temperatures', async () => {
    expect(await sct({ version: 4, state: 4, verdict: 0xc24f })).toMatchObject({
      status: 'ok',
      warnings: [expect.stringContaining('version 4')],
      state: 'offline-collection',
      temperature: { current: null },
      smartPassed: null,
    });
  });

  test('a drive without general purpose logs is read the other way', async () => {
    expect((await read(sata({ gpl: false }), 'sct')).sct.temperature.current).toBe(36);
  });

  test("the temperature history is not believed if another program's command cut in", async () => {
    const drive = sata();
    drive.faults['log e1'] = (own) => (Object.assign(drive.spec.sct, { action: 3, func: 2 }), own());
    expect((await read(drive, 'temps')).temps).toMatchObject({
      status: 'failed',
      history: null,
      current: 36,
    });
  });

  test('an adapter that echoes the registers gives no recovery limit', async () => {
    const drive = Object.assign(sata(), { faults: { 'write-log': { count: 1, lba: 0xe0 } } });
    expect((await read(drive, 'info')).identity.errorRecovery).toEqual({
      readSeconds: null,
      writeSeconds: null,
    });
  });
});

describe.each([
  ['SATA', sata],
  ['SAS', sas],
])('rebuild-assist on %s', (_, make) => {
  const assist = async (mask, disabled) =>
    (await read(make({ rebuildAssist: { enabled: true, mask, disabled } }), 'rebuild-assist')).rebuildAssist;

  test('numbers the elements in whichever byte order the mask shows', async () => {
    expect(await assist([0xff, 0x03, 0, 0], [0x04, 0x02, 0x80, 0])).toMatchObject({
      enabled: true,
      maskHex: 'ff030000',
      disabledHex: '04028000',
      elementCount: 10,
      disabled: [2, 9],
      warnings: [],
    });
    expect(await assist([0, 0, 0x03, 0xff], [0, 0, 0x02, 0x04])).toMatchObject({
      elementCount: 10,
      disabled: [2, 9],
      warnings: [],
    });
  });

  test('says when the order is assumed', async () => {
    expect((await assist([0xff, 0xff], [0x01, 0])).warnings).toEqual([expect.stringContaining('assume')]);
  });
});

test('Rebuild Assist bitmaps that do not fit the page are corrupt', async () => {
  expect(
    (await read(answering('log 15', page('01 000000000000 FD')), 'rebuild-assist')).rebuildAssist.status,
  ).toBe('corrupt');
});

describe('stream-errors', () => {
  const errors = (count) => Array.from({ length: count }, (_, i) => ({ lba: 2 ** 40 + i, sectors: 1 }));
  const log = async (count) =>
    (await read(sata({ streams: { pages: 1, 0x21: errors(count), 0x22: [] } }), 'stream-errors'))
      .writeStreamErrors;

  test('an entry, byte by byte', async () => {
    const data = page('02 01 0100 000000000000000000000000  FFFF 71 45 010203040506 0000 0708 0000');
    expect((await read(answering('log 22', data), 'stream-errors --read')).readStreamErrors.entries).toEqual([
      {
        lba: 0x060504030201,
        sectors: 0x0807,
        feature: 0xffff,
        deferred: true,
        status: 0x71,
        statusBits: ['DRDY', 'SE', 'DWE', 'ERR'],
        error: 0x45,
        errorBits: ['UNC', 'ABRT', 'CCTO'],
      },
    ]);
  });

  test.each([0, 1, 31, 32, 100])('%i errors come newest first, with those lost counted', async (count) => {
    const { entries, ...rest } = await log(count);
    expect(entries.map(({ lba }) => lba - 2 ** 40)).toEqual([...errors(count).keys()].slice(-31).reverse());
    expect(rest).toMatchObject({ status: 'ok', count, saturated: false, lost: Math.max(count - 31, 0) });
  });

  test('the count saturates', async () => {
    expect(await log(70_000)).toMatchObject({ count: 65535, saturated: true, lost: 65504 });
  });

  test('an impossible index is corrupt, and the entries are still given', async () => {
    const data = page('02 40 0100 000000000000000000000000  0000 70 40 090000000000');
    expect((await read(answering('log 21', data), 'stream-errors --write')).writeStreamErrors).toMatchObject({
      status: 'corrupt',
      entries: [{ lba: 9 }],
    });
  });
});

test('HGST HUH728060: link drops saturated at 65535 are no fault', async () => {
  const drive = sata({ phy: phy({ 9: 0xffff }) });
  expect((await show(drive, 'phy')).stdout).toMatch(/PhyNRdy\) +16 +saturated[^]*No link errors/);
});

test('WD5000AADS: an undefined SCT state, no lifetime minimum, and hours past the 16-bit stamps', async () => {
  const drive = sata({
    sct: { version: 2, state: 8, temperatures: [38, 34, 40, 0x80, 60] },
    attributes: attributes({ 9: 71_241, 197: 1464 }),
    errors: { count: 11_333, entries: [loggedError(71_200 - 65_536, 9)] },
  });
  const report = await read(drive, 'report');
  expect(report).toMatchObject({
    sct: { state: 'reserved', stateCode: 8, temperature: { lifetimeMin: null, lifetimeMax: 60 } },
    errors: { entries: [{ ageHours: 41 }] },
    verdict: 'critical',
  });
});

test('WUH721414: 259 changes of head status, with every head sound, are no finding', async () => {
  const report = await read(sata({ statistics: { 4: { 24: 259 } } }), 'report');
  expect(report).toMatchObject({
    verdict: 'ok',
    stats: { statistics: [{ key: 'elementStatusChanges', value: 259 }] },
  });
});
