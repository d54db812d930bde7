import { describe, expect, test } from 'vitest';
import { sas, sata } from '../simulator/drives.js';
import { sysfsView } from '../simulator/host.js';
import { bridge, seagateEnclosure, slowToStart, unusable } from '../simulator/quirks.js';
import { good, fixedSense, refusal } from '../simulator/scsi.js';
import { Machine, read, show, unwrapped } from '../support/machine.js';

const stateOf = ({ findings }) => findings.find(({ rule }) => rule === 'drive-state');
const onHba = (drive) => ({ drive, ...sysfsView(drive) });

describe('a SAS drive that cannot be read or written is critical', () => {
  test.each([
    [[3, 0x31, 0x00], {}, /its format is corrupt \(medium error, sense 03\/31\/00\)/],
    [[2, 0x31, 0x00], {}, /its format is corrupt/],
    [[3, 0x31, 0x01], { tells: false }, /a format has failed/],
    [[3, 0x31, 0x04], {}, /removal of a head has failed/],
    [[2, 0x04, 0x00], { dead: true }, /spindle will not turn/],
    [[2, 0x04, 0x03], { dead: true, tells: false }, /manual intervention/],
    [[4, 0x44, 0x00], {}, /hardware has failed/],
    [[4, 0x40, 0x85], { dead: true }, /hardware has failed/],
  ])('sense %j, %j', async (code, how, message) => {
    for (const attached of [(drive) => drive, onHba]) {
      const drive = await read(attached(unusable(code, how)), 'check');
      expect([drive.verdict, drive.findings[0]]).toMatchObject([
        'critical',
        { rule: 'drive-state', message: expect.stringMatching(message) },
      ]);
    }
  });

  test('even if it fails REQUEST SENSE itself', async () => {
    const drive = Object.assign(sas(), { faults: { sense: refusal(4, 0x44) } });
    expect(stateOf(await read(onHba(drive), 'check')).severity).toBe('critical');
  });

  test('every other command says so too, and none says to try again', async () => {
    const smart = await show(unusable([3, 0x31, 0]), 'smart');
    expect(unwrapped(smart.stdout + smart.stderr)).toMatch(/its format is corrupt/);
    const dead = await show(unusable([2, 0x04, 0], { dead: true }), 'errors');
    expect(dead.stderr).toMatch(/spindle will not turn/);
    expect(dead.stderr).not.toMatch(/Try again/);
  });

  test('and stays so while it sleeps, until it is seen to be well', async () => {
    const machine = new Machine({ '/dev/sda': onHba(unusable([3, 0x31, 0])) });
    const verdicts = [];
    for (const next of [sas({ standby: true }), sas({ grown: 0 }), null]) {
      verdicts.push((await machine.json('check /dev/sda')).drive.verdict);
      machine.drives['/dev/sda'] = next && onHba(next);
    }
    expect(verdicts).toEqual(['critical', 'critical', 'ok']);
  });

  test('a capture of it says the same', async () => {
    const machine = new Machine({ '/dev/sda': unusable([3, 0x31, 1], { tells: false }) });
    await machine.run('capture /dev/sda -o', machine.file('a.json'));
    expect(stateOf((await machine.json('check', machine.file('a.json'))).drive).severity).toBe('critical');
  });
});

test('a drive that is being formatted has a note, with its progress', async () => {
  const sense = fixedSense(2, 0x04, 0x04);
  sense.set([0x80, 0x40, 0], 15);
  expect(stateOf(await read(sas({ pendingSense: [sense] }), 'check'))).toMatchObject({
    severity: 'note',
    message: expect.stringContaining('being formatted, 25 % done'),
  });
});

