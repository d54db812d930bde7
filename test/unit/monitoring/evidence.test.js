// An alert ends when a newer reading of the same source shows the fault gone, and not before.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attributes, loggedError, sas, sata } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { sysfsView } from '../../simulator/host.js';
import { ABORTED } from '../../simulator/sata-drive.js';
import { refusal } from '../../simulator/scsi.js';
import { Translator } from '../../simulator/translator.js';
import { Machine } from '../../support/machine.js';
import { alerts, changes, watching } from '../../support/watching.js';

const EIO = { transport: { errno: 'EIO' } };
const HANG = { transport: { host: 3 } };
const SECOND = 1 / 86_400;

describe('a count with several sources', () => {
  test('falls behind a bridge that passes only 12-byte commands, so that new pending sectors warn', async () => {
    const drive = sata({ attributes: attributes({ 197: 40 }) });
    const bridge = new Translator(drive, { vendor: 'BRIDGE', refuses: (_, cdb) => cdb[0] === 0x85 });
    const { machine, check } = await watching({ drive: bridge, bus: 'usb' });
    await machine.run('accept /dev/sda');
    const after = async (count) => (
      (drive.spec.attributes = attributes({ 197: count })),
      alerts(await check())
    );
    expect([await after(40), await after(0), await after(32)]).toEqual([[], [], ['warning pending']]);
  });

  test('is held on a SAS drive that refuses its list, though its scan shows none', async () => {
    const drive = sas({ pending: [[1, 1]] });
    const { spec, check } = await watching(drive);
    drive.faults['page 15,01'] = refusal(5, 0x24);
    expect(alerts(await check())).toEqual(['warning pending']);
    drive.faults = {};
    spec.pending = [];
    expect(alerts(await check())).toEqual([]);
  });

  test('is held while the one source that gave it fails, and hides no rise in another', async () => {
    const drive = sata({ defects: Array.from({ length: 20 }, (_, i) => [8 * i + 8, 13_000]) });
    const { machine, spec, check } = await watching(drive);
    drive.faults['log 0c'] = EIO;
    expect((await check()).findings[0]).toMatchObject({ severity: 'warning', evidence: { value: 20 } });
    await machine.run('accept /dev/sda');
    spec.attributes = attributes({ 197: 8 });
    expect(alerts(await check())).toEqual(['warning pending']);
    Object.assign(spec, { attributes: attributes(), defects: [] });
    drive.faults = {};
    expect(alerts(await check())).toEqual([]);
  });
});

test.each([
  [
    'a head whose code now says nothing',
    { elements: heads(4, { 2: 0x65 }) },
    { elements: heads(4, { 2: 0 }) },
    {},
  ],
  ['a head that the list leaves out', { elements: heads(4, { 4: 0x65 }) }, { elements: heads(3) }, {}],
  [
    "the drive's verdict, when only a stand-in can be read",
    { failing: true },
    {},
    { 'smart-status': ABORTED },
  ],
  [
    'an attribute that has left the table',
    { attributes: [...attributes(), [232, 0x33, 1, 1, 10, 0]] },
    { attributes: attributes() },
    {},
  ],
  [
    'recent CRC errors, when the error log fails',
    { attributes: attributes({ 199: 3 }), errors: { pages: 2, entries: [loggedError(13_400, 8, 0x84)] } },
    {},
    { 'log 03': EIO },
  ],
  [
    'a failed self-test, when a doubtful one is all that is left in the log',
    { selfTests: { entries: [{ type: 2, status: 0x70, hours: 13_000 }] } },
    { selfTests: { entries: [{ type: 0x50, status: 0x40, hours: 13_400 }] } },
    {},
  ],
])('this stands: %s', async (_, before, after, faults) => {
  const drive = sata(before);
  const { spec, check, first } = await watching(drive);
  Object.assign(spec, after);
  drive.faults = faults;
  expect([first.verdict === 'ok', alerts(await check())]).toEqual([false, alerts(first)]);
});

