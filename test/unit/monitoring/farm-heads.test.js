// What `check` makes of Seagate's FARM log, alone and beside GET PHYSICAL ELEMENT STATUS.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { farmLog } from '../../simulator/ata-pages.js';
import { attributes, farm, sas, sata } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { ABORTED } from '../../simulator/sata-drive.js';
import { Machine, read, show, unwrapped } from '../../support/machine.js';
import { describeWithSamples, sample } from '../../support/samples.js';
import { alerts, changes, watching } from '../../support/watching.js';

/** Eight sound heads, with `changed` by FARM's numbers. Its hours are those of the simulated drives' SMART. */
const log = (changed = {}, more = {}) =>
  farm({
    hours: 13_402,
    tenths: [360, 170, 520],
    heads: Array.from({ length: 8 }, (_, i) => ({ health: 1, reallocated: 0, ...changed[i] })),
    ...more,
  });
const seagate = (changed, more = {}) => sata({ elements: undefined, farm: log(changed), ...more });
const finding = ({ findings }, rule) => findings.find((it) => it.rule === rule);
const farmReads = ({ received }) => received.filter((name) => name === 'log a6').length;

const HEAD_3 = 'Head 4 (FARM head 3, counting from 0)';

describe("a head's status", () => {
  test.each([
    [0, []],
    [99, []],
    [100, ['warning head-at-limit']],
    [101, ['critical head-failed']],
    // The time of the last change lies above the code.
    [101 + 256 * 13_000, ['critical head-failed']],
    [0xd0, []],
    [0xfa, []],
    [0xfe, ['warning head-changing']],
    [0xff, ['note head-depopulated']],
  ])('code %i gives %j', async (health, expected) => {
    const { findings } = await read(seagate({ 3: { health } }), 'check');
    expect(findings.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual(expected);
  });

  test('reaches the finding, status, the performance data, the metrics and the history', async () => {
    const { machine, spec, check } = await watching(seagate());
    spec.farm = log({ 3: { health: 101, reallocated: 24 } });
    machine.advance(1);
    expect(finding(await check(), 'head-failed')).toMatchObject({
      message: `${HEAD_3} is over its limit.`,
      evidence: { elements: [4], farmHeads: [3], healthCodes: [101] },
    });
    expect((await machine.run('status')).stdout).toMatch(/ 1 bad$/m);
    expect((await machine.run('check')).stdout).toContain(' bad_heads=1 ');
    const metrics = (await machine.run('check --prometheus -')).stdout;
    expect(metrics).toMatch(/^hddlog_head_health_code\{.*,head="4"\} 101$/m);
    expect(metrics).toMatch(/^hddlog_head_reallocated_sectors\{.*,head="4",farm_head="3"\} 24$/m);
    expect(unwrapped((await machine.run('trend /dev/sda')).stdout)).toContain(
      `${HEAD_3} is over its limit: its code went from 1 to 101.`,
    );
  });

  test('is judged in a capture and in a dump', async () => {
    const drive = seagate({ 3: { health: 101 } });
    const machine = new Machine({ '/dev/sda': drive });
    await machine.run('capture /dev/sda --redact -o', machine.file('capture.json'));
    for (const file of [machine.file('capture.json'), machine.file('farm.bin', farmLog(drive.spec))])
      expect(alerts((await machine.json('check', file)).drive)).toEqual(['critical head-failed']);
  });

  test('codes that say nothing give no heads to count', async () => {
    const silent = Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i, { health: i % 2 ? 0 : 0xe0 }]));
    expect((await read(seagate(silent), 'status')).summary.heads).toEqual([]);
  });

  test('stands until FARM itself gives the head as sound', async () => {
    const drive = seagate({ 3: { health: 101 } }, { elements: heads(8) });
    const machine = new Machine({ '/dev/sda': drive });
    expect(await changes(machine)).toEqual(['new head-failed']);
    for (const health of [0, 0xe0, undefined]) {
      drive.spec.farm = log({ 3: { health } });
      expect(await changes(machine)).toEqual([]);
    }
    drive.spec.farm = log();
    expect(await changes(machine, '--skip farm')).toEqual([]);
    drive.faults['log a6'] = ABORTED;
    expect(await changes(machine)).toEqual([]);
    expect((await machine.run('check')).stdout).toContain(' bad_heads=1 ');
    drive.faults = {};
    expect(await changes(machine)).toEqual(['cleared head-failed']);
  });

  test('at its limit it can be accepted, and another head alerts again', async () => {
    const { machine, spec, check } = await watching(seagate({ 3: { health: 100 } }));
    await machine.run('accept /dev/sda --rule head-at-limit:4');
    expect([alerts(await check()), alerts(await check('--skip farm'))]).toEqual([[], []]);
    spec.farm = log({ 3: { health: 100 }, 0: { health: 100 } });
    expect(finding(await check(), 'head-at-limit')).toMatchObject({
      severity: 'warning',
      message: 'Heads 1 and 4 (FARM heads 0 and 3, counting from 0) are at their limits.',
    });
  });
});

