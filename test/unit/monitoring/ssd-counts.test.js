import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { row, ssd } from '../../support/ssd.js';
import { alerts, watching } from '../../support/watching.js';

const M4 = 'M4-CT256M4SSD2';

test('a block that is counted as 4,096 sectors is no burst; twenty are', async () => {
  const { spec, check } = await watching(ssd(M4, [row(5, 100, 4096)]));
  const after = async (sectors) => {
    spec.attributes = [row(5, 100, sectors)];
    return alerts(await check());
  };
  expect([await after(8192), await after(90_112)]).toEqual([[], ['warning reallocated']]);
});

/** Leaves the state as the upgrade from an earlier release does: with no source named for any count. */
function asUpgraded({ stateDirectory }) {
  const file = join(stateDirectory, 'check.json');
  const state = JSON.parse(readFileSync(file));
  for (const counter of Object.values(state.drives[0].counters)) counter.sources = {};
  writeFileSync(file, JSON.stringify(state));
}

const WIDE = [
  ['Samsung SSD 870 EVO 1TB', 187, 0xb_f9b5],
  [M4, 5, 0x92_2000],
];

// The first check sees what an earlier release read: the low 16 bits.
test.each(WIDE)(
  '%s: on an upgrade the high bits of attribute %i are no rise, and stay accepted',
  async (model, id, raw) => {
    const { machine, spec, check } = await watching(ssd(model, [row(id, 100, raw % 65_536)]));
    await machine.run('accept /dev/sda');
    asUpgraded(machine);
    spec.attributes = [row(id, 100, raw)];
    expect(alerts(await check())).toEqual([]);
    spec.attributes = [row(id, 100, raw + 2 * 65_536)];
    expect(alerts(await check())).toHaveLength(1);
  },
);

test('a rise across the upgrade is no more than itself', async () => {
  const { machine, spec, check } = await watching(ssd('Any', [row(187, 100, 5)]));
  asUpgraded(machine);
  spec.attributes = [row(187, 100, 131_078)];
  expect((await check()).findings[0].evidence).toMatchObject({ value: 131_078, roseFrom: 131_077 });
});

test('so is one that began before the upgrade', async () => {
  const { machine, spec, check } = await watching(ssd('Any', [row(187, 100, 5)]));
  spec.attributes = [row(187, 100, 6)];
  await check();
  asUpgraded(machine);
  spec.attributes = [row(187, 100, 131_079)];
  expect((await check()).findings[0].evidence).toMatchObject({ value: 131_079, roseFrom: 131_077 });
});

test('what an earlier release stored as CRC errors is forgotten if the attribute is no such count', async () => {
  const { machine, spec, check, first } = await watching(ssd('Any', [row(199, 100, 86_391)]));
  const hasLinkFinding = ({ findings }) => findings.some(({ rule }) => rule === 'link-errors');
  asUpgraded(machine);
  spec.attributes = [row(199, 100, 2 ** 40)];
  expect([hasLinkFinding(first), hasLinkFinding(await check())]).toEqual([true, false]);
});

test('one junk reading of attribute 199 clears nothing', async () => {
  const { spec, check } = await watching(ssd('Any', [row(199, 100, 5)]));
  for (const raw of [50, 2 ** 48 - 1]) {
    spec.attributes = [row(199, 100, raw)];
    expect(alerts(await check())).toEqual(['warning link-errors']);
  }
});
