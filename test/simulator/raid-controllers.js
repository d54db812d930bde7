// The firmware of two kinds of RAID controller, written from their headers. Each takes a request as the driver would
// pass it on, and gives `{ host, status, sense, data }`, where `host` is the controller's own status; or `{ hang }`.
import { asScsiDevice } from './host.js';
import { bigEndian, bytes } from './scsi.js';

const littleEndian = (size, value) => bigEndian(size, value).reverse();

/** So many bytes, zero but for what is given by offset. */
function record(size, fields) {
  const result = Buffer.alloc(size);
  for (const [offset, value] of Object.entries(fields)) bytes(value).copy(result, Number(offset));
  return result;
}

class Controller {
  /** The name of each request, such as `list` or `drive 8`. */
  received = [];
  /** By name: a reply in place of the controller's own, or a function from that to another. */
  faults = {};

  /** A bay is `{ drive, ...what the controller knows of it }`. */
  constructor(bays, options = {}) {
    this.bays = bays.map((bay) => ({ ...bay, device: bay.drive && asScsiDevice(bay.drive) }));
    this.options = options;
  }

  answer(name, own) {
    this.received.push(name);
    const fault = this.faults[name];
    return typeof fault === 'function' ? fault(own) : (fault ?? own());
  }
}

/**
 * A bay has `id`, and may have `enclosure`, `slot`, `type`, `state`, `interface`, `power`, `media`, `other`,
 * `predictive` and `page83`. Options: `volumes`, for each a list of spans, each a list of IDs; `sense: false`, firmware that gives none.
 */
export class MegaRaid extends Controller {
  driver = 'megaraid_sas';

  /** `packet` is a `megasas_iocpacket`, at least as far as the end of its frame. */
  execute(packet, buffer) {
    const frame = packet.subarray(20, 148);
    const [listAt, segments, senseAt, senseLength] = [4, 8, 12, 16].map((at) => packet.readUInt32LE(at));
    const isSound = frame[7] === segments && frame.readUInt32LE(20) === buffer.length;
    if (!isSound || listAt !== (frame[0] === 4 ? 48 : 40)) return { host: 0x03 };
    const reply =
      frame[0] === 4
        ? this.#passThrough(frame, buffer, senseAt === 24 && senseLength > 0 && frame[1] > 0)
        : this.#question(frame.readUInt32LE(24), frame.readUInt16LE(28));
    return { ...reply, data: reply.data?.subarray(0, buffer.length) };
  }

  #passThrough(frame, buffer, wantsSense) {
    return this.answer(`drive ${frame[4]}`, () => {
      const device = this.bays.find(({ id }) => id === frame[4])?.device;
      if (!device) return { host: 0x0c };
      const direction = frame.readUInt16LE(16) & 0x18;
      const reply = device.scsi(frame.subarray(32, 32 + frame[6]), direction === 0x08 ? buffer : undefined);
      if (reply.hang) return reply;
      const sense = wantsSense && this.options.sense !== false ? reply.sense : undefined;
      return {
        host: reply.status === 0 ? 0 : 0x2d,
        sense,
        data: direction === 0x10 ? reply.data : undefined,
      };
    });
  }

  #question(opcode, id) {
    const sized = (...parts) => ({
      host: 0,
      data: bytes(littleEndian(4, 4 + bytes(...parts).length), ...parts),
    });
    if (opcode === 0x02010000)
      return this.answer('list', () => sized(littleEndian(4, this.bays.length), ...this.bays.map(listEntry)));
    if (opcode === 0x04010000)
      return this.answer('configuration', () => sized(configuration(this.options.volumes)));
    if (opcode !== 0x02020000) return this.answer(`opcode ${opcode.toString(16)}`, () => ({ host: 0x02 }));
    const bay = this.bays.find((it) => it.id === id);
    return this.answer(`info ${id}`, () => (bay ? { host: 0, data: driveInfo(bay) } : { host: 0x0c }));
  }
}

const listEntry = ({ id, enclosure = 32, slot = id, type = 0 }) =>
  record(24, { 0: littleEndian(2, id), 2: littleEndian(2, enclosure), 4: 1, 5: slot, 6: type });

