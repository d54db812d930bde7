import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EXAMPLES } from '../../src/sources/examples.js';
import { sas, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { randomSas, randomSata } from '../simulator/random-drives.js';
import { READING_COMMANDS } from '../support/commands.js';
import { Machine, read, show } from '../support/machine.js';
import { pictureOf } from '../support/picture.js';

const COMMANDS = [...READING_COMMANDS, 'stream-errors', 'list', 'status', 'check'];

const tooWide = (text) => text.split('\n').filter((line) => line.length > 80 && !line.startsWith('HDDLOG '));

// The transcripts guard the look, not the values, and are meant to be read. `npm run generate` rewrites them.
test.each(Object.keys(EXAMPLES))('every command on example:%s', async (name) => {
  // The progress line runs on an interval, and on a busy machine would get into the transcript.
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const machine = new Machine();
  const transcript = [];
  for (const command of [
    ...COMMANDS,
    'rebuild-assist --explain',
    ...(name === 'sas' || name === 'resold' ? [] : ['diff example:healthy']),
  ]) {
    const line = `${command} example:${name}`;
    const { stdout, stderr, status } = await Object.assign(machine, {
      terminal: true,
      variables: { NO_COLOR: '1' },
    }).run(line);
    const coloured = await Object.assign(machine, { variables: {} }).run(line);
    expect(stripVTControlCharacters(coloured.stdout).replace(/ +$/gm, ''), line).toBe(stdout);
    expect(tooWide(stdout + stderr), line).toEqual([]);
    expect(status === 1 || /simulated/.test(stdout), line).toBe(true);
    transcript.push(`$ hddlog ${line}\n${stdout}${stderr}[exit ${status}]\n`);
  }
  await expect(transcript.join('\n')).toMatchFileSnapshot(`transcripts/${name}.txt`);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])('tables fit 80 columns whatever the values: seed %i', async (seed) => {
  const machine = new Machine({ '/dev/sda': randomSata(seed), '/dev/sdb': randomSas(seed) });
  for (const command of [...COMMANDS, 'diff', 'errors --explain', 'gpes --explain']) {
    expect(tooWide((await machine.run(`${command} /dev/sda /dev/sdb`)).stdout), command).toEqual([]);
  }
});

test("the README's picture is real output", async () => {
  const line = 'gpes example:failing-head --filter 1';
  const { stdout } = await Object.assign(new Machine(), { terminal: true }).run(line);
  await expect(pictureOf(`$ hddlog ${line}\n${stdout}`)).toMatchFileSnapshot('../../docs/gpes.svg');
});

test('a junk 64-bit LBA stays a number, with its exact twin', async () => {
  const { stdout } = await show(sas({ pending: [[18_446_743_534_724_713_985n, 5]] }), 'defects --json');
  expect(stdout).toMatch(/"lba": 18446743534724714000,\s+"lbaExact": "18446743534724713985"/);
});

test('text from a drive stays text: on the terminal, in JSON and in a label', async () => {
  const drive = () => sata({ model: '2.5"\t\\\x1b[31m\x9b\n|x', elements: heads(2, { 1: 0x65 }) });
  for (const command of [
    'report',
    'list',
    'check',
    'check --json',
    'check --prometheus -',
    'info --explain',
  ]) {
    expect((await show(drive(), command)).stdout.replaceAll('\n', ''), command).not.toMatch(/\p{Cc}/u);
  }
  expect((await read(drive(), 'info')).identity.model).toBe('2.5"\\x09\\\\x1b[31m\\x9b\\x0a|x');
  expect((await show(drive(), 'check --prometheus -')).stdout).toContain(
    'model="2.5\\"\\\\x09\\\\\\\\x1b[31m',
  );
});