describe('a slow run that ends after a quick one', () => {
  async function overtaken(change, quick = '') {
    const drive = sata();
    const machine = new Machine({ '/dev/sda': drive });
    await changes(machine);
    const told = [];
    machine.meanwhile = async () => {
      change(drive.spec, machine.drives);
      told.push(...(await changes(machine, quick, SECOND)));
    };
    told.push(...(await changes(machine)));
    return { told, machine };
  }

  test.each([
    ['self-assessment', (spec) => (spec.failing = true), '/dev/sda'],
    ['reallocated', (spec) => (spec.attributes = attributes({ 5: 8 })), ''],
    ['missing', (_, drives) => delete drives['/dev/sda'], ''],
  ])('does not clear %s', async (rule, change, quick) => {
    const { told, machine } = await overtaken(change, quick);
    expect([told, await changes(machine)]).toEqual([[`new ${rule}`], []]);
  });

  test('does not miss a drive that came after it had looked', async () => {
    const { told } = await overtaken((_, drives) => (drives['/dev/sdb'] = sata({ serial: 'B' })));
    expect(told).toEqual([]);
  });

  test('with a hang does not clear a drive that has gone since', async () => {
    const drive = sata();
    const { machine } = await watching({ drive, ...sysfsView(drive) });
    drive.faults.power = HANG;
    machine.meanwhile = () => (delete machine.drives['/dev/sda'], changes(machine, '', SECOND));
    expect(await changes(machine)).toEqual(['new no-answer']);
  });

  test('still tells what the quick one skipped', async () => {
    const machine = new Machine({ '/dev/sda': sata({ elements: heads(4, { 2: 0x65 }) }) });
    machine.meanwhile = () => changes(machine, '--skip gpes', SECOND);
    expect(await changes(machine)).toEqual(['new head-failed']);
  });
});

describe.each([null, 'usb'])('a drive on the bus %s that hangs when it is first seen', (bus) => {
  async function hung() {
    const drive = Object.assign(sata(), { faults: { power: HANG } });
    const machine = new Machine({ '/dev/sda': sata({ serial: 'OTHER' }), '/dev/sdb': { drive, bus } });
    expect(await changes(machine)).toEqual(['new no-answer']);
    return { machine, drive };
  }

  test('is still critical when it has dropped off the bus, until it is forgotten', async () => {
    const { machine } = await hung();
    delete machine.drives['/dev/sdb'];
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([['new missing'], 2]);
    await machine.run('forget /dev/sdb');
    expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 0]);
  });

  test('is cleared by an answer, and not by sleep', async () => {
    const { machine, drive } = await hung();
    Object.assign(drive, { faults: {} }).spec.standby = true;
    expect(await changes(machine)).toEqual(['new asleep']);
    drive.spec.standby = false;
    expect(await changes(machine)).toEqual(['cleared no-answer', 'cleared asleep']);
  });
});

describe('a state that is', () => {
  const SPOILERS = {
    newer: (path) => writeFileSync(path, '{"format":"hddlog-state","version":99}'),
    unreadable: (path) => (rmSync(path), mkdirSync(path)),
    damaged: (path) => writeFileSync(path, '{'),
    deleted: (path) => rmSync(path),
  };

  test.each(Object.keys(SPOILERS))('%s clears nothing, and a rise still ends in its time', async (how) => {
    const drive = sata();
    const machine = new Machine({ '/dev/sda': drive, '/dev/sdb': sata({ serial: 'GOES' }) });
    await changes(machine);
    drive.spec.attributes = attributes({ 5: 2 });
    delete machine.drives['/dev/sdb'];
    await changes(machine);
    SPOILERS[how](join(machine.stateDirectory, 'check.json'));
    expect((await machine.json('check')).drives.map(alerts)).toEqual([
      ['warning reallocated'],
      ['critical missing'],
    ]);
    expect(await changes(machine)).toEqual(how === 'deleted' ? [] : ['new state']);
    expect(await changes(machine, '', 7)).toEqual(['cleared reallocated']);
  });

  test('lost together with its copy clears nothing either', async () => {
    const { machine, spec } = await watching(sata());
    spec.attributes = attributes({ 5: 2 });
    await changes(machine);
    const news = join(machine.stateDirectory, 'news.json');
    writeFileSync(news, JSON.stringify({ ...JSON.parse(readFileSync(news, 'utf8')), backup: undefined }));
    SPOILERS.deleted(join(machine.stateDirectory, 'check.json'));
    expect(await changes(machine)).toEqual([]);
  });
});

test('a media error that other entries have pushed out of the log ages all the same', async () => {
  const { machine, spec, check } = await watching(sata({ errors: { entries: [loggedError(13_402, 4242)] } }));
  spec.errors = { count: 6, entries: Array(4).fill(loggedError(13_402, 1, 0x04)) };
  machine.advance(29);
  expect(alerts(await check())).toEqual(['warning media-errors']);
  machine.advance(61);
  expect((await check()).findings).toMatchObject([
    {
      severity: 'note',
      message: 'The error log had an old media error: READ FPDMA QUEUED failed at LBA 4242.',
    },
  ]);
});

