import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attributes, failingHead, loggedError, phy, sas, sata, withRaws } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { alerts, watching } from '../../support/watching.js';

describe('growth', () => {
  test('outlasts the run that saw it, for seven days', async () => {
    const { machine, spec, check } = await watching(withRaws({ 5: 2 }));
    spec.attributes = attributes({ 5: 3 });
    const verdicts = [];
    for (const days of [0, 1, 5.9, 0.2]) {
      machine.advance(days);
      verdicts.push((await check()).verdict);
    }
    expect(verdicts).toEqual(['warning', 'warning', 'warning', 'ok']);
  });

  test('after accept only growth alerts, and then in full', async () => {
    const { machine, spec, check } = await watching(withRaws({ 5: 550, 187: 4 }));
    expect(await machine.run('accept SIM0A24T01')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('as read at 2026-03-01'),
    });
    expect(alerts(await check())).toEqual([]);
    spec.attributes = attributes({ 5: 551, 187: 5 });
    expect(alerts(await check())).toEqual(['critical uncorrectable', 'critical reallocated']);
  });

  test('accept does not silence a bad head, nor a name that it does not know', async () => {
    const { machine } = await watching(failingHead());
    expect(alerts((await machine.json('accept /dev/sda')).drive)).toEqual(['critical head-failed']);
    for (const command of ['accept NOBODY', 'forget NOBODY'])
      expect(await machine.run(command)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('No drive of that name'),
      });
  });

  test('a counter that falls takes a new baseline', async () => {
    const { machine, spec, check } = await watching(withRaws({ 197: 8, 199: 500 }));
    await machine.run('accept --all');
    spec.attributes = attributes({ 197: 0, 199: 2 });
    expect(alerts(await check())).toEqual([]);
    spec.attributes = attributes({ 197: 1, 199: 3 });
    expect(alerts(await check())).toEqual(['warning pending', 'warning link-errors']);
  });

  test('Phy counters restart at power-on, which neither raises an alert nor ends one', async () => {
    const { spec, check } = await watching(sata({ phy: phy({ 1: 50, 2: 0 }) }));
    const after = async (values) => ((spec.phy = phy(values)), alerts(await check()));
    expect(await after({ 1: 3 })).toEqual([]);
    expect(await after({ 1: 3, 2: 500 })).toEqual(['warning link-errors']);
    expect(await after({})).toEqual(['warning link-errors']);
  });

  test('an ordinary SAS link reset does not count; a flood of errors does, across a spin-up too', async () => {
    const { spec, check } = await watching(sas());
    spec.ports[0].counters = [8, 8, 4, 0];
    expect(alerts(await check())).toEqual([]);
    spec.ports[0].counters = [9000, 8, 4, 0];
    spec.cycles[1]++;
    expect(alerts(await check())).toEqual(['warning link-errors']);
  });

  test('a head depopulated since the last run is a warning', async () => {
    const { spec, check } = await watching(sata());
    spec.elements = heads(20, { 3: 0xff });
    expect(alerts(await check())).toEqual(['warning head-depopulated']);
  });

  test('stream errors are read only on request, once however the drive is named, and outlast the read', async () => {
    const { machine, spec, check } = await watching(
      sata({ streams: { pages: 1, 0x21: [{ lba: 1, sectors: 1 }], 0x22: [] } }),
    );
    expect(spec.streams[0x21]).toHaveLength(1);
    expect((await machine.json('check /dev/sda /dev/sda --all --stream-errors')).drives.map(alerts)).toEqual([
      ['warning stream-errors'],
    ]);
    expect(alerts(await check('--stream-errors'))).toEqual(['warning stream-errors']);
    expect(
      (await machine.json('stream-errors /dev/sda --history --write')).drive.history.reads.map(
        ({ count }) => count,
      ),
    ).toEqual([1, 0]);
  });
});

test('attribute 188 is three counters on any model, and only growth of the first is a warning, of the link', async () => {
  const { spec, check, first } = await watching(sata({ attributes: attributes({ 188: 94_490_722_326 }) }));
  expect([first.verdict, first.findings[0].evidence.value]).toEqual(['ok', 22]);
  spec.attributes = attributes({ 188: 94_490_722_326 + 0x10000 });
  expect(alerts(await check())).toEqual([]);
  spec.attributes = attributes({ 188: 94_490_722_327 });
  expect((await check()).findings).toMatchObject([
    { rule: 'command-timeouts', severity: 'warning', subject: 'link' },
  ]);
});

