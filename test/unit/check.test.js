import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openError } from '../../native-shims/linux/errors.js';
import { assess } from '../../src/health/assess.js';
import { NO_CONFIG } from '../../src/health/settings.js';
import { blankReport } from '../../src/report/report.js';
import { attributes, failingHead, phy, sas, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { ABORTED } from '../simulator/sata-drive.js';
import { refusal } from '../simulator/scsi.js';
import { Machine, read } from '../support/machine.js';
import { alerts, watching } from '../support/watching.js';

const withRaws = (raws, more) => sata({ attributes: attributes(raws), ...more });
const assist = (enabled, disabled) => ({ rebuildAssist: { enabled, mask: [0x0f], disabled: [disabled] } });
const EIO = { transport: { errno: 'EIO' } };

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
  ['199', withRaws({ 5: 199 }), ['warning reallocated']],
  ['200 grown defects', sas({ grown: 200 }), ['critical reallocated']],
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

describe('growth', () => {
  test('outlasts the run that saw it, for seven days', async () => {
    const { machine, spec, check } = await watching(withRaws({ 5: 2 }));
    spec.attributes = attributes({ 5: 3 });
    const verdicts = [];
    for (const days of [0, 1, 5.9, 0.2]) {
      machine.advance(days);
      verdicts.push((await check()).verdict);
    }
    expect(verdicts).toEqual(['warning', 'warning', 'warning', 'ok']);
  });

  test('after accept only growth alerts, and then in full', async () => {
    const { machine, spec, check } = await watching(withRaws({ 5: 250, 187: 4 }));
    expect(await machine.run('accept SIM0A24T01')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('as read at 2026-03-01'),
    });
    expect(alerts(await check())).toEqual([]);
    spec.attributes = attributes({ 5: 251, 187: 5 });
    expect(alerts(await check())).toEqual(['critical uncorrectable', 'critical reallocated']);
  });

  test('accept does not silence a bad head, nor a name that it does not know', async () => {
    const { machine } = await watching(failingHead());
    expect(alerts((await machine.json('accept /dev/sda')).drive)).toEqual(['critical head-failed']);
    for (const command of ['accept NOBODY', 'forget NOBODY'])
      expect(await machine.run(command)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('No drive of that name'),
      });
  });

  test('a counter that falls takes a new baseline', async () => {
    const { machine, spec, check } = await watching(withRaws({ 197: 8, 199: 500 }));
    await machine.run('accept --all');
    spec.attributes = attributes({ 197: 0, 199: 2 });
    expect(alerts(await check())).toEqual([]);
    spec.attributes = attributes({ 197: 1, 199: 3 });
    expect(alerts(await check())).toEqual(['warning pending', 'warning link-errors']);
  });

  test('Phy counters restart at power-on, which neither raises an alert nor ends one', async () => {
    const { spec, check } = await watching(sata({ phy: phy({ 1: 50, 2: 0 }) }));
    const after = async (values) => ((spec.phy = phy(values)), alerts(await check()));
    expect(await after({ 1: 3 })).toEqual([]);
    expect(await after({ 1: 3, 2: 500 })).toEqual(['warning link-errors']);
    expect(await after({})).toEqual(['warning link-errors']);
  });

  test('an ordinary SAS link reset does not count; a flood of errors does, across a spin-up too', async () => {
    const { spec, check } = await watching(sas());
    spec.ports[0].counters = [8, 8, 4, 0];
    expect(alerts(await check())).toEqual([]);
    spec.ports[0].counters = [9000, 8, 4, 0];
    spec.cycles[1]++;
    expect(alerts(await check())).toEqual(['warning link-errors']);
  });

  test('a head depopulated since the last run is a warning', async () => {
    const { spec, check } = await watching(sata());
    spec.elements = heads(20, { 3: 0xff });
    expect(alerts(await check())).toEqual(['warning head-depopulated']);
  });

  test('stream errors are read only on request, once however the drive is named, and outlast the read', async () => {
    const { machine, spec, check } = await watching(
      sata({ streams: { pages: 1, 0x21: [{ lba: 1, sectors: 1 }], 0x22: [] } }),
    );
    expect(spec.streams[0x21]).toHaveLength(1);
    expect((await machine.json('check /dev/sda /dev/sda --all --stream-errors')).drives.map(alerts)).toEqual([
      ['warning stream-errors'],
      ['warning stream-errors'],
    ]);
    expect(alerts(await check('--stream-errors'))).toEqual(['warning stream-errors']);
    expect(
      (await machine.json('stream-errors /dev/sda --history --write')).drive.history.reads.map(
        ({ count }) => count,
      ),
    ).toEqual([1, 0]);
  });
});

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

test('of two runs at once, the older reading does not undo the newer', () => {
  const identity = { protocol: 'scsi', model: 'M', serial: 'S', wwn: null, firmware: '1' };
  const section = (data) => ({ status: 'ok', data });
  const reading = (time, grown) => ({
    ...blankReport('/dev/sda'),
    medium: 'device',
    time,
    identity,
    sections: { smart: section({ passed: true, attributes: [] }), defects: section({ grown }) },
  });
  const occasion = { now: new Date('2026-03-01T12:00:09Z'), config: NO_CONFIG };
  const memory = [
    ['12:00:01', 2],
    ['12:00:05', 3],
    ['12:00:04', 2],
  ].reduce(
    (kept, [time, grown]) => assess([reading(`2026-03-01T${time}Z`, grown)], kept, occasion).memory,
    [],
  );
  expect(memory).toMatchObject([
    { lastRead: '2026-03-01T12:00:05Z', counters: { reallocated: { value: 3, growth: { from: 2 } } } },
  ]);
});