const driveInfo = ({
  id,
  device,
  state = 0x18,
  power = 0,
  media = 0,
  other = 0,
  predictive = 0,
  page83 = device?.productPages?.[0x83] ?? bytes(),
  ...bay
}) =>
  record(512, {
    0: littleEndian(2, id),
    2: littleEndian(2, 7),
    4: device?.inquiry ?? 0,
    100: page83.subarray(0, 64),
    168: littleEndian(4, media),
    172: littleEndian(4, other),
    176: littleEndian(4, predictive),
    184: littleEndian(2, state),
    188: littleEndian(2, ((bay.interface ?? 2) << 12) | 2),
    294: page83.subarray(64, 128),
    358: power,
  });

/** Arrays are numbered from 100, so that a number cannot pass for an index. */
function configuration(volumes = []) {
  const spans = volumes.flat();
  const numberOf = (span) => littleEndian(2, 100 + spans.indexOf(span));
  const array = (ids) =>
    record(288, {
      8: ids.length,
      10: numberOf(ids),
      32: bytes(...ids.map((id) => record(8, { 0: littleEndian(2, id), 4: 0x18 }))),
    });
  const volume = (its, target) =>
    record(256, {
      0: target,
      37: its.length,
      64: bytes(...its.map((span) => record(24, { 16: numberOf(span) }))),
    });
  const counts = [spans.length, 288, volumes.length, 256].map((count) => littleEndian(2, count));
  return bytes(record(28, { 0: bytes(...counts) }), ...spans.map(array), ...volumes.map(volume));
}

/**
 * A bay may have `port`, `box`, `bay`, `spare`, `flags`, `exposed` and `type`, which is 6 for an enclosure.
 * Options: `extended: false`, firmware that knows only the plain list; `sense: false`; `driver`.
 */
export class SmartArray extends Controller {
  driver = this.options.driver ?? 'hpsa';

  execute(address, cdb, buffer) {
    const reply = address.some(Boolean) ? this.#passThrough(address, cdb, buffer) : this.#question(cdb);
    const data = reply.data?.subarray(0, buffer.length);
    const isShort = reply.host === 0 && data?.length < buffer.length;
    return { ...reply, data, host: isShort ? 2 : reply.host, claimsAll: this.driver === 'smartpqi' };
  }

  /** smartctl clears the bits that mark a drive as hidden, and others leave them. */
  #passThrough(address, cdb, buffer) {
    const index = address[7] === 1 ? address[6] - 8 : -1;
    return this.answer(`drive ${index}`, () => {
      const reply = this.bays[index]?.device?.scsi(cdb, buffer);
      if (!reply) return { host: 4 };
      if (reply.hang) return reply;
      return {
        ...reply,
        host: reply.status === 0 ? 0 : 1,
        ...(this.options.sense === false && { sense: undefined }),
      };
    });
  }

  #question(cdb) {
    if (cdb[0] === 0xc3) return this.answer('list', () => this.#list(cdb[1]));
    if (cdb[0] !== 0x26 || cdb[6] !== 0x15)
      return this.answer(`opcode ${cdb[0].toString(16)}`, () => ({ host: 4 }));
    const index = cdb[2] + 256 * cdb[9] - 8;
    return this.answer(`info ${index}`, () => ({ host: 0, data: identity(this.bays[index] ?? {}, index) }));
  }

  #list(format) {
    if (format === 2 && this.options.extended === false) return { host: 4 };
    const entries = this.bays.map(({ exposed, type = 2 }, index) =>
      record(format === 2 ? 24 : 8, {
        3: exposed ? 0 : 0xc0,
        6: [index + 8, 1],
        ...(format === 2 && { 16: [type, type === 6 ? 1 : 0] }),
      }),
    );
    return { host: 0, data: bytes(bigEndian(4, bytes(...entries).length), format, 0, 0, 0, ...entries) };
  }
}

const identity = ({ drive, device, port = '1I', box = 1, bay, spare, flags = 0, type = 2 }, index) =>
  record(2560, {
    12: device?.inquiry.subarray(8, 32) ?? '',
    52: (drive?.spec.serial ?? '').padStart(20),
    104: flags | (spare ? 0x40 : 0),
    112: bytes(port, box, bay ?? index + 1),
    120: type,
  });
