import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ATA_TEXT, SAS_TEXT } from '../simulator/reports.js';
import { Machine } from '../support/machine.js';

async function folder() {
  const machine = new Machine();
  for (const name of ['b', 'b/deep', '.git']) mkdirSync(machine.file(name));
  machine.file('c.json', (await machine.run('capture example:healthy -o -')).stdout);
  machine.file('b/deep/two.txt', ATA_TEXT + SAS_TEXT);
  machine.file('a.txt', SAS_TEXT);
  machine.file('README.md', '# Our drives\n');
  machine.file('nvme.txt', 'Model Number: SIM\nPCI Vendor/Subsystem ID: 0x1\n');
  machine.file('.git/old.txt', ATA_TEXT);
  const names = (list) => list.map(({ source }) => relative(machine.folder, source));
  return { machine, names };
}

const DRIVES = ['a.txt', 'b/deep/two.txt#1', 'b/deep/two.txt#2', 'c.json'];

test('every report and capture below a directory is read, in order, and the rest costs nothing', async () => {
  const { machine, names } = await folder();
  const { drives, exit } = await machine.json('smart', machine.folder);
  expect([exit, names(drives.filter(({ smart }) => smart.status === 'ok'))]).toEqual([0, DRIVES]);
});

test('check judges the drives, and lists the rest as not covered', async () => {
  const { machine, names } = await folder();
  const { drives, notCovered, exit } = await machine.json('check', machine.folder);
  expect([exit, names(drives), names(notCovered)]).toEqual([2, DRIVES, ['README.md', 'nvme.txt']]);
  expect(drives[1].smart.powerOnHours).toBe(9876);
});

test('a damaged capture is not passed over, and nor is a stray file that was named', async () => {
  const { machine } = await folder();
  expect((await machine.run('smart', machine.file('README.md'))).status).toBe(1);
  machine.file('b/cut.json', '{"format": "hddlog-capture", "version": 1, "exch');
  expect((await machine.run('smart', machine.folder)).status).toBe(1);
});

test('an empty directory says so', async () => {
  const machine = new Machine();
  expect(await machine.run('report', machine.folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no files to read'),
  });
});

test('a directory without a drive says what it has', async () => {
  const machine = new Machine();
  machine.file('nvme.txt', 'Model Number: SIM\nPCI Vendor/Subsystem ID: 0x1\n');
  expect(await machine.run('report', machine.folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/No SATA or SAS drives.*nvme.txt: This is an NVMe drive/),
  });
});

test('a command for one drive refuses a directory', async () => {
  const { machine } = await folder();
  expect((await machine.run('diff example:healthy', machine.folder)).stderr).toMatch(
    /directory, and one drive is wanted/,
  );
});

describe('check, when reading files is slow,', () => {
  /** Ten healthy reports, and a clock that gains 20 seconds whenever it is looked at. */
  async function slowFolder() {
    const machine = new Machine();
    const { stdout } = await machine.run('capture example:healthy -o -');
    const files = Array.from({ length: 10 }, (_, i) => machine.file(`${i}.json`, stdout));
    let seconds = 0;
    const clock = vi.spyOn(process, 'uptime').mockImplementation(() => (seconds += 20));
    onTestFinished(() => clock.mockRestore());
    return { machine, files };
  }
  const late = { verdict: 'unknown', status: 'failed', message: expect.stringContaining('time ran out') };

  test('stops in a directory at a --timeout that is given, and is not OK', async () => {
    const { machine } = await slowFolder();
    const { exit, drives } = await machine.json('check --timeout 60', machine.folder);
    expect([exit, drives[0].verdict, drives.length < 10]).toEqual([3, 'ok', true]);
    expect(drives.at(-1)).toMatchObject({ ...late, source: machine.folder });
  });

  test('stops among named files too, and says how many are left', async () => {
    const { machine, files } = await slowFolder();
    const { exit, drives } = await machine.json('--timeout 60 check', ...files);
    expect([exit, drives[0].verdict]).toEqual([3, 'ok']);
    expect(drives.at(-1)).toMatchObject({ ...late, source: files[drives.length - 1] });
    expect(drives.at(-1).message).toContain(`the ${10 - drives.length} sources after it`);
  });

  test('reads on past the default timeout', async () => {
    const { machine, files } = await slowFolder();
    const { exit, drives } = await machine.json('check', ...files);
    expect([exit, drives.length]).toEqual([0, 10]);
  });
});

describe.skipIf(process.platform !== 'linux')('on Linux', () => {
  test('links are followed only to files, and no FIFO or device is opened', async () => {
    const { machine, names } = await folder();
    symlinkSync(machine.folder, machine.file('b/loop'));
    symlinkSync('/dev/zero', machine.file('b/zero'));
    symlinkSync('nowhere', machine.file('b/dangling'));
    symlinkSync('/proc/self/status', machine.file('b/status'));
    symlinkSync('../a.txt', machine.file('b/link'));
    execFileSync('mkfifo', [machine.file('b/fifo')]);
    const { drives } = await machine.json('smart', machine.file('b'));
    expect(names(drives)).toEqual(['b/deep/two.txt#1', 'b/deep/two.txt#2', 'b/link']);
  });

  test('a name that is not UTF-8 is read, and told apart from its UTF-8 twin', async () => {
    const { machine, names } = await folder();
    const latin1 = (name) => Buffer.concat([Buffer.from(machine.file('b/')), Buffer.from(name, 'latin1')]);
    mkdirSync(latin1('été'));
    for (const path of [latin1('café'), latin1('été/a'), machine.file('b/café')])
      writeFileSync(path, SAS_TEXT);
    symlinkSync(latin1('café'), latin1('lién'));
    const { drives, exit } = await machine.json('smart', machine.file('b'));
    expect([exit, names(drives)]).toEqual([
      0,
      ['b/café', 'b/caf\\xe9', 'b/deep/two.txt#1', 'b/deep/two.txt#2', 'b/li\\xe9n', 'b/\\xe9t\\xe9/a'],
    ]);
    expect((await machine.run('smart', latin1('café').toString())).stderr).toContain('Name its directory');
  });

  test('check gives up a FIFO that nothing writes to, blames no drive, and reads on', async () => {
    const { machine } = await folder();
    execFileSync('mkfifo', [machine.file('fifo')]);
    expect(
      (await machine.json('check --timeout 1', machine.file('fifo'), machine.file('c.json'))).drives,
    ).toMatchObject([
      { verdict: 'unknown', status: 'failed', message: expect.stringContaining('time ran out') },
      { verdict: 'ok' },
    ]);
  });
});