describe('a drive with both sources', () => {
  test.each([
    [101, 101, ['critical head-failed']],
    [101, 1, ['critical head-failed']],
    [1, 101, ['critical head-failed']],
    [0, 101, ['critical head-failed']],
    [101, 100, ['critical head-failed']],
    [100, 101, ['critical head-failed']],
    [100, 100, ['warning head-at-limit']],
    [0xff, 101, []],
  ])('gpes %i and FARM %i give %j, whichever is then unread', async (code, health, expected) => {
    const drive = seagate({ 3: { health } }, { elements: heads(8, { 4: code }) });
    const { machine, check, first } = await watching(drive);
    expect(alerts(first)).toEqual(expected);
    expect(first.findings.flatMap(({ evidence }) => evidence.elements ?? [])).toEqual(expected.map(() => 4));
    for (const name of ['gpes', 'log a6']) {
      drive.faults = { [name]: ABORTED };
      machine.advance(1);
      expect(alerts(await check())).toEqual(expected);
    }
    const { events } = (await machine.json('trend /dev/sda')).drive.trend;
    expect(events.filter(({ kind }) => kind !== 'finding')).toEqual([]);
  });

  test("a state without the heads' codes keeps its failed head while gpes cannot be read", async () => {
    const drive = sata({ elements: heads(8, { 4: 101 }) });
    const { machine, check } = await watching(drive);
    const path = join(machine.stateDirectory, 'check.json');
    const state = JSON.parse(readFileSync(path, 'utf8'));
    delete state.drives[0].heads;
    writeFileSync(path, JSON.stringify(state));
    drive.spec.farm = log();
    drive.faults.gpes = ABORTED;
    expect(alerts(await check())).toEqual(['critical head-failed']);
  });
});

describe('bad sectors', () => {
  const with40 = (changed) => seagate(changed, { attributes: attributes({ 5: 40 }) });

  test.each([
    [{ 3: { reallocated: 40 } }, ` ${HEAD_3} has all of them.`],
    [{ 3: { reallocated: 32 }, 4: { reallocated: 8 } }, ` ${HEAD_3} has 32 of them.`],
    [{ 3: { reallocated: 20 }, 4: { reallocated: 20 } }, ''],
    [{ 3: { reallocated: 8 } }, ''],
  ])('with %j the finding adds "%s"', async (changed, sentence) => {
    expect(finding(await read(with40(changed), 'check'), 'reallocated').message).toBe(
      `Reallocated sectors: 40.${sentence}`,
    );
  });

  test('pending sectors, and the grown defects of a SAS drive, name their head too', async () => {
    const pending = seagate({ 0: { candidates: 16 } }, { attributes: attributes({ 197: 16 }) });
    expect(finding(await read(pending, 'check'), 'pending').evidence).toMatchObject({ head: 1, farmHead: 0 });
    const grown = await read(sas({ grown: 40, farm: log({ 3: { reallocated: 40 } }) }), 'check');
    expect(finding(grown, 'reallocated').message).toBe(`Grown defects: 40. ${HEAD_3} has all of them.`);
  });

  test('the head is no news, and is still named while FARM is unread or the drive sleeps', async () => {
    const drive = with40({ 3: { reallocated: 40 } });
    const machine = new Machine({ '/dev/sda': drive });
    await changes(machine, '--skip farm');
    expect([await changes(machine), await changes(machine, '--skip farm')]).toEqual([[], []]);
    drive.spec.standby = true;
    expect(finding((await machine.json('check')).drive, 'reallocated').message).toContain(HEAD_3);
    expect(drive.woken).toBe(false);
  });

  test("beside SMART, FARM's count is judged only if SMART was reset, and is then no rise", async () => {
    const { spec, check } = await watching(sata());
    spec.farm = log({ 3: { reallocated: 900 } });
    expect((await check()).findings).toEqual([]);
    spec.farm.hours = 40_000;
    for (const options of ['', '--skip farm'])
      expect(finding(await check(options), 'reallocated')).toMatchObject({
        severity: 'critical',
        message: `Reallocated sectors: 900. That is FARM's count; SMART has 0. ${HEAD_3} has all of them.`,
      });
  });

  test("with SMART off FARM's counts are judged, and SMART's take their place without a rise", async () => {
    const drive = seagate({ 3: { reallocated: 32 } }, { smartEnabled: false });
    const { spec, check, first } = await watching(drive);
    expect(alerts(first)).toEqual(['warning reallocated', 'unknown unreadable']);
    Object.assign(spec, { smartEnabled: true, attributes: attributes({ 5: 40 }) });
    expect(finding(await check(), 'reallocated').evidence).toMatchObject({ value: 40, roseFrom: null });
  });
});

