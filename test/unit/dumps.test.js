import { describe, expect, test } from 'vitest';
import * as pages from '../simulator/ata-pages.js';
import { failingHead, farm, sas, sata } from '../simulator/drives.js';
import { elementStatus, heads } from '../simulator/elements.js';
import { Machine, read } from '../support/machine.js';
import { quotedPrintable } from '../support/resaved.js';

const { spec } = failingHead({ farm: farm() });

const given = async (content, command) => {
  const machine = new Machine();
  machine.stdin = [Buffer.from(content)];
  return machine.json(`${command} -`);
};

const bare = (bytes) => `${bytes.toString('hex').replace(/../g, '$& ').replace(/.{48}/g, '$&\n')}\n`;
const list = (bigEndian, elements = heads(20, { 7: 0x65 })) =>
  elementStatus({ elements }, { filter: 0, start: 0, length: 1024, bigEndian });

/** By the command that reads it. */
const BARE_PAGES = {
  phy: [pages.phyCounters(spec.phy), { phy: { counters: { length: 12 } } }],
  sct: [pages.sctStatus(spec.sct), { sct: { temperature: { current: 36 } } }],
  'rebuild-assist': [
    pages.rebuildAssist({ enabled: true, mask: [0xff, 3], disabled: [4, 0] }),
    { rebuildAssist: { enabled: true, disabled: [2] } },
  ],
  'stream-errors --read': [pages.streamErrors(spec.streams[0x22]), { readStreamErrors: { count: 2 } }],
  errors: [pages.extendedErrorLog(spec.errors), { errors: { log: 3, count: 3 } }],
  selftests: [pages.extendedSelfTestLog(spec.selfTests), { selftests: { log: 7, entries: { length: 2 } } }],
  defects: [pages.pendingDefects(spec.defects, 1), { defects: { pending: 3 } }],
  stats: [pages.statistics(spec.statistics), { stats: { statistics: { length: 24 } } }],
  smart: [
    Buffer.concat([pages.smartData(spec), pages.smartThresholds(spec)]),
    { smart: { passed: null, attributes: { 3: { reading: 48, threshold: 1 } } } },
  ],
  info: [pages.identifyData(spec), { identity: { serial: 'SIM0A24T02' } }],
  farm: [pages.farmLog(spec), { farm: { powerOnHours: 31_877 } }],
  gpes: [list(false), { gpes: { total: 20 } }],
};

describe.each(Object.entries(BARE_PAGES))('a bare page for %s', (command, [bytes, expected]) => {
  test('decodes from binary and from hex', async () => {
    for (const content of [bytes, bare(bytes), bytes.toString('hex')])
      expect(await given(content, command)).toMatchObject({ exit: 0, drive: expected });
  });

  test('is not mistaken for any other', async () => {
    // An error log and a self-test log start alike.
    const alike = (other) => ['errors,selftests', 'selftests,errors'].includes([command, other].join());
    for (const other of Object.keys(BARE_PAGES).filter((it) => it !== command && !alike(it)))
      expect((await given(bytes, other)).exit, other).toBe(1);
  });
});

test.each([
  ['errors', pages.summaryErrorLog(spec.errors), { errors: { log: 1, count: 3 } }, '01h'],
  [
    'selftests',
    pages.smartSelfTestLog(spec.selfTests),
    { selftests: { log: 6, entries: { length: 2 } } },
    '06h',
  ],
  [
    'temps',
    pages.temperatureHistory(spec.history),
    { temps: { history: { samples: spec.history.samples } } },
    'E1h',
  ],
])(
  '%s tells which of its logs a bare page is, and says which it took',
  async (command, bytes, expected, address) => {
    expect((await given(bytes, command)).drive).toMatchObject({
      ...expected,
      warnings: [expect.stringContaining(address)],
    });
  },
);

test('the byte order of element status is detected, and --as overrides it', async () => {
  for (const bigEndian of [false, true]) {
    expect((await given(list(bigEndian), 'gpes')).drive.gpes.elements[6]).toMatchObject({
      id: 7,
      health: 'over-limit',
    });
    expect((await given(list(bigEndian), `gpes --as ${bigEndian ? 'ata' : 'scsi'}`)).drive.gpes.status).toBe(
      'corrupt',
    );
    expect((await given(list(bigEndian), 'check')).verdict).toBe('critical');
  }
});

