import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import OUTCOMES from '../../src/health/outcomes.json';
import { readRows } from '../outcomes/drive-stats.js';
import { replay } from '../outcomes/replay.js';
import * as scores from '../outcomes/scores.js';
import { attributes, sata } from '../simulator/drives.js';
import { Machine } from '../support/machine.js';
import { describeWithSamples, sample } from '../support/samples.js';

const HEADING = 'date,drive,model,days_to_failure,smart_5_normalized,smart_5_raw,smart_197_raw';
const rowsOf = (...lines) => readRows(new Machine().file('rows.csv', [HEADING, ...lines].join('\r\n')), {});

const COUNTS = [[0, 0], [0, 8], [0, 8], [8, 0], [40, 8], [40, 8], [200, 16]]; // prettier-ignore
const LIFE = COUNTS.map((counts, day) => `2026-03-0${day + 1},SIM1,SIM HD,${6 - day},100,${counts}`);

test('a replayed life gives the mails that `check --changes` gives', async () => {
  const drive = sata({ model: 'SIM HD', serial: 'SIM1' });
  const machine = new Machine({ '/dev/sda': drive });
  const mails = [];
  for (const [reallocated, pending] of COUNTS) {
    drive.spec.attributes = attributes({ 5: reallocated, 197: pending });
    mails.push((await machine.run('check --changes')).stdout || null);
    machine.advance(1);
  }
  expect(mails.filter(Boolean)).toHaveLength(5);
  expect(replay(rowsOf(...LIFE), hostname()).map(({ mail }) => mail)).toEqual(mails);
});

test('the days of warning count from the first that is flagged, whatever the order of the rows', () => {
  const lives = scores.lives(rowsOf(...LIFE.toReversed()));
  const days = (judge) => scores.warningTimes(lives, scores.JUDGES[judge]).days;
  expect(['hddlog: warning or worse', 'hddlog: critical', "The drive's thresholds"].map(days)).toEqual([
    [5],
    [2],
    [],
  ]);
});

test('a drive that survived one stretch and failed in another has two lives', () => {
  expect(scores.lives(rowsOf('2023-01-01,SIM1,SIM HD,,100,0,8', ...LIFE)).map(scores.hasFailed)).toEqual([
    false,
    true,
  ]);
});

test.each([
  ['2026-03-01,a,b,,100,0', /rows\.csv:2: there are 6 cells, not 7/],
  ['2026-03-01,a,b,,100,many,0', /rows\.csv:2: smart_5_raw is not a whole number/],
  ['March,a,b,,100,0,0', /rows\.csv:2: the date/],
])('%s is refused', (line, message) => {
  expect(() => rowsOf(line)).toThrow(message);
});

describeWithSamples("Backblaze's drives", () => {
  const judged = (name) => {
    const thresholds = JSON.parse(readFileSync(sample('decoded-outcomes/thresholds.json')));
    return scores.firstSights(readRows(sample(`decoded-outcomes/${name}.csv.gz`), thresholds));
  };
  const percent = (drives, judge) => (100 * drives.filter(scores.JUDGES[judge]).length) / drives.length;

  test('the verdict catches what it is meant to of those that failed', () => {
    const failed = judged('failed');
    expect(percent(failed, 'hddlog: critical')).toBeGreaterThanOrEqual(52);
    expect(percent(failed, 'hddlog: warning or worse')).toBeGreaterThanOrEqual(75);
    // Counted apart from this script, and given with the samples.
    expect(percent(failed, "Backblaze's five")).toBeCloseTo(77.9, 1);
    expect(percent(failed, "The drive's thresholds")).toBeCloseTo(2.4, 1);
  });

  test('it spares the survivors, and the odds that hddlog prints are those of its present rules', () => {
    const cohort = judged('cohort');
    const survivors = cohort.filter((drive) => !scores.failedInYear(drive));
    expect(percent(survivors, 'hddlog: critical')).toBeLessThanOrEqual(0.35);
    expect(percent(survivors, 'hddlog: warning or worse')).toBeLessThanOrEqual(2);
    expect(OUTCOMES).toEqual(scores.outcomesBySigns(cohort));
  });
});
