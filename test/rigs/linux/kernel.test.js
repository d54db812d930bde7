import { beforeAll, expect, test } from 'vitest';
import { interpretScsi } from '../../../src/transport/interpret.js';
import { inGuest, INSTALL_HDDLOG } from './guest.js';
import { SATA, sides } from './judges/index.js';

const PRELUDE = `${INSTALL_HDDLOG}
NOBODY="setpriv --reuid=65534 --regid=65534 --clear-groups"
sg() { echo /dev/$(ls /sys/block/\${1#/dev/}/device/scsi_generic); }
mkdir -p /dev/disk/by-id; ln -s ../../\${AHCI#/dev/} /dev/disk/by-id/ata-QEMU_HARDDISK_AHCI0001
# scsi_debug starts with its failure prediction turned off, and then gives no verdict.
sg_wr_mode --page=0x1c --contents=1c,0a,0,0,0,0,0,0,0,0,0,0 $DEBUG; sg_turs $DEBUG
DEBUG_SYSFS=/sys/block/\${DEBUG#/dev/}/device`;

const STEPS = {
  bySd: '$HDDLOG gpes --json $AHCI $USB $DEBUG',
  bySg: '$HDDLOG gpes --json $(sg $AHCI) $(sg $USB) $(sg $DEBUG)',
  // With no disk node to turn to, as in a container, the sg driver itself is used.
  bySgAlone:
    'mkdir /dev/hidden; mv /dev/sd? /dev/hidden; $HDDLOG gpes --json $(sg $AHCI) $(sg $USB) $(sg $DEBUG); status=$?; mv /dev/hidden/* /dev; exit $status',
  others:
    '$HDDLOG gpes --json /dev/nvme0n1 /dev/vda /dev/sr0 /dev/sdzz /dev/null ${DEBUG}1 /dev/disk/by-id/ata-*',
  abort: 'sg_raw -r 512 $AHCI 85 0d 0e 00 00 00 01 00 00 00 00 00 00 40 12 00 -v',
  nobody: '$NOBODY $HDDLOG gpes $AHCI',
  diskGroup: 'chmod o+r $AHCI $DEBUG; $NOBODY $HDDLOG smart --json $AHCI $DEBUG; chmod o-r $AHCI $DEBUG',
  list: '$HDDLOG list --json',
  listText: '$NOBODY $HDDLOG list',
  report: '$HDDLOG report --json $AHCI $DEBUG',
  smart: '$HDDLOG smart --json $AHCI $DEBUG',
  smartctlAhci: 'smartctl -x --json $AHCI',
  // With -x, smartctl takes the temperature from a page that scsi_debug fills with another figure.
  smartctlDebug: 'smartctl -a --json $DEBUG',
  scan: 'smartctl --scan --json',
  check: '$HDDLOG check --json',
  suspended: `echo 0 > $DEBUG_SYSFS/power/autosuspend_delay_ms; echo auto > $DEBUG_SYSFS/power/control
    until grep -q suspended $DEBUG_SYSFS/power/runtime_status; do sleep 0.2; done; echo 600000 > $DEBUG_SYSFS/power/autosuspend_delay_ms
    $HDDLOG check --json $(sg $DEBUG); cat $DEBUG_SYSFS/power/runtime_status >&2; echo on > $DEBUG_SYSFS/power/control`,
  // The kernel waits uninterruptibly for a command to scsi_debug that is delayed by ten minutes.
  hung: `echo 150000 > /sys/bus/pseudo/drivers/scsi_debug/delay
    $HDDLOG check --json --timeout 40 $DEBUG $AHCI | cat; pkill -KILL -f serve-probe; sleep 1; ps -eLo stat,args | grep -c '^D' >&2`,
  hungAgain: '$HDDLOG check --json --timeout 500 $DEBUG',
};

let guest;
beforeAll(async () => (guest = await inGuest(STEPS, { prelude: PRELUDE })));

const json = (step) => JSON.parse(guest[step].stdout);

test.each(['bySd', 'bySg', 'bySgAlone'])(
  'each disk is identified, and says rightly why it cannot give gpes: %s',
  (step) => {
    expect(json(step).drives).toMatchObject([
      {
        identity: { protocol: 'ata', model: 'QEMU HARDDISK', serial: 'AHCI0001', wwn: '5000000000000001' },
        gpes: { status: 'unsupported', message: expect.stringContaining('The drive does not report') },
      },
      {
        identity: { model: 'QEMU QEMU HARDDISK', capacityBytes: 64 * 2 ** 20 },
        gpes: {
          status: 'blocked',
          message: expect.stringContaining('The USB bridge (46f4:0001) passes no ATA commands'),
        },
      },
      {
        identity: { protocol: 'scsi', model: 'Linux scsi_debug', capacityBytes: 16 * 2 ** 20 },
        gpes: { status: 'unsupported', message: expect.stringContaining('The drive does not report') },
      },
    ]);
    expect(guest[step].status).toBe(1);
  },
);

