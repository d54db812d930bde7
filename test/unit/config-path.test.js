import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Machine } from '../support/machine.js';

describe.skipIf(process.platform === 'win32')('--config', () => {
  const huge = (path) => {
    writeFileSync(path, '');
    truncateSync(path, 2 ** 25);
  };

  test.each([
    ['a FIFO', (path) => execFileSync('mkfifo', [path]), 'not a regular file'],
    ['a device', (path) => symlinkSync('/dev/zero', path), 'not a regular file'],
    ['a directory', (path) => mkdirSync(path), 'not a regular file'],
    ['a huge file', huge, 'over 16 MiB'],
  ])('refuses %s', async (_, make, reason) => {
    const machine = new Machine();
    make(machine.file('config'));
    expect(await machine.run('check example:healthy --config', machine.file('config'))).toMatchObject({
      status: 3,
      stdout: expect.stringContaining(reason),
    });
  });

  test('takes /dev/null for no configuration', async () => {
    expect((await new Machine().run('check example:healthy --config /dev/null')).status).toBe(0);
  });

  test('follows a link to a file', async () => {
    const machine = new Machine();
    symlinkSync(machine.file('real', '{ "defaults": { "maxTemperature": 30 } }'), machine.file('config'));
    expect((await machine.run('check example:healthy --config', machine.file('config'))).status).toBe(1);
  });
});
