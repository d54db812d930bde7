import { chmodSync, mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { attributes, sas, sata } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { Machine, unwrapped } from '../../support/machine.js';
import { Mailbox } from '../../support/mailbox.js';
import { changes as changesOn } from '../../support/watching.js';

const HOUR = 1 / 24;

/** Two drives, A and B. `news` lets an hour pass, and gives what `check --changes` then says. */
function server(a = {}, b = {}) {
  const drives = [sata({ serial: 'A', ...a }), sata({ serial: 'B', ...b })];
  const machine = new Machine({ '/dev/sda': drives[0], '/dev/sdb': drives[1] });
  const news = async (options = '', days = HOUR) => {
    machine.advance(days);
    const { stdout } = await machine.run(`check --changes --json ${options}`);
    const items = stdout === '' ? [] : JSON.parse(stdout).news;
    return items.map(
      ({ change, drive, finding }) =>
        `${change} ${drive ? (drive.serial ?? drive.source) : 'run'} ${finding.rule}`,
    );
  };
  return { machine, a: drives[0].spec, b: drives[1].spec, news };
}

const pending = (count) => ({ attributes: attributes({ 197: count }) });

async function hoursWithNews(news, hours, options) {
  const told = [];
  for (let hour = 0; hour < hours; hour += 6) if ((await news(options, 6 * HOUR)).length > 0) told.push(hour);
  return told;
}

test('a sound machine has no news, and a steady warning is told once and then once a week', async () => {
  expect(await server().machine.run('check --changes')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  const { machine, news } = server(pending(8));
  expect(await hoursWithNews(news, 15 * 24)).toEqual([0, 168, 336]);
  expect(await machine.run('check --changes')).toMatchObject({ status: 1, stdout: '' });
});

test('what is critical is told daily, and reminderDays sets the rest', async () => {
  expect(await hoursWithNews(server({ failing: true }).news, 60)).toEqual([0, 24, 48]);
  for (const [reminderDays, hours] of [
    [2, [0, 48]],
    [0, [0]],
  ]) {
    const { machine, news } = server(pending(8));
    const config = machine.file('c.json', JSON.stringify({ defaults: { reminderDays } }));
    expect(await hoursWithNews(news, 60, `--config ${config}`)).toEqual(hours);
  }
});

test('the newest finding is on the first line, above a worse one that is old', async () => {
  const { machine, b, news } = server({ failing: true });
  machine.drives['/dev/sdb'] = {
    drive: machine.drives['/dev/sdb'],
    location: { name: 'slot 3', enclosure: null, slot: 3, port: null, controller: null },
  };
  await news();
  Object.assign(b, pending(8));
  machine.advance(HOUR);
  const { stdout, status } = await machine.run('check --changes');
  expect([status, stdout.split('\n')[0]]).toEqual([
    2,
    `HDDLOG CRITICAL: New on /dev/sdb (slot 3): Pending sectors: 8, up 8 in 1 hour (seen 2026-03-01). [${hostname()}]`,
  ]);
  expect(unwrapped(stdout)).toMatch(/Still standing since 2026-03-01 \/dev\/sda: .* says that it is failing/);
});

test("a fault is told as it comes, grows and clears, and a monitor's checks use up none of that", async () => {
  const { machine, a, news } = server();
  const told = [];
  for (const count of [0, 8, 8, 16, 12, 0, 0]) {
    Object.assign(a, pending(count));
    await machine.run('check');
    told.push(await news());
  }
  expect(told).toEqual([[], ['new A pending'], [], ['worse A pending'], [], ['cleared A pending'], []]);
});

test('a second head is worse than the first', async () => {
  const { a, news } = server({ elements: heads(4, { 1: 0x65 }) });
  await news();
  a.elements = heads(4, { 1: 0x65, 3: 0x65 });
  expect([await news(), await news()]).toEqual([['worse A head-failed'], []]);
});

test('worse means worse than has been told', async () => {
  const { a, news } = server(pending(104));
  const told = await news();
  for (const count of [96, 104, 96, 104, 105]) {
    Object.assign(a, pending(count));
    told.push(...(await news()));
  }
  expect(told).toEqual(['new A pending', 'worse A pending']);
});

test.each([
  [0x0b, 'drive-warning'],
  [0x5d, 'self-assessment'],
])('a different code after ASC %i is news, and the first one again is not', async (asc, rule) => {
  const drive = sas();
  const machine = new Machine({ '/dev/sda': drive });
  const after = (ascq) => ((drive.spec.exception = [asc, ascq]), changesOn(machine));
  expect([await after(0x96), await after(0x05), await after(0x96)]).toEqual([
    [`new ${rule}`],
    [`worse ${rule}`],
    [],
  ]);
});

test('a rule that is now ignored has not cleared', async () => {
  const { machine, news } = server({ failing: true });
  await news();
  expect(await news(`--config ${machine.file('c', '{"defaults":{"ignore":["self-assessment"]}}')}`)).toEqual(
    [],
  );
});

test("a finding's date is local, and its evidence is in UTC", async () => {
  vi.stubEnv('TZ', 'Pacific/Honolulu');
  onTestFinished(() => vi.unstubAllEnvs());
  const { machine, a, news } = server();
  await news();
  Object.assign(a, pending(8));
  machine.time = new Date('2026-03-02T03:00:00Z');
  expect((await machine.json('check')).drive.findings).toMatchObject([
    {
      message: expect.stringContaining('(seen 2026-03-01)'),
      evidence: { roseAt: '2026-03-02T03:00:00.000Z' },
    },
  ]);
});

test('a cable that adds errors every hour is told once a day', async () => {
  const { a, news } = server();
  let errors = 0;
  const rising = (...args) => ((a.attributes = attributes({ 199: errors++ })), news(...args));
  expect(await hoursWithNews(rising, 60)).toEqual([6, 30, 54]);
});

test('a temperature that wavers at the limit is told three times, and cleared once it has stayed down', async () => {
  const { a, news } = server();
  const told = [];
  for (const celsius of [61, 60, 61, 60, 61, 60, 61, ...Array(26).fill(50)]) {
    a.statistics[5][8] = a.sct.temperatures[0] = celsius;
    told.push(...(await news()));
  }
  expect(told).toEqual(['new', 'cleared', 'new', 'cleared'].map((change) => `${change} A temperature`));
});

test('a drive that was not looked at has not cleared, and one that could not be read before has', async () => {
  const { machine, b, news } = server(pending(8), { standby: true });
  expect(await news()).toEqual(['new A pending', 'new /dev/sdb asleep']);
  expect(await news('/dev/sdb')).toEqual([]);
  b.standby = false;
  expect(await news()).toEqual(['cleared /dev/sdb asleep', 'standing A pending']);
  expect((await machine.run('check --changes')).stdout).toBe('');
});

test('what the user accepts or forgets is no news, and a rise after it is', async () => {
  const { machine, a, news } = server(pending(8));
  await news();
  delete machine.drives['/dev/sdb'];
  expect(await news()).toEqual(['new B missing', 'standing A pending']);
  await machine.run('forget B');
  await machine.run('accept A');
  expect(await news('', 30)).toEqual([]);
  Object.assign(a, pending(9));
  expect(await news()).toEqual(['new A pending']);
});

test('a damaged state file is news even if a plain check met it first', async () => {
  const { machine, news } = server();
  await news();
  writeFileSync(join(machine.stateDirectory, 'check.json'), '{');
  await machine.run('check');
  expect([await news(), await news(), await news('', 30)]).toEqual([['new run state'], [], []]);
});

test('--quiet still prints nothing while all is well', async () => {
  const { a, news } = server(pending(8));
  expect(await news('--quiet')).toEqual(['new A pending']);
  Object.assign(a, pending(0));
  expect(await news('--quiet')).toEqual([]);
});

test('two runs at once tell a thing once', async () => {
  const { news } = server(pending(8));
  expect((await Promise.all([news(), news(), news()])).flat()).toEqual(['new A pending']);
});

describe('notify', () => {
  const changes = (machine, { config }) => machine.run('check --changes --config', config);

  test('is given the news on standard input, without a shell', async () => {
    const { machine } = server({ ...pending(8), model: '$(reboot)\n`x`' });
    const mailbox = new Mailbox(machine, {}, '$HOME; *');
    const { stdout } = await changes(machine, mailbox);
    await changes(machine, mailbox);
    await machine.run('check --config', mailbox.config);
    expect(mailbox.collect()).toEqual([{ subject: stdout.split('\n')[0], body: stdout, args: ['$HOME; *'] }]);
    expect(stdout).toContain('$(reboot)\\x0a`x`');
  });

  test.each([
    [{ status: 7 }, {}, /ended with status 7 \("no route"\)/],
    [{ hangs: true }, { notifySeconds: 1 }, /did not finish within 1 s/],
  ])(
    'that fails is a finding, and the news is sent again though it has cleared: %j',
    async (conduct, settings, why) => {
      const { machine, a } = server(pending(8));
      const failing = new Mailbox(machine, settings);
      failing.behave({ ...conduct, keeps: false });
      const { stdout } = await changes(machine, failing);
      expect([unwrapped(stdout), stdout]).toEqual([
        expect.stringMatching(why),
        expect.stringContaining('Pending sectors: 8'),
      ]);

      const mailbox = new Mailbox(machine, { notifyFormat: 'json' });
      Object.assign(a, pending(0));
      machine.advance(HOUR);
      await changes(machine, mailbox);
      await changes(machine, mailbox);
      expect(mailbox.collect().map(({ body }) => JSON.parse(body).news.map(({ change }) => change))).toEqual([
        ['cleared', 'new'],
      ]);
    },
  );

  test('can be tried, which reads no drive and uses up no news', async () => {
    const { machine } = server(pending(8));
    const mailbox = new Mailbox(machine);
    const attempt = (config) => machine.run('check --test-notify --config', config);
    expect([(await attempt(mailbox.config)).status, machine.host.opened, mailbox.collect()]).toEqual([
      0,
      [],
      [expect.objectContaining({ subject: expect.stringContaining('This is a test') })],
    ]);
    writeFileSync(mailbox.config, '{ "notify": ["/no/such/mailer"] }');
    expect(await attempt(mailbox.config)).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('no such program'),
    });
    expect((await attempt(machine.file('c.json', '{}'))).stdout).toContain('There is no notify command');
  });

  test.skipIf(process.platform === 'win32').each([
    ['the file', (file) => (chmodSync(file, 0o620), file)],
    ['its folder', (file, open) => (renameSync(file, join(open, 'c')), join(open, 'c'))],
    [
      'a link on the way',
      (file, open) => (
        symlinkSync(file, join(open, 'c')),
        symlinkSync(join(open, 'c'), `${file}2`),
        `${file}2`
      ),
    ],
  ])('is not run if another user can write %s', async (_, expose) => {
    const { machine } = server(pending(8));
    const mailbox = new Mailbox(machine);
    mkdirSync(machine.file('open'));
    chmodSync(machine.file('open'), 0o777);
    const { findings, drive } = await machine.json(
      'check --changes --config',
      expose(mailbox.config, machine.file('open')),
    );
    expect([findings, drive.verdict, mailbox.collect()]).toMatchObject([
      [{ rule: 'notify', message: expect.stringContaining('other users can write to') }],
      'warning',
      [],
    ]);
  });
});
