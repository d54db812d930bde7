// Hard drives whose attribute 9 is not in the unit that is usual for their model, with the figures of real ones.
import { expect, test } from 'vitest';
import { sata } from '../simulator/drives.js';
import { read } from '../support/machine.js';
import { checkReport, row } from '../support/ssd.js';

const drive = (model, value, count, tested) =>
  sata({
    model,
    attributes: [row(9, value, count)],
    statistics: undefined,
    selfTests: { entries: tested ? [{ type: 1, status: 0, hours: tested }] : [] },
  });

test.each([
  ['hours by the log, where minutes are usual', 'FUJITSU MHY2250BH', 100, 6082, 5931, 6082],
  ['hours by the value, where minutes are usual', 'TOSHIBA MK6461GSY', 78, 8927, null, 8927],
  ['minutes, where they are usual', 'TOSHIBA MK2561GSY', 53, 1_144_061, 16_419, 19_067],
  ['minutes by the value', 'TOSHIBA MK3265GSX', 89, 287_834, null, 4797],
  ['seconds by the value', 'FUJITSU MHV2080AH', 84, 30_401_709, null, 8444],
  ['half minutes by the log', 'SAMSUNG HD081GJ', 94, 3_211_316, 26_498, 26_760],
  ['too many, and only an early test', 'SAMSUNG HD081GJ', 94, 3_211_316, 12, null],
  ['minutes that have wrapped', 'Maxtor 6Y080M0', 135, 45_367, 38_590, null],
  ['hours, with a value that has just begun to fall', 'TOSHIBA MQ01ABD100', 99, 500, null, 500],
  ['hours past the second wrap of the log', 'Any', 30, 133_000, 1923, 133_000],
  ['hours, with a value that has run down', 'Any', 1, 131_100, 1000, 131_100],
  ['hours, with a test at a sixtieth of them', 'Any', 30, 60_000, 1000, 60_000],
])('%s', async (_, model, value, count, tested, hours) => {
  const { smart } = await read(drive(model, value, count, tested), 'check');
  expect([smart.powerOnHours, smart.attributes[0].reading]).toEqual([hours, hours]);
});

test('the self-test log is asked once, and not at all if it is skipped', async () => {
  const asked = async (line) => {
    const it = drive('FUJITSU MHY2250BH', 100, 6082, 5931);
    await read(it, line);
    return it.received.filter((name) => name === 'log 07').length;
  };
  expect([await asked('check'), await asked('check --skip selftests')]).toEqual([1, 0]);
});

test.each([
  ['Power_On_Minutes', '381h+09m', 22_827, 22_869],
  ['Power_On_Half_Minutes', '100h+30m', 12_000, 12_060],
  ['Power_On_Seconds', '2h+17m+16s', 5273, 8236],
  ['Power_On_Minutes', '17086h+44m', 17_085, 17_086],
])('a report of %s at %s, with a test at %i h', async (name, printed, tested, hours) => {
  const lines = [
    `  9 ${name} -O--CK   100   100   000    -    ${printed}`,
    '',
    'SMART Self-test log structure revision number 1',
    `# 1  Short offline       Completed without error       00%     ${tested}         -`,
  ];
  expect((await checkReport('Any', lines, '5400 rpm')).smart.powerOnHours).toBe(hours);
});
