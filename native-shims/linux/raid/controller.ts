/** One controller whose firmware hddlog talks to: its drives as devices, and the way to each. */
import { OsError, unknownDevice, type Device, type Port } from '../../host.js';
import type { RaidDrive } from '../../raid.js';
import { located, type Location } from '../../surroundings.js';
import { onController } from '../location.js';
import { indirect } from '../md.js';
import { NO_STANDING, noList, type Firmware, type InTurn, type Inventory, type Member } from './firmware.js';
import type { RaidHost } from './hosts.js';
import { pairNodes } from './pairing.js';
import { settlesBy, type Turns } from './turns.js';
import { asVolume, type Attached } from './volumes.js';

export interface Whereabouts {
  /** The start of its drives' names, such as `megaraid:0`. */
  name: string;
  pciAddress: string | null;
  /** The machine has others, so that a slot's number alone would not do. */
  isOneOfSeveral: boolean;
  /** The machine has a SAS HBA, whose `slot 4` could be taken for one of this controller's. */
  isBesideHba: boolean;
}

export class Controller {
  /** What the last survey found, or why it found nothing. */
  private inventory: Inventory | OsError | null = null;
  /** The drives of that inventory that have a node of their own. */
  private nodes = new Map<Member, Attached>();

  constructor(
    private readonly host: RaidHost,
    private readonly where: Whereabouts,
    private readonly connect: (attached: Attached[]) => Promise<Firmware>,
    private readonly turns: Turns,
  ) {}

  /** The devices that Linux has on this host, with what the controller says of them, and then those it hides. */
  async survey(attached: Attached[], deadline: number): Promise<Device[]> {
    const inventory = (this.inventory = await this.takeInventory(attached, deadline));
    if (inventory instanceof OsError) return this.unlisted(attached, inventory);

    const nodes = (this.nodes = pairNodes(attached, inventory));
    const drives = new Map([...nodes].map(([member, node]) => [node, member]));
    const hidden = inventory.members.filter((member) => member.exposed !== true && !nodes.has(member));
    const isReadable = ({ id, kind }: Member) =>
      kind === 'disk' && !(inventory.passThrough(id) instanceof OsError);
    const volumes = attached
      .filter((node) => node.isVolume && !drives.has(node))
      .map(({ device, channel, target }) => {
        const ids = inventory.drivesOf(channel, target);
        const members = hidden.filter(({ id }) => ids?.includes(id) ?? true);
        const lostDrives = ids && ids.filter((id) => !hidden.some((member) => member.id === id)).length;
        const volume = asVolume(device, this.host, {
          drives: members.map(({ id }) => this.nameOf(id)),
          watched: members.length > 0 && !lostDrives && members.every(isReadable),
          lostDrives,
        });
        return { volume, ids };
      });

    const ownNodes = attached.map(
      (node) =>
        volumes.find(({ volume }) => volume.id === node.device.id)?.volume ??
        this.exposedDrive(node.device, drives.get(node)),
    );
    const servedBy = ({ id }: Member) =>
      volumes.filter(({ ids }) => ids?.includes(id)).map(({ volume }) => volume);
    return [...ownNodes, ...hidden.map((member) => this.hiddenDrive(member.id, member, servedBy(member)))];
  }

  /** A drive that was named. The survey may not have it: opening it then says why, or the controller does. */
  named(id: number, surveyed: Device[]): Device {
    const member =
      this.inventory instanceof OsError ? undefined : this.inventory?.members.find((it) => it.id === id);
    const deviceId = (member && this.nodes.get(member)?.device.id) ?? this.nameOf(id);
    return surveyed.find((device) => device.id === deviceId) ?? this.hiddenDrive(id, member, []);
  }

