// A real Debian kernel under QEMU, without KVM. Its root is this machine's, read-only, under a layer in memory.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { start } from '../../support/process.js';
import { ROOT, workshop } from '../packages.js';

const MODULES = [
  'virtio_pci',
  '9pnet_virtio',
  '9p',
  'overlay',
  'sd_mod',
  'sr_mod',
  'sg',
  'ahci',
  'xhci_pci',
  'uas',
  'usb-storage',
  'virtio_blk',
  'nvme',
];

const DISKS = ['ahci', 'usb', 'virtio', 'nvme'];

const HARDWARE = [
  ...['ide-hd,drive=ahci,bus=ide.0,serial=AHCI0001,wwn=0x5000000000000001', 'ide-cd,bus=ide.1'],
  ...[
    'qemu-xhci',
    'usb-storage,drive=usb,serial=USB00001',
    'virtio-blk-pci,drive=virtio',
    'nvme,drive=nvme,serial=NVME0001',
  ],
];

/** A prelude that defines $HDDLOG. The command is copied to where any user can reach it, whoever owns the checkout. */
export const INSTALL_HDDLOG = `mkdir -p /opt/hddlog/node_modules; cd /opt/hddlog; cp -r ${ROOT}/bin ${ROOT}/dist .
cp -r ${ROOT}/node_modules/{koffi,@koromix} node_modules; touch node; mount --bind ${process.execPath} node; chmod -R a+rX bin dist node_modules
HDDLOG="/opt/hddlog/node /opt/hddlog/bin/hddlog.cjs"`;

function init(modules, finish) {
  return `#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs none /dev; mount -t sysfs none /sys; mount -t proc none /proc
for module in ${modules.join(' ')}; do insmod /modules/$module; done
disk() { for block in /sys/block/sd*; do readlink -f $block | grep -q "$1" && basename $block; done; }
until [ -n "$(disk /ata)" ] && [ -n "$(disk /usb)" ] && [ -b /dev/$(disk /usb) ]; do sleep 0.2; done
insmod /modules/scsi_debug.ko num_parts=1 dev_size_mb=16 vpd_use_hostno=0 scsi_level=7
until [ -b /dev/$(disk /pseudo)1 ]; do sleep 0.2; done
mount -t 9p -o ro,trans=virtio,cache=loose,msize=512000 host /host
mount -t tmpfs none /layer; mkdir /layer/upper /layer/work
mount -t overlay -o lowerdir=/host,upperdir=/layer/upper,workdir=/layer/work none /guest
mkdir /guest/exchange; mount -t 9p -o trans=virtio,msize=512000 exchange /guest/exchange
echo "AHCI=/dev/$(disk /ata) USB=/dev/$(disk /usb) DEBUG=/dev/$(disk /pseudo)" > /guest/exchange/disks
for folder in dev sys proc; do mount --move /$folder /guest/$folder; done
${finish}
`;
}

const RUN_SCRIPT = 'chroot /guest /bin/bash /exchange/script; poweroff -f';

// An empty tmp.conf keeps systemd from walking all of this machine's /tmp to clear it.
const BOOT_SYSTEMD = `printf '[Unit]\\nRequires=basic.target\\nAfter=basic.target\\nSuccessAction=poweroff-immediate\\nFailureAction=poweroff-immediate\\n[Service]\\nType=oneshot\\nExecStart=/bin/bash /exchange/script\\n' > /guest/etc/systemd/system/rig.service
rm -rf /guest/etc/fstab /guest/etc/systemd/system/*.wants /guest/.dockerenv /guest/run/*
mkdir -p /guest/etc/tmpfiles.d; touch /guest/etc/tmpfiles.d/tmp.conf
exec switch_root /guest /lib/systemd/systemd --unit=rig.service`;

/**
 * Runs shell commands in the guest, and gives each one's status and output by its name.
 * `modules` are loaded once the standard disks have their names; a disk that they bring may take a moment to appear.
 * `hardware(folder)` gives more arguments for QEMU, and `launch` starts it: under a stand-in, for example.
 */
