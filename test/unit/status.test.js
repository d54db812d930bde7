import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { located } from '../../native-shims/surroundings.js';
import { failingHead, sas, sata } from '../simulator/drives.js';
import { unusable } from '../simulator/quirks.js';
import { Machine, unwrapped } from '../support/machine.js';
import { server } from '../support/server.js';

const linesOf = ({ stdout }) => stdout.trimEnd().split('\n');
const cellsOf = (line) => line.split(/ {2,}/);
const widest = (result) => Math.max(...linesOf(result).map((line) => line.length));
const at = (machine, COLUMNS) => Object.assign(machine, { variables: { COLUMNS: String(COLUMNS) } });

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.parentPath.endsWith('locks'))
    .map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name), 'utf8')]);

describe('status', () => {
  test('gives sixty drives a row each, the worst first, in 80 columns', async () => {
    const result = await (await server(60, { everyDays: 30 })).run('status');
    const lines = linesOf(result);
    expect(lines.slice(2, 7).map((line) => cellsOf(line).slice(0, 2).join(' '))).toEqual([
      'CRITICAL slot 17',
      'CRITICAL slot 33',
      'WARNING slot 8',
      'WARNING slot 41',
      'OK slot 0',
    ]);
    expect(cellsOf(lines[2]).slice(-6)).toEqual([
      'SIM HD24T-SATA',
      'SIM9E3Q7',
      '1.5 y',
      '37 °C',
      '51',
      '1 bad',
    ]);
    expect(lines.filter((line) => /^(OK|WARNING|CRITICAL) /.test(line))).toHaveLength(60);
    expect(result.stdout).toContain('slot 17: Head 7 is over its limit.');
    expect(lines.at(-1)).toBe('60 drives: 2 critical, 2 warning, 56 OK; 1 asleep.');
    expect(widest(result)).toBeLessThanOrEqual(80);
  });

  test('on a wide terminal, has the finding and the users in the row', async () => {
    const result = await at(await server(8, { everyDays: 30 }), 160).run('status');
    expect(linesOf(result)[2]).toMatch(
      /^CRITICAL +slot 2 +\/dev\/sdc .* \/srv\/pool0 +Head 7 is over its limit\.$/,
    );
    expect([linesOf(result).length, widest(result) <= 160]).toEqual([14, true]);
  });

  test('cuts a long model and a long name, and never a serial number', async () => {
    const machine = new Machine({
      '/dev/sda': { drive: sas(), location: located({ name: 'second shelf, top left corner' }) },
      '/dev/sdb': failingHead({ model: 'SIM A MODEL WITH A NAME OF FORTY LETTERS' }),
    });
    const result = await machine.run('status');
    expect(result.stdout).toContain(' SIM0S18T0000C1234567 ');
    expect(widest(result)).toBeLessThanOrEqual(80);
  });

  test('gives a sleeping drive its last verdict, wakes nothing and changes no state', async () => {
    const drive = failingHead();
    const machine = new Machine({ '/dev/sda': drive });
    await machine.run('check');
    const before = filesIn(machine.stateDirectory);
    drive.spec.standby = true;
    machine.advance(1);
    const result = await machine.run('status');
    expect(linesOf(result)[2]).toMatch(/^CRITICAL .* asleep +51$/);
    expect([result.status, drive.woken, filesIn(machine.stateDirectory)]).toEqual([0, false, before]);
  });

  test('has the verdicts of check, and in JSON a summary in place of the logs', async () => {
    const machine = await server(8, { everyDays: 30 });
    const { drives, drive } = await machine.json('status');
    expect(drive).toMatchObject({
      source: '/dev/sdc',
      location: { slot: 2 },
      usedBy: [{ name: 'md0' }, { name: '/srv/pool0' }],
      summary: {
        powerOnHours: 13_402,
        badSectors: 48 + 3,
        heads: [
          { health: 'ok', count: 19 },
          { health: 'over-limit', count: 1 },
        ],
      },
    });
    expect(drive).not.toHaveProperty('gpes');
    const verdicts = (some) => Object.fromEntries(some.map(({ source, verdict }) => [source, verdict]));
    expect(verdicts(drives)).toEqual(verdicts((await machine.json('check')).drives));
  });

  test('counts a drive once, and what is no hard drive apart', async () => {
    const machine = new Machine({ '/dev/sda': sata(), '/dev/nvme0n1': { kind: 'nvme' } });
    const result = await machine.run('status /dev/sda --all');
    expect([result.status, linesOf(result).at(-1)]).toEqual([0, '1 drive: 1 OK; 1 not covered.']);
  });

  test("names a directory's drives by their files, and counts its other files apart", async () => {
    const machine = new Machine();
    for (const [name, example] of Object.entries({ a: 'healthy', b: 'failing-head' }))
      await machine.run(`capture example:${example} -o`, machine.file(`${name}.json`));
    machine.file('notes.txt', 'Nothing to see.');
    const result = await machine.run('status', machine.folder);
    expect([
      result.status,
      ...linesOf(result)
        .slice(2, 4)
        .map((line) => cellsOf(line)[1]),
    ]).toEqual([0, 'b.json', 'a.json']);
    expect(linesOf(result).at(-1)).toBe('2 simulated drives: 1 critical, 1 OK; 1 not covered.');
    expect((await machine.run('smart', machine.folder)).stderr).toMatch(
      /^hddlog: Passed over 1 file [^\n]*\n$/,
    );
  });

  test('shows what it cannot read, and exits 1', async () => {
    const result = await new Machine().run('status example:healthy nowhere');
    expect([result.status, cellsOf(linesOf(result)[2]).slice(0, 2)]).toEqual([1, ['UNKNOWN', 'nowhere']]);
    expect(await new Machine().run('status')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No SATA or SAS drives were found'),
    });
  });
});

