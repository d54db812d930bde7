import { describe, expect, test } from 'vitest';
import { range } from '../../src/common/bytes.js';
import { allowsAta, allowsScsi } from '../../src/transport/allow-list.js';
import { Link } from '../../src/transport/link.js';

const BYTES = range(256);
const DIRECTIONS = ['none', 'in', 'out'];

const sctPage = (...words) => Buffer.concat([Buffer.from(new Uint16Array(words).buffer)], 512);

/** An ATA command in every shape it could take: 28- and 48-bit, PIO and DMA, in each direction. */
function shapes(task, payload = sctPage(5, 1, 2)) {
  return DIRECTIONS.flatMap((direction) =>
    [false, true].flatMap((extended) =>
      [false, true].map((dma) => {
        const count = direction === 'none' ? 0 : 1;
        return {
          feature: 0,
          lba: 0,
          device: 0,
          ...task,
          direction,
          extended,
          dma,
          count,
          length: 512 * count,
          payload: direction === 'out' ? payload : undefined,
        };
      }),
    ),
  );
}

/** The request as ATA PASS-THROUGH (16) and (12), built by hand from SAT. */
function passThroughs({ opcode, feature, lba, direction, extended, dma, count, length, payload }) {
  const protocol = dma ? 6 : { none: 3, in: 4, out: 5 }[direction];
  const flags = { none: 0x20, in: 0x0e, out: 0x06 }[direction];
  const [low, mid, high] = [lba & 0xff, (lba >> 8) & 0xff, lba >> 16];
  const long = [
    0x85,
    (protocol << 1) | Number(extended),
    flags,
    feature >> 8,
    feature,
    0,
    count,
    0,
    low,
    0,
    mid,
    0,
    high,
    0,
    opcode,
    0,
  ];
  const short = [0xa1, protocol << 1, flags, feature, count, low, mid, high, 0, opcode, 0, 0];
  return (extended || feature > 0xff ? [long] : [long, short]).map((cdb) => ({
    cdb: Buffer.from(cdb),
    direction,
    length,
    payload,
  }));
}

/** Whether some shape of it gets through, which must be the same on both routes. */
function passes(task, payload) {
  const requests = shapes(task, payload);
  const direct = requests.some(allowsAta);
  if (direct !== requests.flatMap(passThroughs).some(allowsScsi))
    throw new Error(`The routes disagree on ${JSON.stringify(task)}`);
  return direct;
}

const scsiPasses = (...cdb) =>
  DIRECTIONS.filter((direction) =>
    allowsScsi({ cdb: Buffer.concat([Buffer.from(cdb)], 16), direction, length: 512 }),
  );

