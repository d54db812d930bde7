import { describe, expect, test } from 'vitest';
import { failingHead, farm, loggedError, sas, sata } from '../simulator/drives.js';
import { bridge, refusingNonData, singleSectorBridge, withFalseSenseKey } from '../simulator/quirks.js';
import { INVALID_FIELD, UNKNOWN_OPCODE } from '../simulator/scsi.js';
import { Translator } from '../simulator/translator.js';
import { Machine, read } from '../support/machine.js';

const onUsb = (drive, id = '1234:5678') => ({ drive, bus: 'usb', usb: { id, driver: 'usb-storage' } });

describe.each([
  ['05/20', UNKNOWN_OPCODE],
  ['05/24', INVALID_FIELD],
])('a bridge that refuses commands without data with %s', (_, refusal) => {
  test.each([onUsb, (drive) => drive])('is read, and said to hide the power state', async (attached) => {
    expect(await read(attached(refusingNonData(sata({ sct: undefined }), refusal)), 'smart')).toMatchObject({
      identity: { protocol: 'ata', serial: 'SIM0A24T01' },
      powerState: 'unknown',
      warnings: [expect.stringContaining('power state could not be had')],
      smart: { status: 'ok', passed: true, basis: 'thresholds' },
    });
  });

  test('leaves asleep a drive whose SCT status says that it is', async () => {
    const drive = sata({ standby: true });
    expect([(await read(refusingNonData(drive, refusal), 'smart')).status, drive.woken]).toEqual([
      'asleep',
      false,
    ]);
  });
});

test('a SAS drive on an unknown bus is offered one ATA command, in its two forms', async () => {
  const drive = sas();
  await read(drive, 'check');
  expect(drive.received.filter((name) => name.startsWith('opcode '))).toEqual(['opcode 85', 'opcode a1']);
});

describe("an error's sense key on clean registers", () => {
  const verdict = async (attached) => {
    const { status, powerState, smart } = await read(attached, 'smart');
    return status === 'ok' ? [powerState, smart.basis, smart.passed] : status;
  };
  const failing = () => sata({ failing: true, sct: undefined });

  test('is ignored on a bridge, with or without sysfs', async () => {
    for (const attached of [withFalseSenseKey(failing()), onUsb(withFalseSenseKey(failing(), 0x0b))])
      expect(await verdict(attached)).toEqual(['active', 'smart-status', false]);
    expect(await verdict(withFalseSenseKey(sata({ standby: true })))).toBe('asleep');
  });

  test('is believed where it may be a link error from libata', async () => {
    const libata = (key) => withFalseSenseKey(failing(), key, { vendor: 'ATA' });
    expect([await verdict(libata(0x0b)), await verdict({ drive: libata(4), bus: 'sata' })]).toEqual([
      'failed',
      'failed',
    ]);
  });
});

describe('a bridge that fills a longer transfer with its first sector', () => {
  test('gives the same logs as a SATA port', async () => {
    const entries = Array.from({ length: 7 }, (_, i) => loggedError(100 + i, 4096 * i));
    const drive = () => failingHead({ farm: farm(), errors: { pages: 4, entries } });
    const logs = ({ errors, stats, farm, info }) => ({ errors, stats, farm, info });
    expect(logs(await read(onUsb(singleSectorBridge(drive())), 'report'))).toEqual(
      logs(await read(drive(), 'report')),
    );
  });

  test('gives the summary log, where the comprehensive one cannot be split', async () => {
    const entries = Array.from({ length: 7 }, (_, i) => loggedError(100 + i, 4096));
    const drive = sata({ gpl: false, errors: { comprehensivePages: 2, entries } });
    const { errors } = await read(onUsb(singleSectorBridge(drive)), 'errors');
    expect(errors.entries.map(({ powerOnHours }) => powerOnHours)).toEqual([106, 105, 104, 103, 102]);
  });
});

test('a USB bridge that calls itself ATA is still not sent SCT in the form that hangs some', async () => {
  const drive = sata();
  await read(onUsb(bridge(drive, { vendor: 'ATA' })), 'report');
  expect(new Set(drive.received.filter((name) => /e[01]|write/.test(name)))).toEqual(
    new Set(['smart-log e0', 'smart-log e1', 'smart-write-log']),
  );
});

test('a bridge that hides that SMART is on is not believed', async () => {
  const status = async (id) => {
    const drive = sata();
    drive.faults.identify = () => sata({ smartEnabled: false }).answer('identify', {});
    return (await read(onUsb(bridge(drive), id), 'smart')).smart.status;
  };
  expect([await status('059f:113b'), await status('059f:1105')]).toEqual(['ok', 'unsupported']);
});

describe("Windows' AHCI driver, which answers a SMART read with an earlier command's registers", () => {
  async function smartOf(reply) {
    const machine = new Machine({ '/dev/sda': { drive: sata(), bus: 'sata' } });
    const drive = Object.assign(sata(), { faults: { 'smart-data': reply } });
    const send = async (request) => {
      const { data = Buffer.alloc(0), ...registers } = drive.execute(request, request.payload);
      return { registers, data };
    };
    machine.host.open = async () => ({
      channels: [{ kind: 'ata', name: 'StorAHCI', send }],
      close: async () => {},
    });
    return (await machine.json('smart /dev/sda')).drive.smart.status;
  }

  test.each([
    ['a stale abort is ignored', (own) => ({ ...own(), status: 0x51, error: 0x04 }), 'ok'],
    ['a real one is not', { status: 0x51, error: 0x04, data: Buffer.alloc(512) }, 'unsupported'],
    ['nor is a CRC error', (own) => ({ ...own(), status: 0x51, error: 0x84 }), 'failed'],
  ])('%s', async (_, reply, status) => {
    expect(await smartOf(reply)).toBe(status);
  });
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
