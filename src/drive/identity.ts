import type { Device } from '../../native-shims/host.js';
import { isZero } from '../common/bytes.js';
import { driveText } from '../common/text.js';
import { identify, type Identify } from '../logs/ata/identify.js';
import type { MediumTraits } from '../logs/medium.js';
import { unlessBlank, wide } from '../logs/numbers.js';
import type { Capacity } from '../logs/scsi/capacity.js';
import {
  ataInformationPage,
  DESIGNATOR_TYPE,
  DEVICE_TYPE,
  identifiersPage,
  serialPage,
  standardInquiry,
  type Designator,
  type Inquiry,
} from '../logs/scsi/inquiry.js';
import { decodeIfSound } from '../logs/structure.js';
import type { Protocol } from './connection.js';

export interface Identity extends MediumTraits {
  protocol: Protocol;
  model: string;
  serial: string | null;
  firmware: string | null;
  /** In hex, without a prefix. */
  wwn: string | null;
  /** What the two halves of a dual-actuator SAS drive have in common. */
  targetId: string | null;
  capacityBytes: number | null;
  capacityBytesExact?: string;
  blocks: number | null;
  logicalBlockSize: number | null;
  physicalBlockSize: number | null;
}

/** All three together: world wide names are sometimes duplicated, and serial numbers are per maker. */
export const keyOf = ({ model, serial, wwn }: Pick<Identity, 'model' | 'serial' | 'wwn'>): string =>
  [model, serial, wwn].join('|');

export const bareIdentity = (protocol: Protocol, model: string): Identity => ({
  protocol,
  model,
  serial: null,
  firmware: null,
  wwn: null,
  targetId: null,
  capacityBytes: null,
  blocks: null,
  logicalBlockSize: null,
  physicalBlockSize: null,
  rotationRate: null,
  solidState: null,
  formFactor: null,
  zoning: null,
});

const sized = ({ blocks, logicalBlockSize, physicalBlockSize }: Capacity) => ({
  blocks: blocks === 0 ? null : blocks,
  logicalBlockSize,
  physicalBlockSize,
  ...wide('capacityBytes', blocks ? BigInt(blocks) * BigInt(logicalBlockSize) : null),
});

export function ataIdentity(data: Identify): Identity {
  const { serial, firmware, wwn, rotationRate, solidState, formFactor, zoning } = data;
  return {
    ...bareIdentity('ata', data.model),
    serial: unlessBlank(serial),
    firmware: unlessBlank(firmware),
    wwn,
    ...sized(data),
    rotationRate,
    solidState,
    formFactor,
    zoning,
  };
}

/** The little that a translator's INQUIRY data says of its SATA drive. */
export const translatedIdentity = ({ vendor, product }: Inquiry): Identity =>
  bareIdentity('ata', vendor === 'ATA' ? product : `${vendor} ${product}`.trim());

export interface ScsiFacts {
  inquiry: Inquiry;
  serial?: string | null;
  designators?: Designator[] | null;
  capacity?: Capacity | null;
  medium?: MediumTraits | null;
}

export function scsiIdentity({ inquiry, serial, designators, capacity, medium }: ScsiFacts): Identity {
  const nameOf = (association: Designator['association']) =>
    designators
      ?.find((it) => it.association === association && it.type === DESIGNATOR_TYPE.naa && !isZero(it.value))
      ?.value.toString('hex') ?? null;
  return {
    ...bareIdentity('scsi', `${inquiry.vendor} ${inquiry.product}`.trim()),
    serial: serial ?? null,
    firmware: unlessBlank(inquiry.revision),
    wwn: nameOf('unit'),
    targetId: nameOf('device') ?? nameOf('port'),
    ...(capacity && sized(capacity)),
    ...medium,
    ...(inquiry.deviceType === DEVICE_TYPE.zonedDisk && { zoning: 'host-managed' }),
  };
}

/** The IDENTIFY DEVICE data that the OS kept from when it found the drive. */
export function cachedIdentifyData({ cached, bus }: Device): Buffer | null {
  // Some SCSI devices list the ATA information page too, and fill it with another drive's data.
  const isAta =
    bus === 'sata' || bus === 'usb' || decodeIfSound(standardInquiry, cached.inquiry)?.vendor === 'ATA';
  return isAta ? decodeIfSound(ataInformationPage, cached.ataPage) : null;
}

/** Who a drive is by the OS's records alone, for when it cannot be asked. */
export function cachedIdentity(device: Device): Identity | null {
  const { cached, label, bus, sizeBytes } = device;
  const ata = decodeIfSound(identify, cachedIdentifyData(device) ?? undefined);
  if (ata) return ataIdentity(ata);

  const inquiry = decodeIfSound(standardInquiry, cached.inquiry);
  const facts = inquiry && {
    inquiry,
    serial: decodeIfSound(serialPage, cached.serialPage),
    designators: decodeIfSound(identifiersPage, cached.identifiersPage),
  };
  const text = (value: string | null) => (value === null ? null : driveText(value));
  const known = facts
    ? scsiIdentity(facts)
    : label && {
        ...bareIdentity('scsi', driveText(label.model)),
        serial: text(label.serial),
        firmware: text(label.firmware),
      };
  if (!known) return null;
  const translated = known.model.startsWith('ATA ');
  return {
    ...known,
    protocol: translated || bus === 'sata' ? 'ata' : 'scsi',
    model: known.model.slice(translated ? 4 : 0),
    capacityBytes: sizeBytes,
  };
}
