// The real megaraid_sas driver, on QEMU's controller, with simulated drives behind it.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { failingHead, sas } from '../../simulator/drives.js';
import { bigEndian, bytes, good } from '../../simulator/scsi.js';
import { Translator } from '../../simulator/translator.js';
import { inGuest, INSTALL_HDDLOG } from './guest.js';
import { StandIn } from './stand-in.js';

/** QEMU rewrites sense data in descriptor format, and loses the registers. */
const satDrive = () => new Translator(failingHead(), { sense: 'fixed' });

/** QEMU also makes a volume of each drive, which the guest's kernel then reads. */
const asDisk = (device) => ({
  scsi(cdb, payload) {
    if ([0x00, 0x28, 0x88].includes(cdb[0])) return good(Buffer.alloc(1 << 16));
    const isSata = device instanceof Translator;
    return isSata && cdb[0] === 0x25
      ? good(bytes(bigEndian(4, 2047), bigEndian(4, 512)))
      : device.scsi(cdb, payload);
  },
});

// QEMU lists a drive as 256 times the ID that reaches it. So each has ID 0 on a controller of its own, and a third
// shows what becomes of an ID that does not fit a frame.
const hardware = (paths) => [
  ...['m0', 'm1'].flatMap((id) => ['-device', `megasas-gen2,id=${id}`]),
  ...[
    ['m0', 0],
    ['m1', 0],
    ['m1', 2],
  ].flatMap(([bus, id], i) => [
    ...['-drive', `if=none,format=raw,id=pd${i},file=${paths[i]},file.locking=off`],
    ...['-device', `scsi-generic,bus=${bus}.0,scsi-id=${id},drive=pd${i}`],
  ]),
];

const PRELUDE = `${INSTALL_HDDLOG}
set -- $(grep -l megaraid_sas /sys/class/scsi_host/*/proc_name | tr -dc '0-9\\n' | sort -n); SATA=megaraid:$1:0; SAS=megaraid:$2:0`;

const STEPS = {
  nobody: 'setpriv --reuid=65534 --regid=65534 --clear-groups $HDDLOG smart $SATA',
  list: '$HDDLOG list --json',
  node: 'stat -c "%F %a" /dev/megaraid_sas_ioctl_node',
  scan: 'smartctl --scan --json',
  report: '$HDDLOG report --json $SATA $SAS',
  check: '$HDDLOG check --json $SATA',
};

let rig, guest;
beforeAll(async () => {
  rig = await StandIn.start();
  const paths = [satDrive(), sas(), sas({ serial: 'THIRD' })].map((device) => rig.attach(asDisk(device)));
  guest = await inGuest(STEPS, {
    prelude: PRELUDE,
    modules: ['megaraid_sas'],
    hardware: () => hardware(paths),
    launch: (...args) => rig.run(...args),
  });
});
afterAll(() => rig.stop());

const json = (step) => JSON.parse(guest[step].stdout);

test('list makes the node, and finds the drives that smartctl finds', () => {
  const found = json('list').drives.filter(({ source }) => source.startsWith('megaraid:'));
  expect(found.map(({ identity, message }) => identity?.serial ?? message).sort()).toEqual([
    expect.stringContaining('IDs up to 255'),
    failingHead().spec.serial,
    sas().spec.serial,
  ]);
  const scanned = json('scan').devices.filter(({ type }) => type.startsWith('megaraid'));
  expect(new Set(found.map(({ attachment }) => attachment.raid.smartctl))).toEqual(
    new Set(scanned.map(({ name, type }) => ({ device: name, type }))),
  );
  expect(guest.node.stdout).toBe('character special file 600\n');
});

test('both drives read as they do through SG_IO', async () => {
  const { drives } = await rig.json('report', rig.attach(satDrive()), rig.attach(sas()));
  const comparable = ({ source: _source, location: _location, verdict: _verdict, ...drive }) => ({
    ...drive,
    // QEMU calls every drive offline.
    findings: drive.findings.filter(({ rule }) => rule !== 'controller'),
    // These two take an SCT query, which is a write.
    temps: { ...drive.temps, history: null, warnings: [] },
    identity: { ...drive.identity, errorRecovery: null, warnings: [] },
  });
  expect(json('report').drives.map(comparable)).toEqual(drives.map(comparable));
  expect(drives.map(({ gpes, smart }) => [gpes.status, smart.basis])).toEqual([
    ['ok', 'smart-status'],
    ['ok', 'informational-exceptions'],
  ]);
});

test('check judges the drive, having had its power state from the sense data', () => {
  expect(json('check').drives).toMatchObject([{ verdict: 'critical', powerState: 'active', warnings: [] }]);
});

test('a user who is not root is told what to do', () => {
  expect(guest.nobody).toMatchObject({ status: 1, stderr: expect.stringContaining('Run hddlog as root') });
});
