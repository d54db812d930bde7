import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attributes, failingHead, sata } from '../../simulator/drives.js';
import { Machine } from '../../support/machine.js';
import { alerts, watching } from '../../support/watching.js';

describe('the state', () => {
  const stateFile = (machine) => join(machine.stateDirectory, 'check.json');

  test('is used by report, which opens with the same findings and changes nothing', async () => {
    const { machine, spec, check } = await watching(failingHead());
    spec.attributes = attributes({ 5: 50, 187: 3, 197: 3 });
    const before = readFileSync(stateFile(machine), 'utf8');
    const { findings } = (await machine.json('report /dev/sda')).drive;
    expect(readFileSync(stateFile(machine), 'utf8')).toBe(before);
    expect(findings).toEqual((await check()).findings);
  });

  test('is not touched by a capture or a dump', async () => {
    const machine = new Machine();
    machine.stdin = [(await machine.run('raw example:healthy smart-data')).bytes];
    expect((await machine.json('check example:failing-head -')).drives).toMatchObject([
      { verdict: 'critical' },
      { verdict: 'ok', findings: [{ rule: 'incomplete', message: expect.stringContaining('dump lacks') }] },
    ]);
    expect(existsSync(machine.stateDirectory)).toBe(false);
  });

  test.each(['', '{"format":"hddlog-state","version":1,"drives":[{"path":7}]}', '\0\0\0'])(
    'is set aside and reported if damaged, and the drives are still judged: %j',
    async (damage) => {
      const { machine } = await watching(sata());
      writeFileSync(stateFile(machine), damage);
      const { verdict, findings, drive } = await machine.json('check');
      expect([verdict, drive.verdict, readFileSync(findings[0].evidence.keptAs, 'utf8')]).toEqual([
        'warning',
        'ok',
        damage,
      ]);
      expect((await machine.json('check')).verdict).toBe('ok');
    },
  );

  test('of a later release is left as it is', async () => {
    const { machine } = await watching(sata({ failing: true }));
    const later = '{"format":"hddlog-state","version":99}';
    writeFileSync(stateFile(machine), later);
    expect(await machine.json('check')).toMatchObject({
      verdict: 'critical',
      findings: [{ severity: 'unknown', message: expect.stringContaining('upgrade hddlog') }],
    });
    expect([
      (await machine.run('forget SIM0A24T01')).status,
      readFileSync(stateFile(machine), 'utf8'),
    ]).toEqual([1, later]);
  });

  test('names the choice when a path has held two drives', async () => {
    const { machine } = await watching(sata());
    machine.drives['/dev/sda'] = sata({ serial: 'NEW' });
    await machine.run('check');
    expect((await machine.run('forget /dev/sda')).stderr).toContain('SIM0A24T01 or NEW');
  });
});

test('a state that can no longer be written is still judged against', async () => {
  const [worn, sound] = [sata({ serial: 'WORN', attributes: attributes({ 197: 8 }) }), sata()];
  const machine = new Machine({ '/dev/sda': worn, '/dev/sdb': sound });
  await machine.run('accept --all');
  sound.spec.attributes = attributes({ 5: 2 });
  machine.host.tryLock = () => Promise.reject(new Error('read-only file system'));
  const { drives, findings } = await machine.json('check');
  expect([drives.map(alerts), findings]).toMatchObject([
    [[], ['warning reallocated']],
    [{ rule: 'state', severity: 'unknown' }],
  ]);
});
