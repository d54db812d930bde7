import { describe, expect, test } from 'vitest';
import { loggedError, sata } from '../simulator/drives.js';
import { findingOf, judgedText, SATA_HEAD } from '../support/given.js';
import { read, show } from '../support/machine.js';
import { alerts, changes, watching } from '../support/watching.js';

const NOW = 13_402;
const [IDNF, ABRT] = [0x10, 0x04];

const entry = (opcode, error, status, hours = NOW - 96) => ({
  ...loggedError(hours, 0x5000, error),
  status,
  commands: [{ opcode, feature: 0, count: 8, lba: 0x5000, milliseconds: 600_000 }],
});
const logging = (entries, more) => sata({ errors: { entries }, ...more });

describe('a device fault', () => {
  test.each([
    ['in the extended log', logging([entry(0x35, ABRT, 0x61)]), 'warning'],
    ['in the summary log', logging([entry(0xca, ABRT, 0x71)], { gpl: false }), 'warning'],
    ['30 days old', logging([entry(0x35, ABRT, 0x61, NOW - 720)]), 'note'],
    ['is not an aborted command', logging([entry(0x35, ABRT, 0x51)]), undefined],
    ['is not the stream error bit', logging([entry(0x3a, ABRT, 0x61)]), undefined],
    ['is not the status of a busy drive', logging([entry(0x35, ABRT, 0xe0)]), undefined],
  ])('%s', async (_, drive, severity) => {
    expect(findingOf(await read(drive, 'check'), 'device-fault')?.severity).toBe(severity);
  });

  test('is named in the list of errors', async () => {
    const { stdout } = await show(logging([entry(0x35, ABRT, 0x61)]), 'errors');
    expect(stdout).toMatch(/WRITE DMA EXT +device fault +20480/);
  });

  test('is news, can be accepted, and is news again when there is another', async () => {
    const { machine, spec, check } = await watching(logging([]));
    await changes(machine);
    spec.errors.entries.push(entry(0xea, ABRT, 0x61, NOW));
    expect(await changes(machine)).toEqual(['new device-fault']);
    await machine.run('accept /dev/sda');
    expect(alerts(await check())).toEqual([]);
    spec.errors.entries.push(entry(0xea, ABRT, 0x61, NOW));
    expect(alerts(await check())).toEqual(['warning device-fault']);
  });
});

test.each([
  ['SET MAX ADDRESS EXT', 0x37, []],
  ['SET MAX ADDRESS', 0xf9, []],
  ['DEVICE CONFIGURATION OVERLAY', 0xb1, []],
  ["a manufacturer's own command", 0x8a, []],
  ['WRITE DMA EXT', 0x35, ['warning media-errors']],
  ['FLUSH CACHE EXT', 0xea, ['warning media-errors']],
])('"address not found" in answer to %s', async (_, opcode, expected) => {
  expect(alerts(await read(logging([entry(opcode, IDNF, 0x51)]), 'check'))).toEqual(expected);
});

describe('an entry with its fields out of place', () => {
  const unknown = { commands: [], ageHours: null, lba: null, status: 0x51, errorBits: ['UNC'] };

  test('has no command, age or address on a drive', async () => {
    const shifted = { ...entry(0x00, 0x40, 0x00, 0), lba: 0x51_0000_e001 };
    expect((await read(logging([shifted]), 'errors')).errors.entries).toMatchObject([unknown]);
  });

  test('has none in a report, and is still a media error', async () => {
    const drive = await judgedText(`${SATA_HEAD}SMART Extended Comprehensive Error Log Version: 1 (6 sectors)
Error 150 [1] occurred at disk power-on lifetime: 0 hours (0 days + 0 hours)
  40 -- 00 01 08 00 51 00 00 40 01 00 00
  00 31 25 00 12 00 00 00 00 00 00 00 00     00:00:00.000  NOP [Reserved subcommand]\n`);
    expect(drive.errors.entries).toMatchObject([unknown]);
    expect(findingOf(drive, 'media-errors').message).toBe(
      'The error log has a media error: a command failed, the latest of 150 errors.',
    );
  });

  test('is not any error of the first hour', async () => {
    const { errors } = await read(logging([entry(0x25, 0x40, 0x51, 0)]), 'errors');
    expect(errors.entries).toMatchObject([{ ageHours: NOW, commands: [{ opcode: 0x25 }] }]);
  });
});