test('other devices are named for what they are, and partitions and links lead to their drives', () => {
  const [nvme, virtio, optical, missing, devNull, partition, link] = json('others').drives;
  expect(
    [nvme, virtio, optical, missing, devNull].map(({ status, message }) => `${status}: ${message}`),
  ).toEqual(
    [
      'unsupported: This is an NVMe drive',
      'unsupported: This is a virtual disk',
      'unsupported: This is an optical drive',
      'failed: There is no such device',
      'unsupported: Linux says this is not a SCSI',
    ].map((start) => expect.stringContaining(start)),
  );
  expect([partition.identity.model, link.identity.serial]).toEqual(['Linux scsi_debug', 'AHCI0001']);
});

test("libata's own sense data for an aborted command is read as the drive's refusal", () => {
  const sense = Buffer.from(
    /Raw sense data.*\n([\s\da-f]+)\n/.exec(guest.abort.stderr)[1].replace(/\s/g, ''),
    'hex',
  );
  expect(interpretScsi({ status: 2, sense, data: Buffer.alloc(0) }, true).reply.outcome).toBe('unsupported');
});

test('a user who is not root is told what to do', () => {
  expect(guest.nobody).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^hddlog: \/dev\/sd.: Linux denied permission.*sudo/),
  });
  expect(json('diskGroup').drives).toMatchObject([
    { smart: { status: 'denied', message: expect.stringContaining('CAP_SYS_RAWIO') } },
    { smart: { status: 'ok', passed: true } },
  ]);
  expect(guest.listText).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /QEMU HARDDISK +AHCI0001 +67.1 MB +SATA +denied[^]*by-id\/ata-QEMU[^]*Not covered[^]*NVMe/,
    ),
  });
});

test('list finds what smartctl finds, and the USB and virtual disks besides', () => {
  const { drives } = json('list');
  const scanned = json('scan').devices.map(({ name }) => name.replace('nvme0', 'nvme0n1'));
  expect(drives.map(({ source }) => source).sort()).toEqual(
    [...scanned, json('bySd').drives[1].source, '/dev/vda'].sort(),
  );
  expect(drives.map(({ attachment }) => [attachment.kind, attachment.bus].join()).sort()).toEqual([
    'drive,',
    'drive,sata',
    'drive,usb',
    'nvme,',
    'virtual,',
  ]);
  for (const theirs of [json('smartctlAhci'), json('smartctlDebug')]) {
    const { identity } = drives.find(({ source }) => source === theirs.device.name);
    expect([identity.model, identity.serial, identity.capacityBytes]).toEqual([
      theirs.model_name ?? theirs.scsi_model_name,
      theirs.serial_number,
      theirs.user_capacity.bytes,
    ]);
  }
});

test.each(['smart', 'report'])('%s agrees with smartctl', (step) => {
  const [ahci, debug] = json(step).drives;
  const { ours, theirs } = sides(
    { verdict: SATA.verdict, attributes: SATA.attributes },
    json('smartctlAhci'),
    ahci,
  );
  expect(ours).toEqual(theirs);
  expect([ours.attributes.length, ahci.smart.temperature]).toEqual([
    7,
    json('smartctlAhci').temperature.current,
  ]);
  const smartctl = json('smartctlDebug');
  expect([debug.smart.passed, debug.smart.temperature, debug.identity.wwn]).toEqual([
    smartctl.smart_status.passed,
    smartctl.temperature.current,
    smartctl.logical_unit_id.slice(2),
  ]);
  expect(guest[step].status).toBe(0);
});

test("report's logs agree with smartctl", () => {
  const [ahci, debug] = json('report').drives;
  const { ata_smart_error_log: errors, ata_smart_self_test_log: tests } = json('smartctlAhci');
  expect([ahci.errors.count, ahci.selftests.entries.length]).toEqual([
    errors.summary.count,
    tests.standard.count,
  ]);
  expect(debug.temps.limit).toBe(json('smartctlDebug').temperature.drive_trip);
});

test('check never calls a virtual or unreachable disk healthy', () => {
  const { drives, notCovered } = json('check');
  expect(drives.map(({ verdict, findings }) => [verdict, findings[0]?.rule].join()).sort()).toEqual([
    // scsi_debug says that it does not rotate, and not how worn it is.
    'ok,ssd-wear',
    'unknown,unreadable',
    'unknown,virtual-disk',
  ]);
  expect([guest.check.status, notCovered.length]).toEqual([3, 2]);
});

test('a drive that the kernel has suspended stays so, and keeps its verdict', () => {
  expect(json('suspended').drives).toMatchObject([
    {
      status: 'asleep',
      powerState: 'suspended',
      verdict: 'ok',
      findings: [{ rule: 'asleep', severity: 'note' }, { rule: 'ssd-wear' }],
    },
  ]);
  expect(guest.suspended.stderr).toBe('suspended\n');
});

test('check ends although an ioctl cannot be interrupted, and the next run does not join it', () => {
  expect(json('hung').drives).toMatchObject([
    { verdict: 'critical', findings: [{ rule: 'no-answer' }, { rule: 'ssd-wear' }] },
    { status: 'ok' },
  ]);
  expect(Number(guest.hung.stderr)).toBeGreaterThan(0);
  expect(json('hungAgain').drives).toMatchObject([
    { verdict: 'critical', message: expect.stringContaining("earlier run's command") },
  ]);
});
