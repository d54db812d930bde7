import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';

/**
 * Makes the parts of /sys, /dev and /proc that show SCSI hosts. By host number: `controller`, which has the
 * driver's name, and `nodes`, which gives by name `{ at: 'CHANNEL:TARGET', type, vendor, model, files }`,
 * where `files` are more attributes of the SCSI device.
 * Host N is PCI device 0N:00.0, unless `pci` gives another N. Nodes in /dev are empty files.
 */
export function makeRaidTree(root, hosts) {
  const place = (name) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    return join(root, name);
  };
  const write = (name, text) => writeFileSync(place(name), `${text}\n`);
  const link = (name, target) => symlinkSync(relative(dirname(name), target), place(name));

  // The number is that of /dev/null, whose twin can then stand in for the driver's node.
  write('proc/devices', 'Character devices:\n  4 tty\n  1 megaraid_sas_ioctl');
  for (const name of ['dev', 'run', 'sys/block']) mkdirSync(join(root, name), { recursive: true });
  for (const [number, { controller, nodes = {}, pci = number }] of Object.entries(hosts)) {
    const card = `sys/devices/pci0000:00/0000:0${pci}:00.0`;
    const host = `${card}/host${number}`;
    const { driver } = controller;
    write(`sys/bus/pci/drivers/${driver}/bind`, '');
    link(`${card}/driver`, `sys/bus/pci/drivers/${driver}`);
    // As in Linux 6.1.
    write(`${host}/scsi_host/host${number}/proc_name`, /^(arcmsr|3w-)/.test(driver) ? '(null)' : driver);
    link(`sys/class/scsi_host/host${number}`, `${host}/scsi_host/host${number}`);
    for (const [name, { at, type = 0, vendor = 'SIM', model = 'Disk', files = {} }] of Object.entries(
      nodes,
    )) {
      const hardware = `${host}/target${number}:${at}/${number}:${at}:0`;
      const [kind, shelf] = name.startsWith('sg')
        ? ['scsi_generic', 'class/scsi_generic']
        : ['block', 'block'];
      for (const [file, text] of Object.entries({ type, vendor, model })) write(`${hardware}/${file}`, text);
      for (const [file, content] of Object.entries(files))
        writeFileSync(place(`${hardware}/${file}`), content);
      if (kind === 'block') {
        write(`${hardware}/block/${name}/size`, 1000);
        write(`${hardware}/block/${name}/dev`, `8:${16 * (name.charCodeAt(2) - 97)}`);
      }
      link(`${hardware}/${kind}/${name}/device`, hardware);
      link(`sys/${shelf}/${name}`, `${hardware}/${kind}/${name}`);
      link(`sys/class/scsi_device/${number}:${at}:0/device`, hardware);
      write(`dev/${name}`, '');
    }
  }
}

/** The controller of the host that has this node. */
export const controllerBehind = (hosts, path) =>
  Object.values(hosts).find(({ nodes = {} }) => basename(path) in nodes).controller;
