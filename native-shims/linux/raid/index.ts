/** The RAID controllers of a machine: adds what they know, and the drives that they hide, to what sysfs shows. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_PARALLEL_CALLS, reserveThreads } from '../../calls.js';
import { OsError, type Device, type Port } from '../../host.js';
import { entriesOf, targetOf } from '../attributes.js';
import { controllerOf } from '../location.js';
import { Ciss } from './ciss.js';
import { Controller } from './controller.js';
import type { Firmware } from './firmware.js';
import { isCovered, raidHost, raidHosts, scsiAddressOf, type RaidHost } from './hosts.js';
import { nativeIoctl, type Ioctl } from './ioctl.js';
import { MegaRaid } from './megaraid.js';
import { megaraidNode } from './megaraid-node.js';
import { halfwayTo, inSeconds, Turns } from './turns.js';
import { ownNodeOf, withoutFirmware, type Attached } from './volumes.js';

/** For a caller that gives no deadline. */
const USUAL_SECONDS = 60;

export class RaidControllers {
  private readonly sys: string;
  private readonly controllers = new Map<number, Controller>();
  /** Those under way, which drives that are named together share. */
  private readonly surveys = new Map<number, Promise<Device[]>>();

  /** `root` holds sys, dev, proc and run. `disks` gives what sysfs shows. */
  constructor(
    private readonly root: string,
    private readonly disks: () => Device[],
    private readonly ioctl: Ioctl = nativeIoctl,
  ) {
    this.sys = join(root, 'sys');
  }

  async discover(hosts: RaidHost[], deadline?: number): Promise<Device[]> {
    const disks = this.disks();
    const surveys = await Promise.all(hosts.map((host) => this.survey(host, () => disks, deadline)));
    // A disk keeps its place, and the hidden drives follow.
    const all = [...disks, ...surveys.flat()];
    return [...new Map(all.map((device) => [device.id, device])).values()];
  }

  /** A disk of one of these hosts, with what its controller says of it. */
  async describeDisk(disk: Device, host: RaidHost, deadline?: number): Promise<Device> {
    const devices = await this.survey(host, this.disks, deadline);
    return { ...(devices.find(({ id }) => id === disk.id) ?? disk), path: disk.path };
  }

  async describe(name: string, deadline?: number): Promise<Device> {
    const { host, id } = this.parse(name);
    const devices = await this.survey(host, this.disks, deadline);
    return this.controllerOn(host).named(id, devices);
  }

  open({ path }: Device, deadline = inSeconds(USUAL_SECONDS)): Port {
    const { host, id } = this.parse(path);
    return this.controllerOn(host).open(id, deadline);
  }

  /** For a disk with a node of its own: why its controller is not answering, if it is known not to be. */
  stoppageAt(disk: Device): string | null {
    const address = scsiAddressOf(this.sys, disk);
    return (address && this.controllers.get(address.host)?.stoppage()) ?? null;
  }

  private parse(name: string): { host: RaidHost; id: number } {
    const [, family, number, id] = /^(\w+):(\d{1,5}):(\d{1,9})$/.exec(name) ?? [];
    if (!id) {
      throw new OsError(
        'failed',
        'A drive behind a controller is named megaraid:HOST:ID or cciss:HOST:INDEX. `hddlog list` shows the drives of this host.',
      );
    }
    const host = raidHost(this.sys, Number(number));
    if (!host || host.reach !== family) {
      throw new OsError(
        'missing',
        `SCSI host ${Number(number)} is no ${family === 'cciss' ? 'Smart Array' : 'MegaRAID'} controller. \`hddlog list\` shows the drives of this host.`,
      );
    }
    return { host, id: Number(id) };
  }

  private survey(
    host: RaidHost,
    disks: () => Device[],
    deadline = inSeconds(USUAL_SECONDS),
  ): Promise<Device[]> {
    // The other half of the time is for the drives, and above all for those that are not this controller's.
    const survey =
      this.surveys.get(host.number) ??
      this.take(host, disks(), halfwayTo(deadline)).finally(() => this.surveys.delete(host.number));
    this.surveys.set(host.number, survey);
    return survey;
  }

  private async take(host: RaidHost, disks: Device[], deadline: number): Promise<Device[]> {
    const attached = disks.flatMap((device) => {
      const address = scsiAddressOf(this.sys, device);
      if (address?.host !== host.number) return [];
      return { ...address, device, isVolume: host.isVolume(address, device) };
    });
    return isCovered(host)
      ? this.controllerOn(host).survey(attached, deadline)
      : withoutFirmware(host, attached, () => this.ownNodeOf(host));
  }

  private controllerOn(host: RaidHost): Controller {
    const known = this.controllers.get(host.number);
    if (known) return known;
    // The first ioctl fixes the size of the thread pool, before anyone knows how many drives there are.
    reserveThreads(MAX_PARALLEL_CALLS);
    const name = `${host.reach ?? ''}:${host.number}`;
    const where = {
      name,
      pciAddress: controllerOf(targetOf(this.sys, `class/scsi_host/host${host.number}`) ?? ''),
      isOneOfSeveral: raidHosts(this.sys).filter(({ reach }) => reach === host.reach).length > 1,
      isBesideHba: entriesOf(this.sys, 'class/sas_host').length > 0,
    };
    const turns = new Turns(name, join(this.root, 'run/hddlog'));
    const controller = new Controller(host, where, (attached) => this.connect(host, attached), turns);
    this.controllers.set(host.number, controller);
    return controller;
  }

  private async connect(host: RaidHost, attached: Attached[]): Promise<Firmware> {
    if (host.reach === 'cciss') return new Ciss(this.cissNode(host, attached), this.ioctl);
    const node = await megaraidNode(join(this.root, 'proc'), join(this.root, 'dev'));
    return new MegaRaid(host.number, node, this.ioctl);
  }

  /** Any node of the host will do. A plain disk's comes last, and never a suspended one's: to open it would wake it. */
  private cissNode(host: RaidHost, attached: Attached[]): string {
    const others = attached
      .filter(({ device }) => !device.suspended)
      .toSorted((a, b) => Number(b.isVolume) - Number(a.isVolume))
      .map(({ device }) => device.path);
    const node = [this.ownNodeOf(host), ...others].find((path) => path && existsSync(path));
    if (node) return node;
    throw new OsError(
      'denied',
      'The RAID controller has no node to open. `modprobe sg` gives it one; a container must be given it.',
    );
  }

  private ownNodeOf(host: RaidHost): string | null {
    return ownNodeOf(this.sys, join(this.root, 'dev'), host);
  }
}
