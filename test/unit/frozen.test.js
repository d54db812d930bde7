// Files as each format version wrote them, from simulated drives. They are never edited or made again.
import { chmodSync, cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attributes, failingHead, sas, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { Machine } from '../support/machine.js';

const frozen = (name) => join(import.meta.dirname, '../frozen', name);

function restored(name, drives) {
  const machine = new Machine(drives);
  cpSync(frozen(name), machine.stateDirectory, { recursive: true });
  chmodSync(machine.stateDirectory, 0o700);
  machine.time = new Date('2026-03-03T12:00:00Z');
  return machine;
}

const readSections = (drive) => Object.keys(drive).filter((key) => drive[key]?.status === 'ok');

describe('capture, version 1', () => {
  const EITHER = [
    'identity',
    'smart',
    'gpes',
    'errors',
    'selftests',
    'defects',
    'phy',
    'stats',
    'temps',
    'logs',
  ];

  test('of a SATA drive', async () => {
    const { drive, exit } = await new Machine().json('report', frozen('capture-1-sata.json'));
    expect(readSections(drive)).toEqual(expect.arrayContaining([...EITHER, 'sct', 'rebuildAssist']));
    expect(drive).toMatchObject({
      capturedAt: '2026-03-01T12:00:00.000Z',
      identity: { serial: 'SIM0A24T02' },
      gpes: { total: 20, elements: { 6: { id: 7, health: 'over-limit' } } },
      phy: { counters: { 0: { value: 87 } } },
      errors: { count: 3 },
    });
    expect([exit, drive.temps.history === null]).toEqual([0, false]);
  });

  test('of a SAS drive', async () => {
    const { drive, exit } = await new Machine().json('report', frozen('capture-1-sas.json'));
    expect(readSections(drive)).toEqual(expect.arrayContaining(EITHER));
    expect([exit, drive.gpes.total, drive.defects.grown, drive.temps.current]).toEqual([0, 18, 3, 38]);
  });
});

test('journal, version 1', async () => {
  const machine = restored('journal-1', { '/dev/sda': failingHead() });
  const readsOf = async (command) =>
    (await machine.json(`${command} /dev/sda --history`)).drive.history.reads;
  expect(await readsOf('stream-errors')).toMatchObject([
    { time: '2026-03-02T12:00:00.000Z', count: 0 },
    { count: 2, entries: [{ lba: 14_063_887_104 }, { lba: 14_062_510_336 }] },
  ]);
  expect(await readsOf('phy')).toMatchObject([{ counters: { 0: { value: 87 } } }]);
});

describe('state, version 1', () => {
  const worn = () => failingHead({ attributes: attributes({ 5: 56, 187: 3, 197: 3 }) });

  test('keeps what was accepted, and what has risen since', async () => {
    const { drive, findings } = await restored('state-1', { '/dev/sda': worn(), '/dev/sdb': sas() }).json(
      'check',
    );
    const finding = (name) => drive.findings.find(({ rule }) => rule === name);
    expect(findings).toEqual([]);
    expect(finding('reallocated').evidence).toMatchObject({ value: 56, accepted: 48, roseFrom: 48 });
    expect(finding('pending')).toMatchObject({ severity: 'note', evidence: { accepted: 3 } });
  });

  test('keeps the drives that are gone, with their findings', async () => {
    const machine = restored('state-1', {});
    const { drives } = await machine.json('check');
    expect(drives.map(({ identity }) => identity.serial)).toEqual(['SIM0A24T02', 'SIM0S18T0000C1234567']);
    expect(drives[0].findings.map(({ rule }) => rule)).toEqual(
      expect.arrayContaining(['missing', 'head-failed']),
    );
    const stored = (folder) => JSON.parse(readFileSync(join(folder, 'check.json'), 'utf8')).drives;
    const [before, after] = [stored(frozen('state-1')), stored(machine.stateDirectory)];
    for (const [i, { identity, lastRead, counters }] of before.entries()) {
      expect(after[i]).toMatchObject({ identity, lastRead });
      for (const [name, { value, accepted }] of Object.entries(counters))
        expect([after[i].counters[name].value, after[i].accepted[name] ?? 0]).toEqual([value, accepted ?? 0]);
    }
  });
});

describe('state 2, news 1 and history 1', () => {
  const worn = () => sata({ attributes: attributes({ 5: 24, 197: 8 }), elements: heads(4, { 2: 0x64 }) });

  test('keep what was accepted, the place, and what has been told', async () => {
    const machine = restored('state-2', { '/dev/sda': worn() });
    const { drives, findings, news } = await machine.json('check --changes');
    expect([findings, drives[1].location.name]).toEqual([[], 'slot 2']);
    expect(drives[0].findings).toMatchObject([
      { rule: 'reallocated', severity: 'critical', evidence: { value: 24, accepted: 8, roseFrom: 8 } },
      { rule: 'head-at-limit', severity: 'note' },
      { rule: 'pending', severity: 'note' },
    ]);
    // The rise was never delivered, and the missing drive was.
    expect(news.map(({ change, finding }) => `${change} ${finding.rule}`)).toEqual([
      'new reallocated',
      'standing missing',
    ]);
  });

  test('keep every change, with its date', async () => {
    const { trend } = (await restored('state-2', {}).json('trend SIM0A24T01')).drive;
    expect(trend.counters.find(({ name }) => name === 'reallocated').points).toEqual([
      { time: '2026-03-01T12:00:00.000Z', value: 0 },
      { time: '2026-03-02T00:00:00.000Z', value: 8 },
      { time: '2026-03-03T00:00:00.000Z', value: 24 },
    ]);
    expect([trend.temperatures.length, trend.warnings, trend.events[0].message]).toEqual([
      3,
      [],
      expect.stringContaining('from 1 to 100'),
    ]);
  });
});

test.each(['with', 'without'])('state 3 and news 2 keep all that stands, %s check.json', async (which) => {
  const worn = sata({ attributes: attributes({ 5: 24, 197: 8 }), elements: heads(4, { 2: 0x64 }) });
  const machine = restored('state-3', { '/dev/sda': worn });
  if (which === 'without') rmSync(join(machine.stateDirectory, 'check.json'));
  const { drive, news } = await machine.json('check --changes');
  expect(drive.findings).toMatchObject([
    { rule: 'reallocated', severity: 'critical', evidence: { value: 24, roseFrom: 0 } },
    { rule: 'head-at-limit', severity: 'note' },
    { rule: 'pending', severity: 'note' },
  ]);
  // The rise was never delivered. The missing drive was, and so was the degraded pool, which is now not imported.
  expect(news.map(({ change, finding }) => `${change} ${finding.rule}`)).toEqual([
    'new reallocated',
    'standing missing',
    'standing array',
  ]);
});
