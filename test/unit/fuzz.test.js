// Seeded property tests. `npm run fuzz` runs them for far longer, with a new seed that it prints on failure.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseSense } from '../../src/common/sense.js';
import { decode, Failure, structures } from '../../src/index.js';
import { interpretScsi } from '../../src/transport/interpret.js';
import { withChecksums } from '../simulator/ata-pages.js';
import { failingHead, farm, sas } from '../simulator/drives.js';
import { ATA_TEXT, crystalDiskInfo, JSON_REPORTS, SAS_TEXT } from '../simulator/reports.js';
import { Translator } from '../simulator/translator.js';
import { READING_COMMANDS } from '../support/commands.js';
import { Machine } from '../support/machine.js';

const LONG = process.env.npm_lifecycle_event === 'fuzz';
const settings = (runs) => (LONG ? { numRuns: 40 * runs } : { numRuns: runs, seed: 20260301 });
const timeout = LONG ? 3_600_000 : undefined;

const bytes = (maxLength) => fc.uint8Array({ maxLength, size: 'max' }).map(Buffer.from);
const byte = fc.oneof(fc.constantFrom(0, 1, 0x1b, 0x7f, 0x80, 0xc0, 0xff), fc.nat(255));

/** A function that spoils bytes: changes some, mostly in the header; cuts them short; and may then mend the checksums. */
const mutation = fc
  .record({
    edits: fc.array(fc.tuple(fc.oneof(fc.nat(48), fc.nat(600), fc.nat(99_999)), byte, fc.nat(7)), {
      maxLength: 12,
    }),
    keep: fc.option(fc.nat(1100), { freq: 2 }),
    cut: fc.boolean(),
    mend: fc.boolean(),
  })
  .map(({ edits, keep, cut, mend }) => (original) => {
    const copy = Buffer.from(original.subarray(0, cut ? (keep ?? Infinity) : Infinity));
    for (const [at, value, run] of copy.length > 0 ? edits : [])
      copy.fill(value, at % copy.length, Math.min((at % copy.length) + 1 + run, copy.length));
    return mend && copy.length % 512 === 0 ? withChecksums(copy) : copy;
  });

const DRIVES = {
  SATA: () => new Translator(failingHead({ farm: farm(), dualActuator: true })),
  SAS: () => sas({ farm: { ...farm(), tenths: [439, 151, 530] }, pending: [[1, 2]] }),
};
const COMMANDS = [...READING_COMMANDS, 'stream-errors', 'check'];