test.each([
  ['one bad block', () => sas({ pendingSense: [fixedSense(3, 0x11, 0)] })],
  ["an earlier command's error", () => sas({ pendingSense: [fixedSense(4, 0x44, 0).fill(0x71, 0, 1)] })],
  ['a background self-test', () => sas({ pendingSense: [fixedSense(0, 0x04, 0x09)] })],
  ['a path on standby', () => Object.assign(sas(), { faults: { ready: refusal(2, 0x04, 0x0b) } })],
  [
    "a bridge's own complaint",
    () => {
      const adapter = bridge(sata());
      return { scsi: (cdb) => (cdb[0] === 0x03 ? good(fixedSense(4, 0x44, 0)) : adapter.scsi(cdb)) };
    },
  ],
])('%s is no state of the drive', async (_, make) => {
  const drive = await read(make(), 'check');
  expect([drive.status, stateOf(drive)]).toEqual(['ok', undefined]);
});

test.each([
  [0x71, 'critical'],
  [0x7f, 'unknown'],
])('a SATA drive that fails every command with status %i is %s', async (status, verdict) => {
  const drive = sata();
  drive.execute = () => ({ status, error: 0x04, count: 0, lba: 0 });
  expect((await read(drive, 'check')).verdict).toBe(verdict);
});

describe('a SAS drive that is spinning up', () => {
  test('is awaited under --wake', async () => {
    const drive = await read(slowToStart([0x11, 0x11, 0x01, 0x01, 0x01, 0x01]), 'check --wake');
    expect([drive.verdict, drive.identity.blocks]).toEqual(['ok', 4_394_582_016]);
  });

  test('until the deadline, and is then not taken to have hung', async () => {
    expect(await read(slowToStart(new Array(99).fill(0x01)), 'check --wake --timeout 1')).toMatchObject({
      verdict: 'unknown',
      message: expect.stringMatching(/time ran out.*Raise --timeout/),
    });
  });
});

describe('a SAS drive whose failure prediction is off', () => {
  test('has no verdict, and check says why', async () => {
    expect((await read(sas({ predictionOff: true }), 'smart')).smart).toMatchObject({
      passed: null,
      basis: null,
      warnings: [expect.stringContaining('DEXCPT')],
    });
    expect(stateOf(await read(sas({ predictionOff: true }), 'check')).message).toMatch(
      /prediction is turned off/,
    );
  });

  test('is still failing if it says so', async () => {
    expect((await read(sas({ predictionOff: true, exception: [0x5d, 0x10] }), 'smart')).smart.passed).toBe(
      false,
    );
  });

  test('is known behind a block descriptor, and a drive without the page keeps its verdict', async () => {
    const passed = async (mode) =>
      (await read(Object.assign(sas(), { faults: { mode } }), 'smart')).smart.passed;
    const described = Buffer.from(`17000008${'00'.repeat(8)}9c0a08${'00'.repeat(9)}`, 'hex');
    expect([await passed(good(described)), await passed(refusal(5, 0x24))]).toEqual([null, true]);
  });
});

describe('a Seagate enclosure that passes no ATA command', () => {
  const attached = (drive) => ({ drive, bus: 'usb', usb: { id: '0bc2:2322', driver: 'uas' } });

  test('is believed if it predicts a failure, and not if it does not', async () => {
    const verdict = async (exception) =>
      (await read(attached(seagateEnclosure(exception)), 'check --wake')).verdict;
    expect([await verdict([0x5d, 0x10]), await verdict([0, 0])]).toEqual(['critical', 'unknown']);
  });

  test('is not asked without --wake', async () => {
    const enclosure = seagateEnclosure([0x5d, 0x10]);
    expect([(await read(attached(enclosure), 'check')).status, enclosure.pages.received]).toEqual([
      'blocked',
      [],
    ]);
  });
});

test('520-byte sectors are read like any others', async () => {
  const size = { blocks: 1_000_000, logicalSize: 520, physicalSize: 4160 };
  for (const drive of [sas(size), sata(size)]) {
    expect(await read(drive, 'check')).toMatchObject({
      verdict: 'ok',
      identity: { logicalBlockSize: 520, physicalBlockSize: 4160, capacityBytes: 520_000_000 },
    });
  }
});
