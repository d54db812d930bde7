/** SCSI/ATA Translation: an ATA command wrapped in an ATA PASS-THROUGH command block. */
import type { TaskFile, Transfer } from '../../native-shims/host.js';

export const PASS_THROUGH_16 = 0x85;
/** On an optical drive this opcode is BLANK, which erases the disc. Send it to disks only. */
export const PASS_THROUGH_12 = 0xa1;

const PROTOCOL = { none: 3, in: 4, out: 5, dma: 6, udmaIn: 10 };
const CHECK_CONDITION = 0x20;
/** Length in COUNT, in 512-byte blocks, and the direction. */
const TRANSFER = { none: 0x00, in: 0x0e, out: 0x06 };
/** Where LBA bytes 0 to 5 go in the 16-byte form. */
const LBA_POSITIONS = [8, 10, 12, 7, 9, 11];

/** `udma` is the 16-byte form with the other DMA protocol; adapters differ in which they take. */
export type SatForm = 'sat16' | 'udma' | 'sat12';

type Direction = Transfer['direction'];

export function toPassThrough(
  form: SatForm,
  task: TaskFile,
  direction: Direction,
  wantsRegisters: boolean,
): Buffer {
  const protocol = form === 'udma' ? PROTOCOL.udmaIn : task.dma ? PROTOCOL.dma : PROTOCOL[direction];
  const flags = TRANSFER[direction] | (wantsRegisters ? CHECK_CONDITION : 0);
  const lba = LBA_POSITIONS.map((_, byte) => Math.floor(task.lba / 256 ** byte) % 256);
  if (form === 'sat12') {
    return Buffer.from([
      PASS_THROUGH_12,
      protocol << 1,
      flags,
      task.feature,
      task.count,
      ...lba.slice(0, 3),
      task.device,
      task.opcode,
      0,
      0,
    ]);
  }
  const cdb = Buffer.allocUnsafe(16).fill(0);
  cdb.set([PASS_THROUGH_16, (protocol << 1) | Number(task.extended), flags]);
  cdb.writeUInt16BE(task.feature, 3);
  cdb.writeUInt16BE(task.count, 5);
  LBA_POSITIONS.forEach((position, i) => (cdb[position] = lba[i] ?? 0));
  cdb.set([task.device, task.opcode], 13);
  return cdb;
}

/** The ATA command inside a command block; null unless the block is exactly one that {@link toPassThrough} makes. */
export function fromPassThrough(cdb: Buffer, direction: Direction): TaskFile | null {
  const short = cdb[0] === PASS_THROUGH_12;
  if (cdb.length !== (short ? 12 : 16)) return null;
  const protocol = cdb.readUInt8(1) >> 1;
  const dma = protocol === PROTOCOL.dma || protocol === PROTOCOL.udmaIn;
  const task: TaskFile = short
    ? {
        feature: cdb.readUInt8(3),
        count: cdb.readUInt8(4),
        lba: cdb.readUIntLE(5, 3),
        device: cdb.readUInt8(8),
        opcode: cdb.readUInt8(9),
        extended: false,
        dma,
      }
    : {
        feature: cdb.readUInt16BE(3),
        count: cdb.readUInt16BE(5),
        lba: LBA_POSITIONS.reduceRight((lba, position) => 256 * lba + cdb.readUInt8(position), 0),
        device: cdb.readUInt8(13),
        opcode: cdb.readUInt8(14),
        extended: (cdb.readUInt8(1) & 1) === 1,
        dma,
      };
  const form = short ? 'sat12' : protocol === PROTOCOL.udmaIn ? 'udma' : 'sat16';
  return toPassThrough(form, task, direction, (cdb.readUInt8(2) & CHECK_CONDITION) !== 0).equals(cdb)
    ? task
    : null;
}
