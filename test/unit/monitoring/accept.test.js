import { describe, expect, test } from 'vitest';
import { attributes, sas, sata, withRaws } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { unwrapped } from '../../support/machine.js';
import { Mailbox } from '../../support/mailbox.js';
import { alerts, changes, watching } from '../../support/watching.js';

const failedTest = (hours) => ({ type: 2, status: 0x70, hours, lba: 4096 });

test('it names what it takes, and leaves a rise that no check has shown until it is run again', async () => {
  const { machine, spec, check } = await watching(sata());
  spec.attributes = attributes({ 199: 5 });
  await check();
  spec.attributes = attributes({ 199: 5, 197: 624 });
  expect(unwrapped((await machine.run('accept /dev/sda')).stdout)).toMatch(
    /Accepted as read at .* - CRC errors: 5, up 5 .* Not accepted, .* CRITICAL Pending sectors: 624/,
  );
  expect(alerts((await machine.json('report /dev/sda')).drive)).toEqual(['critical pending']);
  expect((await machine.json('accept /dev/sda')).drive).toMatchObject({
    verdict: 'ok',
    accepted: [{ rule: 'pending', evidence: { value: 624 } }],
    unseen: [],
  });
  expect((await check()).verdict).toBe('ok');
});

test('--rule takes only that rule, and must name one that can be accepted', async () => {
  const { machine, check } = await watching(withRaws({ 5: 16, 197: 8, 198: 8 }));
  const { drive } = await machine.json('accept sim0a24t01 --rule pending --rule reallocated');
  expect([drive.accepted.map(({ rule }) => rule), drive.unseen, alerts(await check())]).toEqual([
    ['pending', 'reallocated'],
    [],
    ['warning uncorrectable'],
  ]);
  expect(await machine.run('accept /dev/sda --rule head-failed')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a rule that can be accepted'),
  });
});

test('a failed self-test is accepted while the drive sleeps too, and another alerts again', async () => {
  const { machine, spec, check, first } = await watching(
    sata({ selfTests: { entries: [failedTest(9000)] } }),
  );
  await machine.run('accept SIM0A24T01');
  spec.standby = true;
  expect([first.verdict === 'ok', alerts(await check())]).toEqual([false, []]);
  spec.standby = false;
  expect((await check()).findings).toMatchObject([{ rule: 'selftest-failed', severity: 'note' }]);

  spec.selfTests.entries.push(failedTest(13_400));
  expect((await machine.json('accept /dev/sda')).drive.unseen).toMatchObject([{ rule: 'selftest-failed' }]);
  expect(alerts(await check())).toEqual(['critical selftest-failed']);
});

test.each([
  ['another reaches its limit', [{ 2: 0x64, 3: 0x64 }], 'warning head-at-limit'],
  ['it passes the limit', [{ 2: 0x65 }], 'critical head-failed'],
  ['it recovers and returns', [{}, { 2: 0x64 }], 'warning head-at-limit'],
])('a head at its limit is accepted until %s', async (_, later, expected) => {
  const { machine, spec, check } = await watching(sata({ elements: heads(4, { 2: 0x64 }) }));
  await machine.run('accept /dev/sda');
  const seen = [alerts(await check())];
  for (const codes of later) {
    spec.elements = heads(4, codes);
    seen[1] = alerts(await check());
  }
  expect(seen).toEqual([[], [expected]]);
});

test('an accepted pending count may dip and return, but a long fall lowers what is accepted', async () => {
  const after = async (accepted, ...counts) => {
    const { machine, spec, check } = await watching(withRaws({ 197: accepted }));
    await machine.run('accept /dev/sda');
    const verdicts = [];
    for (const count of counts) {
      spec.attributes = attributes({ 197: count });
      verdicts.push((await check()).verdict);
    }
    return verdicts;
  };
  expect(await after(8, 7, 8, 9)).toEqual(['ok', 'ok', 'critical']);
  expect(await after(90, 2, 80)).toEqual(['ok', 'critical']);
});

test.each([600, 24])(
  'an accepted count of 8 that becomes %i is still critical a month later',
  async (count) => {
    const { machine, spec, check } = await watching(withRaws({ 197: 8 }));
    await machine.run('accept /dev/sda');
    spec.attributes = attributes({ 197: count });
    await check();
    machine.advance(30);
    expect((await check()).findings).toMatchObject([
      { severity: 'critical', message: `Pending sectors: ${count}, up from 8.` },
    ]);
  },
);

test("after a failed extended self-test is accepted, a failed test of the maker's own is a warning", async () => {
  const { machine, spec, check } = await watching(sata({ selfTests: { entries: [failedTest(13_000)] } }));
  await machine.run('accept /dev/sda');
  spec.selfTests.entries.push({ type: 0x50, status: 0x40, hours: 13_400 });
  expect([alerts(await check()), alerts(await check())]).toEqual(Array(2).fill(['warning selftest-failed']));
  await machine.run('accept /dev/sda');
  expect(alerts(await check())).toEqual([]);
});