test('a firmware update that repacks raw values raises no alarm, and link errors still do', async () => {
  const { spec, check } = await watching(sata({ attributes: attributes({ 22: 100, 188: 1 }) }));
  Object.assign(spec, { firmware: 'NEW', attributes: attributes({ 22: 6_553_700, 188: 257, 199: 4 }) });
  expect(alerts(await check())).toEqual(['warning link-errors']);
});

test('old CRC errors are a note; new ones blame the cable, until accepted', async () => {
  const { machine, spec, check, first } = await watching(sata({ attributes: attributes({ 199: 87 }) }));
  expect(first).toMatchObject({ verdict: 'ok', findings: [{ rule: 'link-errors', severity: 'note' }] });
  spec.attributes = attributes({ 199: 88 });
  expect((await check()).findings).toMatchObject([
    {
      severity: 'warning',
      subject: 'link',
      message: expect.stringContaining('88, up 1'),
      advice: expect.stringContaining('cable'),
    },
  ]);
  await machine.run('accept /dev/sda');
  expect((await check()).verdict).toBe('ok');
});

test('the Phy counters give a before and after for a cable, and are reset only when asked', async () => {
  const { spec, check } = await watching(sata({ phy: phy({ 1: 5 }) }));
  spec.phy = phy({ 1: 5, 9: 30, 0xa: 31 });
  expect(alerts(await check())).toEqual([]);
  spec.phy = phy({ 1: 6 });
  expect([alerts(await check()), spec.phy[0][2]]).toEqual([['warning link-errors'], 6]);
});

test('changes and recoveries are both reported', async () => {
  const { spec, check } = await watching(sata());
  const after = async (raws) => ((spec.attributes = attributes(raws)), alerts(await check()));
  expect(await after({ 197: 1 })).toEqual(['warning pending']);
  expect(await after({ 197: 2 })).toEqual(['critical pending']);
  expect(await after({ 5: 2 })).toEqual(['warning reallocated']);
});

test('a new entry in the error log is a warning that later entries do not bury; an old one is a note', async () => {
  const old = loggedError(900, 11);
  const { spec, check, first } = await watching(sata({ errors: { entries: [old] } }));
  expect(first).toMatchObject({ verdict: 'ok', errors: { entries: [{ ageHours: 12_502 }] } });
  spec.errors = { entries: [old, loggedError(13_402, 4242)] };
  expect((await check()).findings).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('READ FPDMA QUEUED failed at LBA 4242') },
  ]);
  spec.errors = { count: 6, entries: Array(4).fill(loggedError(13_402, 1, 0x04)) };
  expect(alerts(await check())).toEqual(['warning media-errors']);
});

test('SAS counters are judged as their SATA counterparts are', async () => {
  const { spec, check, first } = await watching(sas({ writeErrors: [0, 0, 0, 0, 0, 1, 8], grown: 9 }));
  expect([first.smart.passed, alerts(first)]).toEqual([true, ['warning uncorrectable']]);
  Object.assign(spec, { writeErrors: [0, 0, 0, 0, 0, 1, 9], grown: 10 });
  expect(alerts(await check())).toEqual(['critical uncorrectable', 'warning reallocated']);
});

test('a lifetime maximum that rose above the limit between two checks is a warning; an old or a modest one is not', async () => {
  const peaking = async (...peaks) => {
    const drive = sata();
    const setPeak = (celsius) => (drive.spec.statistics[5][32] = drive.spec.sct.temperatures[4] = celsius);
    setPeak(peaks[0]);
    const { check } = await watching(drive);
    setPeak(peaks[1]);
    return (await check()).findings.map(({ severity, message }) => `${severity}: ${message}`);
  };
  expect([await peaking(71, 71), await peaking(47, 60), await peaking(47, 71)]).toEqual([
    [],
    [],
    [expect.stringMatching(/^warning: The drive reached 71 °C/)],
  ]);
});

test.each(['stream-errors /dev/sda', 'check --stream-errors'])(
  'stream errors that only the journal knows of are counted, once: %s',
  async (reader) => {
    const { machine, spec, check } = await watching(sata());
    const counts = [];
    for (const errors of [2, 0, 0, 0, 1]) {
      spec.streams[0x22] = Array(errors).fill({ lba: 1, sectors: 1 });
      const state = join(machine.stateDirectory, 'check.json');
      const before = readFileSync(state);
      await machine.run(reader);
      // As if it had been killed before it saved its state.
      writeFileSync(state, before);
      counts.push((await check()).findings.map(({ severity, evidence }) => [severity, evidence.value]));
    }
    expect(counts).toEqual([2, 2, 2, 2, 3].map((count) => [['warning', count]]));
  },
);
