import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { linuxHostAt } from '../../native-shims/linux/index.js';
import { controllerError } from '../../native-shims/linux/raid/ioctl.js';
import { simulatedHost } from '../simulator/host.js';
import { controllerBehind, makeRaidTree } from '../simulator/raid-tree.js';
import { Machine, scratch } from './machine.js';

/** A machine with the real Linux host over a made-up sysfs, and simulated firmware in place of the kernel. */
export class RaidMachine extends Machine {
  /** By controller, the most requests that it ever held at once. */
  mostAtOnce = new Map();
  nodesUsed = new Set();
  #held = new Map();

  constructor(hosts) {
    super();
    this.boot(hosts);
  }

  /** `hosts` is as makeRaidTree has it; a node may have a `drive`. The state directory outlasts a boot. */
  boot(hosts) {
    this.hosts = hosts;
    this.root = scratch();
    makeRaidTree(this.root, hosts);
    symlinkSync('/dev/null', join(this.root, 'dev/megaraid_sas_ioctl_node'));
    this.host = this.newHost();
  }

  /** As another process would have. */
  newHost() {
    const nodes = Object.assign({}, ...Object.values(this.hosts).map((host) => host.nodes));
    const kernel = {
      openPort: ({ path }) => simulatedHost(nodes).open({ path: basename(path) }),
      ioctl: (...args) => this.#ioctl(...args),
    };
    return { ...linuxHostAt(this.root, kernel), defaultConfigFile: () => '/no/such/hddlog.json' };
  }

  /** The offsets are those of a 64-bit process. */
  async #ioctl(node, request, build) {
    this.nodesUsed.add(node);
    const buffers = [];
    const argument = build((buffer) => BigInt(buffers.push(buffer)));
    const pointedAt = (offset) => buffers[Number(argument.readBigUInt64LE(offset)) - 1];
    if (request === 0xc1944d01) {
      const { controller } = this.hosts[argument.readUInt16LE(0)];
      const reply = await this.#hold(controller, () => controller.execute(argument, pointedAt(148)));
      reply.data?.copy(pointedAt(148));
      reply.sense?.copy(pointedAt(20 + 24));
      argument[22] = reply.host;
    } else {
      const controller = controllerBehind(this.hosts, node);
      const [address, cdb, buffer] = [
        argument.subarray(0, 8),
        argument.subarray(12, 12 + argument[8]),
        pointedAt(80),
      ];
      const reply = await this.#hold(controller, () => controller.execute(address, cdb, buffer));
      argument.set([reply.status ?? 0, reply.sense?.length ?? 0, reply.host], 28);
      if (reply.host === 2 && !reply.claimsAll) argument.writeUInt32LE(buffer.length - reply.data.length, 32);
      reply.sense?.copy(argument, 44, 0, 32);
      reply.data?.copy(buffer);
    }
    return argument;
  }

  async #hold(controller, execute) {
    const held = (this.#held.get(controller) ?? 0) + 1;
    this.#held.set(controller, held);
    this.mostAtOnce.set(controller, Math.max(this.mostAtOnce.get(controller) ?? 0, held));
    await (controller.delay ?? (() => new Promise(setImmediate)))();
    const reply = controller.errno ? null : execute();
    if (reply?.hang) await new Promise(() => {});
    this.#held.set(controller, this.#held.get(controller) - 1);
    if (!reply) throw controllerError(controller.errno);
    return reply;
  }
}
