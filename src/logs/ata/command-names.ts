import { hex } from '../../common/text.js';

/** The commands that turn up in error logs, by their ACS names. */
const NAMES: Record<number, string> = {
  0x00: 'NOP',
  0x06: 'DATA SET MANAGEMENT',
  0x0b: 'REQUEST SENSE DATA EXT',
  0x12: 'GET PHYSICAL ELEMENT STATUS',
  0x20: 'READ SECTORS',
  0x24: 'READ SECTORS EXT',
  0x25: 'READ DMA EXT',
  0x27: 'READ NATIVE MAX ADDRESS EXT',
  0x29: 'READ MULTIPLE EXT',
  0x2a: 'READ STREAM DMA EXT',
  0x2b: 'READ STREAM EXT',
  0x2f: 'READ LOG EXT',
  0x30: 'WRITE SECTORS',
  0x34: 'WRITE SECTORS EXT',
  0x35: 'WRITE DMA EXT',
  0x37: 'SET MAX ADDRESS EXT',
  0x39: 'WRITE MULTIPLE EXT',
  0x3a: 'WRITE STREAM DMA EXT',
  0x3b: 'WRITE STREAM EXT',
  0x3d: 'WRITE DMA FUA EXT',
  0x3f: 'WRITE LOG EXT',
  0x40: 'READ VERIFY SECTORS',
  0x42: 'READ VERIFY SECTORS EXT',
  0x45: 'WRITE UNCORRECTABLE EXT',
  0x47: 'READ LOG DMA EXT',
  0x57: 'WRITE LOG DMA EXT',
  0x60: 'READ FPDMA QUEUED',
  0x61: 'WRITE FPDMA QUEUED',
  0x63: 'NCQ NON-DATA',
  0x64: 'SEND FPDMA QUEUED',
  0x65: 'RECEIVE FPDMA QUEUED',
  0x78: 'ACCESSIBLE MAX ADDRESS CONFIGURATION',
  0x7c: 'REMOVE ELEMENT AND TRUNCATE',
  0x7d: 'RESTORE ELEMENTS AND REBUILD',
  0x90: 'EXECUTE DEVICE DIAGNOSTIC',
  0x92: 'DOWNLOAD MICROCODE',
  0xb0: 'SMART',
  0xb1: 'DEVICE CONFIGURATION OVERLAY',
  0xb4: 'SANITIZE DEVICE',
  0xc4: 'READ MULTIPLE',
  0xc5: 'WRITE MULTIPLE',
  0xc6: 'SET MULTIPLE MODE',
  0xc8: 'READ DMA',
  0xca: 'WRITE DMA',
  0xe0: 'STANDBY IMMEDIATE',
  0xe1: 'IDLE IMMEDIATE',
  0xe2: 'STANDBY',
  0xe3: 'IDLE',
  0xe5: 'CHECK POWER MODE',
  0xe6: 'SLEEP',
  0xe7: 'FLUSH CACHE',
  0xea: 'FLUSH CACHE EXT',
  0xec: 'IDENTIFY DEVICE',
  0xef: 'SET FEATURES',
  0xf2: 'SECURITY UNLOCK',
  0xf4: 'SECURITY ERASE UNIT',
  0xf5: 'SECURITY FREEZE LOCK',
  0xf8: 'READ NATIVE MAX ADDRESS',
  0xf9: 'SET MAX ADDRESS',
};

export const commandName = (opcode: number): string => NAMES[opcode] ?? `command ${hex(opcode)}`;

/** The media commands that keep LBA bits 27:24 in the DEVICE register. */
export const uses28BitLba = (opcode: number): boolean =>
  [0x20, 0x21, 0x30, 0x31, 0x40, 0x41, 0xc4, 0xc5, 0xc8, 0xc9, 0xca, 0xcb].includes(opcode);

/** For these, bit 5 of the status is a stream error and not a device fault. */
export const isStreamCommand = (opcode: number): boolean => [0x2a, 0x2b, 0x3a, 0x3b].includes(opcode);

/** Whether a command's LBA is a place on the medium. Other commands use those registers for codes of their own. */
export const addressesMedium = (opcode: number): boolean =>
  uses28BitLba(opcode) ||
  isStreamCommand(opcode) ||
  [0x24, 0x25, 0x29, 0x34, 0x35, 0x39, 0x3d, 0x42, 0x45, 0x60, 0x61, 0xce].includes(opcode);

/** It has no address of its own, and fails with that of a sector which it could not write. */
export const isFlush = (opcode: number): boolean => opcode === 0xe7 || opcode === 0xea;

/** Drives also log a reset as this. */
export const NOP = 0x00;
