import { expect, test } from 'vitest';
import { attributes, farm, sas, sata } from '../simulator/drives.js';
import { read, show } from '../support/machine.js';

test.each([
  [52, 31_877, 'differ', ['note farm-hours']],
  [31_876, 31_877, 'match', []],
  [700, 66_237, 'wrapped', []],
])(
  'SMART hours %i beside FARM hours %i, on a drive of any name, %s',
  async (smartHours, hours, hoursComparison, notes) => {
    const absurdHead = { reallocated: 0, writeSeconds: 907_443_464 * 3600 };
    const report = await read(
      sata({
        model: 'OOS6000G',
        attributes: attributes({ 9: smartHours }),
        selfTests: undefined,
        farm: farm({ hours, heads: [absurdHead] }),
      }),
      'report',
    );
    expect(report.farm).toMatchObject({
      powerOnHours: hours,
      smartHours,
      hoursGap: hours - smartHours,
      hoursComparison,
      heads: [absurdHead],
    });
    expect([report.verdict, report.findings.map(({ severity, rule }) => `${severity} ${rule}`)]).toEqual([
      'ok',
      notes,
    ]);
  },
);

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

test('HGST HUH721010: a one-page log A6h is not FARM, and is not read', async () => {
  const drive = sata({ vendorLogA6: 1 });
  expect([(await read(drive, 'farm')).farm.status, drive.received.includes('log a6')]).toEqual([
    'unsupported',
    false,
  ]);
  expect((await read(sata({ vendorLogA6: 192 }), 'farm')).farm.status).toBe('unsupported');
});

test('FARM 1.9: no model, and spindle "hours" that cannot be', async () => {
  const log = farm({
    version: [1, 9],
    hours: 49_532,
    spindleHours: 132_776_477_921,
    flyingHours: 132_776_428_525,
    heads: many(7, () => ({ reallocated: 0, resistance: 0 })),
  });
  expect((await read(sata({ serial: 'TEST0101', farm: log }), 'farm')).farm).toMatchObject({
    version: '1.9',
    serial: 'TEST0101',
    model: null,
    powerOnHours: 49_532,
    spindleHours: null,
    environment: { humidityPercent: 38.3 },
    heads: many(7, () => ({ health: null, resistanceOhms: null })),
    warnings: [expect.stringContaining('132,776,477,921'), expect.stringContaining('132,776,428,525')],
  });
});

test('FARM 4.19 on SAS: 666 reallocated sectors on head 1', async () => {
  const log = farm({
    hours: 14_454,
    tenths: [439, 151, 530],
    unrecoverableReads: 69,
    heads: many(6, (i) => ({ reallocated: i === 1 ? 666 : 0, unrecoverable: i === 1 ? 69 : 0 })),
  });
  const drive = sas({ product: 'ST6000NM005B', minutes: 60 * 14_454, farm: log });
  expect((await read(drive, 'farm')).farm).toMatchObject({
    version: '4.19',
    model: 'ST6000NM005B',
    assembled: '2146',
    recording: 'CMR',
    hoursComparison: 'match',
    environment: { temperature: 43.9, lifetimeMin: 15.1 },
    errors: { unrecoverableReads: 69 },
  });
  expect((await show(drive, 'farm')).stdout).toMatch(/^ +1 +666 +0 +69$/m);
});

test('a resistance given as a change is a signed percentage', async () => {
  const heads = [
    2 ** 48 + 2 * 2 ** 32 + 5000,
    2 ** 48 + 0xfffd * 2 ** 32 + 2500,
    2 ** 48 + 2 ** 49 + 7500,
  ].map((resistance) => ({ reallocated: 0, resistance }));
  expect(
    (await read(sata({ farm: farm({ heads }) }), 'farm')).farm.heads.map(
      ({ resistanceChangePercent }) => resistanceChangePercent,
    ),
  ).toEqual([2.5, -3.25, -0.75]);
});
