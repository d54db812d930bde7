// Places and users as a real kernel tells them: six disks on a SAS HBA, four of them in a simulated enclosure.
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { enclosure } from '../../simulator/enclosure.js';
import { inGuest, INSTALL_HDDLOG } from './guest.js';
import { StandIn } from './stand-in.js';

const DISKS = ['A', 'B', 'C', 'D', 'E', 'F'];
const sasAddress = (disk) => `5000000000000${disk.toLowerCase()}01`;

// No slot's number is its index, or its disk's target.
const ENCLOSURE = {
  id: '500000e000003a7f',
  slots: [
    { number: 4, text: 'Slot 04   ', holds: sasAddress('C') },
    { number: 5, text: 'Slot 05   ' },
    { number: 7, text: 'Slot 07   ', holds: sasAddress('A') },
    { number: 11, text: 'Rear 2', holds: sasAddress('D') },
    { number: 12, text: '', holds: sasAddress('B') },
  ],
};

const hardware = (enclosureNode) => (folder) => [
  ...['-device', 'mptsas1068,id=hba,addr=10'],
  ...DISKS.flatMap((disk, target) => {
    writeFileSync(join(folder, disk), '');
    truncateSync(join(folder, disk), 2 ** 30);
    return [
      ...['-drive', `if=none,format=raw,cache=unsafe,id=${disk},file=${join(folder, disk)}`],
      '-device',
      `scsi-hd,bus=hba.0,scsi-id=${target},drive=${disk},vendor=SIM,serial=${disk},wwn=0x${sasAddress(disk)}`,
    ];
  }),
  ...['-drive', `if=none,format=raw,id=ses,file=${enclosureNode},file.locking=off`],
  ...['-device', `scsi-generic,bus=hba.0,scsi-id=${DISKS.length},drive=ses`],
];

const PRELUDE = `${INSTALL_HDDLOG}
export DM_DISABLE_UDEV=1 MDADM_NO_UDEV=1; mount -t tmpfs none /run; ln -s /proc/self/fd /dev/fd
disk() { for try in $(seq 100); do grep -ls $1 /sys/block/*/device/wwid | awk -F/ '{ print "/dev/" $4 }' | grep . && break; sleep 0.2; done; }
${DISKS.map((disk) => `${disk}=$(disk ${sasAddress(disk)})`).join('; ')}
requests() { grep . /sys/class/scsi_device/*/device/iorequest_cnt; }
# Writes udev's record of a device, and assembles nothing.
mkdir -p /run/udev/rules.d; touch /run/udev/rules.d/{64-md-raid-assembly,69-lvm,69-bcache,64-btrfs}.rules
record() { for node; do udevadm test /sys/class/block/\${node#/dev/} > /dev/null 2>&1; done; }`;

const STEPS = {
  build: `set -ex; for disk in $A $B $C $D $E; do printf ',64M\\n,300M\\n,300M\\n' | sfdisk -q $disk; done
    mirror() { mdadm --create /dev/$1 --run --assume-clean --level 1 --raid-devices 2 $2 $3; }
    mirror md0 \${A}1 \${B}1; vgcreate my-group /dev/md0; lvcreate -L 16M -n data my-group
    mkfs.ext2 -q /dev/my-group/data; mkdir '/mnt/our data' /mnt/bound /mnt/pool
    mount /dev/my-group/data '/mnt/our data'; mount --bind '/mnt/our data/lost+found' /mnt/bound
    mirror md1 \${C}1 \${D}1
    luks() { echo secret | cryptsetup luksFormat --pbkdf pbkdf2 --pbkdf-force-iterations 1000 "$@"; }
    luks \${C}2; echo secret | cryptsetup open \${C}2 vault; mkswap /dev/mapper/vault; swapon /dev/mapper/vault
    luks --label 'größe 2' \${D}2; record \${D}2
    mkfs.btrfs -q -K -L media \${A}2 \${B}2; mount -o ro \${A}2 /mnt/pool
    make-bcache -B \${E}1 -C \${E}2; for part in \${E}1 \${E}2; do echo $part > /sys/fs/bcache/register; done
    dmsetup create paths --uuid mpath-1 --table "0 2048 multipath 0 0 1 1 round-robin 0 1 1 $F 1"
    sync`,
  list: '$HDDLOG list --json',
  // A user who cannot open a drive gets only what the kernel has cached. The arrays must first have come to rest.
  quiet: `for try in $(seq 20); do before=$(requests); sleep 2; [ "$before" = "$(requests)" ] && break; done
    strace -f -e trace=%file -o /exchange/trace setpriv --reuid=65534 --regid=65534 --clear-groups $HDDLOG list --json
    diff <(echo "$before") <(requests) >&2`,
  touched: `grep -c mountinfo /exchange/trace; grep -c /mnt/ /exchange/trace`,
  loud: `before=$(requests); cat /sys/class/enclosure/*/Rear*/status; diff <(echo "$before") <(requests)`,
  // `sync_max` holds a scrub or a rebuild part of the way through.
  failed: `echo 1024 > /sys/block/md0/md/sync_max; echo check > /sys/block/md0/md/sync_action
    mdadm /dev/md1 --fail \${C}1 >&2; $HDDLOG check --json $A $C $D`,
  removed: `mdadm /dev/md1 --remove \${C}1 >&2; record \${C}1; $HDDLOG check --json $C`,
  rebuilding: `echo 1024 > /sys/block/md1/md/sync_max
    mdadm --zero-superblock \${C}1; mdadm /dev/md1 --add \${C}1 >&2; $HDDLOG check --json $C $D`,
  // md refuses to fail the last member of a mirror, and marks the array instead.
  broken: `echo faulty > /sys/block/md1/md/dev-\${D#/dev/}1/state; sleep 2; $HDDLOG list --json $D`,
};

