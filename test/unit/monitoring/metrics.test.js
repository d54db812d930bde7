import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sas, sata } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { Machine } from '../../support/machine.js';

test('the metrics file is replaced whole, and one that cannot be written is an unknown', async () => {
  const machine = new Machine({ '/dev/sda': sata() });
  const folder = machine.file('textfiles');
  expect(await machine.json(`check --prometheus ${join(folder, 'h.prom')}`)).toMatchObject({
    exit: 3,
    findings: [{ rule: 'metrics-file' }],
  });
  mkdirSync(folder);
  await machine.run(`check -q --prometheus ${join(folder, 'h.prom')}`);
  expect([readdirSync(folder), readFileSync(join(folder, 'h.prom'), 'utf8')]).toEqual([
    ['h.prom'],
    expect.stringContaining('hddlog_last_run_timestamp_seconds 1772366400\n'),
  ]);
});

test('text, JSON, metrics and exit status give one verdict', async () => {
  const machine = new Machine({ '/dev/sda': sas({ exception: [0x5d, 0x10] }) });
  const runs = [
    await machine.run('check'),
    await machine.run('check --json'),
    await machine.run('check --prometheus -'),
  ];
  expect(runs).toMatchObject(
    [/^HDDLOG CRITICAL: /, /^ {2}"verdict": "critical"/m, /^hddlog_verdict 2$/m].map((pattern) => ({
      status: 2,
      stdout: expect.stringMatching(pattern),
    })),
  );
});

test('head health 00h is unknown, not perfect', async () => {
  const machine = new Machine({ '/dev/sda': sata({ elements: heads(2, { 1: 0, 2: 0 }) }) });
  expect((await machine.run('check --prometheus -')).stdout).not.toContain('hddlog_head_health_code');
  machine.stdin = [(await machine.run('raw /dev/sda gpes')).bytes];
  expect((await machine.json('check -')).verdict).toBe('unknown');
});

test("the run's own findings are exported, and a damaged state file outlasts the run that found it", async () => {
  const machine = new Machine({ '/dev/sda': sata() });
  await machine.run('check');
  writeFileSync(join(machine.stateDirectory, 'check.json'), '');
  for (const severity of ['warning', 'note'])
    expect((await machine.run('check --prometheus -')).stdout).toContain(
      `hddlog_finding{rule="state",severity="${severity}",subject="monitoring"} 1`,
    );
});