export async function inGuest(
  steps,
  { prelude = '', files = [], modules = [], systemd = false, hardware = () => [], launch = start } = {},
) {
  const folder = mkdtempSync(join(workshop('linux'), 'guest-'));
  try {
    const kernel = readdirSync('/boot')
      .filter((name) => name.startsWith('vmlinuz-'))
      .sort()
      .at(-1);
    makeInitramfs(folder, kernel.slice('vmlinuz-'.length), systemd ? BOOT_SYSTEMD : RUN_SCRIPT);
    const exchange = join(folder, 'exchange');
    mkdirSync(exchange);
    for (const file of files) copyFileSync(file, join(exchange, basename(file)));
    const commands = Object.values(steps).map(
      (step, i) => `( ${step} ) > /exchange/${i}.out 2> /exchange/${i}.err; echo $? > /exchange/${i}.status`,
    );
    writeFileSync(
      join(exchange, 'script'),
      [
        'export PATH=/usr/sbin:/usr/bin:/sbin:/bin',
        '. /exchange/disks',
        ...modules.map((name) => `modprobe ${name}`),
        prelude,
        ...commands,
      ].join('\n'),
    );
    for (const disk of DISKS) {
      writeFileSync(join(folder, disk), '');
      truncateSync(join(folder, disk), 64 * 2 ** 20);
    }

    const { stdout: log, stderr } = await launch(
      'qemu-system-x86_64',
      [
        ...['-M', 'q35', '-accel', 'tcg', '-m', '2048', '-nic', 'none', '-nographic', '-no-reboot'],
        ...[
          '-kernel',
          join('/boot', kernel),
          '-initrd',
          join(folder, 'initramfs'),
          '-append',
          'console=ttyS0 quiet panic=-1',
        ],
        ...['-virtfs', 'local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap'],
        ...['-virtfs', `local,path=${exchange},mount_tag=exchange,security_model=none`],
        ...DISKS.flatMap((disk) => ['-drive', `if=none,format=raw,id=${disk},file=${join(folder, disk)}`]),
        ...HARDWARE.flatMap((device) => ['-device', device]),
        ...hardware(folder),
      ],
      { timeout: 840_000 },
    );
    const result = (name, i) => {
      const read = (suffix) => readFileSync(join(exchange, `${i}.${suffix}`), 'utf8');
      if (!existsSync(join(exchange, `${i}.status`)))
        throw new Error(`The guest did not get through "${name}":\n${log.slice(-4000)}${stderr}`);
      return [name, { status: Number(read('status')), stdout: read('out'), stderr: read('err') }];
    };
    return Object.fromEntries(Object.keys(steps).map(result));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function makeInitramfs(folder, release, finish) {
  const root = join(folder, 'root');
  for (const name of ['bin', 'dev', 'sys', 'proc', 'host', 'layer', 'guest', 'modules'])
    mkdirSync(join(root, name), { recursive: true });
  const needed = execFileSync(
    '/sbin/modprobe',
    ['--set-version', release, '--show-depends', '--all', ...MODULES, 'scsi_debug'],
    { encoding: 'utf8' },
  );
  const modules = [...new Set(needed.match(/(?<=^insmod )\S+/gm))].map((path) => {
    const name = basename(path, '.xz');
    writeFileSync(
      join(root, 'modules', name),
      execFileSync('xz', ['--decompress', '--force', '--stdout', path], { maxBuffer: 2 ** 26 }),
    );
    return name;
  });
  copyFileSync('/bin/busybox', join(root, 'bin/busybox'));
  writeFileSync(
    join(root, 'init'),
    init(
      modules.filter((name) => name !== 'scsi_debug.ko'),
      finish,
    ),
    { mode: 0o755 },
  );
  execFileSync('sh', ['-c', 'find . | cpio --quiet -o -H newc > ../initramfs'], { cwd: root });
}
