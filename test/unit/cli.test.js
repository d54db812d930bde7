import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { farm, sata } from '../simulator/drives.js';
import { Machine } from '../support/machine.js';

const run = (line, ...operands) => new Machine().run(line, ...operands);

test.each([
  ['gpse /dev/sda', /Unknown command 'gpse'\. Did you mean gpes\?/],
  ['gpes --jsno /dev/sda', /Did you mean --json\?/],
  ['gpes', /Name a drive/],
  ['gpes /dev/sda --filter 2', /from 0 to 1/],
  ['gpes /dev/sda --start -1', /whole number/],
  ['gpes /dev/sda --timeout 0', /number of seconds/],
  ['gpes - -', /only once/],
  ['report /dev/sda --skip frm', /Choose from smart, gpes/],
  ['capture /dev/sda', /--output/],
  ['diff one', /argument 'new'/],
  ['raw /dev/sda everything', /not a log/],
  ['phy /dev/sda --reset --history', /cannot be used with/],
  ['gpes --filter abc /dev/sda', /'abc' is invalid\. Give a whole number from 0 to 1/],
  ['capture example:healthy -o --redact', /-o needs a value, and --redact is an option/],
  ['capture -vo --wake example:healthy', /-o needs a value/],
  ['gpes --state-dir --wake example:healthy', /--state-dir needs a value/],
  ['report --config -v example:healthy', /--config needs a value/],
  ['report example:healthy --html=', /needs the name of a file/],
  ['/dev/sda -t long', /starts no self-test/],
])('`%s` is bad usage, in words and in JSON', async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(JSON.parse((await run(`${line} --json`)).stdout)).toEqual({
    schemaVersion: 1,
    drives: [],
    error: expect.stringMatching(message),
  });
});

test.each([
  ['/dev/sda', 'report /dev/sda'],
  ['example:healthy --json', 'report example:healthy --json'],
  ['-x /dev/sda', 'report /dev/sda'],
  ['-a /dev/sdb', 'report /dev/sdb'],
  ['-aj /dev/sdb', 'report /dev/sdb --json'],
  ['--all /dev/sdb', 'report /dev/sdb'],
  ['-j /dev/sda', 'report /dev/sda --json'],
  ['gpes -j /dev/sda', 'gpes /dev/sda --json'],
  ['gpes -a', 'gpes --all'],
  ['-d sat /dev/sdb', 'report /dev/sdb'],
  ['smart --device=sat /dev/sdb', 'smart /dev/sdb'],
  ['-A -d megaraid,7 /dev/sda', 'smart megaraid:HOST:7'],
  ['-n standby -H /dev/sda', 'check /dev/sda'],
  ['-l xerror,50 /dev/sda', 'errors /dev/sda'],
  ['--log=scttemp /dev/sda', 'temps /dev/sda'],
  ['--scan', 'list'],
])('`hddlog %s` is answered with `hddlog %s`', async (line, meant) => {
  expect(await run(line)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`Did you mean \`hddlog ${meant}\`?`),
  });
});

test.each([
  'check --prometheus --quiet',
  'check --nonsense',
  'check --timeout x',
  'check --config /no/such/file',
  '--timeout x check',
])('`%s` is UNKNOWN, so that a monitor does not take it for a sick drive', async (line) => {
  expect(await run(line)).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^HDDLOG UNKNOWN: .*\n$/),
  });
});

test('with no command, the help goes to standard error', async () => {
  expect(await run('')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('Usage: hddlog'),
  });
});

test.each(COMMANDS.map(({ name }) => name))('help for %s has examples, and fits 80 columns', async (name) => {
  const { status, stdout } = await run(`help ${name}`);
  expect([status, stdout]).toEqual([0, expect.stringContaining(`Examples:\n  hddlog ${name}`)]);
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test.each(COMMANDS.flatMap(({ examples }) => examples))(
  'the example `hddlog %s` is a valid command line',
  async (example) => {
    const machine = new Machine({ '/dev/sda': sata({ serial: 'ZL2A7K9B', farm: farm() }) });
    await machine.run('check');
    await machine.run('capture /dev/sda -o', machine.file('before.json'));
    const args = example
      .split(' >')[0]
      .split(' ')
      .map((arg) => (/\.(json|prom|html)$/.test(arg) ? machine.file(arg.split('/').at(-1)) : arg));
    expect(await machine.run('', ...args)).toMatchObject({
      status: example === 'check example:failing-head' ? 2 : 0,
      stderr: '',
    });
  },
);

test('drives come in the order named, each with its own status', async () => {
  const { drives, exit } = await new Machine().json(
    '--wake phy example:sas nowhere example:nope example:healthy',
  );
  expect([exit, ...drives.map(({ source, phy }) => `${source} ${phy.status}`)]).toEqual([
    1,
    'example:sas ok',
    'nowhere failed',
    'example:nope failed',
    'example:healthy ok',
  ]);
});

test('a log that the drive lacks fails its own command, and not report', async () => {
  expect([(await run('farm example:healthy')).status, (await run('report example:healthy')).status]).toEqual([
    1, 0,
  ]);
});

test.each([
  [false, {}, false],
  [true, {}, true],
  [true, { NO_COLOR: '1' }, false],
  [true, { TERM: 'dumb' }, false],
  [false, { FORCE_COLOR: '1' }, true],
])('terminal %s and %j: colour %s', async (terminal, variables, coloured) => {
  const { stdout } = await Object.assign(new Machine(), { terminal, variables }).run(
    'gpes example:failing-head',
  );
  expect(stdout.includes('\x1b[')).toBe(coloured);
});

test('gpes on a drive that lacks it points at farm, if the drive has that', async () => {
  const machine = new Machine({ '/dev/sda': sata({ elements: undefined }) });
  expect((await machine.run('gpes example:resold')).stderr).toMatch(/`hddlog farm`/);
  expect((await machine.run('gpes /dev/sda')).stderr).toMatch(/`hddlog report`/);
});

test('a hostile file name stays text', async () => {
  const name = 'no\x1b]0;x\x07\u009b\u202esuch';
  const [text, json] = [await run('gpes', name), await run('gpes --json', name)];
  expect(text.stderr + json.stdout).not.toMatch(/[^\P{Cc}\n]|\p{Cf}/u);
  expect(JSON.parse(json.stdout).drives[0].source).toBe(name);
});

test('progress shows on a terminal only', async () => {
  for (const terminal of [true, false]) {
    const slow = Object.assign(sata(), { faults: { gpes: { transport: { hang: true } } } });
    const { stderr } = await Object.assign(new Machine({ '/dev/sda': slow }), { terminal }).run(
      'gpes /dev/sda --timeout 1',
    );
    expect(stderr.includes('Reading: 0 of 1')).toBe(terminal);
  }
});

test.each([
  ['--filter example:failing-head', 2],
  ['example:failing-head --filter', 2],
  ['--filter 1 example:failing-head', 2],
  ['--filter 0 example:failing-head', 20],
])('gpes %s gives %i heads', async (line, count) => {
  expect((await new Machine().json(`gpes ${line}`)).drive.gpes.elements).toHaveLength(count);
});