describe('a long output', () => {
  test.each(['gpes', 'report'])('of %s ends with the drives that need attention', async (command) => {
    const machine = new Machine({ '/dev/sda': sata(), '/dev/sdb': failingHead(), '/dev/sdc': sas() });
    const { stdout } = await machine.run(`${command} --all`);
    expect(unwrapped(stdout)).toMatch(
      /Needs attention CRITICAL \/dev\/sdb \(SIM0A24T02\): Head 7 is over its limit\. (3 drives: 1 critical, 2 OK\. )?$/,
    );
  });

  test('of one log blames no drive for the logs that were not read', async () => {
    const { stdout } = await new Machine({ '/dev/sda': sata(), '/dev/sdb': sas() }).run('phy --all');
    expect(stdout).not.toContain('Needs attention');
  });
});

test('report says once why a log was left out, and not that the drive lacks it', async () => {
  const machine = new Machine({ '/dev/sda': sata({ model: 'INTEL SSDSA2CW120G3' }) });
  const { drive } = await machine.json('report /dev/sda');
  const text = unwrapped((await machine.run('report /dev/sda')).stdout);
  expect(text.split(drive.logs.message)).toHaveLength(2);
  expect(text).not.toMatch(/Not kept by this drive:[^.]*Logs/);
});

describe('list', () => {
  const stablePath = '/dev/disk/by-id/scsi-SSIM_HD18T-SAS_SIM0S18T0000C1234567';
  const machine = () =>
    new Machine({
      '/dev/sda': sata({ model: 'SIM A MODEL WITH A NAME OF FORTY LETTERS' }),
      '/dev/disk/by-path/pci-0000:03:00.0-sas-phy4-lun-0': {
        drive: sas(),
        stablePath,
        location: located({ slot: 4 }),
        usedBy: [{ kind: 'zfs', name: 'tank', state: 'degraded' }],
      },
    });

  test.each([80, 120, 250])('keeps identifiers whole at %i columns', async (columns) => {
    const { stdout } = await at(machine(), columns).run('list');
    for (const whole of ['pci-0000:03:00.0-sas-phy4-lun-0 ', ' SIM0S18T0000C1234567 ', stablePath])
      expect(stdout).toContain(whole);
    expect(unwrapped(stdout)).toMatch(/slot 4.*ZFS tank \(degraded\)/);
  });

  test('does not call a drive with a corrupt format active', async () => {
    const result = await new Machine({ '/dev/sda': unusable([3, 0x31, 0]) }).run('list');
    expect(cellsOf(linesOf(result)[2]).at(-1)).toBe('unusable');
  });

  test('needs one line a drive on a terminal that is wide enough', async () => {
    expect(linesOf(await at(machine(), 250).run('list'))).toHaveLength(4);
  });
});

test.each(['info', 'report'])('%s says where a drive is and what uses it', async (command) => {
  const location = located({ slot: 4, enclosure: '500000e0000a003f', port: 'SAS phy 7' });
  const usedBy = Array.from({ length: 300 }, (_, i) => ({ kind: 'lvm', name: `vg/lv${i}`, state: null }));
  const { stdout } = await new Machine({ '/dev/sda': { drive: sata(), location, usedBy } }).run(
    command,
    '/dev/sda',
  );
  expect(unwrapped(stdout)).toMatch(
    /Place slot 4, enclosure 500000e0000a003f, SAS phy 7 Used by LVM vg\/lv0, .* LVM vg\/lv5, and 294 more/,
  );
});
