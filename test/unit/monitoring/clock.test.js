import { expect, test } from 'vitest';
import { attributes, sata } from '../../simulator/drives.js';
import { alerts, watching } from '../../support/watching.js';

/** Checks after each of these steps of the clock, in days. */
async function verdictsAfter({ machine, check }, steps) {
  const verdicts = [];
  for (const days of steps) {
    machine.advance(days);
    verdicts.push((await check()).verdict);
  }
  return verdicts;
}

test.each([365, 20, -365, -20_000])(
  'one run with the clock %i days out does not end an alert',
  async (error) => {
    const drive = await watching(sata());
    drive.spec.attributes = attributes({ 5: 2 });
    expect((await verdictsAfter(drive, [1, error, 1 - error, 5, 2])).toSpliced(1, 1)).toEqual([
      'warning',
      'warning',
      'warning',
      'ok',
    ]);
  },
);

test.each([365, -365])('a rise seen with the clock %i days out has its week, and no more', async (error) => {
  const drive = await watching(sata());
  drive.spec.attributes = attributes({ 5: 2 });
  expect(await verdictsAfter(drive, [error, 0.1, -error, 6, 2])).toEqual([
    'warning',
    'warning',
    'warning',
    'warning',
    'ok',
  ]);
  const { trend } = (await drive.machine.json('trend')).drive;
  expect(
    trend.counters.find(({ name }) => name === 'reallocated').points.map(({ time }) => time.slice(0, 10)),
  ).toEqual(['2026-03-01', '2026-03-01']);
});

test("a sleeper's verdict ages, though it was last read with the clock a year ahead", async () => {
  const drive = await watching(sata());
  await verdictsAfter(drive, [365]);
  drive.spec.standby = true;
  drive.machine.advance(3 - 365);
  expect((await drive.check()).findings[0].message).toContain('3 days old');
  drive.machine.advance(12);
  expect(alerts(await drive.check())).toEqual(['warning asleep']);
});

test('if the very first run was the wrong one, a note says so until the clock has held for a day', async () => {
  const { machine, spec, check } = await watching(sata());
  spec.standby = true;
  machine.advance(-365);
  expect((await check()).findings.map(({ rule }) => rule)).toEqual(['asleep', 'clock']);
  machine.advance(2);
  expect((await check()).findings).toMatchObject([{ message: expect.stringContaining('2 days old') }]);
});

test('a machine that really was off for a year is believed after a day', async () => {
  const drive = await watching(sata());
  drive.spec.attributes = attributes({ 5: 2 });
  expect(await verdictsAfter(drive, [1, 365, 1])).toEqual(['warning', 'warning', 'ok']);
});

test.each([30, 9000])(
  'a rise has its week, and no more, though the clock was %i days behind for long enough to be believed',
  async (error) => {
    const drive = await watching(sata());
    drive.spec.attributes = attributes({ 5: 2 });
    expect(await verdictsAfter(drive, [1, -error, 0.9, 0.2, error + 0.01, 1, 4, 1.5])).toEqual([
      ...Array(7).fill('warning'),
      'ok',
    ]);
  },
);

test.each([
  ['ahead for days', [0.01, 30, 2, -31.9, 0.5, 0.6]],
  ['set back to two dates', [0.01, -9000, 1.1, -30, 1.1, 9030.01]],
  ['reset twice', [0.01, -9000, 1.1, 1.1, -2.2, 1.1, 9002.3, 1.1]],
])('a rise stands once a clock that was %s is right again', async (_, steps) => {
  const drive = await watching(sata());
  drive.spec.attributes = attributes({ 5: 2 });
  expect((await verdictsAfter(drive, steps)).at(-1)).toBe('warning');
});

test("a clock that is set back and restored does not make a sleeper's verdict younger", async () => {
  const sleeper = await watching(sata());
  sleeper.spec.standby = true;
  const verdicts = await verdictsAfter(sleeper, [13, 2, 0.5, -10, 1.1, 10.01, 1, 3]);
  expect(verdicts.slice(1)).toEqual(Array(7).fill('warning'));
});