test('a helium pressure trip is a warning', async () => {
  const drive = sata({ farm: log({}, { heliumTripped: true }) });
  expect(finding(await read(drive, 'check'), 'helium')).toMatchObject({
    severity: 'warning',
    message: expect.stringContaining('helium pressure threshold'),
  });
});

describe('what is sent', () => {
  test.each([
    ['a sound drive', seagate(), 2],
    [
      'a bad head',
      seagate({ 3: { health: 101, reallocated: 40 } }, { attributes: attributes({ 5: 40 }) }),
      2,
    ],
    ['no log A6h', sata(), 0],
    ["another maker's log A6h", sata({ vendorLogA6: 1 }), 0],
  ])('check reads no more of log A6h than it needs: %s', async (_, drive, reads) => {
    await read(drive, 'check');
    expect(farmReads(drive)).toBe(reads);
  });

  // smartctl sends 18 for fewer logs, as `npm run bench -- commands` measures. One of ours is INQUIRY, which is not counted here.
  test.each([1, 101])('with both sources and code %i, check sends no more than smartctl', async (health) => {
    const drive = seagate(
      { 3: { health, reallocated: 40 } },
      { elements: heads(8), attributes: attributes({ 5: 40 }) },
    );
    await read(drive, 'check');
    expect(drive.received.length + 1).toBeLessThanOrEqual(18);
  });

  test("a log of FARM's size that is something else gives no finding", async () => {
    expect((await read(sata({ vendorLogA6: 192 }), 'check')).findings).toEqual([]);
  });

  test("a drive that refuses the heads' sectors still has their status judged", async () => {
    const drive = seagate({ 3: { health: 101 } });
    drive.faults['log a6'] = (own) => (farmReads(drive) > 1 ? ABORTED : own());
    expect((await read(drive, 'check')).findings.map(({ rule }) => rule)).toEqual(['head-failed']);
  });

  test('a resold drive has its note in report, and none in check', async () => {
    const drive = () => sata({ farm: log({}, { hours: 40_000 }) });
    expect((await show(drive(), 'report')).stdout).toContain('FARM counts 40,000 power-on hours');
    expect((await read(drive(), 'check')).findings).toEqual([]);
  });
});

describeWithSamples('reports of FARM alone', () => {
  const check = async (name) => (await new Machine().json('check', sample(name))).drive;

  test('a sound drive is OK', async () => {
    expect((await check('decoded-farm/sata-v1.9.txt')).verdict).toBe('ok');
  });

  test('666 sectors that only a head counts are judged, and the head is named', async () => {
    expect(finding(await check('decoded-farm/sas-v4.19.txt'), 'reallocated')).toMatchObject({
      severity: 'critical',
      evidence: { value: 666, head: 2, farmHead: 1, onHead: 666 },
    });
  });

  test('totals without heads are judged', async () => {
    const { verdict, findings } = await check('decoded-faults/farm-only.txt');
    expect([verdict, findings.flatMap(({ evidence }) => evidence.value ?? []).sort()]).toEqual([
      'critical',
      [120, 40, 900],
    ]);
  });
});

