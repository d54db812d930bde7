/** What MegaRAID firmware answers to the three questions. Names are those of Linux's `megaraid_sas.h`. */
import type { RaidState } from '../../raid.js';
import { NO_STANDING, type Member } from './firmware.js';

/** A device ID that stands for no device. */
const NONE = 0xffff;
const DISK_TYPES = [0x00, 0x14];
const NVME_INTERFACE = 5;
const TARGETS_PER_CHANNEL = 128;
const FIRST_VOLUME_CHANNEL = 2;

/** Offsets in `MR_PD_ADDRESS`. */
export const LIST_ENTRY = { deviceId: 0, enclDeviceId: 2, slotNumber: 5, scsiDevType: 6 };
export const LIST_ENTRY_SIZE = 24;
const LIST_HEADER = 8;
export const LIST_SIZE = LIST_HEADER + 256 * LIST_ENTRY_SIZE;

/** Offsets in `MR_PD_INFO`. */
export const INFO = {
  inquiryData: 4,
  vpdPage83: 100,
  mediaErrCount: 168,
  otherErrCount: 172,
  predFailCount: 176,
  fwState: 184,
  state: 188,
  vpdPage83Ext: 294,
  powerState: 358,
};
export const INFO_SIZE = 512;
const INQUIRY_SIZE = 36;
const VPD_PART_SIZE = 64;

const STATES: Record<number, RaidState> = {
  0x00: 'unconfigured',
  0x01: 'unconfigured-bad',
  0x02: 'hot-spare',
  0x10: 'offline',
  0x11: 'failed',
  0x14: 'rebuilding',
  0x18: 'online',
  0x20: 'copy-back',
  0x40: 'jbod',
};

/** As many records as both the count and the buffer allow. */
function records(bytes: Buffer, start: number, count: number, size: number): Buffer[] {
  const whole = Math.min(count, Math.floor((bytes.length - start) / size));
  return Array.from({ length: whole }, (_, i) => bytes.subarray(start + i * size, start + (i + 1) * size));
}

export function drivesInList(list: Buffer): Member[] {
  return records(list, LIST_HEADER, list.readUInt32LE(4), LIST_ENTRY_SIZE)
    .filter((entry) => DISK_TYPES.includes(entry.readUInt8(LIST_ENTRY.scsiDevType)))
    .map((entry): Member => {
      const id = entry.readUInt16LE(LIST_ENTRY.deviceId);
      const enclosureId = entry.readUInt16LE(LIST_ENTRY.enclDeviceId);
      const enclosure = enclosureId === NONE ? null : String(enclosureId);
      const slot = entry.readUInt8(LIST_ENTRY.slotNumber);
      const channel = Math.floor(id / TARGETS_PER_CHANNEL);
      return {
        id,
        kind: 'disk',
        suspended: false,
        label: null,
        cached: {},
        exposed: channel < FIRST_VOLUME_CHANNEL && { channel, target: id % TARGETS_PER_CHANNEL },
        // As storcli and perccli print it.
        place: { name: `slot ${enclosure === null ? '' : `${enclosure}:`}${slot}`, enclosure, slot },
        standing: NO_STANDING,
      };
    })
    .filter(({ id }) => id !== NONE);
}

export function withInfo(member: Member, info: Buffer): Member {
  // Zeros are not "unconfigured, with no errors", and another drive's record is no use.
  if (info.every((byte) => byte === 0) || info.readUInt16LE(0) !== member.id) return member;
  const stateCode = info.readUInt16LE(INFO.fwState);
  const inquiry = info.subarray(INFO.inquiryData, INFO.inquiryData + INQUIRY_SIZE);
  const isNamed = /^[!-~][ -~]{23}/.test(inquiry.toString('latin1', 8));
  return {
    ...member,
    kind: info.readUInt16LE(INFO.state) >> 12 === NVME_INTERFACE ? 'nvme' : 'disk',
    // Stopped, or on its way to or from that.
    suspended: info.readUInt8(INFO.powerState) !== 0,
    cached: isNamed ? { inquiry } : {},
    identifiersPage: Buffer.concat(
      [INFO.vpdPage83, INFO.vpdPage83Ext].map((at) => info.subarray(at, at + VPD_PART_SIZE)),
    ),
    standing: {
      state: STATES[stateCode] ?? null,
      stateCode,
      mediaErrors: info.readUInt32LE(INFO.mediaErrCount),
      otherErrors: info.readUInt32LE(INFO.otherErrCount),
      predictiveFailures: info.readUInt32LE(INFO.predFailCount),
    },
  };
}

// Linux has no use for the configuration. These are from `mfi_config_data` in FreeBSD's `mfireg.h`.
const CONFIGURATION = { arrayCount: 4, arraySize: 6, volumeCount: 8, volumeSize: 10, header: 32 };
const ARRAY = { driveCount: 8, number: 10, drives: 32, driveSize: 8 };
const VOLUME = { target: 0, spanCount: 37, spans: 64, spanSize: 24, arrayInSpan: 16 };

/** The device IDs of a volume's drives, with FFFFh for one that is lost. Null if the reply does not show them all. */
export function drivesOfVolume(configuration: Buffer, channel: number, target: number): number[] | null {
  const field = (name: keyof typeof CONFIGURATION) => configuration.readUInt16LE(CONFIGURATION[name]);
  if (field('arraySize') < ARRAY.drives || field('volumeSize') < VOLUME.spans) return null;
  const arrays = records(configuration, CONFIGURATION.header, field('arrayCount'), field('arraySize'));
  const afterArrays = CONFIGURATION.header + field('arrayCount') * field('arraySize');
  const volume = records(configuration, afterArrays, field('volumeCount'), field('volumeSize')).find(
    (it) => it[VOLUME.target] === (channel - FIRST_VOLUME_CHANNEL) * TARGETS_PER_CHANNEL + target,
  );
  if (!volume) return null;

  const ids: number[] = [];
  for (const span of records(volume, VOLUME.spans, volume.readUInt8(VOLUME.spanCount), VOLUME.spanSize)) {
    const array = arrays.find(
      (it) => it.readUInt16LE(ARRAY.number) === span.readUInt16LE(VOLUME.arrayInSpan),
    );
    if (!array) return null;
    const drives = records(array, ARRAY.drives, array.readUInt8(ARRAY.driveCount), ARRAY.driveSize);
    ids.push(...drives.map((drive) => drive.readUInt16LE(0)));
  }
  return ids.length > 0 ? ids : null;
}