/** No crash, one valid JSON document, and nothing on the terminal but text. */
async function expectSoundOutput(run, command) {
  const [json, text] = [await run(`${command} --json`), await run(command)];
  expect(JSON.parse(json.stdout)).toMatchObject({ schemaVersion: 1, drives: { 0: {} } });
  for (const { stdout, stderr } of [json, text])
    expect(stdout + stderr).not.toMatch(
      /[^\P{Cc}\n]|\p{Cf}|Internal error|\bNaN\b|\bundefined\b(?! state)|\[object/u,
    );
}

const ALL_STRUCTURES = Object.entries({ ...structures, statisticsPage: structures.statisticsPage(1) });

test.each(ALL_STRUCTURES)('%s takes any bytes', { timeout }, (_, structure) => {
  const header = Buffer.from(structure.id ?? [1, 0]);
  const input = fc.oneof(
    bytes(64),
    mutation.map((spoil) => spoil(Buffer.concat([header], 1024))),
    bytes(1024).map((rest) => Buffer.concat([header, rest], 512)),
  );
  fc.assert(
    fc.property(input, (data) => {
      try {
        const { explanation } = decode(structure, data, true);
        expect(explanation.ranges.every(({ offset, length }) => offset + length <= data.length)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(Failure);
      }
    }),
    settings(100),
  );
});

test('the sense parser takes any bytes, and never calls an error a success', { timeout }, () => {
  const sense = fc
    .tuple(
      fc.constantFrom(0x70, 0x71, 0x72, 0x73, 0xf0),
      fc.array(fc.oneof(byte, fc.constantFrom(9, 12, 14, 0x50)), { maxLength: 40, size: 'max' }),
    )
    .map(([code, rest]) => Buffer.from([code, ...rest]));
  fc.assert(
    fc.property(fc.oneof(sense, bytes(96)), fc.boolean(), (raw, wrapsAta) => {
      const { reply } = interpretScsi({ status: 2, sense: raw, data: Buffer.alloc(0) }, wrapsAta);
      expect(reply.outcome !== 'ok' || parseSense(raw).key <= 1).toBe(true);
    }),
    settings(2000),
  );
});

describe.each(Object.entries(DRIVES))('%s', (_, make) => {
  test('a drive whose replies are spoiled', { timeout }, async () => {
    const machine = new Machine();
    const commands = fc
      .tuple(fc.constantFrom(...COMMANDS), fc.boolean())
      .map(([name, explain]) => (explain && name !== 'check' ? `${name} --explain` : name));
    await fc.assert(
      fc.asyncProperty(commands, mutation, fc.nat(4), async (command, spoil, skipped) => {
        const run = (line) => {
          const device = make();
          let count = 0;
          const scsi = (...args) => {
            const reply = device.scsi(...args);
            return reply.data && count++ > skipped ? { ...reply, data: spoil(reply.data) } : reply;
          };
          machine.drives['/dev/sda'] = { scsi };
          return machine.run(line, '/dev/sda');
        };
        await expectSoundOutput(run, command);
        expect((await run('capture --redact -o -')).stderr).not.toContain('Internal error');
      }),
      settings(120),
    );
  });

  test('dumps and captures that are spoiled', { timeout }, async () => {
    const machine = new Machine({ '/dev/sda': make() });
    const output = async (line) => (await machine.run(line)).bytes;
    const logs = ['gpes', 'phy', 'rebuild-assist', '0x03', '0x00', 'identify', 'smart-data'];
    const capture = await output('capture /dev/sda --skip farm -o -');
    const dumps = [];
    for (const log of logs)
      dumps.push(await output(`raw /dev/sda ${log}`), await output(`raw /dev/sda ${log} --binary`));
    const skdump = Buffer.concat([Buffer.from('IDFY\0\0\x02\0', 'latin1'), dumps[11]]);
    const trace = Buffer.from(
      '===== [IDENTIFY DEVICE] DATA START (BASE-16) =====\n000-015: 5a 0c ff 3f 37 c8 10 00 00 00 00 00 3f 00 00 00\n',
    );

    const spoiled = fc
      .tuple(
        fc.constantFrom(capture, skdump, trace, Buffer.concat(dumps.filter((_, i) => i % 2 === 0)), ...dumps),
        mutation,
      )
      .map(([seed, spoil]) => spoil(seed));
    const words = fc
      .array(
        fc.constantFrom(
          '00',
          '10',
          'ff',
          '0000',
          '0000010:',
          '000200',
          '*',
          '\n',
          '\n',
          '#',
          '> ',
          '|',
          '   ',
          'sg_logs -a',
          'sg_sat_read_gplog -L 999 -p 99999',
          '\u202e',
          '0x',
        ),
        { size: 'large' },
      )
      .map((parts) => Buffer.from(parts.join(' ')));
    const values = fc.constantFrom(
      '0',
      '1',
      '255',
      '65535',
      '"\\u001b[2J\\u009b\\u202e"',
      '""',
      'null',
      'true',
      '"ff"',
    );
    const edited = fc.tuple(fc.nat(), values).map(([nth, value]) => {
      const places = [...capture.toString().matchAll(/(?<=": ?)("[^"]*"|\w+)/g)];
      const { index, 0: old } = places[nth % places.length];
      return Buffer.concat([
        capture.subarray(0, index),
        Buffer.from(value),
        capture.subarray(index + old.length),
      ]);
    });
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(spoiled, spoiled, words, edited, bytes(1024)),
        fc.constantFrom(...COMMANDS),
        async (content, command) => {
          await expectSoundOutput(
            (line) => Object.assign(machine, { stdin: [content] }).run(line, '-'),
            command,
          );
        },
      ),
      settings(500),
    );
  });
});

describe('reports of other tools', () => {
  const SEEDS = [
    ATA_TEXT,
    SAS_TEXT,
    crystalDiskInfo(failingHead()),
    ...JSON_REPORTS.map((it) => JSON.stringify(it, null, 2)),
  ];
  const values = fc.constantFrom(
    ...[
      '0',
      '-1',
      '255',
      '65535',
      '4294967295',
      '18446744073709551615',
      '9'.repeat(40),
      '1e999',
      '0x',
      '1.5',
      '-',
      '',
    ],
    ...['null', '[]', '{}', '"\\u001b[2J"', '\u202e', '\u009b', '__proto__', 'constructor', '"', '}', '\n'],
  );
  const edits = fc.array(fc.tuple(fc.nat(), values), { maxLength: 6 });
  const replacing =
    (pattern) =>
    (text, [nth, value]) => {
      const places = [...text.matchAll(pattern)];
      const { index, 0: old } = places[nth % places.length];
      return text.slice(0, index) + value + text.slice(index + old.length);
    };
  const seed = fc.constantFrom(...SEEDS);
  const line = fc.constantFrom(...SEEDS.flatMap((text) => text.split('\n')));

  test.each([
    ['figures', fc.tuple(seed, edits).map(([text, all]) => all.reduce(replacing(/\b\d+\b/g), text))],
    ['words', fc.tuple(seed, edits).map(([text, all]) => all.reduce(replacing(/"[^"\n]*"|\S+/g), text))],
    [
      'ends',
      fc
        .tuple(seed, fc.nat(3000), fc.nat(5000))
        .map(([text, from, length]) => text.slice(from, from + length)),
    ],
    ['lines', fc.array(line, { size: 'large' }).map((lines) => lines.join('\n'))],
  ])('with their %s spoiled', { timeout }, async (_, spoiled) => {
    const machine = new Machine();
    const commands = fc.constantFrom(
      'report',
      'report',
      'list',
      'status',
      ...COMMANDS.filter((it) => it !== 'check'),
    );
    await fc.assert(
      fc.asyncProperty(spoiled, commands, (text, command) =>
        expectSoundOutput(
          (args) => Object.assign(machine, { stdin: [Buffer.from(text)] }).run(args, '-'),
          command,
        ),
      ),
      settings(250),
    );
  });
});