describe('what says nothing changes nothing', () => {
  test('a depopulated head stays so while its code is 0', async () => {
    const { machine, spec } = await watching(seagate());
    const after = (health) => ((spec.farm = log({ 3: { health } })), changes(machine));
    expect([await after(0xff), await after(0), await after(0xff)]).toEqual([
      ['new head-depopulated'],
      [],
      [],
    ]);
  });

  test("a reset drive keeps FARM's count while the hours cannot be compared", async () => {
    const withHours = (hours) => log({ 3: { reallocated: 900 } }, { hours, spindleHours: 1, flyingHours: 1 });
    const { machine, spec } = await watching(seagate({}, { farm: withHours(40_000) }));
    expect(await changes(machine)).toEqual(['new reallocated']);
    spec.farm = withHours(undefined);
    expect(await changes(machine)).toEqual([]);
  });

  test('a failed head that `gpes` no longer reports is not shown as sound on the word of FARM', async () => {
    const { machine, spec } = await watching(seagate({}, { elements: heads(8, { 4: 101 }) }));
    spec.elements = heads(8, { 4: 0 });
    expect((await machine.run('check')).stdout).toMatch(/CRITICAL.* bad_heads=1 /);
    expect((await machine.run('trend /dev/sda')).stdout).not.toContain('code went');
  });

  test('an undefined code in `gpes` is not replaced by a sound one in FARM', async () => {
    const { summary } = await read(seagate({}, { elements: heads(8, { 4: 0xe0 }) }), 'status');
    expect(summary.heads).toContainEqual({ health: 'reserved', count: 1 });
  });
});

test("FARM's count is no rise over a state that does not name its sources", async () => {
  const { machine, spec, check } = await watching(seagate());
  const file = join(machine.stateDirectory, 'check.json');
  const state = JSON.parse(readFileSync(file));
  state.drives[0].counters.reallocated.sources = {};
  writeFileSync(file, JSON.stringify(state));
  spec.farm = log({ 1: { reallocated: 120 } }, { hours: 40_000 });
  expect(finding(await check(), 'reallocated')).toMatchObject({
    severity: 'warning',
    evidence: { roseFrom: null },
  });
});

test('`report` says so where the two logs differ, and names FARM heads only if it can name them all', async () => {
  const differing = seagate({ 3: { health: 101 } }, { elements: heads(8) });
  expect(unwrapped((await show(differing, 'report')).stdout)).toContain(
    `within their limits. The FARM log differs, and the worse is believed: ${HEAD_3}`,
  );
  const mixed = seagate({ 1: { health: 0 }, 3: { health: 101 } }, { elements: heads(8, { 2: 101 }) });
  expect(finding(await read(mixed, 'check'), 'head-failed').message).toBe(
    'Heads 2 and 4 are over their limits. Heads count from 1.',
  );
});

test("`diff` shows a change of a head's status in FARM", async () => {
  const drive = seagate();
  const machine = new Machine({ '/dev/sda': drive });
  await machine.run('capture /dev/sda -o', machine.file('old.json'));
  drive.spec.farm = log({ 3: { health: 100 } });
  const { stdout } = await machine.run('diff', machine.file('old.json'), '/dev/sda');
  expect(unwrapped(stdout)).toMatch(/Head 3: health .*\(1\) .*\(100\).* FARM counts heads from 0\./);
});

test('a report that has FARM, and says that SMART is off, is not OK', async () => {
  const text = (smart) => `Device Model:     SIM HD08T-FARM
Serial Number:    SIM1
${smart}

Seagate Field Access Reliability Metrics log (FARM) (GP Log 0xa6)
\tFARM Log Page 0: Log Header
\t\tFARM Log Version: 4.17
\tFARM Log Page 3: Error Statistics
\t\tNumber of Reallocated Sectors: 0
`;
  const machine = new Machine();
  const verdictOf = async (smart) =>
    (await machine.json('check', machine.file('report.txt', text(smart)))).verdict;
  expect([await verdictOf(''), await verdictOf('SMART support is: Disabled')]).toEqual(['ok', 'unknown']);
});
