import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { attributes, sata } from '../../simulator/drives.js';
import { HDDLOG } from '../packages.js';
import { standIn } from './rig.js';

const fleet = (count) =>
  Array.from({ length: count }, (_, i) => sata({ serial: `SIM${i}`, attributes: attributes({ 5: 2 }) }));

const stateOf = (rig) => JSON.parse(readFileSync(join(rig.state, 'check.json'), 'utf8')).drives;

test('a hung drive is critical, the others are judged, and the next run sends it nothing', async () => {
  const rig = await standIn();
  const drives = fleet(8);
  const hung = drives.slice(0, 5);
  for (const drive of hung) drive.faults.gpes = { transport: { hang: true } };
  // The pipe to `cat` ends only if check has really closed its output. The second run would wait an hour if it had to.
  const script =
    'hddlog check --json --timeout 4 "$@" | cat; echo "@${PIPESTATUS[0]}@"; hddlog check --json --timeout 3600 "$@"';
  const { stdout, status } = await rig.shell(script, ...drives.map((drive) => rig.attach(drive)));
  const [first, firstStatus, second] = stdout.split('@').map((text) => JSON.parse(text));

  const verdicts = [...hung.map(() => 'critical'), 'ok', 'ok', 'ok'];
  expect([firstStatus, first.drives.map(({ verdict }) => verdict)]).toEqual([2, verdicts]);
  expect(first.drives[0]).toMatchObject({
    identity: { serial: 'SIM0' },
    smart: { status: 'ok' },
    findings: [{ rule: 'no-answer' }, { rule: 'reallocated' }],
  });
  expect([status, second.drives.map(({ verdict }) => verdict)]).toEqual([2, verdicts]);
  expect(second.drives[0]).toMatchObject({
    identity: { serial: 'SIM0' },
    message: expect.stringContaining("earlier run's command"),
  });
  expect(hung.map(({ received }) => received.filter((name) => name === 'power').length)).toEqual([
    1, 1, 1, 1, 1,
  ]);
});

test('once the stuck command returns, the drive is read again', async () => {
  const rig = await standIn();
  const [drive] = fleet(1);
  const { promise: hang, resolve } = deferred();
  drive.faults.gpes = { transport: { hang, status: 8 } };
  const other = Object.assign(sata(), {
    faults: { power: (own) => (delete drive.faults.gpes, resolve(), own()) },
  });
  const script =
    'hddlog check --quiet --timeout 2 "$1" > /dev/null; echo $?; hddlog info "$2" > /dev/null; flock "$HDDLOG_STATE_DIR"/locks/*drive0-???????????????? true; hddlog check --quiet "$1"; echo $?';
  expect((await rig.shell(script, rig.attach(drive), rig.attach(other))).stdout).toBe('2\n0\n');
});

function deferred() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

test('runs at once lose nothing', async () => {
  const rig = await standIn({ latencyMs: 1 });
  const drives = fleet(24);
  const paths = drives.map((drive) => rig.attach(drive));
  // Each run has drives of its own, and shares some with its neighbours.
  const runs = await Promise.all(
    [0, 4, 8, 12, 16].map((first) => rig.json('check', ...paths.slice(first, first + 8))),
  );
  expect(runs.map(({ verdict }) => verdict)).toEqual(['ok', 'ok', 'ok', 'ok', 'ok']);
  expect(
    stateOf(rig)
      .map(({ identity }) => identity.serial)
      .sort(),
  ).toEqual(drives.map(({ spec }) => spec.serial).sort());
});

test('killed at each system call that touches its state, check leaves the baseline whole', async () => {
  const rig = await standIn();
  const drives = fleet(3);
  const paths = drives.map((drive) => rig.attach(drive));
  await rig.hddlog('check', ...paths);
  drives[1].spec.attributes = attributes({ 5: 9 });
  const baseline = readFileSync(join(rig.state, 'check.json'));

  const kills = { flock: 0, write: 0, fsync: 0, rename: 0, close: 0, mkdir: 0 };
  for (const call of Object.keys(kills)) {
    for (let nth = 1; ; nth++) {
      writeFileSync(join(rig.state, 'check.json'), baseline);
      const inject = [
        '-o',
        '/dev/null',
        '-e',
        `trace=${call}`,
        '-e',
        `inject=${call}:signal=KILL:when=${nth}`,
      ];
      if ((await rig.run('strace', [...inject, process.execPath, HDDLOG, 'check', ...paths])).status !== 137)
        break;
      kills[call]++;
      const { drives: judged, findings } = await rig.json('check', ...paths);
      expect([findings, judged.map(({ verdict }) => verdict), judged[1].findings[0].evidence]).toMatchObject([
        [],
        ['ok', 'warning', 'ok'],
        { value: 9, roseFrom: 2 },
      ]);
    }
  }
  expect(Object.values(kills)).not.toContain(0);
  expect(readdirSync(rig.state).sort()).toEqual(['check.json', 'history', 'locks']);
  expect([rig.state, join(rig.state, 'check.json')].map((path) => statSync(path).mode & 0o777)).toEqual([
    0o700, 0o600,
  ]);
});

