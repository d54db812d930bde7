import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sata } from '../simulator/drives.js';
import { Machine } from '../support/machine.js';

const modeOf = (path) => (statSync(path).mode & 0o777).toString(8);

function machineWithUmask(umask) {
  const before = process.umask(umask);
  onTestFinished(() => void process.umask(before));
  return new Machine({ '/dev/sda': sata() });
}

describe.skipIf(process.platform === 'win32')('the mode of a file', () => {
  test.each([
    ['check --prometheus', '077', null, '644'],
    ['check --prometheus', '077', '600', '644'],
    ['report --html', '077', null, '644'],
    ['report --html', '000', '600', '644'],
    ['capture /dev/sda -o', '077', null, '600'],
    ['capture /dev/sda -o', '022', null, '644'],
    ['capture /dev/sda -o', '022', '600', '600'],
  ])('%s with umask %s, over a file of mode %s, is %s', async (line, umask, old, mode) => {
    const machine = machineWithUmask(umask);
    if (old) chmodSync(machine.file('out', 'old'), old);
    const { status } = await machine.run(line, machine.file('out'));
    expect([status, modeOf(machine.file('out'))]).toEqual([0, mode]);
  });

  test('the state is private with umask 000', async () => {
    const machine = machineWithUmask('000');
    await machine.run('check');
    expect(modeOf(join(machine.stateDirectory, 'check.json'))).toBe('600');
  });
});
