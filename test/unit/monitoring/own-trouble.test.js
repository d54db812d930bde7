// hddlog's own trouble is news like any other: told once, to the notify command as well as to cron.
import { mkdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { attributes, sata } from '../../simulator/drives.js';
import { Machine } from '../../support/machine.js';
import { Mailbox } from '../../support/mailbox.js';
import { changes } from '../../support/watching.js';

const disk = vi.hoisted(() => ({ isFull: false }));

vi.mock('../../../src/common/files.js', async (original) => {
  const files = await original();
  const writeAtomically = (...args) => {
    if (disk.isFull) throw new Error('no space left on device');
    files.writeAtomically(...args);
  };
  return { ...files, writeAtomically };
});

function server(settings) {
  disk.isFull = false;
  const drive = sata();
  const machine = new Machine({ '/dev/sda': drive });
  const mailbox = new Mailbox(machine, settings);
  /** An hour later: the subject of each message, and whether anything was printed. */
  const hourly = async (options = '', days = 1 / 24) => {
    machine.advance(days);
    const { stdout } = await machine.run(`check --changes ${options} --config`, mailbox.config);
    return [mailbox.collect().map(({ subject }) => subject), stdout !== ''];
  };
  return { machine, mailbox, spec: drive.spec, hourly };
}

const told = (pattern) => [[expect.stringMatching(pattern)], true];
const SILENCE = [[], false];

test('a metrics file that cannot be written is told once, and is cleared only by one that is', async () => {
  const { machine, hourly } = server();
  const option = `--prometheus ${machine.file('textfiles/h.prom')}`;
  expect(await hourly(option)).toEqual(told(/^HDDLOG UNKNOWN: New: The metrics were not written/));
  expect([await hourly(option), await hourly()]).toEqual([SILENCE, SILENCE]);
  mkdirSync(machine.file('textfiles'));
  expect(await hourly(option)).toEqual(told(/^HDDLOG OK: Cleared/));
});

test('a full disk is told once and then weekly, and so is a fault that comes meanwhile', async () => {
  const { spec, hourly } = server();
  await hourly();
  disk.isFull = true;
  expect([await hourly(), await hourly()]).toEqual([told(/no space left/), SILENCE]);
  spec.attributes = attributes({ 197: 8 });
  expect([await hourly(), await hourly(), await hourly('', 6)]).toEqual([told(/Pending/), SILENCE, SILENCE]);
  expect(await hourly('', 1)).toEqual(told(/Pending/));
});

test('on a full disk, a count that wavers is not told at every run', async () => {
  const { spec, hourly } = server();
  await hourly();
  disk.isFull = true;
  const mails = [];
  for (const count of [56, 48, 56, 48, 56]) {
    spec.attributes = attributes({ 197: count });
    mails.push((await hourly())[0].length);
  }
  expect(mails).toEqual([1, 1, 0, 0, 0]);
});

test('a directory that could not be read in full clears when its reports are', async () => {
  disk.isFull = false;
  const machine = new Machine();
  const folder = machine.file('reports');
  expect(await changes(machine, folder)).toEqual(['new unreadable']);
  mkdirSync(folder);
  await machine.run('capture example:healthy -o', join(folder, 'a.json'));
  expect(await changes(machine, folder)).toEqual(['cleared unreadable']);
});

test("a later release's news file is told once", async () => {
  const { machine, hourly } = server();
  await hourly();
  writeFileSync(join(machine.stateDirectory, 'news.json'), '{"format":"hddlog-news","version":99}');
  expect([await hourly(), await hourly()]).toEqual([told(/upgrade hddlog/), SILENCE]);
});

test.each([
  ['"drives": [{ "serial": "A", "Name": "top" }]', /drives\.0\.Name is not a setting/],
  ['"defaults": { "growthDays": 3 "asleepDays": 3 }', /comma expected/],
])('a slip in the configuration is told to notify, daily, and clears nothing: %s', async (slip, mistake) => {
  const { machine, mailbox, spec } = server();
  const sound = JSON.stringify({ notify: mailbox.command });
  const run = async (text, days) => {
    writeFileSync(mailbox.config, text);
    machine.advance(days);
    const { status } = await machine.run('check --changes --config', mailbox.config);
    return [status, ...mailbox.collect().map(({ body }) => body.replace(/\s+/g, ' '))];
  };
  spec.attributes = attributes({ 197: 8 });
  await run(sound, 0);
  const faulty = `{ ${slip}, ${sound.slice(1)}`;
  expect([await run(faulty, 0.1), await run(faulty, 0.1), await run(faulty, 1)]).toEqual([
    [3, expect.stringMatching(mistake)],
    [3],
    [3, expect.stringMatching(/^HDDLOG UNKNOWN: Still standing: No drive is being checked/)],
  ]);
  expect(await run(sound, 0.1)).toEqual([
    1,
    expect.stringMatching(/Cleared: No drive .* Still standing .* Pending/),
  ]);
});

test('a notify command that has the slip within it is not run', async () => {
  const { machine, mailbox } = server();
  writeFileSync(mailbox.config, JSON.stringify({ notify: mailbox.command }).replace(/]}$/, ' "more"]}'));
  expect([(await machine.run('check --changes --config', mailbox.config)).status, mailbox.collect()]).toEqual(
    [3, []],
  );
});

test('that no drive was found is not cleared by a check of something else', async () => {
  disk.isFull = false;
  const machine = new Machine();
  expect([await changes(machine), await changes(machine, 'example:healthy')]).toEqual([
    ['new no-drives'],
    [],
  ]);
  machine.drives['/dev/sda'] = sata();
  expect(await changes(machine)).toEqual(['cleared no-drives']);
});

test("the run's own finding is not printed under a drive", async () => {
  const { machine, spec } = server();
  spec.failing = true;
  const { stdout } = await machine.run(`check --changes --prometheus ${machine.file('textfiles/h.prom')}`);
  expect(stdout).toMatch(/\nNew, .*\n +UNKNOWN +The metrics[^]*\n\/dev\/sda: .*\n +CRITICAL/);
});

test('the subject and the JSON name the host', async () => {
  const { machine, mailbox, spec } = server({ notifyFormat: 'json' });
  spec.failing = true;
  const printed = await machine.json('check --changes --config', mailbox.config);
  const [{ subject, body }] = mailbox.collect();
  expect([subject.endsWith(` [${hostname()}]`), JSON.parse(body).host, printed.host]).toEqual([
    true,
    hostname(),
    hostname(),
  ]);
});
