/** The frames that megaraid_sas hands to the firmware, unread. Names are those of Linux's `megaraid_sas.h`. */
import { CStruct, type PointerSize } from '../../c-struct.js';
import type { ScsiRequest } from '../../host.js';
import { readWriteRequest, type AddressOf } from './ioctl.js';

const FRAME_SIZE = 128;
const SEGMENTS = 16;
export const SENSE_CAPACITY = 96;

/** Offsets in a frame, which is little-endian and the same for every process. */
export const FRAME = { cmd: 0, cmd_status: 2, sge_count: 7, flags: 16, timeout: 18, data_xfer_len: 20 };
export const PASS_THROUGH = {
  sense_len: 1,
  target_id: 4,
  cdb_len: 6,
  sense_buf_phys_addr_lo: 24,
  cdb: 32,
  sgl: 48,
};
export const DCMD = { opcode: 24, mbox: 28, sgl: 40 };

const COMMAND = { passThrough: 0x04, dcmd: 0x05 };
const FLAGS = { none: 0x00, out: 0x08, in: 0x10 };
const NOT_YET_ANSWERED = 0xff;

export const QUESTION = { driveList: 0x02010000, driveInfo: 0x02020000, configuration: 0x04010000 };

function frameOf(command: number, direction: keyof typeof FLAGS, length: number, seconds: number): Buffer {
  const frame = Buffer.alloc(FRAME_SIZE);
  frame.writeUInt8(command, FRAME.cmd);
  frame.writeUInt8(NOT_YET_ANSWERED, FRAME.cmd_status);
  frame.writeUInt8(length > 0 ? 1 : 0, FRAME.sge_count);
  frame.writeUInt16LE(FLAGS[direction], FRAME.flags);
  frame.writeUInt16LE(Math.min(Math.ceil(seconds), 0xffff), FRAME.timeout);
  frame.writeUInt32LE(length, FRAME.data_xfer_len);
  return frame;
}

/** Throws, rather than wraps, if the ID does not fit its byte. */
export function passThroughFrame(
  id: number,
  { cdb, direction, length, timeoutSeconds }: ScsiRequest,
): Buffer {
  const frame = frameOf(COMMAND.passThrough, direction, length, timeoutSeconds);
  frame.writeUInt8(SENSE_CAPACITY, PASS_THROUGH.sense_len);
  frame.writeUInt8(id, PASS_THROUGH.target_id);
  frame.writeUInt8(cdb.length, PASS_THROUGH.cdb_len);
  cdb.copy(frame, PASS_THROUGH.cdb, 0, PASS_THROUGH.sgl - PASS_THROUGH.cdb);
  return frame;
}

export function questionFrame(opcode: number, length: number, id = 0): Buffer {
  const frame = frameOf(COMMAND.dcmd, 'in', length, 0);
  frame.writeUInt32LE(opcode, DCMD.opcode);
  frame.writeUInt16LE(id, DCMD.mbox);
  return frame;
}

/**
 * The only frames that can reach a controller, which would as readily erase its configuration. The numbers are
 * written out, so that a slip in those above cannot let itself through. A drive's CDB has passed the allow-list for drives.
 */
export function allowsFrame(frame: Buffer): boolean {
  const flags = frame.readUInt16LE(16);
  // No write reaches a drive, not even an SCT query: SMART WRITE LOG through MegaRAID has been blamed for media errors.
  if (frame[0] === 0x04) return flags === 0x00 || flags === 0x10;
  if (frame[0] !== 0x05 || flags !== 0x10) return false;
  const opcode = frame.readUInt32LE(24);
  // The mailbox holds a drive's ID, or nothing.
  return (
    allowsQuestion(opcode) && frame.subarray(opcode === 0x02020000 ? 30 : 28, 40).every((byte) => byte === 0)
  );
}

export const allowsQuestion = (opcode: number): boolean =>
  opcode === 0x02010000 || opcode === 0x02020000 || opcode === 0x04010000;

/** `struct megasas_iocpacket`, which is packed: its segments lie wherever the frame ends. */
export function packetLayout(pointerSize: PointerSize) {
  const segment = new CStruct({ iov_base: 'pointer', iov_len: 'pointer' }, pointerSize);
  const packet = new CStruct(
    {
      host_no: 2,
      sgl_off: 4,
      sge_count: 4,
      sense_off: 4,
      sense_len: 4,
      frame: { bytes: FRAME_SIZE },
      sgl: { bytes: SEGMENTS * segment.size },
    },
    pointerSize,
  );
  const pointer = new CStruct({ to: 'pointer' }, pointerSize);

  return {
    packet,
    segment,
    request: readWriteRequest('M', 1, packet.size),

    /** The driver puts its own buffers' addresses at `sgl_off` and `sense_off`, and copies to and from ours. */
    wrap(host: number, frame: Buffer, data: Buffer, sense: Buffer, addressOf: AddressOf): Buffer {
      const toDrive = frame[FRAME.cmd] === COMMAND.passThrough;
      const wrapped = packet.create({
        host_no: host,
        sgl_off: toDrive ? PASS_THROUGH.sgl : DCMD.sgl,
        sge_count: frame.readUInt8(FRAME.sge_count),
        ...(toDrive && { sense_off: PASS_THROUGH.sense_buf_phys_addr_lo, sense_len: sense.length }),
        frame,
        sgl: segment.create({ iov_base: addressOf(data), iov_len: data.length }),
      });
      if (toDrive)
        pointer
          .create({ to: addressOf(sense) })
          .copy(packet.bytes(wrapped, 'frame'), PASS_THROUGH.sense_buf_phys_addr_lo);
      return wrapped;
    },

    statusOf: (wrapped: Buffer): number => packet.bytes(wrapped, 'frame').readUInt8(FRAME.cmd_status),
  };
}