test('a new media error alerts though the count of errors has stuck at its maximum', async () => {
  const logOf = (...entries) => ({ count: 0xffff, entries });
  const { machine, spec, check } = await watching(sata({ errors: logOf(loggedError(13_000, 8)) }));
  await machine.run('accept /dev/sda');
  spec.errors = logOf(loggedError(13_000, 8), loggedError(13_402, 16));
  expect(alerts(await check())).toEqual(['warning media-errors']);
});

describe('on a SAS drive at 80,005 hours, a self-test stamped 14,464 that was not there at the last check', () => {
  const selfTest = (result, hours) => ({ type: 1, result, hours });

  test('is a new failure, and stays one', async () => {
    const { machine, spec, check } = await watching(sas({ minutes: 60 * 80_005, selfTests: [] }));
    spec.selfTests = [selfTest(7, 14_464)];
    for (const days of [1, 1]) {
      machine.advance(days);
      expect(alerts(await check())).toEqual(['critical selftest-failed']);
    }
  });

  test('is a recent pass', async () => {
    const { machine, spec, check } = await watching(
      sas({ minutes: 60 * 80_005, selfTests: [selfTest(0, 14_300)] }),
    );
    spec.selfTests.unshift(selfTest(0, 14_464));
    expect(alerts(await check(`--config ${machine.file('c', '{"defaults":{"selftestDays":30}}')}`))).toEqual(
      [],
    );
  });
});

test.each([
  ['is aborted', refusal(0x0b, 0)],
  ['finds it becoming ready', refusal(2, 0x04, 0x01)],
  ['finds it being formatted', refusal(2, 0x04, 0x04)],
])(
  'a SAS drive that cannot be read or written has not recovered when TEST UNIT READY %s',
  async (_, reply) => {
    const drive = Object.assign(sas(), { faults: { ready: refusal(3, 0x31) } });
    const { check } = await watching(drive);
    const after = async (faults) => ((drive.faults = faults), alerts(await check()));
    expect([await after({ ready: reply }), await after({})]).toEqual([['critical drive-state'], []]);
  },
);

test('a predicted failure is not cleared by a warning that takes its place on the page', async () => {
  const { machine, spec } = await watching(sas({ exception: [0x5d, 0x10] }));
  await changes(machine);
  const after = (code) => ((spec.exception = code), changes(machine));
  expect([await after([0x0b, 0x01]), await after([0, 0])]).toEqual([
    ['new drive-warning'],
    ['cleared self-assessment', 'cleared drive-warning'],
  ]);
});

test('a hang is not cleared by skipping the log that hung', async () => {
  const drive = Object.assign(sata(), { faults: { gpes: HANG } });
  const machine = new Machine({ '/dev/sda': drive });
  expect([await changes(machine), await changes(machine, '--skip gpes')]).toEqual([['new no-answer'], []]);
  drive.faults = {};
  expect(await changes(machine)).toEqual(['cleared no-answer']);
});

describe("a SAS drive's scan", () => {
  const scanOf = (unresolved) => ({
    status: 8,
    count: 1,
    findings: Array.from({ length: unresolved }, (_, i) => ({ minutes: 60, state: 1, lba: 8 * i + 8 })),
  });

  test('stands in for a list of pending defects that is always blocked', async () => {
    const drive = Object.assign(sas({ pending: [], scan: scanOf(5) }), {
      faults: { 'page 15,01': { errno: 'EIO' } },
    });
    expect(alerts((await watching(drive)).first)).toEqual(['warning pending']);
  });

  test('does not clear what the list showed, though they once agreed', async () => {
    const drive = sas({
      pending: [
        [1, 1],
        [9, 1],
      ],
      scan: scanOf(2),
    });
    const { spec, check } = await watching(drive);
    drive.faults['page 15,01'] = refusal(5, 0x24);
    await check();
    spec.scan = scanOf(0);
    expect(alerts(await check())).toEqual(['warning pending']);
  });
});

test('a USB drive that hung, went and came back for a plain check is told as cleared, though it has gone again', async () => {
  const drive = sata({ serial: 'USB' });
  const machine = new Machine({ '/dev/sda': sata(), '/dev/sdb': { drive, bus: 'usb' } });
  await changes(machine);
  drive.faults.power = HANG;
  await changes(machine);
  delete machine.drives['/dev/sdb'];
  await changes(machine);
  drive.faults = {};
  machine.drives['/dev/sdb'] = { drive, bus: 'usb' };
  await machine.run('check');
  delete machine.drives['/dev/sdb'];
  expect((await changes(machine)).sort()).toEqual(['cleared missing', 'cleared no-answer']);
});
