import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { deliver } from '../../src/monitor/notify.js';
import { scratch } from '../support/machine.js';

const notify = (script, folder) =>
  deliver(['sh', '-c', `cd "$0"; ${script}`, folder], { body: '', variables: process.env }, 1);

function stateOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ')[2];
  } catch {
    return 'gone';
  }
}

describe.skipIf(process.platform !== 'linux')('a notify command that runs out of time', () => {
  test('is ended with its children', async () => {
    const folder = scratch();
    expect(await notify('sleep 60 & echo $! > child; wait', folder)).toMatch(/did not finish/);
    const child = Number(readFileSync(join(folder, 'child'), 'utf8'));
    await expect.poll(() => stateOf(child)).toMatch(/^(gone|Z)$/);
  });

  test('on a simulated Windows, was not detached, and is handed to taskkill with its children', async () => {
    const folder = scratch();
    mkdirSync(join(folder, 'System32'));
    writeFileSync(join(folder, 'System32/taskkill.exe'), '#!/bin/sh\necho "$@" > "$SystemRoot/asked"', {
      mode: 0o700,
    });
    vi.stubEnv('SystemRoot', folder);
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    onTestFinished(() => {
      platform.mockRestore();
      vi.unstubAllEnvs();
    });
    expect(await notify('cat /proc/$$/stat > stat; exec sleep 60', folder)).toMatch(/did not finish/);
    const [pid, , , , group] = readFileSync(join(folder, 'stat'), 'utf8').split(' ');
    expect(group).not.toBe(pid);
    expect(readFileSync(join(folder, 'asked'), 'utf8')).toBe(`/T /F /PID ${pid}\n`);
  });
});
