// The age of a log's entry, from its 16 bits of hours. Every list is newest first.
import { expect, test } from 'vitest';
import { attributes, loggedError, sas, sata } from '../simulator/drives.js';
import { ATA_TEXT, SAS_TEXT } from '../simulator/reports.js';
import { Machine, read } from '../support/machine.js';

const ages = ({ entries }) => entries.map(({ ageHours }) => ageHours);

test.each([
  ['a wrap between two entries', 80_005, [14_464, 64_000], [5, 16_005]],
  ['an old entry whose hours look recent', 80_005, [64_000, 14_460], [16_005, 65_545]],
  ['two wraps', 140_000, [8_900, 60_000, 9_000, 30_000], [28, 14_464, 65_464, 110_000]],
  ['hours that step back a little', 80_005, [14_400, 14_402, 14_000], [69, 67, 469]],
  ["an entry just ahead of the drive's hours", 80_005, [14_470, 14_400], [0, 69]],
  ['an entry without hours', 80_005, [0, 14_400], [14_469, 69]],
  ['an impossible order', 80_005, [14_000, 14_200, 14_400], [469, 269, 69]],
  ['hours that were reset', 500, [400, 30_000], [100, null]],
])('SATA, %s', async (_, now, stamps, expected) => {
  const logged = stamps.toReversed();
  const drive = sata({
    attributes: attributes({ 9: now }),
    errors: { entries: logged.map((hours) => loggedError(hours, 4096)) },
    selfTests: { entries: logged.map((hours) => ({ type: 1, status: 0, hours })) },
  });
  const { errors, selftests } = await read(drive, 'report');
  expect([ages(errors), ages(selftests)]).toEqual([expected, expected]);
});

test.each([
  ['a wrap', [14_464, 64_000, 14_000], [5, 16_005, 66_005]],
  ['hours that stick', [65_535, 65_535, 64_000, 14_464], [null, null, 16_005, 65_541]],
  ['no sign of a wrap', [14_464, 14_465, 20], [65_541, 65_540, 79_985]],
  ['an impossible order', [20_000, 64_000], [60_005, 16_005]],
])('SAS at 80,005 hours, %s', async (_, stamps, expected) => {
  const selfTests = stamps.map((hours) => ({ type: 1, result: 0, hours }));
  expect(ages((await read(sas({ minutes: 60 * 80_005, selfTests }), 'selftests')).selftests)).toEqual(
    expected,
  );
});

test('the zero hours of a running SAS test are no sign of a wrap', async () => {
  const selfTests = [
    { type: 1, result: 15, hours: 0 },
    { type: 1, result: 0, hours: 14_464 },
  ];
  const { selftests } = await read(sas({ minutes: 60 * 80_005, selfTests }), 'selftests');
  expect(ages(selftests)).toEqual([null, 65_541]);
});

test.each([
  ['SAS', SAS_TEXT.replace('31234.52', '96740.52').replace('31100', '64000'), [4, 32_740]],
  [
    'SATA',
    ATA_TEXT.replace(/ 9876$/m, ' 75412').replace(/^# 1 (.*) 9871 (.*)$/m, '# 1 $1 60000 $2\n# 2 $1 9871 $2'),
    [15_412, 65_541],
  ],
])("smartctl's report of a %s drive shows a wrap too", async (_, text, expected) => {
  const machine = new Machine();
  expect(ages((await machine.json('selftests', machine.file('a', text))).drive.selftests)).toEqual(expected);
});