test('a full disk leaves the old state as it was, and says so', async () => {
  const rig = await standIn();
  const path = rig.attach(fleet(1)[0]);
  const script = `cd "$2"; mkdir state; mount -t tmpfs -o size=64k,mode=700 none state; "$0" "$HDDLOG" check -q "$1"; cp state/check.json before
    cat /dev/zero > state/filler; "$0" "$HDDLOG" check "$1"; echo "exit $?"; cmp before state/check.json && ls -A state`;
  const { stdout } = await rig.run('unshare', [
    '--mount',
    'sh',
    '-c',
    script,
    process.execPath,
    path,
    rig.folder,
  ]);
  expect(stdout).toMatch(
    /^HDDLOG UNKNOWN: .*no space left.*drives=1 ok=1[^]*exit 3\ncheck.json\nfiller\nhistory\nlocks\n$/,
  );
});

test('a probe that dies is an unknown, not a silence', async () => {
  const rig = await standIn();
  const [drive] = fleet(1);
  const path = rig.attach(drive);
  drive.faults.gpes = () => {
    execFileSync('pkill', ['-KILL', '-P', readFileSync(join(rig.folder, 'pid'), 'utf8').trim()]);
    return { transport: { hang: true } };
  };
  const { stdout, status } = await rig.shell(
    `echo $$ > "$2/pid"; exec "${process.execPath}" "$HDDLOG" check "$1"`,
    path,
    rig.folder,
  );
  expect([status, stdout]).toEqual([3, expect.stringContaining('ended early (SIGKILL)')]);
});

test('ten checks at once on slow, sound drives never say CRITICAL, and a hung drive still does', async () => {
  const rig = await standIn({ latencyMs: 300 });
  const drives = fleet(2);
  const paths = drives.map((drive) => rig.attach(drive));
  const atOnce = async (...batches) => {
    const script = batches.map(
      (timeouts) =>
        `for seconds in ${timeouts.join(' ')}; do { hddlog check --timeout $seconds "$@" | head -1; } & done; wait`,
    );
    return (await rig.shell(script.join('; '), ...paths)).stdout.match(/(?<=^HDDLOG )\w+/gm);
  };
  for (const timeouts of [Array(10).fill(12), [60, 2]]) {
    const verdicts = await atOnce(timeouts);
    expect(verdicts.filter((verdict) => verdict !== 'OK' && verdict !== 'UNKNOWN')).toEqual([]);
    expect(verdicts).toHaveLength(timeouts.length);
  }
  expect(await atOnce([60])).toEqual(['OK']);

  drives[0].faults['smart-data'] = { transport: { hang: true } };
  // A run whose time is up before the one at the drive has given up knows nothing of it. Every later one does.
  const verdicts = await atOnce(Array(10).fill(15), Array(10).fill(15));
  expect([verdicts.slice(0, 10), verdicts.slice(10)]).toEqual([
    expect.arrayContaining(['CRITICAL']),
    Array(10).fill('CRITICAL'),
  ]);
  expect(verdicts).not.toContain('OK');
});

test('a pipe that never delivers holds up neither the run nor the drives', async () => {
  const rig = await standIn();
  const script = 'mkfifo "$2/pipe"; hddlog check --json --timeout 4 "$2/pipe" "$1"';
  const { stdout } = await rig.shell(script, rig.attach(sata()), rig.folder);
  expect(JSON.parse(stdout).drives.map(({ verdict }) => verdict)).toEqual(['unknown', 'ok']);
});

test('killed at each system call that saves something, check --changes loses neither news nor history', async () => {
  const rig = await standIn();
  const [drive] = fleet(1);
  const path = rig.attach(drive);
  await rig.hddlog('check', '--changes', path);
  cpSync(rig.state, `${rig.state}-before`, { recursive: true });
  drive.spec.attributes = attributes({ 5: 9 });

  let kills = 0;
  for (const call of ['fsync', 'rename']) {
    for (let nth = 1; ; nth++, kills++) {
      rmSync(rig.state, { recursive: true });
      cpSync(`${rig.state}-before`, rig.state, { recursive: true });
      const inject = [
        '-o',
        '/dev/null',
        '-e',
        `trace=${call}`,
        '-e',
        `inject=${call}:signal=KILL:when=${nth}`,
      ];
      const killed = await rig.run('strace', [
        ...inject,
        process.execPath,
        HDDLOG,
        'check',
        '--changes',
        path,
      ]);
      if (killed.status !== 137) break;
      const next = await rig.hddlog('check', '--changes', path);
      expect(killed.stdout + next.stdout, `${call} ${nth}`).toMatch(
        /^HDDLOG WARNING: New on .*Reallocated sectors: 9/,
      );
      const { counters, events } = (await rig.json('trend')).drive.trend;
      expect([counters.find(({ name }) => name === 'reallocated').points, events]).toMatchObject([
        [{ value: 2 }, { value: 9 }],
        [{ rule: 'reallocated' }],
      ]);
    }
  }
  expect(kills).toBeGreaterThan(6);
});

test('a state directory on a file system that has become read-only is still judged against', async () => {
  const rig = await standIn();
  const drives = [sata({ attributes: attributes({ 197: 8 }) }), ...fleet(1)];
  const paths = drives.map((drive) => rig.attach(drive));
  await rig.hddlog('accept', ...paths);
  drives[1].spec.attributes = attributes({ 5: 3 });
  const script =
    'mount --bind -o ro "$HDDLOG_STATE_DIR" "$HDDLOG_STATE_DIR"; "$0" "$HDDLOG" check --json "$@"';
  const { stdout } = await rig.run('unshare', ['--mount', 'sh', '-c', script, process.execPath, ...paths]);
  expect(JSON.parse(stdout)).toMatchObject({
    findings: [{ rule: 'state', message: expect.stringContaining('read-only') }],
    drives: [{ verdict: 'ok' }, { verdict: 'warning' }],
  });
});
