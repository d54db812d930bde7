import { expect, test } from 'vitest';
import { sata } from '../../simulator/drives.js';
import { show } from '../../support/machine.js';

const wearIn = async (drive) =>
  /^hddlog_ssd_endurance_used_ratio\{.*\} (.*)$/m.exec(
    (await show(drive, 'check --prometheus -')).stdout,
  )?.[1];

test("an SSD's wear is a ratio, and is left out where it is unknown", async () => {
  const ssd = (statistics) => sata({ rpm: 1, elements: undefined, statistics });
  expect([await wearIn(ssd({ 7: { 8: 37 } })), await wearIn(ssd(undefined)), await wearIn(sata())]).toEqual([
    '0.37',
    undefined,
    undefined,
  ]);
});
