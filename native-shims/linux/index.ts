import { join } from 'node:path';
import type { Host } from '../host.js';
import { posixHost } from '../posix.js';
import { isBehindController } from '../raid.js';
import { storageArrays } from './arrays.js';
import { isCovered, raidHost, raidHosts, scsiAddressOf } from './raid/hosts.js';
import type { RaidControllers } from './raid/index.js';
import type { Ioctl } from './raid/ioctl.js';
import { openPort } from './sg-io.js';
import { Sysfs } from './sysfs.js';

/** Tests give a made-up `root`, and stand-ins for the two ways into the kernel. */
export function linuxHostAt(
  root: string,
  kernel: { openPort: typeof openPort; ioctl?: Ioctl } = { openPort },
): Host {
  const sys = join(root, 'sys');
  const sysfs = new Sysfs(sys, join(root, 'dev'));
  let loaded: RaidControllers | undefined;
  const controllers = async () => {
    const { RaidControllers } = await import('./raid/index.js');
    return (loaded ??= new RaidControllers(root, () => sysfs.discover(), kernel.ioctl));
  };

  return {
    ...posixHost,
    isDevice: (name) => isBehindController(name) || posixHost.isDevice(name),

    async describe(name, deadline) {
      if (isBehindController(name)) return (await controllers()).describe(name, deadline);
      const disk = sysfs.describe(name);
      const address = scsiAddressOf(sys, disk);
      const host = address && raidHost(sys, address.host);
      const hasMore = host && (isCovered(host) || host.isVolume(address, disk));
      return hasMore ? (await controllers()).describeDisk(disk, host, deadline) : disk;
    },

    async discover(deadline) {
      const hosts = raidHosts(sys);
      return hosts.length > 0 ? (await controllers()).discover(hosts, deadline) : sysfs.discover();
    },

    async open(device, deadline) {
      if (isBehindController(device.path)) return (await controllers()).open(device, deadline);
      return { ...(await kernel.openPort(device)), holdUp: () => loaded?.stoppageAt(device) ?? null };
    },

    arrays: () => Promise.resolve(storageArrays(sys, join(root, 'proc'))),
  };
}

export const linuxHost = linuxHostAt('/');
