import { installDebianPackages, requireRoot } from '../packages.js';
import { compileStandIn, STAND_IN_PACKAGES } from './stand-in.js';

export function setup() {
  requireRoot();
  installDebianPackages([
    ...STAND_IN_PACKAGES,
    ...['sg3-utils', 'hdparm', 'xxd', 'bsdextrautils', 'jq', 'strace', 'procps'],
    ...['gcc-multilib', 'musl-tools', 'linux-source'],
    ...['qemu-system-x86', 'linux-image-amd64', 'busybox-static', 'cpio', 'kmod', 'xz-utils', 'systemd'],
    ...['fdisk', 'mdadm', 'lvm2', 'cryptsetup-bin', 'btrfs-progs', 'bcache-tools', 'udev'],
    ...['prometheus', 'prometheus-node-exporter', 'libmonitoring-plugin-perl'],
    ...['zsh', 'fish', 'man-db'],
  ]);
  compileStandIn();
}
