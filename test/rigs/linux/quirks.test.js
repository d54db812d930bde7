// The misbehaving drives and adapters, read through the real ioctl by hddlog and by smartctl.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sas, sata } from '../../simulator/drives.js';
import * as quirks from '../../simulator/quirks.js';
import { StandIn } from './stand-in.js';

let rig;
beforeAll(async () => (rig = await StandIn.start()));
afterAll(() => rig.stop());

const ours = async (drive, ...args) => (await rig.json(...args, rig.attach(drive))).drive;
const smartctl = async (drive, type, ...args) =>
  (await rig.run('smartctl', ['-d', type, ...args, rig.attach(drive)])).stdout;
const theirs = async (...args) => JSON.parse(await smartctl(...args, '--json'));

test.each([
  [[3, 0x31, 0], {}, /Test Unit Ready +\[medium or hardware error/],
  [[2, 0x04, 0], { dead: true }, /NOT READY/],
  [[4, 0x44, 0], { tells: false }, /Test Unit Ready +\[medium or hardware error/],
])('both see that a SAS drive with sense %j is not usable', async (code, how, complaint) => {
  expect(await smartctl(quirks.unusable(code, how), 'scsi', '-H', '-i')).toMatch(complaint);
  expect((await ours(quirks.unusable(code, how), 'check')).verdict).toBe('critical');
});

test('hddlog waits for a SAS drive that smartctl finds becoming ready', async () => {
  const starting = () => quirks.slowToStart(new Array(7).fill(0x01));
  expect(await smartctl(starting(), 'scsi', '-i')).toMatch(/becoming ready/);
  expect((await ours(starting(), 'smart', '--wake')).smart.passed).toBe(true);
});

test.each([true, false])('both see whether a SAS drive predicts failures: %s', async (on) => {
  const drive = () => sas({ predictionOff: !on });
  expect((await theirs(drive(), 'scsi', '-i')).smart_support.enabled).toBe(on);
  expect((await ours(drive(), 'smart')).smart.passed).toBe(on ? true : null);
});

test.each([
  ['refuses commands without data', quirks.refusingNonData],
  ["puts an error's key on clean registers", quirks.withFalseSenseKey],
  ['carries a single sector', quirks.singleSectorBridge],
])('both read the attributes through a bridge that %s', async (_, bridge) => {
  const { ata_smart_attributes: table, smart_status: status } = await theirs(
    bridge(sata()),
    'sat',
    '-H',
    '-A',
  );
  const { smart } = await ours(bridge(sata()), 'smart');
  expect([smart.passed, smart.attributes.map(({ id, raw }) => [id, raw])]).toEqual([
    status.passed,
    table.table.map(({ id, raw }) => [id, raw.value]),
  ]);
});

test('neither reads the directory of an Intel 320, and both find its error', async () => {
  const [first, second] = [1, 2].map(() => quirks.freezingOnDirectory('INTEL SSDSA2CW120G3'));
  const { summary } = (await theirs(first, 'sat', '-a')).ata_smart_error_log;
  expect([(await ours(second, 'report')).errors.count, summary.count]).toEqual([1, 1]);
  expect([...first.received, ...second.received].filter((name) => name.endsWith('log 00'))).toEqual([]);
});

test('hddlog spares the Samsung the command that smartctl warns of, having sent it', async () => {
  const [first, second] = [quirks.samsungF4(), quirks.samsungF4()];
  expect(await smartctl(first, 'sat', '-i')).toMatch(/data loss/);
  expect((await ours(second, 'check')).verdict).toBe('ok');
  expect([first, second].map(({ received }) => received.includes('identify'))).toEqual([true, false]);
});

test('both find the same address in a log that is in plain order', async () => {
  const { extended } = (await theirs(quirks.plainAddresses(), 'sat', '-l', 'xerror')).ata_smart_error_log;
  const { errors } = await ours(quirks.plainAddresses(), 'errors');
  expect([errors.entries[0].lba, extended.table[0].completion_registers.lba]).toEqual([
    255_042_384, 255_042_384,
  ]);
});

test('the error that a blank extended log hides is the one that smartctl finds in the summary log', async () => {
  const { extended, summary } = (
    await theirs(quirks.blankExtendedLog(), 'sat', '-l', 'xerror', '-l', 'error')
  ).ata_smart_error_log;
  const { errors } = await ours(quirks.blankExtendedLog(), 'errors');
  expect([extended.revision, errors.entries.map(({ lba }) => lba)]).toEqual([
    0,
    [summary.table[0].completion_registers.lba],
  ]);
});

test("both find the same entries in a Micron's long logs", async () => {
  // smartctl declines a self-test log of that size, and falls back to the older one.
  const log = await theirs(quirks.micron(), 'sat', '-l', 'xerror', '-l', 'xselftest,selftest');
  const { errors, selftests } = await ours(quirks.micron(), 'report');
  expect([errors, selftests].map(({ entries }) => entries.map(({ powerOnHours }) => powerOnHours))).toEqual([
    log.ata_smart_error_log.extended.table.map((entry) => entry.lifetime_hours),
    log.ata_smart_self_test_log.standard.table.map((entry) => entry.lifetime_hours),
  ]);
});

test('neither sends SCT commands to a locked drive', async () => {
  const [first, second] = [quirks.locked(), quirks.locked()];
  expect(await smartctl(first, 'sat', '-l', 'scttemp')).toMatch(/LOCKED/);
  expect((await ours(second, 'report')).sct.message).toMatch(/locked/);
  expect([...first.received, ...second.received].filter((name) => /log e|write/.test(name))).toEqual([]);
});

test('both give the size of a drive with 520-byte sectors', async () => {
  const drive = () => sas({ logicalSize: 520, physicalSize: 520 });
  expect((await ours(drive(), 'info')).identity.capacityBytes).toBe(
    (await theirs(drive(), 'scsi', '-i')).user_capacity.bytes,
  );
});
