import { expect, test } from 'vitest';
import { openError } from '../../../native-shims/linux/errors.js';
import { attributes, sas, sata, withRaws } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { ABORTED } from '../../simulator/sata-drive.js';
import { INVALID_FIELD, refusal } from '../../simulator/scsi.js';
import { Machine, read } from '../../support/machine.js';
import { alerts } from '../../support/watching.js';

const assist = (enabled, disabled) => ({ rebuildAssist: { enabled, mask: [0x0f], disabled: [disabled] } });

test.each([
  ['a sound drive', sata(), []],
  [
    'a prefail attribute at its threshold',
    sata({ attributes: [[10, 0x13, 97, 97, 97, 0]] }),
    ['critical attribute-threshold'],
  ],
  [
    'an old-age attribute at its threshold, or any in the past',
    sata({
      attributes: [
        [4, 0x12, 1, 1, 20, 0],
        [10, 0x13, 100, 90, 97, 0],
      ],
    }),
    [],
  ],
  ['a head over its limit', sata({ elements: heads(4, { 2: 0x65 }) }), ['critical head-failed']],
  [
    'a failed depopulation and restoration',
    sas({ elements: heads(4, { 1: 0xfd, 2: 0xfb }) }),
    ['critical head-failed', 'critical head-failed'],
  ],
  ['a head at its limit', sata({ elements: heads(4, { 2: 0x64 }) }), ['warning head-at-limit']],
  ['a head being depopulated', sata({ elements: heads(4, { 2: 0xfe }) }), ['warning head-changing']],
  ['a head depopulated long ago', sata({ elements: heads(4, { 2: 0xff }) }), []],
  ['16 reallocated sectors', withRaws({ 5: 16 }), []],
  ['17', withRaws({ 5: 17 }), ['warning reallocated']],
  ['499', withRaws({ 5: 499 }), ['warning reallocated']],
  ['500 grown defects', sas({ grown: 500 }), ['critical reallocated']],
  ['187 and 198', withRaws({ 187: 1, 198: 1 }), ['warning uncorrectable', 'warning uncorrectable']],
  ['the same attributes on an SSD', withRaws({ 5: 999, 197: 1 }, { rpm: 1 }), []],
  [
    'a bad block that a SAS scan could not replace',
    sas({ pending: undefined, scan: { status: 8, count: 1, findings: [{ minutes: 1, state: 4, lba: 9 }] } }),
    ['warning pending'],
  ],
  ['a drive at its temperature limit', sas({ temperature: 60 }), []],
  ['one above it', sas({ temperature: 61 }), ['warning temperature']],
  ["a SAS drive's warning", sas({ exception: [0x0b, 0x14] }), ['warning drive-warning']],
  ['a test of failure reporting', sas({ exception: [0x5d, 0xff] }), []],
  ['Rebuild Assist left on', sata(assist(true, 0)), ['warning rebuild-assist']],
  ['Rebuild Assist with an element disabled', sas(assist(true, 2)), ['critical rebuild-assist']],
  ['SMART turned off', sata({ smartEnabled: false }), ['unknown unreadable']],
  [
    'attributes that will not be read',
    Object.assign(withRaws({ 197: 624 }), { faults: { 'smart-data': ABORTED } }),
    ['unknown unreadable'],
  ],
  [
    'a damaged attribute table on a drive that says it is failing',
    Object.assign(sata({ failing: true }), {
      faults: { 'smart-data': (own) => ({ data: own().data.fill(7, 400, 401) }) },
    }),
    ['critical self-assessment', 'unknown unreadable'],
  ],
  ['no permission', { openError: openError({ code: 'EACCES' }) }, ['unknown unreadable']],
  ['a sleeper never yet read', sata({ standby: true }), ['unknown asleep']],
])('%s', async (_, drive, expected) => {
  expect(alerts(await read(drive, 'check'))).toEqual(expected);
});

test('the verdict is the worst of critical, warning, unknown and ok, and no drives is unknown', async () => {
  const drives = [
    sata(),
    sata({ serial: 'U', standby: true }),
    withRaws({ 197: 1 }, { serial: 'W' }),
    sata({ serial: 'C', failing: true }),
  ];
  const statusOf = async (count) =>
    (
      await new Machine(
        Object.fromEntries(drives.slice(0, count).map((drive, i) => [`/dev/sd${i}`, drive])),
      ).run('check')
    ).status;
  expect(await Promise.all([0, 1, 2, 3, 4].map(statusOf))).toEqual([3, 0, 3, 1, 2]);
});

test('an NVMe drive beside sound hard drives does not spoil the verdict', async () => {
  const machine = new Machine({ '/dev/sda': sata(), '/dev/nvme0n1': { kind: 'nvme' } });
  expect(await machine.json('check')).toMatchObject({
    verdict: 'ok',
    notCovered: [{ source: '/dev/nvme0n1' }],
  });
  expect(await machine.run('check --quiet')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  machine.drives['/dev/sda'].spec.failing = true;
  expect((await machine.run('check --quiet')).stdout).toMatch(
    /^HDDLOG CRITICAL: \/dev\/sda: The drive says that it is failing\. \| drives=1 /,
  );
});

test('PASSED with 624 pending and 2872 reallocated sectors is critical', async () => {
  expect(alerts(await read(sata({ attributes: attributes({ 5: 2872, 197: 624 }) }), 'check'))).toEqual([
    'critical pending',
    'critical reallocated',
  ]);
});

test('an optional page that fails has its own status, and changes no verdict', async () => {
  const drive = Object.assign(sas({ grown: 0 }), {
    faults: { 'page 10,00': refusal(4, 0x44), 'page 0e,00': refusal(4, 0x44), 'page 05,00': INVALID_FIELD },
  });
  expect(await read(drive, 'check')).toMatchObject({
    verdict: 'ok',
    selftests: { status: 'failed', message: expect.stringContaining('page 10h') },
    findings: [{ rule: 'incomplete', severity: 'note' }],
  });
});

test('a virtual disk is never healthy, and every finding names its drive', async () => {
  const volume = sas({ vendor: 'LSI', product: 'MR9271-8i' });
  const machine = new Machine({
    '/dev/sda': { drive: volume, label: { model: 'LSI MR9271-8i', serial: null, firmware: null } },
    '/dev/sdb': sata({ model: 'VBOX HARDDISK' }),
    '/dev/sdc': sata({ failing: true }),
  });
  expect((await machine.json('check')).drives.map(alerts)).toEqual([
    ['unknown unreadable'],
    ['unknown virtual-disk'],
    ['critical self-assessment'],
  ]);
  expect((await machine.run('check')).stdout).toContain('/dev/sdc: SIM HD24T-SATA, serial SIM0A24T01');
});

test('what is skipped is named, and without SMART there is no verdict', async () => {
  expect(await read(sata(), 'check --skip gpes,phy')).toMatchObject({
    verdict: 'ok',
    findings: [
      {
        rule: 'incomplete',
        message: expect.stringMatching(/--skip left out the physical element status and the link counters/),
      },
    ],
  });
  for (const drive of [sata({ failing: true }), sas({ exception: [0x5d, 0x10] })])
    expect(await read(drive, 'check --skip smart')).toMatchObject({ verdict: 'unknown', lastRead: null });
});

test('a drive that is named twice is one drive', async () => {
  const { stdout } = await new Machine({ '/dev/sda': sata() }).run(
    'check /dev/sda example:sas /dev/sda example:sas --all',
  );
  expect(stdout).toContain('drives=2 ');
});
