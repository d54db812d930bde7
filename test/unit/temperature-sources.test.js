// Drives whose statistic, SCT status, history and attribute disagree, with the figures of real ones.
import { expect, test } from 'vitest';
import { sas, sata } from '../simulator/drives.js';
import { read } from '../support/machine.js';
import { row, ssd } from '../support/ssd.js';
import { alerts, watching } from '../support/watching.js';

const drive = ({ statistic, sct, attribute, limits: [stated, inStatus, recommended = 0, upper = 0] = [] }) =>
  ssd('Any', attribute ? [row(194, 100, attribute)] : [], {
    statistics: statistic && { 5: { 8: statistic, ...(stated && { 88: stated }) } },
    sct: sct && { temperatures: Array.isArray(sct) ? sct : [sct, 10, sct, 10, sct], limit: inStatus },
    history: sct && { samples: [30], limits: [recommended, upper, 0, 0] },
  });

test.each([
  ['a statistic that holds the highest', { statistic: 40, attribute: 26 }, 26],
  ['a statistic that both others contradict', { statistic: 24, sct: 49, attribute: 48, limits: [70] }, 49],
  ['an attribute that both others contradict', { statistic: 19, sct: 19, attribute: 30, limits: [70] }, 19],
  ['a statistic with its top bit set', { statistic: 200, attribute: 72 }, 72],
  ['the same, alone', { statistic: 200, sct: [0, 0, 0, 0, 0] }, null],
  ['a constant in SCT status', { sct: [40, 40, 40, 0, 70], attribute: 21 }, 21],
  ['a statistic alone', { statistic: 33 }, 33],
])('the temperature, with %s', async (_, sources, current) => {
  for (const command of ['check', 'temps'])
    expect((await read(drive(sources), command)).temps.current ?? null).toBe(current);
});

test.each([
  ['100 in the history', 85, [undefined, undefined, 100, 100], null, true],
  ['100 in the statistic and in SCT status', 85, [100, 100], null, true],
  ['70 in the statistic and 100 in the history', 72, [70, undefined, 100, 100], 70, true],
  ['55 in the statistic and 70 twice in the history', 58, [55, undefined, 70, 70], 70, false],
  ['55 twice and 70 twice', 58, [55, 55, 70, 70], 70, false],
  ['85 in the statistic and 70 twice in the history', 75, [85, undefined, 70, 70], 70, true],
  ['an average in SCT status', 58, [undefined, 53, 70, 90], 70, false],
  ['85 everywhere', 80, [85, 85, 85, 90], 85, false],
])('the limit, with %s', async (_, celsius, limits, limit, warns) => {
  const judged = await read(drive({ statistic: celsius, sct: celsius, attribute: celsius, limits }), 'check');
  expect([judged.temps.limit, alerts(judged)]).toEqual([limit, warns ? ['warning temperature'] : []]);
});

test("a SAS drive's limit of 100 is none", async () => {
  expect(alerts(await read(sas({ temperature: 85, temperatureLimit: 100 }), 'check'))).toEqual([
    'warning temperature',
  ]);
});

test('a damaged page of statistics does not hide the heat or the wear that the others show', async () => {
  const hot = ssd('Any', [row(194, 100, 80)], {
    statistics: { 4: { 8: 0 }, 5: { 8: 80, 88: 70 }, 7: { 8: 120 } },
  });
  hot.faults['log 04'] = (own) => {
    const reply = own();
    // Page 4 calls itself page 9.
    if (reply.data[2] === 4) reply.data[2] = 9;
    return reply;
  };
  const judged = await read(hot, 'check');
  expect(judged.stats.status).toBe('corrupt');
  expect(alerts(judged).sort()).toEqual(['warning ssd-wear', 'warning temperature']);
});

test('SCT status that is read to settle a dispute brings no new highest temperature', async () => {
  const statistics = { 5: { 8: 40, 32: 43, 88: 85 } };
  const sct = { temperatures: [40, 30, 43, 20, 91] };
  const { spec, check } = await watching(ssd('Any', [row(194, 100, 40)], { statistics, sct }));
  spec.attributes = [row(194, 100, 31)];
  const judged = await check();
  expect([judged.temps.current, alerts(judged)]).toEqual([40, []]);
});

test('`check` sends no SCT command to a hard drive under its stated limit, however hot it once was', async () => {
  const once = sata({ statistics: { 5: { 8: 36, 32: 61, 88: 55 } } });
  await read(once, 'check');
  expect(once.received.filter((name) => /e0|e1|write-log/.test(name))).toEqual([]);
});

test("an SSD's new peak is held against the limit in its history", async () => {
  const warm = drive({ statistic: 40, sct: [40, 10, 40, 10, 60], limits: [100, undefined, 85, 85] });
  const { spec, check } = await watching(warm);
  spec.statistics[5][32] = spec.sct.temperatures[4] = 75;
  expect(alerts(await check())).toEqual([]);
});