let guest;
beforeAll(async () => {
  const rig = await StandIn.start();
  try {
    guest = await inGuest(STEPS, {
      prelude: PRELUDE,
      modules: [
        'ses',
        'mptsas',
        'raid1',
        'dm-crypt',
        'xts',
        'ecb',
        'dm-round-robin',
        'btrfs',
        'bcache',
        'ext4',
      ],
      hardware: hardware(rig.attach(enclosure(ENCLOSURE))),
      launch: (program, args, options) => rig.run(program, args, options),
    });
  } finally {
    rig.stop();
  }
  expect(guest.build.status, guest.build.stderr).toBe(0);
});

/** One thing about each drive of a step, by the drive's serial number. */
const each = (step, pick) =>
  Object.fromEntries(JSON.parse(guest[step].stdout).drives.map((it) => [it.identity?.serial, pick(it)]));

const users = ({ usedBy }) =>
  usedBy.map(({ kind, name, state }) => [kind, name, state ?? []].flat().join(' '));
const ofArrays = ({ findings }) =>
  findings.filter(({ rule }) => rule === 'array').map(({ severity, message }) => `${severity}: ${message}`);

test('each drive has its slot in the enclosure, or else its port', () => {
  const locations = each('list', ({ location }) => location);
  expect(locations.A).toEqual({
    name: 'slot 7',
    enclosure: ENCLOSURE.id,
    slot: 7,
    port: 'SAS phy 0',
    controller: '0000:00:10.0',
  });
  expect(locations).toMatchObject({
    B: { name: 'slot 12', slot: 12 },
    C: { name: 'slot 4', slot: 4 },
    D: { name: 'slot 11 (Rear 2)', slot: 11 },
    E: { name: 'SAS phy 4', slot: null, enclosure: null },
    AHCI0001: { name: 'SATA port 1', controller: '0000:00:1f.2' },
  });
  expect(Object.values(locations).map(({ name }) => name)).toContain('USB port 2-1');
});

test('each drive has its users, from the bottom up', () => {
  const mirrored = ['md md0 clean', 'lvm my-group/data', 'mount /mnt/our data'];
  const pooled = ['btrfs media', 'mount /mnt/pool read-only'];
  expect(each('list', users)).toMatchObject({
    A: [...mirrored, ...pooled],
    B: [...mirrored, ...pooled],
    C: ['md md1 clean', 'luks vault', 'swap /dev/mapper/vault'],
    D: ['md md1 clean', 'luks größe 2 inactive'],
    E: ['bcache bcache0', 'bcache bcache0 cache'],
    F: ['multipath paths'],
    AHCI0001: [],
  });
});

test('finding that out sends nothing to a drive or the enclosure, and touches no mount point', () => {
  const surroundings = ({ location, usedBy }) => ({ location, usedBy });
  expect(each('quiet', surroundings).A).toEqual(each('list', surroundings).A);
  expect(guest.quiet).toMatchObject({ status: 0, stderr: '' });
  expect(guest.touched.stdout).toBe('1\n0\n');
  // The counts do show a read that reaches the enclosure.
  expect(guest.loud.stdout).toMatch(/^> .*iorequest_cnt/m);
});

test('the drive that md has failed is an alarm, its partner has a note, and a scrub is neither', () => {
  expect(each('failed', ofArrays)).toEqual({
    A: [],
    C: ['critical: md has failed this drive, and md1 (raid1) is degraded, with 1 of 2 members working.'],
    D: [expect.stringMatching(/^note: md1 \(raid1\) is already degraded.*would not survive/)],
  });
  expect(each('failed', (drive) => users(drive)[0])).toMatchObject({
    A: 'md md0 clean, checking',
    C: 'md md1 degraded, member faulty',
    D: 'md md1 degraded',
  });
});

test('it is still known once it is out of the array, and no alarm while it is rebuilt', () => {
  expect(each('removed', ofArrays).C).toEqual([expect.stringMatching(/^warning: .*dropped out of md1/)]);
  expect(each('rebuilding', ofArrays)).toEqual({
    C: ['note: md1 (raid1) is being rebuilt onto this drive.'],
    D: [expect.stringMatching(/^note: .*already degraded/)],
  });
  expect(each('rebuilding', users).D[0]).toBe('md md1 degraded, rebuilding');
});

test('a mirror whose last member has failed is broken, though that member stays in sync', () => {
  expect(each('broken', ({ usedBy }) => usedBy[0]).D).toMatchObject({
    state: expect.stringMatching(/^broken/),
    array: { role: 'active' },
  });
});
