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

// The first check sees what an earlier release read: the low 16 bits.
test.each([
  ['Samsung SSD 870 EVO 1TB', 187, 0xb_f9b5],
  [M4, 5, 0x92_2000],
])('%s: the high bits of attribute %i are no rise, and stay accepted', async (model, id, raw) => {
  const { machine, spec, check } = await watching(ssd(model, [row(id, 100, raw % 65_536)]));
  await machine.run('accept /dev/sda');
  spec.attributes = [row(id, 100, raw)];
  expect(alerts(await check())).toEqual([]);
  spec.attributes = [row(id, 100, raw + 70_000)];
  expect(alerts(await check())).toHaveLength(1);
});

test('what was stored as CRC errors is forgotten once the attribute is seen to be no such count', async () => {
  const { spec, check, first } = await watching(ssd('Any', [row(199, 100, 86_391)]));
  const hasLinkFinding = ({ findings }) => findings.some(({ rule }) => rule === 'link-errors');
  spec.attributes = [row(199, 100, 2 ** 40)];
  expect([hasLinkFinding(first), hasLinkFinding(await check())]).toEqual([true, false]);
});