const PHY = BARE_PAGES.phy[0];
const gplog = (address, bytes, range = '0-0') =>
  `General Purpose Log 0x${address} [Some log], Page ${range} (of 2)\n${bare(bytes)
    .trimEnd()
    .split('\n')
    .map((row, i) => `${(16 * i).toString(16).padStart(7, '0')}: ${row.trim()} |................|`)
    .join('\n')}\n`;
const withoutLine = (text, number) =>
  text
    .split('\n')
    .toSpliced(number - 1, 1)
    .join('\n');

test.each([
  [
    "another command's log",
    gplog('11', PHY),
    'errors',
    /holds log 11h \(Phy event counters\)\. Use `hddlog phy`/,
  ],
  ['a log that hddlog does not decode', gplog('10', PHY), 'report', /log 10h.*does not decode/],
  ['a bare page, given to report', PHY, 'report', /Nothing in this file says which log it is/],
  [
    'a gap in the offsets',
    withoutLine(gplog('11', PHY), 5),
    'phy',
    /Line 5 has offset 0000040, so 16 bytes before it are missing/,
  ],
  ['a line pasted twice', gplog('11', PHY).replace(/^0000020.*\n/m, '$&$&'), 'phy', /Line 5 .*repeated/],
  [
    'a missing page',
    gplog('03', BARE_PAGES.errors[0].subarray(0, 512), '0-1'),
    'errors',
    /512 bytes.*has 1,024/,
  ],
  ['a missing line of bare hex', withoutLine(bare(PHY), 9), 'phy', /496 bytes in the dump at lines 1 to 31/],
  [
    'a missing line in a SCSI list',
    withoutLine(bare(list(true)), 9),
    'gpes',
    /counts 20 descriptors, but the reply holds \d in order/,
  ],
  ['a typo', bare(PHY).replace('01 10 00', '01 1O 00'), 'phy', /Line 1 /],
  [
    'a changed byte',
    bare(PHY).replace('01 10 00', '01 10 05'),
    'phy',
    /checksum is wrong.*Check that the dump is complete/,
  ],
  [
    'groups whose order is not certain',
    '00000000: 00000000 00001001 00001002 00001003  ................\n',
    'phy',
    /groups of 8 digits/,
  ],
  [
    "xxd's groups without their offsets",
    BARE_PAGES['rebuild-assist'][0].toString('hex').replace(/.{4}/g, '$& '),
    'rebuild-assist',
    /lost their offsets/,
  ],
  [
    'a repeat mark without offsets',
    `${bare(PHY.subarray(0, 80))}*\n`,
    'phy',
    /Line 7 stands for repeated lines/,
  ],
  [
    'binary through Windows PowerShell',
    Buffer.from(`\ufeff${PHY.toString('latin1')}\r\n`, 'utf16le'),
    'phy',
    /PowerShell's `>`/,
  ],
  ['binary through PowerShell 7', `${PHY.toString('utf8')}\r\n`, 'phy', /PowerShell's `>`/],
  [
    'two readings of one log',
    gplog('11', PHY) + gplog('11', pages.phyCounters([[1, 2, 9]])),
    'phy',
    /twice, and the two differ/,
  ],
  [
    'decoded text',
    'Element descriptors:\n[1] identifier: 0x000001  associated LBs: not specified  health: within spec\n',
    'gpes',
    /no raw bytes.*gplog/,
  ],
  ['prose', 'My drive is bad, can anyone help?\n', 'phy', /no hex dump/],
  ['nothing', '', 'phy', /empty/],
  [
    'a few lines that stand for gigabytes',
    `00000000  ${bare(PHY.subarray(0, 16)).trim()}\n*\nf0000000\n`,
    'phy',
    /Line 3/,
  ],
])('%s is refused with the cause', async (_, content, command, message) => {
  const { exit, drive } = await given(content, command);
  expect([exit, drive.message ?? drive[command].message]).toEqual([1, expect.stringMatching(message)]);
});

test.each([
  [
    "PowerShell's Format-Hex",
    (text) =>
      `           Path: C:\\phy.bin\n\n           00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n${text.replace(/^.*\n/, '').replace(/^(\w+): (.*)\|(.*)\|/gm, '0$1   $2 $3')}`,
  ],
  ['prose in the middle', (text) => text.replace(/^0000100/m, 'and here is the rest:\n$&')],
  ['prose that names other things', () => `Drive identifier: bay 3. I tried sg_logs first.\n${bare(PHY)}`],
  ["a line of smartctl's", () => `Device Model: SIM\n${bare(PHY)}`],
  ["a terminal's colours", (text) => text.replace(/^\w+:/gm, '\x1b[32m$&\x1b[0m')],
])('%s is read', async (_, change) => {
  expect(await given(change(gplog('11', PHY)), 'phy')).toMatchObject({ exit: 0, drive: BARE_PAGES.phy[1] });
});

describe('a whole log on one line', () => {
  const defects = Array.from({ length: 1000 }, (_, i) => [7 * i + 1, 100]);
  const hex = pages.pendingDefects(defects, 32).toString('hex');

  test.each([
    ['spaces', hex.replace(/../g, '$& ')],
    ['tabs', hex.replace(/../g, '$&\t')],
    ['commas', hex.replace(/../g, '0x$&, ')],
    ['an offset', `00000000: ${hex.replace(/../g, '$& ')}`],
  ])('is read to its end, with %s', async (_, line) => {
    const { entries } = (await given(line, 'defects')).drive.defects;
    expect(entries.map(({ lba, powerOnHours }) => [lba, powerOnHours])).toEqual(defects);
  });

  test.each([
    ['a typo near its end', `${hex.replace(/../g, '$& ')}1O 00`, /Line 1 has "1O"/],
    ['megabytes without a space', '0a'.repeat(7_500_000), /There are 7,500,000 bytes/],
  ])('is refused for %s', async (_, line, message) => {
    expect((await given(line, 'smart')).drive.message).toMatch(message);
  });
});

test('a text of more lines than any dump is refused', async () => {
  expect((await given('0a\n'.repeat(600_001), 'smart')).drive.message).toContain('over 600,000 lines');
});

test('a wrong IDENTIFY checksum in a dump is not passed over', async () => {
  const damaged = Buffer.concat([pages.identifyData(spec).fill(0x39, 24, 25), pages.smartData(spec)]);
  expect((await given(damaged, 'smart')).drive.warnings).toEqual([
    expect.stringContaining('checksum is wrong'),
  ]);
});

test('an endless stream is refused once it passes the limit', async () => {
  const machine = new Machine();
  let sent = 0;
  machine.stdin = (function* () {
    for (;;) yield (sent++, Buffer.alloc(2 ** 20, '00 '));
  })();
  expect([(await machine.json('phy -')).drive.message, sent]).toEqual([
    expect.stringContaining('over 16 MiB'),
    17,
  ]);
});

describe('raw', () => {
  test.each([
    ['0x04 --page 5', 'stats', sata],
    ['04h --smart --page 5', 'stats', sata],
    ['identify', 'info', sata],
    ['sct', 'sct', sata],
    ['0d,1', 'temps', sas],
    ['rebuild-assist', 'rebuild-assist', sas],
    ['gpes', 'gpes', sas],
  ])('%s is labelled so that hddlog reads it back', async (log, command, make) => {
    const { stdout } = await new Machine({ '/dev/sda': make() }).run(`raw /dev/sda ${log}`);
    const [named, anyway] = [await given(stdout, command), await given(stdout, 'report')];
    expect([named.exit, anyway.exit, named.drive.warnings]).toEqual([0, 0, []]);
    if (command === 'stats')
      expect(named.drive.stats.statistics[0]).toMatchObject({ key: 'temperature', value: 36 });
  });

  test('--binary gives the very bytes', async () => {
    expect((await new Machine({ '/dev/sda': failingHead() }).run('raw /dev/sda 11 --binary')).bytes).toEqual(
      PHY,
    );
  });

  test.each([
    ['0x21', /erased by reading it.*stream-errors/],
    ['0x10', /allow-list.*aborts queued commands/],
    ['0x25', /allow-list/],
    ['0xe1', /allow-list/],
    ['0xa6', /not FARM/],
    ['0x03 --page 1 --pages 2', /has 2 pages/],
  ])('%s is refused, and not sent', async (log, message) => {
    const drive = sata({ vendorLogA6: 1 });
    expect(await new Machine({ '/dev/sda': drive }).run(`raw /dev/sda ${log}`)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(drive.received.filter((name) => /log (?!00)/.test(name))).toEqual([]);
  });
});

describe('--explain', () => {
  test.each(
    [failingHead, sas].flatMap((make) =>
      [
        'gpes',
        'phy',
        'rebuild-assist',
        'smart',
        'stats',
        'errors',
        'selftests',
        'defects',
        'temps',
        'logs',
        'info',
      ].map((command) => [command, make]),
    ),
  )('%s accounts for every byte, and finds no reserved one set', async (command, make) => {
    const drive = await read(make(), `${command} --explain`);
    const { explain } = drive[{ info: 'identity', 'rebuild-assist': 'rebuildAssist' }[command] ?? command];
    expect(explain.length).toBeGreaterThan(0);
    for (const { length, ranges } of explain) {
      expect(
        new Set(ranges.flatMap((range) => Array.from({ length: range.length }, (_, i) => range.offset + i)))
          .size,
      ).toBe(length);
      expect(ranges.filter(({ unexpected }) => unexpected)).toEqual([]);
    }
  });

  test('gives field, value and meaning, and marks reserved bytes and bits that are not zero', async () => {
    const bytes = list(true, heads(1, { 1: 0x65 }));
    bytes[41] = 0xaa;
    bytes[45] = 0x81;
    const { ranges } = (await given(bytes, 'gpes --explain')).drive.gpes.explain[0];
    expect(ranges).toContainEqual(
      expect.objectContaining({
        offset: 47,
        hex: '65',
        field: 'Descriptor 0: Health',
        value: '101',
        meaning: 'over its limit',
      }),
    );
    expect(ranges.filter(({ unexpected }) => unexpected).map(({ offset, field }) => [offset, field])).toEqual(
      [
        [41, 'Reserved'],
        [45, 'Reserved bits'],
      ],
    );
  });
});

describe("smartctl's trace", () => {
  const sector = (name, bytes) => {
    const offset = (at) => String(at).padStart(3, '0');
    const rows = bare(bytes).trim().split('\n');
    return `REPORT-IOCTL: Device=/dev/sda Command=${name} returned 0\n\n===== [${name}] DATA START (BASE-16) =====\n${rows.map((row, i) => `${offset(16 * i)}-${offset(16 * i + 15)}: ${row}|${'.'.repeat(16)}|\n`).join('')}===== [${name}] DATA END (512 Bytes) =====\n`;
  };
  const PASSED = 'REPORT-IOCTL: Device=/dev/sda Command=SMART STATUS CHECK returned 0\n';
  const trace = (drive, data = pages.smartData(drive)) =>
    `smartctl 7.3\n${sector('IDENTIFY DEVICE', pages.identifyData(drive))}${sector('SMART READ ATTRIBUTE VALUES', data)}${PASSED}`;

  test('of a drive with SMART off says so, in a quoted-printable mail too', async () => {
    const text = trace({ ...spec, smartEnabled: false }, Buffer.alloc(512));
    for (const content of [text, quotedPrintable(text)]) {
      const { exit, drive } = await given(content, 'check');
      expect([exit, drive.findings[0].message]).toEqual([3, expect.stringContaining('SMART is turned off')]);
    }
  });

  test('does not pass a drive whose commands all "returned 0" and zeros', async () => {
    expect((await given(trace(spec, Buffer.alloc(512)), 'check')).exit).toBe(3);
    expect((await given(sector('IDENTIFY DEVICE', pages.identifyData(spec)) + PASSED, 'check')).exit).toBe(3);
  });

  test('of two drives gives both', async () => {
    const { drives } = await given(trace(spec) + trace(sata().spec), 'smart');
    expect(drives.map(({ medium, identity, smart }) => [medium, identity.serial, smart.passed])).toEqual([
      ['dump', 'SIM0A24T02', true],
      ['dump', 'SIM0A24T01', true],
    ]);
  });
});

test('a standard INQUIRY says who the drive is', async () => {
  const { data } = sas().scsi(Buffer.from([0x12, 0, 0, 0, 96, 0]));
  const { identity } = await read(sas(), 'info');
  for (const content of [data, bare(data)]) {
    expect(await given(content, 'info')).toMatchObject({
      exit: 0,
      drive: { identity: { model: identity.model, firmware: identity.firmware, serial: null } },
    });
  }
});
