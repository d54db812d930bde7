import { expect, test } from 'vitest';
import { loggedError, sas, sata } from '../simulator/drives.js';
import { read, show } from '../support/machine.js';

const MIB = 2 ** 20;
const partitions = [
  { name: 'sda1', startByte: MIB, sizeBytes: MIB },
  { name: 'sda2', startByte: 2 * MIB, sizeBytes: 98 * MIB },
];
const holders = (blocks) => blocks.map(({ partition }) => partition);

test('a pending block is in the partition that holds it, to the sector', async () => {
  const defects = [2047, 2048, 4095, 4096, 204_799, 204_800].map((lba) => [lba, 100]);
  const device = { drive: sata({ defects }), partitions };
  expect(holders((await read(device, 'defects')).defects.entries)).toEqual([
    undefined,
    'sda1',
    'sda1',
    'sda2',
    'sda2',
    undefined,
  ]);
  expect((await show(device, 'defects')).stdout).toMatch(/Partition[^]*4095 +100 +sda1/);
});

test("blocks are of the drive's own size", async () => {
  const scan = { status: 8, count: 1, findings: [{ minutes: 60, state: 1, lba: 512 }] };
  const device = { drive: sas({ pending: [[511, 100]], scan }), partitions };
  const { defects } = await read(device, 'defects');
  expect(holders([...defects.entries, ...defects.scan.findings])).toEqual(['sda1', 'sda2']);
  expect((await show(device, 'defects')).stdout).toMatch(/512 .*sda2/);
});

test('an unreadable block is placed, and a link error is not', async () => {
  const entries = [loggedError(100, 3000), loggedError(101, 3000, 0x84)];
  const device = { drive: sata({ errors: { pages: 2, entries } }), partitions };
  expect(holders((await read(device, 'errors')).errors.entries)).toEqual([undefined, 'sda1']);
  expect((await show(device, 'errors')).stdout).toMatch(/3000 +sda1/);
});

test('nothing is placed on a disk that is larger than the drive that answers for it', async () => {
  const device = { drive: sata({ blocks: 100_000, defects: [[3000, 100]] }), partitions };
  expect(holders((await read(device, 'defects')).defects.entries)).toEqual([undefined]);
  expect((await show(device, 'defects')).stdout).not.toContain('Partition');
});

test.each([
  [
    'the 28-bit log',
    false,
    { lba: null, lbaSaturated: true, commands: [{ lba: null }, { lba: 2048 }] },
    undefined,
  ],
  ['the 48-bit log', true, { lba: 268_435_455 }, 'sda1'],
])('0FFFFFFFh in %s', async (_, gpl, entry, partition) => {
  const device = {
    drive: sata({ gpl, errors: { entries: [loggedError(100, 0x0fffffff)] } }),
    partitions: [{ name: 'sda1', startByte: MIB, sizeBytes: 200e9 }],
  };
  const { errors, findings } = await read(device, 'report');
  expect([errors.entries, holders(errors.entries)]).toMatchObject([[entry], [partition]]);
  expect(findings.map(({ rule }) => rule)).toContain('media-errors');
});

test('0FFFFFFFh after a 28-bit command is no address in the 48-bit log either', async () => {
  const entry = loggedError(100, 0x0fffffff);
  entry.commands[1].opcode = 0xc8;
  const { errors } = await read(sata({ errors: { entries: [entry] } }), 'errors');
  expect(errors.entries).toMatchObject([{ lba: null, lbaSaturated: true }]);
});
