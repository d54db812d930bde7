import { expect, test } from 'vitest';
import { failingHead, sata } from '../simulator/drives.js';
import { crystalDiskInfo } from '../simulator/reports.js';
import { Machine, read } from '../support/machine.js';
import { RESAVED_REPORT } from '../support/resaved.js';

const given = (content, command = 'report') =>
  Object.assign(new Machine(), { stdin: [Buffer.from(content)] }).json(`${command} -`);

const essence = ({ identity, smart }) => [identity.model, identity.serial, smart.attributes];
const THREE = crystalDiskInfo(sata(), 'nvme', failingHead());

test.each([['nothing done to it', (text) => text], ...Object.entries(RESAVED_REPORT)])(
  'an export of three drives, with %s',
  async (_, resave) => {
    const { drives, exit } = await given(resave(THREE));
    expect([exit, drives.length, drives[1].message]).toEqual([0, 3, expect.stringContaining('NVMe')]);
    expect(essence(drives[0])).toEqual(essence(await read(sata(), 'report')));
    expect(essence(drives[2])).toEqual(essence(await read(failingHead(), 'report')));
  },
);

test('the drives are told apart without their headings, and the column of characters is not taken for hex', async () => {
  const text = crystalDiskInfo(sata(), failingHead())
    .replace(/^ \(0.*\n/gm, '')
    .replace(/^\w{3}: .*/gm, '$&  AB CD 1234');
  expect((await given(text)).drives.map(({ verdict }) => verdict)).toEqual(['ok', 'critical']);
});

test('a hidden serial number is none, and is not taken for damage', async () => {
  const { drive } = await given(
    crystalDiskInfo(sata()).replace(/^010:( \w{4}){10}/m, `010:${' FFFF'.repeat(10)}`),
  );
  expect(drive).toMatchObject({ verdict: 'ok', warnings: [], identity: { status: 'ok', serial: null } });
});

test('a section that is cut off costs only itself', async () => {
  const { drive } = await given(crystalDiskInfo(failingHead()).slice(0, -600));
  expect(drive).toMatchObject({
    verdict: 'critical',
    warnings: [expect.stringContaining('cut off in SMART_READ_THRESHOLD')],
  });
});

test('a missing row costs only its drive', async () => {
  const { drives, exit } = await given(THREE.replace(/^0A0: .*\n/m, ''));
  expect([exit, drives[0].message, drives[2].verdict]).toEqual([
    1,
    expect.stringMatching(/line \d+.*byte 160/),
    'critical',
  ]);
});

test('an export without its table or its hex says how to get it', async () => {
  const text = crystalDiskInfo(sata());
  expect((await given(text.slice(0, text.indexOf('-- S.M.A.R.T.')))).drive.message).toMatch(/Copy Option/);
});
