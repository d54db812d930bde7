// Speed and memory as ratios within one run, on stand-in drives behind the real ioctl. docs/benchmarks.md has the results.
import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { compileStandIn, STAND_IN_PACKAGES, StandIn } from '../rigs/linux/stand-in.js';
import { HDDLOG, installDebianPackages, requireRoot } from '../rigs/packages.js';
import { attributes, farm, sata } from '../simulator/drives.js';
import { peakSizes, report, timeInTurn } from './measure.js';
import { reports } from './reports.js';

const SMARTCTL =
  'smartctl -d sat -n standby --json -i -H -A -l xerror -l xselftest -l sataphy -l scttempsts -l devstat -l defects';

/** The sum of the peak resident sizes of `check` and its probe, in MB. Pages that they share count twice. */
async function peakMemory(rig, paths) {
  const { stdout, sizes } = await peakSizes(rig, 'hddlog check "$@"', ...paths);
  if (!stdout.includes(`ok=${paths.length} `))
    throw new Error(`check did not find every drive sound: ${stdout.slice(0, 500)}`);
  if (sizes.length !== 2) throw new Error(`Expected two processes, and measured ${sizes.length}.`);
  return sizes[0] + sizes[1];
}

async function startUp() {
  const rig = await StandIn.start();
  const [node, gpes, check] = await timeInTurn(
    rig,
    [`"${process.execPath}" -e 0`, 'hddlog gpes --json "$1"', 'hddlog check "$1"'],
    101,
    rig.attach(sata()),
  );
  report('node -e 0', `${(1000 * node).toFixed(1)} ms`);
  report('gpes --json on one drive', `${(1000 * gpes).toFixed(1)} ms`);
  report('  against node -e 0', (gpes / node).toFixed(2), '2.1', gpes / node <= 2.1);
  report('check of one drive', `${(1000 * check).toFixed(1)} ms`);
  report('  against node -e 0', (check / node).toFixed(2), '3', check / node <= 3);
  rig.stop();
}

async function commands() {
  const rig = await StandIn.start();
  const withBadHead = () =>
    farm({
      heads: [
        { health: 1, reallocated: 0 },
        { health: 101, reallocated: 48 },
      ],
    });
  const drives = {
    'a SATA drive': sata(),
    'with FARM in place of gpes': sata({ elements: undefined, farm: farm() }),
    'with both': sata({ farm: farm() }),
    'with both and a bad head': sata({ attributes: attributes({ 5: 48 }), farm: withBadHead() }),
  };
  for (const [name, drive] of Object.entries(drives)) {
    const path = rig.attach(drive);
    const commandsOf = async (script) => {
      rig.requests = [];
      await rig.shell(script, path);
      return rig.requests.length;
    };
    const [ours, theirs] = [await commandsOf('hddlog check "$1"'), await commandsOf(`${SMARTCTL} "$1"`)];
    report(`Commands, ${name}`, `${ours} and smartctl ${theirs}`, 'no more', ours <= theirs);
  }
  rig.stop();
}

async function fleet() {
  const rig = await StandIn.start({ latencyMs: 10 });
  const thousand = Array.from({ length: 1000 }, (_, i) => rig.attach(sata({ serial: `SIM${i}` })));
  const hundred = thousand.slice(0, 100);

  const [check, parallel] = await timeInTurn(
    rig,
    ['hddlog check "$@"', `for drive; do ${SMARTCTL} $drive & done; wait`],
    7,
    ...hundred,
  );
  const [loop] = await timeInTurn(rig, [`for drive; do ${SMARTCTL} $drive; done`], 1, ...hundred);
  const memory = await peakMemory(rig, hundred);
  const [checkOfThousand] = await timeInTurn(rig, ['hddlog check "$@"'], 3, ...thousand);
  const memoryOfThousand = await peakMemory(rig, thousand);

  report('check, 100 drives', `${check.toFixed(2)} s`);
  report('100 smartctl processes in parallel', `${parallel.toFixed(2)} s`);
  report('  check against that', (check / parallel).toFixed(2), '0.4', check / parallel <= 0.4);
  report('smartctl in a loop', `${loop.toFixed(1)} s`);
  report('  check against that', (check / loop).toFixed(3), '0.05', check / loop <= 0.05);
  report('Peak memory, 100 drives', `${memory.toFixed(0)} MB`, '200', memory < 200);
  report('check, 1,000 drives', `${checkOfThousand.toFixed(2)} s`);
  report('  against 100 drives', (checkOfThousand / check).toFixed(1), '10', checkOfThousand / check <= 10);
  report('Peak memory, 1,000 drives', `${memoryOfThousand.toFixed(0)} MB`);
  report(
    '  against 100 drives',
    (memoryOfThousand / memory).toFixed(1),
    '10',
    memoryOfThousand / memory <= 10,
  );
  rig.stop();
}

/** The history is as large as it can get: it is merged down once it passes 1.5 MB. */
async function history() {
  const rig = await StandIn.start();
  const paths = Array.from({ length: 8 }, (_, i) => rig.attach(sata({ serial: `SIM${i}` })));
  const [young, old] = ['young', 'old'].map((name) => join(rig.folder, name));
  for (const folder of [young, old]) await rig.hddlog('check', '--state-dir', folder, ...paths);
  for (const name of readdirSync(join(old, 'history')))
    appendFileSync(
      join(old, 'history', name),
      '{"time":"2016-01-01T00:00:00Z","counts":{"link:crc":1}}\n'.repeat(25_000),
    );
  const [withNone, withYears] = await timeInTurn(
    rig,
    [young, old].map((folder) => `hddlog check --state-dir ${folder} "$@"`),
    21,
    ...paths,
  );
  report('check, 8 drives with 1.4 MB of history each', `${(1000 * withYears).toFixed(0)} ms`);
  report('  against new ones', (withYears / withNone).toFixed(2), '1.1', withYears / withNone <= 1.1);
  rig.stop();
}

async function dumps() {
  const rig = await StandIn.start();
  const dump = (mebibytes) => {
    const rows = 32 * Math.floor((mebibytes * 2 ** 20) / 58 / 32);
    const path = join(rig.folder, `${mebibytes}.hex`);
    const count = Buffer.alloc(16);
    count.writeUInt32LE(rows - 1);
    const row = (i) =>
      `${(16 * i).toString(16).padStart(8, '0')}  ${(i ? Buffer.alloc(16, 1) : count).toString('hex').replace(/..(?!$)/g, '$& ')}\n`;
    writeFileSync(path, Array.from({ length: rows }, (_, i) => row(i)).join(''));
    return path;
  };
  const [small, large] = await timeInTurn(
    rig,
    [4, 16].map((size) => `"${process.execPath}" "${HDDLOG}" defects ${dump(size)}`),
    3,
  );
  report('A hex dump of 16 MiB', `${large.toFixed(2)} s`);
  report('  against one of 4 MiB', (large / small).toFixed(1), '4.5', large / small <= 4.5);
  rig.stop();
}

requireRoot();
installDebianPackages(STAND_IN_PACKAGES);
compileStandIn();
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
const PARTS = { startUp, commands, fleet, history, dumps, reports };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name]();