const withAttributes = (...rows) => ({ attributes: [...attributes(), ...rows] });
const spent = (id, value = 1) => [id, 0x33, value, value, 10, 0];
const wornSsd = (more) => ({
  model: 'INTEL SSDSC2BB160G4',
  rpm: 1,
  ...withAttributes([233, 0x32, 1, 1, 0, 0]),
  ...more,
});

test.each([
  ['a worn SSD', () => sata(wornSsd()), { failing: true }, 'critical self-assessment'],
  [
    "a vendor's SAS warning",
    () => sas({ exception: [0x0b, 0x96] }),
    { exception: [0x0b, 0x05] },
    'warning drive-warning',
  ],
  [
    'one attribute',
    () => sata(withAttributes(spent(232))),
    withAttributes(spent(232), spent(8)),
    'critical attribute-threshold',
  ],
  [
    'an attribute at one value',
    () => sata(withAttributes(spent(8, 9))),
    withAttributes(spent(8, 2)),
    'critical attribute-threshold',
  ],
])('%s can be accepted, and anything else alerts', async (_, make, change, expected) => {
  const { machine, spec, check, first } = await watching(make());
  await machine.run('accept /dev/sda');
  expect([first.verdict === 'ok', alerts(await check())]).toEqual([false, []]);
  Object.assign(spec, change);
  expect(alerts(await check())).toEqual([expected]);
});

test("--rule takes a single fault, and the drive's own verdict is taken only by name", async () => {
  const { machine, check } = await watching(sata({ failing: true, ...withAttributes(spent(232), spent(8)) }));
  const after = async (options) => (await machine.run(`accept /dev/sda ${options}`), alerts(await check()));
  expect([
    await after('--rule attribute-threshold:232'),
    await after(''),
    await after('--rule self-assessment'),
  ]).toEqual([
    ['critical self-assessment', 'critical attribute-threshold'],
    ['critical self-assessment'],
    [],
  ]);
});

test('it withdraws only what it takes: a finding that came and went while notify was down is still sent', async () => {
  const { machine, spec } = await watching(sata());
  const mailbox = new Mailbox(machine);
  mailbox.behave({ keeps: false, status: 1 });
  for (const failing of [true, false]) {
    Object.assign(spec, { failing, attributes: attributes({ 199: 5 }) });
    await changes(machine, `--config ${mailbox.config}`);
  }
  await machine.run('accept /dev/sda --rule link-errors');
  expect(await changes(machine)).toEqual(['cleared self-assessment', 'new self-assessment']);
});

test('a count that falls back to what was accepted has cleared', async () => {
  const { machine, spec } = await watching(withRaws({ 197: 8 }));
  await machine.run('accept /dev/sda');
  const after = (count) => ((spec.attributes = attributes({ 197: count })), changes(machine));
  expect([await after(40), await after(8)]).toEqual([['new pending'], ['cleared pending']]);
});

describe('an accepted self-test', () => {
  const EIO = { transport: { errno: 'EIO' } };
  const atHighAddress = () =>
    sata({ selfTestStatus: 0x70, selfTests: { entries: [{ ...failedTest(13_000), lba: 14_062_510_336 }] } });

  test.each([
    ['the older log stands in', {}, { 'log 00': EIO }],
    ['the log fails', {}, { 'log 07': EIO }],
    ['the log comes back', { 'log 07': EIO }, {}],
  ])('is the same test when %s', async (_, before, after) => {
    const drive = Object.assign(atHighAddress(), { faults: before });
    const { machine, check, first } = await watching(drive);
    await machine.run('accept /dev/sda');
    drive.faults = after;
    const seen = [alerts(first), alerts(await check())];
    drive.faults = {};
    expect([...seen, alerts(await check())]).toEqual([['critical selftest-failed'], [], []]);
  });

  test('does not hide another failure while the log cannot be read', async () => {
    const drive = atHighAddress();
    const { machine, spec, check } = await watching(drive);
    await machine.run('accept /dev/sda');
    drive.faults = { 'log 07': EIO };
    spec.selfTestStatus = 0x50;
    expect(alerts(await check())).toEqual(['critical selftest-failed']);
  });
});

test.each([
  ['another address', 999_999],
  ['the same address', 1000],
])('on a SAS drive whose hours have stuck, a failure at %s is not the accepted one', async (_, lba) => {
  const failed = (at) => ({ type: 2, result: 7, hours: 0xffff, lba: at });
  const { machine, spec, check } = await watching(sas({ minutes: 60 * 70_000, selfTests: [failed(1000)] }));
  await machine.run('accept /dev/sda');
  const accepted = alerts(await check());
  spec.selfTests.unshift(failed(lba));
  expect([accepted, alerts(await check())]).toEqual([[], ['critical selftest-failed']]);
});

test('on a SAS drive whose hours have stuck, a failure of another kind is not the accepted one', async () => {
  const failed = (result) => ({ type: 2, result, hours: 0xffff });
  const { machine, spec, check } = await watching(sas({ minutes: 60 * 70_000, selfTests: [failed(5)] }));
  await machine.run('accept /dev/sda');
  spec.selfTests.unshift(failed(6));
  expect(alerts(await check())).toEqual(['critical selftest-failed']);
});
