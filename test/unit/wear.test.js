// Solid-state drives, simulated with the figures of real ones.
import { expect, test } from 'vitest';
import { read, show } from '../support/machine.js';
import { row, ssd } from '../support/ssd.js';
import { alerts, watching } from '../support/watching.js';

const INTEL = 'INTEL SSDSC2BB160G4';

test.each([
  ['a little worn', ssd(INTEL, [row(233, 87)], { endurance: 13 }), []],
  ['nearly worn out', ssd(INTEL, [row(233, 7)], { endurance: 93 }), [['note', 93, /used 93 %/]]],
  [
    'worn out by its attribute',
    ssd('Samsung SSD 860 EVO 500GB', [row(177, 1, 2900, 0x13)]),
    [['warning', 99, /used all/]],
  ],
  [
    'by its attribute, with a statistic that has wrapped',
    ssd(INTEL, [row(233, 1)], { endurance: 20 }),
    [['warning', 99, /used all/]],
  ],
  [
    'by the statistic alone',
    ssd('WDC WDS250G2B0A', [], { endurance: 123 }),
    [['warning', 123, /used 123 %/]],
  ],
  [
    'by an attribute that has wrapped below zero',
    ssd('CT2000MX500SSD1', [row(202, 192, 164)]),
    [['warning', 164, /used 164 %/]],
  ],
  [
    'by one that has wrapped past 100 again',
    ssd('CT250MX500SSD1', [row(202, 90, 266)]),
    [['warning', 266, /used 266 %/]],
  ],
  ["by Dell's attribute", ssd('SSDSC2BB120G7R', [row(233, 100), row(245, 1)]), [['warning', 99, /used all/]]],
  ['of an unknown make, by 231', ssd('Any', [row(231, 1, 0, 0x13)]), [['warning', 99, /used all/]]],
  [
    'with a statistic that its attribute contradicts',
    ssd(INTEL, [row(233, 87)], { endurance: 255 }),
    [['note', 13, /255 %.*gives 13 %/]],
  ],
  [
    'with one that its age contradicts',
    ssd('Any', [], { endurance: 100, attributes: [row(9, 100, 22)] }),
    [['note', null, /only 22 h/]],
  ],
  ['with one of all ones', ssd('Any', [], { endurance: 255 }), [['note', null, /from new/]]],
  [
    'whose 231 counts down in its raw value',
    ssd('Any', [row(231, 100, 6, 0x13)]),
    [['note', 94, /used 94 %/]],
  ],
  ['whose values are all zero', ssd('Any', [row(231, 0, 134, 0x33)]), [['note', null, /cannot be told/]]],
  ['whose 231 may count up', ssd('KINGSTON SA400S37240G', [row(231, 1, 99, 0)], { endurance: 0 }), []],
  [
    'whose 177 and 233 mean something else',
    ssd('ADATA SX900', [row(177, 0, 5), row(233, 0, 33_596)]),
    [['note', null, /cannot be told/]],
  ],
])('an SSD %s', async (_, drive, expected) => {
  const { findings } = await read(drive, 'check');
  expect(
    findings.map(({ rule, severity, evidence, message }) => [rule, severity, evidence.percentUsed, message]),
  ).toEqual(
    expected.map(([severity, used, message]) => ['ssd-wear', severity, used, expect.stringMatching(message)]),
  );
});

test('the attribute table marks the wear that the rule found', async () => {
  expect((await show(ssd(INTEL, [row(233, 1)]), 'smart')).stdout).toMatch(
    /^ *! +233 +Endurance .* 99 % used/m,
  );
});

test.each([
  ['uncorrectable errors', row(187, 100, 30_589), ['warning uncorrectable']],
  ['187 flagged as a rate', row(187, 120, 183_442_817, 0x0f), []],
  ['end-to-end errors', row(184, 96, 4, 0x33), ['warning end-to-end']],
  ['184 as a count of corrections', row(184, 100, 25), []],
  ['many retired blocks, and spares left', row(5, 89, 265), []],
  ['two retired blocks, and a value that copies the count', row(5, 2, 2, 0), []],
  ['most of its spares gone', row(5, 34, 1400), ['warning reallocated']],
])('an SSD with %s', async (_, attribute, expected) => {
  // The statistics count no uncorrectable errors, which must not hide the attribute's.
  const drive = ssd('Any', [attribute], { statistics: { 4: { 8: 0 } } });
  expect(alerts(await read(drive, 'check'))).toEqual(expected);
});

test('a burst of retired blocks warns; a trickle, and a flickering 197, do not', async () => {
  const { spec, check } = await watching(ssd('Any', [row(5, 100), row(197, 100)]));
  const after = async (retired, pending) => {
    spec.attributes = [row(5, 100, retired), row(197, 100, pending)];
    return alerts(await check());
  };
  expect([await after(0, 1), await after(2, 0), await after(2, 1), await after(900, 0)]).toEqual([
    [],
    [],
    [],
    ['warning reallocated'],
  ]);
});