  open(id: number, deadline: number): Port {
    const { inventory } = this;
    if (!inventory) throw new Error(`${this.nameOf(id)} was opened before it was described`);
    if (inventory instanceof OsError) throw inventory;
    const passThrough = inventory.passThrough(id);
    if (passThrough instanceof OsError) throw passThrough;
    return {
      channels: [
        {
          kind: 'scsi',
          name: inventory.channelName,
          send: (request) =>
            passThrough(request, (command) => this.turns.take(this.nameOf(id), deadline, command)),
        },
      ],
      holdUp: () => this.turns.holdUp(),
      close: () => Promise.resolve(),
    };
  }

  stoppage(): string | null {
    return this.turns.stoppage();
  }

  /** All or nothing: a drive must not be read without the word on whether it is spun down, or judged without its state. */
  private async takeInventory(attached: Attached[], deadline: number): Promise<Inventory | OsError> {
    const inTurn: InTurn = (command) => this.turns.take('its list of drives', deadline, command);
    const inventory = this.connect(attached).then((firmware) => firmware.inventory(inTurn));
    if (!(await settlesBy(inventory, deadline))) return new OsError('failed', this.turns.holdUp());
    try {
      const { members } = await inventory;
      // Volumes without a single drive: the reply is at fault, and the drives have not all gone.
      return members.length === 0 && attached.some(({ isVolume }) => isVolume) ? noList() : await inventory;
    } catch (error) {
      if (!(error instanceof OsError)) throw error;
      return error.fault === 'refused' ? noList(error.message) : error;
    }
  }

  private unlisted(attached: Attached[], { fault, message }: OsError): Device[] {
    const denied = fault === 'denied';
    const devices = attached.map(({ device, isVolume }) =>
      isVolume ? asVolume(device, this.host) : this.exposedDrive(device),
    );
    // One that serves as a plain HBA can be watched with no more than the rights to its disks.
    if (denied && attached.length > 0 && !attached.some(({ isVolume }) => isVolume)) return devices;
    return [
      ...devices,
      {
        ...unknownDevice(this.where.name),
        raid: { role: 'controller', driver: this.host.driver, trouble: message, denied },
        location: this.locate({}),
      },
    ];
  }

  /** It is read through its own node, like any disk. Without `member`, the controller's word on it is unknown. */
  private exposedDrive(device: Device, member?: Member): Device {
    return {
      ...device,
      raid: this.roleOf(member),
      suspended: device.suspended || (member?.suspended ?? false),
      location: member && device.location.name === null ? this.locate(member.place) : device.location,
    };
  }

  private hiddenDrive(id: number, member: Member | undefined, volumes: Device[]): Device {
    const smartctl = this.inventory instanceof OsError ? null : (this.inventory?.smartctl(id) ?? null);
    return {
      ...unknownDevice(this.nameOf(id)),
      ...(member && {
        kind: member.kind,
        suspended: member.suspended,
        label: member.label,
        cached: member.cached,
      }),
      // These controllers are SAS initiators, and translate for SATA drives as any other does.
      bus: 'sas',
      raid: { ...this.roleOf(member), smartctl, volumes: volumes.map(({ path }) => path) },
      location: this.locate(member?.place ?? {}),
      // Not their partitions: a drive's LBAs are not its volume's.
      usedBy: volumes.flatMap(({ usedBy }) => usedBy.map(indirect)),
    };
  }

  private roleOf(member: Member | undefined): RaidDrive {
    return {
      role: 'drive',
      driver: this.host.driver,
      smartctl: null,
      volumes: [],
      ...(member?.standing ?? NO_STANDING),
    };
  }

  private locate(place: Partial<Location>): Location {
    const { name, pciAddress, isOneOfSeveral, isBesideHba } = this.where;
    const isAmbiguous = isOneOfSeveral || (isBesideHba && /^slot \d+$/.test(place.name ?? ''));
    const placeName = place.name && isAmbiguous ? onController(place.name, pciAddress ?? name) : place.name;
    return located({ ...place, name: placeName, controller: pciAddress });
  }

  private nameOf(id: number): string {
    return `${this.where.name}:${id}`;
  }
}
