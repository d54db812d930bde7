// What has gone wrong for people who watch drives with other tools, each as a test of the right behaviour.
import { expect, test } from 'vitest';
import { attributes, farm, sas, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { sysfsView } from '../simulator/host.js';
import { Translator } from '../simulator/translator.js';
import { Machine, read, show } from '../support/machine.js';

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

test("Seagate's huge error rates are operations, not errors", async () => {
  const judged = await read(
    sata({ model: 'ST8000VN004-2M2101', attributes: attributes({ 1: 135_823_640, 7: 198_966_913 }) }),
    'check',
  );
  expect([judged.findings, judged.smart.attributes[0]]).toMatchObject([
    [],
    { reading: 0, raw: 135_823_640, details: { operations: 135_823_640 } },
  ]);
});

test('an unknown USB bridge is simply tried, and if it refuses, it is the one blamed', async () => {
  const bridge = (options) => ({
    drive: new Translator(sata(), { vendor: 'NoName', ...options }),
    bus: 'usb',
  });
  expect(await read(bridge(), 'check')).toMatchObject({ verdict: 'ok', identity: { serial: 'SIM0A24T01' } });
  expect(await read(bridge({ refuses: () => true }), 'check')).toMatchObject({
    verdict: 'unknown',
    findings: [{ message: expect.stringContaining('The USB bridge') }],
  });
});

test('an enclosure that freezes on one log is left alone after it, and that log can be skipped', async () => {
  const freezing = () => Object.assign(sata(), { faults: { 'log 04': { transport: { host: 0x03 } } } });
  const drive = freezing();
  await read(drive, 'check');
  expect(drive.received.indexOf('log 04')).toBe(drive.received.length - 1);
  expect(await read(freezing(), 'check --skip stats')).toMatchObject({
    verdict: 'ok',
    temps: { current: 36 },
  });
});

test.each([
  [{}, 'sct-status', true],
  [{ sct: { temperatures: [30, 20, 40, 10, 50], verdict: 0x2cf4 } }, 'sct-status', false],
  [{ sct: undefined }, 'thresholds', true],
  [{ sct: undefined, attributes: [[5, 0x33, 9, 9, 10, 0]] }, 'thresholds', false],
  [{ sct: undefined, attributes: [[9, 0x32, 9, 9, 0, 0]] }, null, null],
])('without registers the verdict falls back, and says to what: %j', async (spec, basis, passed) => {
  expect((await read(new Translator(sata(spec), { sense: 'none' }), 'smart')).smart).toMatchObject({
    status: 'ok',
    basis,
    passed,
  });
});

test('a junk 64-bit LBA stays a number, with its exact twin', async () => {
  const { stdout } = await show(sas({ pending: [[18_446_743_534_724_713_985n, 5]] }), 'defects --json');
  expect(stdout).toMatch(/"lba": 18446743534724714000,\s+"lbaExact": "18446743534724713985"/);
});

test('text from a drive stays text: on the terminal, in JSON and in a label', async () => {
  const drive = () => sata({ model: '2.5"\t\\\x1b[31m\x9b\n|x', elements: heads(2, { 1: 0x65 }) });
  for (const command of [
    'report',
    'list',
    'check',
    'check --json',
    'check --prometheus -',
    'info --explain',
  ]) {
    expect((await show(drive(), command)).stdout.replaceAll('\n', ''), command).not.toMatch(/\p{Cc}/u);
  }
  expect((await read(drive(), 'info')).identity.model).toBe('2.5"\\x09\\\\x1b[31m\\x9b\\x0a|x');
  expect((await show(drive(), 'check --prometheus -')).stdout).toContain(
    'model="2.5\\"\\\\x09\\\\\\\\x1b[31m',
  );
});

test.each([
  [52, 31_877, 'differ', ['note farm-hours']],
  [31_876, 31_877, 'match', []],
  [700, 66_237, 'wrapped', []],
])(
  'SMART hours %i beside FARM hours %i, on a drive of any name, %s',
  async (smartHours, hours, hoursComparison, notes) => {
    const absurdHead = { reallocated: 0, writeSeconds: 907_443_464 * 3600 };
    const report = await read(
      sata({
        model: 'OOS6000G',
        attributes: attributes({ 9: smartHours }),
        selfTests: undefined,
        farm: farm({ hours, heads: [absurdHead] }),
      }),
      'report',
    );
    expect(report.farm).toMatchObject({
      powerOnHours: hours,
      smartHours,
      hoursGap: hours - smartHours,
      hoursComparison,
      heads: [absurdHead],
    });
    expect([report.verdict, report.findings.map(({ severity, rule }) => `${severity} ${rule}`)]).toEqual([
      'ok',
      notes,
    ]);
  },
);
