// The built command and smartctl, each making the real ioctls, against the same simulated firmware.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failingHead, sas, sata } from '../../simulator/drives.js';
import { MegaRaid, SmartArray } from '../../simulator/raid-controllers.js';
import { controllerBehind, makeRaidTree } from '../../simulator/raid-tree.js';
import { randomSas, randomSata } from '../../simulator/random-drives.js';
import { SAS, SATA, sides } from './judges/index.js';
import { standIn } from './rig.js';

const PACKET_HEAD = 148;
const ADDRESS = 8;

/** Gives a function that runs a script where these hosts are all that /sys and /dev hold. Every node is a twin of /dev/null. */
async function machineWith(hosts, options) {
  const rig = await standIn(options);
  const root = join(rig.folder, 'root');
  makeRaidTree(root, hosts);
  const nodes = Object.values(hosts).flatMap((host) => Object.keys(host.nodes ?? {}));
  for (const name of ['null', 'megaraid_sas_ioctl_node', ...nodes])
    execFileSync('sh', ['-c', 'rm -f "$0" && mknod "$0" c 1 3', join(root, 'dev', name)]);
  rig.controllers = ({ kind, device, command, payload }) =>
    kind === 'megaraid'
      ? hosts[payload.readUInt16LE(0)].controller.execute(payload, payload.subarray(PACKET_HEAD))
      : controllerBehind(hosts, device).execute(
          payload.subarray(0, ADDRESS),
          command,
          payload.subarray(ADDRESS),
        );

  const enter = `set -e; for part in sys dev run proc/devices; do mount --no-mtab --bind "$0/$part" "/$part"; done; set +e
    hddlog() { "${process.execPath}" "$HDDLOG" "$@"; }`;
  return (script) => rig.run('unshare', ['--mount', 'bash', '-c', `${enter}\n${script}`, root]);
}

const json = async (run) => JSON.parse((await run).stdout);

const FAMILIES = {
  megaraid: {
    host: (drives) => ({ controller: new MegaRaid(drives.map((drive, id) => ({ id, drive }))) }),
    node: '/dev/bus/0',
  },
  cciss: {
    host: (drives) => ({
      controller: new SmartArray(drives.map((drive) => ({ drive }))),
      nodes: { sg1: { at: '0:0', type: 12 } },
    }),
    node: '/dev/sg1',
  },
};

const SEEDS = Array.from({ length: 12 }, (_, i) => i + 1);

/** smartctl sends no write through either controller, and having asked for no sense data, guesses the verdict. */
const {
  history: _history,
  errorRecovery: _errorRecovery,
  verdict: _verdict,
  ...SATA_THROUGH_CONTROLLER
} = SATA;

/** smartctl cannot read the log of pending defects from a SAS drive. */
const plainSas = (seed) => {
  const drive = randomSas(seed);
  drive.spec.pending = undefined;
  return drive;
};

describe.each(Object.keys(FAMILIES))('%s', (family) => {
  const { host, node } = FAMILIES[family];

  test.each([
    [
      'SATA',
      randomSata,
      SATA_THROUGH_CONTROLLER,
      '-l xerror,999,error -l xselftest,999,selftest -l defects,999',
    ],
    ['SAS', plainSas, SAS, ''],
  ])('hddlog agrees with smartctl on seeded %s drives', async (_, make, comparisons, more) => {
    const { drives } = await json(
      (await machineWith({ 0: host(SEEDS.map(make)) }))('hddlog report --all --json'),
    );
    expect(drives.map(({ source }) => source)).toEqual(SEEDS.map((_, id) => `${family}:0:${id}`));
    const run = await machineWith({ 0: host(SEEDS.map(make)) });
    for (const [id, drive] of drives.entries()) {
      const smartctl = await json(run(`smartctl -d ${family},${id} -x ${more} --json ${node}`));
      const { ours, theirs } = sides(comparisons, smartctl, drive);
      expect(ours).toEqual(theirs);
    }
  });

  test("a SATA drive's verdict is the one that smartctl gets from it on a port of its own", async () => {
    const run = await machineWith({ 0: host(SEEDS.map(randomSata)) });
    const { drives } = await json(run('hddlog smart --all --json'));
    const rig = await standIn();
    const verdicts = [];
    for (const seed of SEEDS) {
      const direct = await json(
        rig.run('smartctl', ['-d', 'sat', '-H', '--json', rig.attach(randomSata(seed))]),
      );
      verdicts.push(direct.smart_status.passed);
    }
    expect(drives.map(({ smart }) => smart.passed)).toEqual(verdicts);
    expect(new Set(verdicts)).toEqual(new Set([true, false]));
  });

  test('gpes finds the bad head, and a stuck controller leaves check free to end', async () => {
    const shelf = host([failingHead(), sas()]);
    const run = await machineWith({ 0: shelf });
    const { drives } = await json(run('hddlog gpes --all --json'));
    expect(
      drives.map(({ gpes }) =>
        gpes.elements.filter(({ health }) => health === 'over-limit').map(({ id }) => id),
      ),
    ).toEqual([[7], []]);

    shelf.controller.faults['drive 0'] = { hang: true };
    const twice = await run('hddlog check --timeout 8 | head -1; hddlog check --timeout 8');
    expect(twice.stdout).toMatch(
      /^HDDLOG UNKNOWN.*has not answered a command for .*\nHDDLOG UNKNOWN.*another run of hddlog/,
    );
  });
});

test('list finds the MegaRAID drives that smartctl --scan finds', async () => {
  const controller = new MegaRaid([
    { id: 8, drive: sata() },
    { id: 32, type: 0x0d },
    { id: 200, drive: sas() },
  ]);
  const run = await machineWith({ 0: { controller: { driver: 'ahci' } }, 6: { controller } });
  const scanned = (await json(run('smartctl --scan --json'))).devices.map(({ name, type }) => ({
    device: name,
    type,
  }));
  const { drives } = await json(run('hddlog list --json'));
  expect(drives.map(({ attachment }) => attachment.raid.smartctl)).toEqual(scanned);
  expect(scanned).toHaveLength(2);
});

test('metrics have the label that smartctl_exporter makes of what smartctl says', async () => {
  const run = await machineWith({
    0: FAMILIES.megaraid.host([sata(), sas()]),
    1: FAMILIES.cciss.host([sata({ serial: 'HP' })]),
  });
  // Its buildDeviceLabel.
  const label = ({ name, type }) =>
    `${name.replace('/dev/', '').replaceAll('/', '_')}_${type.replaceAll(',', '_')}`;
  const expected = [];
  for (const id of [0, 1])
    expected.push(label((await json(run(`smartctl -i --json -d megaraid,${id} /dev/bus/0`))).device));
  expect(expected).toEqual(['bus_0_sat+megaraid_0', 'bus_0_megaraid_1']);

  // For a Smart Array it leaves out the index, so that the exporter has no label to join with.
  expect((await json(run('smartctl -i --json -d cciss,0 /dev/sg1'))).device.type).not.toContain(',');

  const { stdout } = await run('hddlog check --prometheus -');
  expect([...new Set(stdout.match(/(?<=\bdevice=")[^"]+/g))]).toEqual([
    ...expected,
    label({ name: '/dev/sg1', type: 'cciss,0' }),
  ]);
});
