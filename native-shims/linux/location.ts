/** Where a drive is plugged in, from the path of its device in sysfs and what the drivers along it have cached. */
import { basename, dirname, join } from 'node:path';
import { once } from '../survey.js';
import { located, type Location } from '../surroundings.js';
import { entriesOf, numberOf, targetOf, textOf } from './attributes.js';
import { driverOf, raidHosts } from './raid/hosts.js';

const ENCLOSURE_LINK = 'enclosure_device:';
const LONGEST_SLOT_TEXT = 16;
const FEWEST_ID_DIGITS = 4;
/** What SAS drivers give for a drive that is in no bay. */
const NO_BAY = 255;
/** SAS drivers whose drives are never named by a bay number. */
const WITHOUT_BAYS = /^(hpsa|smartpqi|isci|mvsas|pm80xx|aic94xx|hisi_sas)/;

/** The PCI address of the nearest controller above a device. */
export const controllerOf = (hardware: string): string | null =>
  hardware.match(/(?<=\/)[\da-f]{4,}:[\da-f]{2}:[\da-f]{2}\.[0-7](?=\/|$)/g)?.at(-1) ?? null;

/** For a name that another controller could give too: `bay 1I:1:3 on 03:00.0`. */
export const onController = (name: string, controller: string): string =>
  `${name} on ${controller.replace(/^0000:/, '')}`;

/**
 * A name says which enclosure or controller only where the host has several. That is told from the hardware and not
 * from the drives, so that no name changes when another drive goes.
 */
export class Locations {
  constructor(private readonly root: string) {}

  /** `hardware` is the real path of a SCSI device. */
  of(hardware: string): Location {
    const entries = entriesOf(hardware);
    const place =
      this.enclosureSlot(hardware, entries) ??
      // A Smart Array makes up its SAS topology, and tells the truth only here.
      (entries.includes('path_info') ? this.smartArrayBay(hardware) : this.sasBay(hardware));
    const port = entries.includes('path_info')
      ? null
      : (usbPort(hardware) ?? this.sasPhy(hardware) ?? this.ataPort(hardware));
    return located({ ...port, ...place, controller: controllerOf(hardware) });
  }

  /** Reads only `slot` and `id`: `status`, `fault`, `locate` and `power_status` each send the enclosure a command. */
  private enclosureSlot(hardware: string, entries: string[]): Partial<Location> | null {
    const link = entries.find((name) => name.startsWith(ENCLOSURE_LINK));
    const component = link && targetOf(hardware, link);
    const slot = component ? numberOf(component, 'slot') : null;
    if (!component || slot === null) return null;
    const enclosure = enclosureId(dirname(component));
    // The enclosure's own text may count from 1 where its numbers count from 0, and either may be on the tray.
    const text = basename(component).trim();
    const addsNothing = /^\d*$/.test(text) || Number(/\d+/.exec(text)?.[0]) === slot;
    const aside = addsNothing ? '' : ` (${text.slice(0, LONGEST_SLOT_TEXT).trimEnd()})`;
    return { name: `${slotName(slot, enclosure, this.enclosures())}${aside}`, enclosure, slot };
  }

  /** The HBA's own idea of the bay. Without a backplane to ask, some give every drive the same. */
  private sasBay(hardware: string): Partial<Location> | null {
    const endDevice = /\/(end_device-[\d:]+)\//.exec(hardware)?.[1];
    const bay = endDevice && this.sasBays().get(endDevice);
    if (!bay) return null;
    const parent = parentOf(endDevice);
    // HBAs do not count for a bay behind an expander, or the only shelf of a host would have long names.
    const others = this.sasEnclosures().filter(([it]) => isExpander(it) || !isExpander(parent));
    const name = slotName(
      bay.slot,
      bay.enclosure,
      new Set([...this.enclosures(), ...others.flatMap(([, ids]) => ids)]),
    );
    // HBAs that were flashed with one SAS address give one enclosure identifier.
    const isShared = others.some(
      ([it, ids]) => it !== parent && !isExpander(it) && ids.includes(bay.enclosure),
    );
    return { name: isShared ? onController(name, controllerOf(hardware) ?? parent) : name, ...bay };
  }

  /** Named as HPE's tools do: port, box and bay. */
  private smartArrayBay(hardware: string): Partial<Location> | null {
    const [, port, box, bay] =
      /PORT: (\w+) +(?:BOX: (\d+) +)?BAY: (\d+)/.exec(textOf(hardware, 'path_info') ?? '') ?? [];
    if (!port || !bay || Number(bay) === NO_BAY) return null;
    const name = `bay ${[port, box, bay].filter(Boolean).join(':')}`;
    const controller = this.smartArrays() > 1 && controllerOf(hardware);
    return {
      name: controller ? onController(name, controller) : name,
      enclosure: box ?? null,
      slot: Number(bay),
      port,
    };
  }

  private sasPhy(hardware: string): Partial<Location> | null {
    const [, port] = /^(.*)\/end_device-[\d:]+\//.exec(hardware) ?? [];
    const link = port && entriesOf(port).find((name) => name.startsWith('phy-'));
    if (!port || !link) return null;
    const phy = link.slice(link.lastIndexOf(':') + 1);
    const parent = basename(dirname(port));
    if (!isExpander(parent)) return portOn('SAS', 'phy', phy, hardware, this.sasControllers());
    const address = this.expanders().get(parent) ?? parent;
    return {
      port: `expander ${address} phy ${phy}`,
      name: `phy ${shortId(address, this.expanders().values())}:${phy}`,
    };
  }

