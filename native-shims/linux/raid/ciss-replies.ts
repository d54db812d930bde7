/** What Smart Array firmware answers to the two questions. Names are those of Linux's `hpsa_cmd.h`. */
import type { Standing } from '../../raid.js';
import { NO_STANDING, type Member } from './firmware.js';

const LIST_HEADER = 8;
const ADDRESS_SIZE = 8;
const EXTENDED_FORMAT = 2;

/** Offsets in `ext_report_lun_entry`. */
export const LIST_ENTRY = { device_type: 16, device_flags: 17 };
export const LIST_ENTRY_SIZE = 24;
const NOT_A_DISK = 0x01;

/** Offsets in `bmic_identify_physical_device`. */
export const IDENTIFY = {
  model: 12,
  serial_number: 52,
  firmware_revision: 92,
  more_flags: 104,
  phys_connector: 112,
  phys_box_on_bus: 114,
  phys_bay_in_box: 115,
  device_type: 120,
};
/** Bits of `more_flags`, by cciss_vol_status. */
const FLAGS = { smartSupported: 0x01, failurePredicted: 0x02, smartEnabled: 0x04, spare: 0x40 };
const NOWHERE = 0xff;

/** The controller's own types, not SCSI's: expander, enclosure and controller. */
const OTHER_TYPES = [5, 6, 7];
const NVME_TYPE = 9;

export interface Listed {
  address: Buffer;
  /** Null in a plain list. */
  type: number | null;
  mayBeDrive: boolean;
  /** What BMIC commands call it. Null if they cannot reach it. */
  driveNumber: number | null;
}

/** Null for a format that is not known, or a list that is not whole. */
export function devicesInList(list: Buffer): Listed[] | null {
  const [length, format] = [list.readUInt32BE(0), list.readUInt8(4)];
  if ((format !== 0 && format !== EXTENDED_FORMAT) || LIST_HEADER + length > list.length) return null;
  const size = format === 0 ? ADDRESS_SIZE : LIST_ENTRY_SIZE;
  return Array.from({ length: Math.floor(length / size) }, (_, i) => {
    const entry = list.subarray(LIST_HEADER + i * size, LIST_HEADER + (i + 1) * size);
    const address = entry.subarray(0, ADDRESS_SIZE);
    const type = entry[LIST_ENTRY.device_type] ?? null;
    const bus = address.readUInt8(7) & 0x3f;
    const isFlagged = ((entry[LIST_ENTRY.device_flags] ?? 0) & NOT_A_DISK) !== 0;
    return {
      address,
      type,
      mayBeDrive: !isFlagged && !OTHER_TYPES.includes(type ?? 0) && address.some((byte) => byte !== 0),
      driveNumber: bus > 0 ? (bus - 1) * 256 + address.readUInt8(6) : null,
    };
  });
}

/** Null if it turns out to be no drive. `record` is null if the controller gave none. */
export function memberOf(id: number, { address, type }: Listed, record: Buffer | null): Member | null {
  const knownType = type ?? record?.[IDENTIFY.device_type] ?? 0;
  if (OTHER_TYPES.includes(knownType)) return null;
  const standing = record?.some((byte) => byte !== 0) ? standingIn(record) : NO_STANDING;
  return {
    id,
    kind: knownType === NVME_TYPE ? 'nvme' : 'disk',
    // The controller may have spun a spare down, and does not say. hpsa.c warns that even an INQUIRY then stalls the
    // volume until the spare is up, which can take 50 seconds.
    suspended: standing.state === 'hot-spare',
    label: record && labelIn(record),
    cached: {},
    exposed: (address.readUInt8(3) & 0xc0) === 0,
    place: record ? placeIn(record) : {},
    standing,
  };
}

function standingIn(record: Buffer): Standing {
  const flags = record.readUInt8(IDENTIFY.more_flags);
  const has = (flag: keyof typeof FLAGS) => (flags & FLAGS[flag]) !== 0;
  return {
    ...NO_STANDING,
    state: has('spare') ? 'hot-spare' : null,
    stateCode: flags,
    predictiveFailures: has('smartSupported') && has('smartEnabled') ? Number(has('failurePredicted')) : null,
  };
}

const textIn = (record: Buffer, start: number, length: number): string =>
  record
    .toString('latin1', start, start + length)
    .replace(/[\0 ]+/g, ' ')
    .trim();

function labelIn(record: Buffer): Member['label'] {
  const model = textIn(record, IDENTIFY.model, 40);
  const serial = textIn(record, IDENTIFY.serial_number, 40) || null;
  return model ? { model, serial, firmware: textIn(record, IDENTIFY.firmware_revision, 8) || null } : null;
}

/** Named as HPE's tools do: port, box and bay. */
function placeIn(record: Buffer): Member['place'] {
  const port = textIn(record, IDENTIFY.phys_connector, 2);
  const [box, slot] = [
    record.readUInt8(IDENTIFY.phys_box_on_bus),
    record.readUInt8(IDENTIFY.phys_bay_in_box),
  ];
  if (!/^\w+$/.test(port) || slot === NOWHERE) return {};
  const enclosure = box === 0 || box === NOWHERE ? null : String(box);
  return { name: `bay ${[port, ...(enclosure ? [enclosure] : []), slot].join(':')}`, enclosure, slot, port };
}
