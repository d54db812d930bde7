import { describe, expect, test } from 'vitest';
import { OsError } from '../../../native-shims/host.js';
import { located } from '../../../native-shims/surroundings.js';
import { attributes, sas, sata } from '../../simulator/drives.js';
import { sysfsView } from '../../simulator/host.js';
import { refusal } from '../../simulator/scsi.js';
import { Machine } from '../../support/machine.js';
import { alerts, changes, watching } from '../../support/watching.js';

const ATTACHMENTS = {
  'that the OS knows nothing of': (drive) => drive,
  'on two SATA ports': (drive, i) => ({
    drive,
    ...sysfsView(drive),
    location: located({ port: `SATA port ${i}` }),
  }),
  'in a USB dock': (drive) => ({ drive, bus: 'usb' }),
};

describe.each(Object.keys(ATTACHMENTS))('twins %s', (how) => {
  function twins(counts, wwn) {
    const drives = counts.map((count) => sata({ wwn, attributes: attributes({ 5: count }) }));
    const [a, b] = drives.map(ATTACHMENTS[how]);
    const machine = new Machine({ '/dev/sda': a, '/dev/sdb': b });
    return {
      machine,
      second: drives[1].spec,
      check: async () => (await machine.json('check')).drives.map(alerts),
    };
  }

  test.each([
    [[8, 0], '5000000a24000001'],
    [[8, 0], undefined],
    [[0, 0], undefined],
  ])('with %j reallocated sectors and the WWN %s are two drives', async (counts, wwn) => {
    const { second, check } = twins(counts, wwn);
    await check();
    expect(await check()).toEqual([[], []]);
    second.attributes = attributes({ 5: 4 });
    expect(await check()).toEqual([[], ['warning reallocated']]);
  });

  test('have a history each', async () => {
    const { machine, check } = twins([8, 0]);
    await check();
    const { drives } = await machine.json('trend');
    expect(
      drives.map(({ trend }) => trend.counters.find(({ name }) => name === 'reallocated').points[0].value),
    ).toEqual([8, 0]);
  });
});

test('of twins, the one that has gone is missed, and only that one is forgotten', async () => {
  const [stays, goes] = [8, 0].map((count) => sata({ attributes: attributes({ 5: count }) }));
  const machine = new Machine({ '/dev/sda': stays, '/dev/sdb': goes });
  await machine.run('check');
  delete machine.drives['/dev/sdb'];
  expect(await changes(machine)).toEqual(['new missing']);
  await machine.run('forget SIM0A24T01');
  stays.spec.attributes = attributes({ 5: 9 });
  expect(await changes(machine)).toEqual(['new reallocated']);
});

test('SAS twins in two slots are both read', async () => {
  const inSlot = (drive, slot) => ({
    drive,
    ...sysfsView(drive),
    location: located({ enclosure: 'e', slot }),
  });
  const machine = new Machine({
    '/dev/sda': inSlot(sas(), 1),
    '/dev/sdb': inSlot(sas({ exception: [0x5d, 0x10] }), 2),
  });
  expect((await machine.json('check')).drives.map(alerts)).toEqual([[], ['critical self-assessment']]);
});

test('two paths to one drive are told of once, and neither is missed', async () => {
  const drive = sas();
  const machine = new Machine({ '/dev/sda': drive, '/dev/sdb': drive });
  await changes(machine);
  drive.spec.grown++;
  expect(await changes(machine)).toEqual(['new reallocated']);
  delete machine.drives['/dev/sda'];
  expect(await changes(machine)).toEqual([]);
});

test.each([
  [['vpd 83'], 'later'],
  [['vpd 80'], 'later'],
  [['vpd 80', 'vpd 83'], 'later'],
  [['vpd 83'], 'first'],
  [['vpd 80', 'vpd 83'], 'first'],
])('a drive whose %j is aborted in a %s run is one drive', async (pages, when) => {
  const drive = sas();
  const machine = new Machine({ '/dev/sda': drive });
  const told = [];
  for (const aborts of [when === 'first', when === 'later', false]) {
    drive.faults = Object.fromEntries(aborts ? pages.map((page) => [page, refusal(0x0b, 0)]) : []);
    told.push(...(await changes(machine)));
  }
  expect([told, (await machine.json('trend')).drives.length]).toEqual([[], 1]);
});

test.each(['check', 'check /dev/disk/by-id/ata-A'])(
  'a drive that is configured by its by-id path keeps its name and its ignored rules when it goes: %s',
  async (command) => {
    const drive = sata({ failing: true });
    const { machine } = await watching({ drive, stablePath: '/dev/disk/by-id/ata-A' });
    delete machine.drives['/dev/sda'];
    const entry = { path: '/dev/disk/by-id/ata-A', name: 'top left', ignore: ['self-assessment'] };
    const gone = (
      await machine.json(`${command} --config`, machine.file('c', JSON.stringify({ drives: [entry] })))
    ).drive;
    expect([gone.location.name, alerts(gone)]).toEqual(['top left', ['critical missing']]);
  },
);

test.each(['/dev/sda', '/dev/sdb'])(
  'two paths to one drive are still one after %s has failed once',
  async (failing) => {
    const drive = sas();
    const machine = new Machine({ '/dev/sda': drive, '/dev/sdb': drive });
    await changes(machine);
    machine.drives[failing] = { drive, openError: new OsError('failed', 'Input/output error.') };
    expect(await changes(machine)).toEqual(['new unreadable']);
    machine.drives[failing] = drive;
    drive.spec.grown++;
    expect(await changes(machine)).toEqual(['new reallocated', 'cleared unreadable']);
    delete machine.drives['/dev/sdb'];
    expect(await changes(machine)).toEqual([]);
  },
);

test('a hang in a USB dock is not held against the drive on the shelf, once another has answered there', async () => {
  const docked = (drive) => ({ drive, bus: 'usb', stablePath: '/dev/disk/by-id/usb-DOCK' });
  const machine = new Machine({ '/dev/sda': docked(sata({ serial: 'A' })) });
  await changes(machine);
  const next = Object.assign(sata({ serial: 'B' }), { faults: { power: { transport: { host: 3 } } } });
  machine.drives['/dev/sda'] = docked(next);
  expect(await changes(machine)).toEqual(['new no-answer']);
  next.faults = {};
  expect([await changes(machine), (await machine.run('check')).status]).toEqual([['cleared no-answer'], 0]);
});

test('a USB drive that hung and went is not cleared by another in its dock', async () => {
  const docked = (drive) => ({ drive, bus: 'usb', stablePath: '/dev/disk/by-id/usb-DOCK' });
  const hangs = sata({ serial: 'A' });
  const machine = new Machine({ '/dev/sda': docked(hangs), '/dev/sdb': sata() });
  await changes(machine);
  hangs.faults.power = { transport: { host: 3 } };
  await changes(machine);
  delete machine.drives['/dev/sda'];
  await changes(machine);
  machine.drives['/dev/sda'] = docked(sata({ serial: 'B' }));
  expect([await changes(machine), (await machine.run('check')).status]).toEqual([[], 2]);
});