  /** `ataN` counts across controllers in the order they were probed; `port_no` counts within one. */
  private ataPort(hardware: string): Partial<Location> | null {
    const ata = /\/(ata\d+)\//.exec(hardware)?.[1];
    const number = ata ? numberOf(this.root, 'class/ata_port', ata, 'port_no') : null;
    if (number === null) return null;
    // A port multiplier's drives differ by channel, and the two on an IDE cable by target.
    const { channel, target } = addressOf(hardware);
    const port = channel + target > 0 ? `${number}.${channel + target}` : String(number);
    return portOn('SATA', 'port', port, hardware, this.ataControllers());
  }

  private readonly enclosures = once(() => new Set(this.membersOf('enclosure').map(enclosureId)));
  private readonly ataControllers = once(() => this.controllersOf('ata_port'));
  private readonly sasControllers = once(() => this.controllersOf('sas_host'));
  private readonly smartArrays = once(
    () => raidHosts(this.root).filter(({ reach }) => reach === 'cciss').length,
  );

  /** By name, each expander's SAS address. */
  private readonly expanders = once(() => {
    const expanders = this.membersOf('sas_device').filter((device) => isExpander(basename(device)));
    return new Map(expanders.map((it) => [basename(it), identifier(it, 'sas_address') ?? basename(it)]));
  });

  /** By end device, the bays that only one device of a host claims. */
  private readonly sasBays = once(() => {
    const claims = new Map<string, [endDevice: string, bay: { enclosure: string; slot: number }] | null>();
    for (const device of this.membersOf('sas_device')) {
      const host = /^end_device-(\d+):/.exec(basename(device))?.[1];
      const enclosure = host && identifier(device, 'enclosure_identifier');
      const slot = enclosure ? numberOf(device, 'bay_identifier') : null;
      if (!enclosure || slot === null || slot === NO_BAY) continue;
      const claim = [host, enclosure, slot].join();
      claims.set(claim, claims.has(claim) ? null : [basename(device), { enclosure, slot }]);
    }
    return new Map([...claims.values()].filter((claim) => claim !== null));
  });

  /** By HBA or expander, the enclosures of its devices. One with no devices still counts, under its own address. */
  private readonly sasEnclosures = once(() => {
    const found = new Map<string, string[]>();
    for (const device of this.membersOf('sas_device').filter((it) => !isExpander(basename(it)))) {
      const [parent, id] = [parentOf(basename(device)), identifier(device, 'enclosure_identifier')];
      if (id) found.set(parent, [...(found.get(parent) ?? []), id]);
    }
    for (const hba of entriesOf(this.root, 'class/sas_host'))
      if (!found.has(hba))
        found.set(hba, [identifier(this.root, 'class/scsi_host', hba, 'host_sas_address') ?? hba]);
    for (const [expander, address] of this.expanders())
      if (!found.has(expander)) found.set(expander, [address]);
    return [...found].filter(
      ([parent]) => !WITHOUT_BAYS.test(driverOf(this.root, `host${parseInt(parent.replace(/^\D+/, ''))}`)),
    );
  });

  private membersOf(kind: string): string[] {
    return entriesOf(this.root, 'class', kind).map((name) => join(this.root, 'class', kind, name));
  }

  private controllersOf(kind: string): number {
    return new Set(this.membersOf(kind).map((member) => controllerOf(targetOf(member) ?? ''))).size;
  }
}

/** `end_device-2:5` is on `host2`, and `end_device-2:0:5` on `expander-2:0`. */
function parentOf(endDevice: string): string {
  const numbers = endDevice.slice('end_device-'.length, endDevice.lastIndexOf(':'));
  return numbers.includes(':') ? `expander-${numbers}` : `host${numbers}`;
}

const isExpander = (name: string): boolean => name.startsWith('expander-');

/** The end of an identifier, as much as tells it from the others. */
function shortId(id: string, all: Iterable<string>): string {
  const others = [...all].filter((other) => other !== id);
  let digits = FEWEST_ID_DIGITS;
  while (digits < id.length && others.some((other) => other.endsWith(id.slice(-digits)))) digits++;
  return id.slice(-digits);
}

/** `slot 7`, or if there are several enclosures, `slot 3a7f:7`. */
const slotName = (slot: number, enclosure: string, all: Set<string>): string =>
  [...all].some((other) => other !== enclosure) ? `slot ${shortId(enclosure, all)}:${slot}` : `slot ${slot}`;

/** `SATA port 3`, or if there are several controllers, with this one as lspci names it: `SATA 03:00.0/3`. */
function portOn(
  bus: string,
  noun: string,
  number: string,
  hardware: string,
  controllers: number,
): Partial<Location> {
  const port = `${bus} ${noun} ${number}`;
  const controller = controllers > 1 && controllerOf(hardware);
  return { port, name: controller ? `${bus} ${controller.replace(/^0000:/, '')}/${number}` : port };
}

/** A SAS address or logical identifier in bare hex. Zero means that there is none. */
const identifier = (...path: string[]): string | null =>
  /^0x(?!0+$)([\da-f]+)$/.exec(textOf(...path) ?? '')?.[1] ?? null;

/** An enclosure's SCSI address may change at the next boot, and so is only a last resort. */
const enclosureId = (enclosure: string): string => identifier(enclosure, 'id') ?? basename(enclosure);

function addressOf(hardware: string): { channel: number; target: number; lun: number } {
  const [, channel = 0, target = 0, lun = 0] = basename(hardware).split(':').map(Number);
  return { channel, target, lun };
}

/** The bays of a dock are its LUNs. */
function usbPort(hardware: string): Partial<Location> | null {
  const socket = /\/usb\d+\/(?:.*\/)?(\d+-[\d.]+)\//.exec(hardware)?.[1];
  const { lun } = addressOf(hardware);
  return socket ? { port: `USB port ${socket}${lun > 0 ? ` LUN ${lun}` : ''}` } : null;
}
