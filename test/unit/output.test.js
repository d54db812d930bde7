import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EXAMPLES } from '../../src/sources/examples.js';
import { randomSas, randomSata } from '../simulator/random-drives.js';
import { READING_COMMANDS } from '../support/commands.js';
import { Machine } from '../support/machine.js';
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
