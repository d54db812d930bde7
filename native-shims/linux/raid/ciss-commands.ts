/** The commands that hpsa and smartpqi hand to the firmware, unread. */
import { CStruct, type PointerSize } from '../../c-struct.js';
import type { ScsiRequest } from '../../host.js';
import { readWriteRequest } from './ioctl.js';

/** `IOCTL_Command_struct` of `linux/cciss_ioctl.h`, with its inner structures laid flat. */
export function commandLayout(pointerSize: PointerSize) {
  const command = new CStruct(
    {
      LUN_info: { bytes: 8 },
      CDBLen: 1,
      Type: 1,
      Timeout: 2,
      CDB: { bytes: 16 },
      ScsiStatus: 1,
      SenseLen: 1,
      CommandStatus: 2,
      ResidualCnt: 4,
      MoreErrInfo: { bytes: 8 },
      SenseInfo: { bytes: 32 },
      buf_size: 2,
      buf: 'pointer',
    },
    pointerSize,
  );
  return { command, request: readWriteRequest('B', 11, command.size) };
}

/** A simple command, by its direction. The low three bits would make it a message, such as a reset. */
export const TYPES = { none: 0x20, out: 0x60, in: 0xa0 };
export const LARGEST_TRANSFER = 0xffff;

export const THE_CONTROLLER = Buffer.alloc(8);

const toController = (cdb: Buffer, length: number): ScsiRequest => ({
  cdb,
  direction: 'in',
  length,
  timeoutSeconds: 0,
});

/** REPORT PHYSICAL LUNS, with room for the 1,024 devices that hpsa allows. */
export function reportPhysical(format: 'plain' | 'extended'): ScsiRequest {
  const length = 8 + 1024 * 24;
  const cdb = Buffer.alloc(12);
  cdb.set([0xc3, format === 'extended' ? 2 : 0]);
  cdb.writeUInt32BE(length, 6);
  return toController(cdb, length);
}

export const IDENTIFY_SIZE = 2560;

/** BMIC IDENTIFY PHYSICAL DEVICE: the controller's own record of a drive. */
export function identifyPhysical(driveNumber: number): ScsiRequest {
  const cdb = Buffer.from([0x26, 0, driveNumber & 0xff, 0, 0, 0, 0x15, 0, 0, driveNumber >> 8]);
  cdb.writeUInt16BE(IDENTIFY_SIZE, 7);
  return toController(cdb, IDENTIFY_SIZE);
}

/**
 * The only commands that can reach a controller, which would as readily take new firmware. The numbers are written
 * out, so that a slip in those above cannot let itself through. A drive's CDB has passed the allow-list for drives.
 */
export function allowsCommand(address: Buffer, type: number, cdb: Buffer): boolean {
  const { 0: opcode = 0, 1: second, 6: bmicCommand } = cdb;
  if (address.some((byte) => byte !== 0)) {
    // The controller may take its own opcodes for itself, whatever the address.
    const isTheControllers = opcode === 0x26 || opcode === 0x27 || opcode >= 0xc0;
    return [0x20, 0x60, 0xa0].includes(type) && !isTheControllers;
  }
  if (type !== 0xa0) return false;
  if (opcode === 0xc3) return cdb.length === 12 && (second === 0 || second === 2);
  return opcode === 0x26 && cdb.length === 10 && second === 0 && bmicCommand === 0x15;
}
