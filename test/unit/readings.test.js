// Values that drives state oddly. Each case is a simulated drive with the figures of a real one.
import { describe, expect, test } from 'vitest';
import { attributes, sas, sata } from '../simulator/drives.js';
import { read, show } from '../support/machine.js';

const SPIN_UP = [3, 0x07, 90, 90, 1, 300];
const attributeOf = async (row, more) =>
  (await read(sata({ attributes: [row, SPIN_UP], selfTests: { entries: [] }, ...more }), 'smart')).smart
    .attributes[0];

test.each([
  ['ST8000NM0055-1RM112', [5, 0x33, 83, 83, 10, 0x1_10f0], 69_872],
  ['ST32000644NS', [5, 0x33, 100, 100, 36, 0x8_0000_0009], 9],
  ['HGST HTS725050A7E630', [5, 0x33, 56, 56, 5, 0x4c9_2b68], 11_112],
  ['HUS724040ALE641', [10, 0x13, 75, 75, 60, 0x5_0000], 5],
  ['HGST HUS724040ALA640', [10, 0x13, 95, 95, 60, 1], 1],
  ['Maxtor 6Y120P0', [9, 0x32, 162, 162, 0, 28_870], 481],
  ['Maxtor 6V160E0', [9, 0x32, 125, 125, 0, 44_430], 44_430],
  ['MAXTOR STM3250310AS', [9, 0x32, 26, 26, 0, 64_842], 64_842],
  ['TOSHIBA MK5061GSY', [9, 0x32, 8, 8, 0, 37_033], 37_033],
  ['TOSHIBA MK1661GSYG', [9, 0x32, 18, 18, 0, 32_898], 32_898],
  ['ST3250310AS', [197, 0x12, 1, 1, 0, 0xffff_ffff], null],
  ['Any', [194, 0x22, 100, 100, 0, 255], null],
])('%s: the row %j reads %s', async (model, row, reading) => {
  expect((await attributeOf(row, { model })).reading).toBe(reading);
});

test('a fact of one firmware holds for no other', async () => {
  const hours = async (firmware) =>
    (await attributeOf([9, 0x32, 94, 94, 0, 120_000], { model: 'SAMSUNG SP0812C', firmware })).reading;
  expect([await hours('SU100-32'), await hours('XX100-01')]).toEqual([1000, 120_000]);
});

test.each([
  [18, 0x0b, 'Head health'],
  [23, 0x23, 'Helium condition, lower'],
  [24, 0x23, 'Helium condition, upper'],
  [200, 0x23, 'Pressure limit'],
  [200, 0x08, 'Write error rate'],
])('attribute %i with flags %i is named %s', async (id, flags, name) => {
  expect((await attributeOf([id, flags, 100, 100, 1, 0])).name).toBe(name);
});

test('the statistic gives the hours, and so the ages, where attribute 9 is junk', async () => {
  const drive = sata({
    attributes: attributes({ 9: 960_443 }),
    statistics: { 1: { 16: 65_649 } },
    selfTests: { entries: [{ type: 1, status: 0, hours: 100 }] },
  });
  expect(await read(drive, 'check')).toMatchObject({ verdict: 'ok' });
  expect(await read(drive, 'report')).toMatchObject({
    smart: { powerOnHours: 65_649 },
    selftests: { entries: [{ ageHours: 13 }] },
  });
});

test('a normalised statistic has no unit, and says so', async () => {
  const drive = sata();
  drive.faults['log 04'] = (own) => {
    const { data } = own();
    const page = data.findIndex((_, at) => at % 512 === 0 && data[at + 2] === 3);
    if (page >= 0) data.writeBigUInt64LE(0xe000_0000_0000_0000n + 2_337_674_354n, page + 8);
    return { data };
  };
  const { statistics } = (await read(drive, 'stats')).stats;
  expect(statistics.find(({ key }) => key === 'spindleHours')).toMatchObject({
    unit: null,
    normalized: true,
  });
  expect((await show(drive, 'stats')).stdout).toMatch(/Spindle running time +2,337,674,354 \(normalised\)/);
});

describe('temperatures', () => {
  const temps = async (drive) => (await read(drive, 'temps')).temps;

  test('no limit under 50 °C is believed, from any source', async () => {
    const drive = sata({
      statistics: { 5: { 8: 25, 88: 40 } },
      sct: { temperatures: [25, 19, 25, 15, 51], limit: 22 },
      history: { samples: [25], limits: [45, 49, 0, 0] },
    });
    expect([(await temps(drive)).limit, (await temps(sas({ temperatureLimit: 25 }))).limit]).toEqual([
      null,
      null,
    ]);
  });

  test('ranges that the drive leaves at zero are not shown', async () => {
    const { stdout } = await show(sata({ history: { samples: [25], limits: [0, 0, 0, 0] } }), 'temps');
    expect(stdout).not.toMatch(/Recommended|Absolute/);
  });

  test('0 °C in SCT status gives way to the attribute', async () => {
    const drive = sata({ statistics: undefined, sct: { temperatures: [0, 25, 30, 0, 39] } });
    expect(await temps(drive)).toMatchObject({ current: 36, lifetimeMax: 39 });
  });

  test.each([
    ['of size 0', (page) => page.fill(0, 30, 34)],
    ['with index FFFFh', (page) => page.fill(0xff, 32, 34)],
    ['of zeros', (page) => page.fill(0)],
  ])('a history %s is no history', async (_, change) => {
    const drive = sata();
    drive.faults['log e1'] = (own) => ({ data: change(own().data) });
    expect(await temps(drive)).toMatchObject({ status: 'ok', warnings: [], current: 36, history: null });
  });
});

describe('SCT state 5', () => {
  const inState5 = (status) =>
    sata({ sct: { state: 5, status, action: 2, temperatures: [36, 29, 46, 19, 47] } });

  test('is idle unless the extended status says otherwise', async () => {
    expect((await read(inState5(0), 'temps')).temps).toMatchObject({
      status: 'ok',
      history: { intervalMinutes: 60 },
    });
    expect((await show(inState5(0), 'sct')).stdout).toMatch(/State +idle/);
  });

  test('with a wipe running, nothing but the status is read', async () => {
    const drive = inState5(0xffff);
    expect((await read(drive, 'sct')).sct.running).toBe(true);
    expect([...new Set(drive.received)]).toEqual(['log e0']);
  });
});

test("Seagate's huge error rates are operations, not errors", async () => {
  const judged = await read(
    sata({ model: 'ST8000VN004-2M2101', attributes: attributes({ 1: 135_823_640, 7: 198_966_913 }) }),
    'check',
  );
  expect([judged.findings, judged.smart.attributes[0]]).toMatchObject([
    [],
    { reading: 0, raw: 135_823_640, details: { operations: 135_823_640 } },
  ]);
});