describe('the state', () => {
  const stateFile = (machine) => join(machine.stateDirectory, 'check.json');

  test('is used by report, which opens with the same findings and changes nothing', async () => {
    const { machine, spec, check } = await watching(failingHead());
    spec.attributes = attributes({ 5: 50, 187: 3, 197: 3 });
    const before = readFileSync(stateFile(machine), 'utf8');
    const { findings } = (await machine.json('report /dev/sda')).drive;
    expect(readFileSync(stateFile(machine), 'utf8')).toBe(before);
    expect(findings).toEqual((await check()).findings);
  });

  test('is not touched by a capture or a dump', async () => {
    const machine = new Machine();
    machine.stdin = [(await machine.run('raw example:healthy smart-data')).bytes];
    expect((await machine.json('check example:failing-head -')).drives).toMatchObject([
      { verdict: 'critical' },
      { verdict: 'ok', findings: [{ rule: 'incomplete', message: expect.stringContaining('absent') }] },
    ]);
    expect(existsSync(machine.stateDirectory)).toBe(false);
  });

  test.each(['', '{"format":"hddlog-state","version":1,"drives":[{"path":7}]}', '\0\0\0'])(
    'is set aside and reported if damaged, and the drives are still judged: %j',
    async (damage) => {
      const { machine } = await watching(sata());
      writeFileSync(stateFile(machine), damage);
      const { verdict, findings, drive } = await machine.json('check');
      expect([verdict, drive.verdict, readFileSync(findings[0].evidence.keptAs, 'utf8')]).toEqual([
        'warning',
        'ok',
        damage,
      ]);
      expect((await machine.json('check')).verdict).toBe('ok');
    },
  );

  test('of a later release is left as it is', async () => {
    const { machine } = await watching(sata({ failing: true }));
    const later = '{"format":"hddlog-state","version":2}';
    writeFileSync(stateFile(machine), later);
    expect(await machine.json('check')).toMatchObject({
      verdict: 'critical',
      findings: [{ severity: 'unknown', message: expect.stringContaining('upgrade hddlog') }],
    });
    expect([
      (await machine.run('forget SIM0A24T01')).status,
      readFileSync(stateFile(machine), 'utf8'),
    ]).toEqual([1, later]);
  });

  test('names the choice when a path has held two drives', async () => {
    const { machine } = await watching(sata());
    machine.drives['/dev/sda'] = sata({ serial: 'NEW' });
    await machine.run('check');
    expect((await machine.run('forget /dev/sda')).stderr).toContain('SIM0A24T01 or NEW');
  });
});

test('the metrics file is replaced whole, and one that cannot be written is an unknown', async () => {
  const machine = new Machine({ '/dev/sda': sata() });
  const folder = machine.file('textfiles');
  expect(await machine.json(`check --prometheus ${join(folder, 'h.prom')}`)).toMatchObject({
    exit: 3,
    findings: [{ rule: 'metrics-file' }],
  });
  mkdirSync(folder);
  await machine.run(`check -q --prometheus ${join(folder, 'h.prom')}`);
  expect([readdirSync(folder), readFileSync(join(folder, 'h.prom'), 'utf8')]).toEqual([
    ['h.prom'],
    expect.stringContaining('hddlog_last_run_timestamp_seconds 1772366400\n'),
  ]);
});

describe('the configuration', () => {
  test('sets thresholds and ignores rules, by drive', async () => {
    const machine = new Machine({
      '/dev/sda': withRaws({ 5: 30, 197: 1 }),
      '/dev/sdb': withRaws({ 5: 30, 197: 1 }, { serial: 'B', model: 'COOL (2.5")' }),
    });
    const config = machine.file(
      'c.json',
      '\ufeff// Ours\r\n{ "defaults": { "reallocatedWarning": 40 }, "drives": [ { "serial": "SIM0*", "ignore": ["pending"] }, { "model": "COOL (*", "path": "/dev/sdb", "maxTemperature": 30, "reallocatedCritical": 25 }, ] }',
    );
    expect((await machine.json(`check --config ${config}`)).drives.map(alerts)).toEqual([
      [],
      ['critical reallocated', 'warning pending', 'warning temperature'],
    ]);
  });

  test.each([
    [
      '{\n  "defaults": { "growthDay": 3 }\n}',
      /:2:17: defaults\.growthDay is not a setting; use .*growthDays/,
    ],
    [
      '{\n  "drives": [\n    { "serial": "A", "ignore": ["pendng"] }\n  ]\n}',
      /:3:33: drives\.0\.ignore\.0 is "pendng", which is not a rule/,
    ],
    ['{ "defaults": { "growthDays": "7" } }', /:1:17: defaults\.growthDays must be a number/],
    ['{ "defaults": { "asleepDays": -1 } }', /:1:17: .*must be 0 or more/],
    ['{ "drives": [ { "ignore": [] } ] }', /:1:15: drives\.0 must name its drives/],
    ['{ "defaults": {}\n  "drives": [] }', /:2:3: comma expected/],
    ['{ "defaults": {}, "defaults": {} }', /:1:19: "defaults" is given twice/],
    ['[]', /:1:1: the file must be an object/],
  ])('a mistake is named with its place: %j', async (text, message) => {
    const machine = new Machine({ '/dev/sda': sata() });
    expect(await machine.run('check --config', machine.file('c.json', text))).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(message),
    });
  });
});
