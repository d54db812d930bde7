import { once } from 'node:events';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { badCable, failingHead, sas, sata } from '../../simulator/drives.js';
import { start } from '../../support/process.js';
import { ROOT } from '../packages.js';
import { standIn } from './rig.js';

const RULES = join(ROOT, 'src/packaging/share/prometheus/hddlog.rules.yml');

async function checkedFleet(...options) {
  const rig = await standIn();
  const awkward = sata({ model: 'TOSHIBA 2.5" \\ | \n\x1b[2J\xff', serial: 'A"B|C=1' });
  const paths = [failingHead(), sas(), badCable(), awkward, sata({ standby: true })].map((drive) =>
    rig.attach(drive),
  );
  const textfiles = join(rig.folder, 'textfiles');
  mkdirSync(textfiles);
  // A note on the run itself, for the metric of those.
  mkdirSync(rig.state, { mode: 0o700 });
  writeFileSync(join(rig.state, 'history'), '');
  const file = join(textfiles, 'hddlog.prom');
  return {
    textfiles,
    file,
    ...(await rig.hddlog('check', ...paths, paths[0], '--prometheus', file, ...options)),
  };
}

test('promtool accepts the metrics', async () => {
  const { file } = await checkedFleet('--stream-errors');
  const metrics = readFileSync(file, 'utf8');
  expect(await start('promtool', ['check', 'metrics'], { input: metrics })).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(metrics).toMatch(/^hddlog_head_health\{.*serial="SIM0A24T02",head="7",health="over-limit"\} 1$/m);
  expect(statSync(file).mode & 0o777).toBe(0o644);

  const used = readFileSync(RULES, 'utf8').match(/hddlog_\w+/g);
  expect(used.filter((name) => !metrics.includes(`# TYPE ${name} `))).toEqual([]);
});

test('the alert rules fire as they should', async () => {
  expect(
    await start('promtool', ['test', 'rules', join(import.meta.dirname, 'alert-rules.yml')]),
  ).toMatchObject({ status: 0, stdout: expect.stringContaining('SUCCESS') });
});

test('node_exporter serves the file', async () => {
  const { textfiles } = await checkedFleet();
  const reserver = createServer().listen(0, '127.0.0.1');
  await once(reserver, 'listening');
  const address = `127.0.0.1:${reserver.address().port}`;
  await once(reserver.close(), 'close');
  const exporter = start('prometheus-node-exporter', [
    '--collector.disable-defaults',
    '--collector.textfile',
    `--collector.textfile.directory=${textfiles}`,
    `--web.listen-address=${address}`,
  ]);
  onTestFinished(() => exporter.child.kill());

  const served = await vi.waitFor(async () => (await fetch(`http://${address}/metrics`)).text(), {
    timeout: 30_000,
    interval: 200,
  });
  expect(served).toContain('node_textfile_scrape_error 0');
  expect(served).toContain('hddlog_verdict 2');
  expect(served).toContain('serial="A\\"B|C=1"');
});

test('Monitoring::Plugin parses the performance data', async () => {
  const { stdout, status, textfiles } = await checkedFleet();
  const [, data, ...strayBars] = stdout.split('|');
  writeFileSync(join(textfiles, 'data'), data.split('\n')[0].trim());
  const parse =
    'print $_->label, " ", $_->value, "\\n" for Monitoring::Plugin::Performance->parse_perfstring(<>)';
  const parsed = await start('perl', [
    '-MMonitoring::Plugin::Performance',
    '-e',
    parse,
    join(textfiles, 'data'),
  ]);
  expect([status, strayBars]).toEqual([2, []]);
  expect(parsed.stdout).toBe(
    'drives 5\nok 2\nwarning 1\ncritical 1\nunknown 1\nasleep 1\nbad_heads 1\nreallocated 51\npending 3\nmax_temp 38\n',
  );
});