describe('ATA', () => {
  test('of all opcodes, six can pass', () => {
    const canPass = (opcode) =>
      [0, 0xe0, 0xc24f00].some((lba) => [0, 0xd0].some((feature) => passes({ opcode, lba, feature })));
    expect(BYTES.filter(canPass)).toEqual([0x12, 0x2f, 0x3f, 0xb0, 0xe5, 0xec]);
  });

  test('of all SMART features, five', () => {
    expect(BYTES.filter((feature) => passes({ opcode: 0xb0, feature, lba: 0xc24fe0 }))).toEqual([
      0xd0, 0xd1, 0xd5, 0xd6, 0xda,
    ]);
  });

  test('of all logs, only these are read', () => {
    const both = [0x00, 0x01, 0x02, 0x03, 0x04, 0x06, 0x07, 0x08, 0x09, 0x0c, 0x15, 0x30, 0x47, 0xe0, 0xe1];
    expect(BYTES.filter((log) => passes({ opcode: 0x2f, lba: log }))).toEqual(
      [...both, 0x11, 0x21, 0x22, 0xa6].sort((a, b) => a - b),
    );
    expect(BYTES.filter((log) => passes({ opcode: 0xb0, feature: 0xd5, lba: 0xc24f00 | log }))).toEqual(both);
  });

  test('a log read may have a feature only to reset the Phy counters', () => {
    const pairs = BYTES.flatMap((log) =>
      [1, 2, 3, 0x80, 0x100]
        .filter((feature) => passes({ opcode: 0x2f, lba: log, feature }))
        .map((feature) => [log, feature]),
    );
    expect(pairs).toEqual([[0x11, 1]]);
  });

  test('only log E0h is written', () => {
    expect(BYTES.filter((log) => passes({ opcode: 0x3f, lba: log }))).toEqual([0xe0]);
    expect(BYTES.filter((log) => passes({ opcode: 0xb0, feature: 0xd6, lba: 0xc24f00 | log }))).toEqual([
      0xe0,
    ]);
  });

  test('and only with one of three pages, to the last byte', () => {
    const writes = (page) => passes({ opcode: 0x3f, lba: 0xe0 }, page);
    const words = range(8).flatMap((action) =>
      range(8).flatMap((func) => range(4).map((selection) => [action, func, selection])),
    );
    expect(words.filter((it) => writes(sctPage(...it)))).toEqual([
      [3, 2, 1],
      [3, 2, 2],
      [5, 1, 2],
    ]);
    expect(range(512).filter((offset) => writes(sctPage(5, 1, 2).fill(0x80, offset, offset + 1)))).toEqual(
      [],
    );
  });

  test('no pass-through protocol but data-in carries a read: not a reset, not a queued command', () => {
    const identify = (byte) => ({
      cdb: Buffer.from([0x85, byte, 0x0e, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0xec, 0]),
      direction: 'in',
      length: 512,
    });
    expect(BYTES.filter((byte) => allowsScsi(identify(byte)))).toEqual([0x08]);
  });
});

describe('SCSI', () => {
  test('of all opcodes, eleven can pass, and none to write', () => {
    const directions = (opcode) => [
      ...new Set([[0], [1], [0x10], [0x0c], [0x08, 0x1c]].flatMap((rest) => scsiPasses(opcode, ...rest))),
    ];
    const passing = BYTES.filter((opcode) => directions(opcode).length > 0);
    expect(passing).toEqual([0x00, 0x03, 0x12, 0x1a, 0x1c, 0x25, 0x37, 0x4d, 0x9e, 0xa3, 0xb7]);
    expect(passing.map(directions)).toEqual([['none'], ...new Array(10).fill(['in'])]);
  });

  test('MODE SENSE reads the present values of one page', () => {
    const passing = BYTES.flatMap((flags) =>
      BYTES.filter((page) => scsiPasses(0x1a, flags, page).length > 0).map((page) => [flags, page]),
    );
    expect(passing).toEqual([[0x08, 0x1c]]);
    expect(BYTES.filter((subpage) => scsiPasses(0x1a, 0x08, 0x1c, subpage).length > 0)).toEqual([0]);
  });

  test('MAINTENANCE IN only asks which commands there are', () => {
    expect(BYTES.filter((action) => scsiPasses(0xa3, action).length > 0)).toEqual([0x0c]);
  });

  test('of all service actions, two: not the ones that depopulate', () => {
    expect(BYTES.filter((action) => scsiPasses(0x9e, action).length > 0)).toEqual([0x10, 0x17]);
  });

  test('LOG SENSE cannot save, and only two diagnostic pages are read', () => {
    expect(BYTES.filter((flags) => scsiPasses(0x4d, flags).length > 0)).toEqual([0]);
    expect(BYTES.filter((page) => scsiPasses(0x1c, 1, page).length > 0)).toEqual([0x00, 0x42]);
  });
});

test.each(['scsi', 'ata'])('a forbidden command never reaches an OS channel of kind %s', async (kind) => {
  const sent = [];
  const link = new Link(
    { channels: [{ kind, name: kind, send: (request) => sent.push(request) }] },
    { deadline: 1e9, timeoutSeconds: 60 },
  );
  const depopulate = {
    protocol: 'ata',
    name: 'x',
    opcode: 0x7c,
    feature: 0,
    count: 0,
    lba: 0,
    device: 0,
    extended: true,
    dma: false,
    length: 0,
  };
  await expect(link.send(depopulate)).rejects.toThrow('not on the allow-list');
  expect(sent).toEqual([]);
});
