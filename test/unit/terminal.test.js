import { expect, test } from 'vitest';
import { Page } from '../../src/output/page.js';
import { terminalOf } from '../../src/output/terminal.js';
import { failingHead, sata } from '../simulator/drives.js';
import { READING_COMMANDS } from '../support/commands.js';
import { Machine, unwrapped } from '../support/machine.js';

const under = (variables, drives) => Object.assign(new Machine(drives), { variables });

test.each([
  [{}, false],
  [{ LANG: 'en_GB.UTF-8' }, false],
  [{ LANG: 'C.utf8', LC_ALL: '' }, false],
  [{ LANG: 'C', LC_CTYPE: 'UTF-8' }, false],
  [{ LANG: 'en_GB.UTF-8', LC_ALL: 'C' }, true],
  [{ LC_CTYPE: 'POSIX' }, true],
  [{ LANG: 'de_DE.ISO-8859-1' }, true],
])('under %j, ASCII is %s', (variables, ascii) => {
  expect(terminalOf({ isTerminal: true }, variables).ascii).toBe(ascii);
});

test.each([
  [undefined, {}, 80],
  [0, {}, 80],
  [160, {}, 160],
  [160, { COLUMNS: '100' }, 100],
  [160, { COLUMNS: 'wide' }, 160],
  [3, {}, 40],
])('%s columns and %j give a width of %i', (columns, variables, width) => {
  expect(terminalOf({ isTerminal: true, columns }, variables).width).toBe(width);
});

test.each([...READING_COMMANDS, 'list', 'status', 'check', 'phy --explain'])(
  '%s keeps to ASCII in the C locale',
  async (line) => {
    const { stdout, stderr } = await under({ LC_ALL: 'C' }).run(
      line,
      'example:failing-head',
      'example:sas',
      'né',
    );
    expect(stdout + stderr).toMatch(/^[\n -~]+$/);
    expect(stdout + stderr).toContain('n\\u{e9}');
  },
);

test("in ASCII, the temperature chart's axis stays straight", async () => {
  const { stdout } = await under({ LC_ALL: 'C' }).run('temps example:healthy');
  const axis = stdout.match(/^ +(\d+ C \||\+)/gm);
  expect(axis.length).toBeGreaterThan(5);
  expect(new Set(axis.map((start) => start.length)).size).toBe(1);
});

test('a table gives up its spare columns, then cuts, and never breaks an identifier', () => {
  const rowAt = (width) =>
    new Page({ width })
      .table(
        [{ title: 'Id' }, { title: 'Model', cutsTo: 6 }, { title: 'A', spare: 1 }, { title: 'B', spare: 2 }],
        [['0123456789', 'abcdefghij', 'aaa', 'bbb']],
      )
      .toString()
      .split('\n')[2];
  expect([32, 28, 27, 22, 10].map(rowAt)).toEqual([
    '0123456789  abcdefghij  aaa  bbb',
    '0123456789  abcde…  aaa  bbb',
    '0123456789  abcdefghij  aaa',
    '0123456789  abcdefghij',
    '0123456789  abcde…',
  ]);
});

test('a command is not broken across lines', () => {
  const page = new Page({ width: 40 }).say('Check its power, or run `hddlog forget ZL2A7K9B`. Then wait.');
  expect(page.toString()).toBe('Check its power, or run\n`hddlog forget ZL2A7K9B`. Then wait.\n');
});

test('a name in a wide script is shown whole', () => {
  expect(new Page().table([{ title: 'Place' }], [['左上のベイ']]).toString()).toContain('左上のベイ');
});

test('a title names the place, by its configured name if it has one', async () => {
  const machine = new Machine({
    '/dev/sda': { drive: sata(), location: { name: 'slot 3', enclosure: null, slot: 3 } },
    '/dev/sdb': failingHead(),
  });
  const config = machine.file('hddlog.json', '{ "drives": [{ "path": "/dev/sdb", "name": "top left" }] }');
  machine.host.defaultConfigFile = () => config;
  const { stdout } = await machine.run('gpes --all');
  expect(stdout).toContain('/dev/sda (slot 3): SIM');
  expect(stdout).toContain('/dev/sdb (top left): SIM');
  expect((await machine.json('info /dev/sdb')).drive.location.name).toBe('top left');
});

test.each(['smart', 'info --json'])('a bad configuration costs `%s` only a remark', async (line) => {
  const machine = new Machine({ '/dev/sda': sata() });
  const before = await machine.run(line, '/dev/sda');
  machine.host.defaultConfigFile = () => machine.file('hddlog.json', '{ nonsense');
  const { status, stdout, stderr } = await machine.run(line, '/dev/sda');
  expect([status, stdout]).toEqual([0, before.stdout]);
  expect(unwrapped(stderr)).toMatch(/hddlog\.json.*Going on without it/);
});
