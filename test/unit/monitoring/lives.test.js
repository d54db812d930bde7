// Life checks, at every step, that each event is told and that nothing else is but reminders.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HAPPENINGS, Life } from '../../support/life.js';

const pick = fc.nat(999);
const happening = fc.tuple(
  fc.constantFrom(...Object.keys(HAPPENINGS), 'comes', 'comes', 'clears', 'clears', 'clears'),
  pick,
);

test('a year on eight drives', { timeout: 600_000 }, async () => {
  const seldom = fc.oneof(
    { weight: 3, arbitrary: fc.constant([]) },
    { weight: 1, arbitrary: fc.tuple(happening) },
  );
  const year = fc.sample(seldom, { seed: 2026, numRuns: 730, unbiased: true });
  expect(new Set(year.flat().map(([name]) => name)).size).toBe(Object.keys(HAPPENINGS).length);

  const life = new Life(8);
  for (const happenings of year) await life.passHalfADay(happenings);
  expect(Object.keys(life.heard).filter((kind) => life.heard[kind] === 0)).toEqual([]);
});

test('random lives on two drives', { timeout: 1_800_000 }, async () => {
  const lives = fc.array(fc.array(happening, { maxLength: 3 }), { minLength: 20, maxLength: 40 });
  const isLongRun = process.env.npm_lifecycle_event === 'fuzz';
  await fc.assert(
    fc.asyncProperty(lives, async (days) => {
      const life = new Life(2);
      for (const happenings of days) await life.passHalfADay(happenings);
    }),
    { endOnFailure: true, ...(isLongRun ? { numRuns: 200 } : { numRuns: 8, seed: 1 }) },
  );
});
