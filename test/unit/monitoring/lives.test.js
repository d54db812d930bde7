// Random lives of a simulated server, checked hourly. The oracles in test/support/life know only the simulated truth.
import { expect, test } from 'vitest';
import { EVENTS, live } from '../../support/life/events.js';
import { FAULTS } from '../../support/life/faults.js';

const isLongRun = process.env.npm_lifecycle_event === 'fuzz';
const firstSeed = Number(process.env.HDDLOG_LIVES_SEED ?? (isLongRun ? Date.now() % 1e9 : 1));
const count = Number(process.env.HDDLOG_LIVES ?? (isLongRun ? 400 : 30));

/** Some lives end in a calm, in which faults are mended, rises expire and reminders fall due. */
const hoursOf = (seed) => ({ eventful: 48, calm: seed % 30 === 0 ? 240 : seed % 5 === 0 ? 54 : 0 });

test(
  'no seen fault is OK or cleared while it stands, and only changes and reminders are told',
  { timeout: 3_600_000 },
  async () => {
    const stories = new Map();
    const covered = new Set();
    for (let seed = firstSeed; seed < firstSeed + count; seed++) {
      const life = await live(seed, hoursOf(seed));
      for (const name of life.covered) covered.add(name);
      for (const [kind, [drive, ...story]] of life.violations) {
        const lines = [`${drive}; repeat with HDDLOG_LIVES_SEED=${seed} HDDLOG_LIVES=1`, ...story];
        if (lines.length < (stories.get(kind)?.length ?? Infinity)) stories.set(kind, lines);
      }
    }
    const wanted = [
      ...Object.keys(EVENTS),
      ...Object.keys(FAULTS),
      'OK',
      'new',
      'worse',
      'cleared',
      'standing',
    ];
    if (!process.env.HDDLOG_LIVES) expect.soft(wanted.filter((name) => !covered.has(name))).toEqual([]);

    const report = [...stories.keys()]
      .sort()
      .map((kind) => [`* ${kind}`, ...stories.get(kind)].join('\n    '));
    if (report.length > 0) expect.fail(`${report.length} kinds of violation:\n${report.join('\n')}`);
  },
);
