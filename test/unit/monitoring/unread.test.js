import { describe, expect, test } from 'vitest';
import { attributes, sas, sata, withRaws } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { sysfsView } from '../../simulator/host.js';
import { ABORTED } from '../../simulator/sata-drive.js';
import { refusal } from '../../simulator/scsi.js';
import { Machine } from '../../support/machine.js';
import { alerts, watching } from '../../support/watching.js';

const EIO = { transport: { errno: 'EIO' } };

describe('what cannot be read this time is not taken for zero, or for sound', () => {
  test.each([
    ['a head list that is aborted', () => sata({ elements: heads(4, { 2: 0x65 }) }), { gpes: ABORTED }],
    ['thresholds', () => sata({ attributes: [[10, 0x13, 9, 9, 97, 0]] }), { 'smart-thresholds': EIO }],
    [
      'attributes, though another log has a smaller count',
      () => withRaws({ 197: 624 }),
      { 'smart-data': EIO },
    ],
    [
      'the pending defects of a SAS drive',
      () =>
        sas({
          pending: [
            [1, 1],
            [2, 1],
          ],
        }),
      { 'page 15,01': refusal(4, 0x44) },
    ],
    ["a SAS drive's list of subpages", () => sas({ pending: [[1, 1]] }), { 'page 00,ff': { errno: 'EIO' } }],
  ])('%s', async (_, make, faults) => {
    const drive = make();
    const { check, first } = await watching(drive);
    drive.faults = faults;
    expect([first.verdict === 'ok', (await check()).verdict]).toEqual([false, first.verdict]);
    drive.faults = {};
    expect((await check()).findings).toEqual(first.findings);
  });

  test('an attribute that disappears, or is skipped', async () => {
    const { spec, check, first } = await watching(withRaws({ 197: 8, 198: 2 }));
    await check('--skip smart');
    spec.attributes = spec.attributes.filter(([id]) => id !== 198);
    expect((await check()).findings).toEqual(first.findings);
  });
});

test('a sleeper that cannot be named takes the verdict of the drive last there, and says so, unless it is another model', async () => {
  const { machine, spec, check } = await watching(sata());
  spec.standby = true;
  expect(await check()).toMatchObject({
    verdict: 'ok',
    identity: { serial: 'SIM0A24T01' },
    findings: [{ message: expect.stringContaining('taken to be the drive last seen') }],
  });
  machine.drives['/dev/sda'] = {
    drive: sata({ standby: true }),
    label: { model: 'ANOTHER', serial: null, firmware: null },
  };
  expect((await machine.json('check')).drives.map(alerts)).toEqual([
    ['unknown asleep'],
    ['critical missing'],
  ]);
});

test.each([
  [{}, 'ok'],
  [{ 197: 2 }, 'warning'],
])(
  'asleep is not failed: a drive with %j keeps its verdict, with its age, until that is too old',
  async (raws, verdict) => {
    const { machine, spec, check } = await watching(sata({ attributes: attributes(raws) }));
    spec.standby = true;
    machine.advance(3);
    expect(await check()).toMatchObject({
      status: 'asleep',
      verdict,
      lastRead: '2026-03-01T12:00:00.000Z',
      findings: expect.arrayContaining([
        expect.objectContaining({ message: expect.stringContaining('3 days old') }),
      ]),
    });
    machine.advance(12);
    expect(alerts(await check())).toContain('warning asleep');
    spec.standby = false;
    expect((await check()).verdict).toBe(verdict);
  },
);

test('a failed self-test counts until an extended one passes, even once it has left the log', async () => {
  const [failed, short, aborted, extended] = [
    [2, 0x70],
    [1, 0],
    [2, 0x10],
    [2, 0],
  ].map(([type, status]) => ({ type, status, hours: 13_000 }));
  const { spec, check, first } = await watching(
    sata({ selfTests: { entries: [extended, failed, short, aborted] } }),
  );
  expect(alerts(first)).toEqual(['critical selftest-failed']);
  spec.selfTests = { entries: Array(19).fill(short) };
  expect(alerts(await check())).toEqual(['critical selftest-failed']);
  spec.selfTests = { entries: [failed, extended, aborted] };
  expect(alerts(await check())).toEqual([]);
});

test('a drive that vanishes is critical until it is forgotten; a USB drive is not missed', async () => {
  const machine = new Machine({
    '/dev/sda': sata(),
    '/dev/sdb': sata({ serial: 'DIES' }),
    '/dev/sdc': { drive: sata({ serial: 'POCKET' }), bus: 'usb' },
  });
  await machine.run('check');
  delete machine.drives['/dev/sdb'];
  delete machine.drives['/dev/sdc'];
  expect((await machine.json('check')).drives).toMatchObject([
    { verdict: 'ok' },
    {
      source: '/dev/sdb',
      identity: { serial: 'DIES' },
      findings: [{ rule: 'missing', advice: expect.stringContaining('hddlog forget DIES') }],
    },
  ]);
  expect([
    (await machine.run('check /dev/sda')).status,
    (await machine.run('check /dev/sdb')).status,
  ]).toEqual([0, 2]);
  expect([(await machine.run('forget DIES')).status, (await machine.run('check')).status]).toEqual([0, 0]);
});

test('a drive is known by its identity when the names change', async () => {
  const [worn, sound] = [sata({ serial: 'WORN', attributes: attributes({ 5: 9 }) }), sata()];
  const machine = new Machine({ '/dev/sda': worn, '/dev/sdb': sound });
  await machine.run('check');
  Object.assign(machine.drives, { '/dev/sda': sound, '/dev/sdb': worn });
  expect(await machine.run('check --prometheus -')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^hddlog_reallocated_sectors\{device="sdb",model="[^"]+",serial="WORN"\} 9$/m,
    ),
  });
});

test('two drives with one world wide name are two; two paths to one drive are one', async () => {
  const attached = (drive) => ({ drive, ...sysfsView(drive) });
  const machine = new Machine({
    '/dev/sda': attached(sata()),
    '/dev/sdb': attached(sata({ serial: 'TWIN' })),
    '/dev/sdc': attached(sas()),
    '/dev/sdd': attached(sas()),
  });
  expect(
    (await machine.run('check --prometheus -')).stdout.match(/(?<=^hddlog_drive_verdict\{device=")\w+/gm),
  ).toEqual(['sda', 'sdb', 'sdc']);
});

test('a drive that has gone is still placed, in the first line, the JSON and the metrics', async () => {
  const location = { name: 'slot 7', enclosure: '5000', slot: 7, port: null, controller: null };
  const machine = new Machine({ '/dev/sda': { drive: sata(), location } });
  await machine.run('check');
  delete machine.drives['/dev/sda'];
  expect((await machine.json('check')).drive.location).toEqual(location);
  expect((await machine.run('check')).stdout).toMatch(/^HDDLOG CRITICAL: \/dev\/sda \(slot 7\): /);
  expect((await machine.run('check --prometheus -')).stdout).toMatch(
    /^hddlog_drive_location_info\{.*location="slot 7",enclosure="5000",slot="7"\} 1$/m,
  );
});
