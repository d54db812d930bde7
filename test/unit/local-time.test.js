import { afterEach, expect, test, vi } from 'vitest';
import { timeAxis } from '../../src/output/html/series.js';
import { moment } from '../../src/output/units.js';
import { attributes, sata } from '../simulator/drives.js';
import { Machine, unwrapped } from '../support/machine.js';

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['UTC', '2026-12-21T03:00:59Z', '2026-12-21 03:00 UTC'],
  ['Pacific/Honolulu', '2026-12-21T03:00:00Z', '2026-12-20 17:00 UTC-10:00'],
  ['Asia/Kathmandu', '2026-12-31T20:00:00Z', '2027-01-01 01:45 UTC+05:45'],
  ['America/St_Johns', '2026-01-15T12:00:00Z', '2026-01-15 08:30 UTC-03:30'],
  ['America/St_Johns', '2026-07-15T12:00:00Z', '2026-07-15 09:30 UTC-02:30'],
])('in %s, %s is %s', (zone, iso, text) => {
  vi.stubEnv('TZ', zone);
  expect(moment(iso)).toBe(text);
});

/** A drive whose reallocated sectors have risen at each of these checks. */
async function checkedAt(zone, ...times) {
  vi.stubEnv('TZ', zone);
  const drive = sata();
  const machine = new Machine({ '/dev/sda': drive });
  for (const [i, time] of times.entries()) {
    machine.time = new Date(time);
    drive.spec.attributes = attributes({ 5: i });
    await machine.run('check');
  }
  return machine;
}

test('the trend and the page have local times, and JSON has UTC', async () => {
  const machine = await checkedAt('Pacific/Honolulu', '2026-12-19T03:00Z', '2026-12-21T03:00Z');
  expect(unwrapped((await machine.run('trend')).stdout)).toMatch(
    /from 2026-12-18 to 2026-12-20.*When \(UTC-10:00\).* 2026-12-20 17:00 count/,
  );
  const page = (await machine.run('report --html -')).stdout;
  expect(page).toMatch(/class="origin">.*2026-12-20 17:00 UTC-10:00/);
  expect(page).not.toContain('03:00');
  expect((await machine.json('trend')).drive.trend.until).toBe('2026-12-21T03:00:00.000Z');
});

test('a trend across the start of summer time names no single offset', async () => {
  const machine = await checkedAt(
    'Europe/Berlin',
    '2026-03-27T12:00Z',
    '2026-03-28T12:00Z',
    '2026-03-29T12:00Z',
  );
  expect(unwrapped((await machine.run('trend')).stdout)).toMatch(
    /When \(local time\).* 2026-03-28 13:00 count.* 2026-03-29 14:00 count/,
  );
});

test("a chart's days begin at local midnight", () => {
  vi.stubEnv('TZ', 'Pacific/Honolulu');
  const { ticks } = timeAxis(Date.parse('2026-12-17T03:00Z'), Date.parse('2026-12-21T03:00Z'));
  expect(ticks.at(-1)).toEqual([Date.parse('2026-12-20T10:00Z'), '20 Dec']);
});
