import { describe, expect, test } from 'vitest';
import { allowsCommand } from '../../native-shims/linux/raid/ciss-commands.js';
import {
  allowsFrame,
  allowsQuestion,
  passThroughFrame,
} from '../../native-shims/linux/raid/megaraid-frames.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const BYTES = range(0x100);

describe('MegaRAID', () => {
  function frame(command, flags, opcode = 0) {
    const bytes = Buffer.alloc(128);
    bytes[0] = command;
    bytes.writeUInt16LE(flags, 16);
    bytes.writeUInt32LE(opcode, 24);
    return bytes;
  }

  test('of all commands and flags, only a question and a pass-through that does not write', () => {
    const allowed = [];
    const bytes = frame(0, 0, 0x02010000);
    for (const command of BYTES) {
      bytes[0] = command;
      for (let flags = 0; flags <= 0xffff; flags++) {
        bytes.writeUInt16LE(flags, 16);
        if (allowsFrame(bytes)) allowed.push([command, flags]);
      }
    }
    expect(allowed).toEqual([
      [4, 0x00],
      [4, 0x10],
      [5, 0x10],
    ]);
  });

  test('of all 4,294,967,296 opcodes, three', () => {
    const allowed = [];
    // Under vitest an import is a getter, which would take most of the time.
    const allows = allowsQuestion;
    for (let high = 0; high <= 0xffff; high++) {
      for (let low = 0; low <= 0xffff; low++) {
        if (allows(high * 0x10000 + low)) allowed.push((high * 0x10000 + low).toString(16));
      }
    }
    expect(allowed).toEqual(['2010000', '2020000', '4010000']);
  });

  test('a frame is held to those three: no other in its upper half, nor in its lower', () => {
    const bytes = frame(5, 0x10);
    const allowed = range(0x10000)
      .flatMap((half) => [half * 0x10000, 0x02010000 + half, 0x02020000 + half, 0x04010000 + half])
      .filter((opcode) => bytes.writeUInt32LE(opcode, 24) && allowsFrame(bytes));
    expect(new Set(allowed)).toEqual(new Set([0x02010000, 0x02020000, 0x04010000]));
  });

  test.each([
    [0x02010000, []],
    [0x02020000, [0, 1]],
    [0x04010000, []],
  ])("the mailbox of question %i holds nothing but a drive's ID", (opcode, free) => {
    const allowsByte = (at) => allowsFrame(frame(5, 0x10, opcode).fill(1, 28 + at, 29 + at));
    expect(range(12).filter(allowsByte)).toEqual(free);
  });

  test('an ID that does not fit a frame is not wrapped', () => {
    const request = { cdb: Buffer.alloc(6), direction: 'none', length: 0, timeoutSeconds: 60 };
    expect(passThroughFrame(255, request)[4]).toBe(255);
    expect(() => passThroughFrame(256, request)).toThrow('out of range');
  });
});

describe('Smart Array', () => {
  const [CONTROLLER, DRIVE] = [Buffer.alloc(8), Buffer.from('000000c000000801', 'hex')];

  test('of all opcodes and BMIC commands, the controller gets only the list and the record of a drive', () => {
    const allowedOf = (length, vary) =>
      BYTES.flatMap((opcode) => BYTES.map((byte) => [opcode, byte])).filter(([opcode, byte]) =>
        allowsCommand(CONTROLLER, 0xa0, Object.assign(Buffer.alloc(length), { 0: opcode }, vary(byte))),
      );
    expect(allowedOf(10, (byte) => ({ 6: byte }))).toEqual([[0x26, 0x15]]);
    expect(allowedOf(10, (byte) => ({ 1: byte, 6: 0x15 }))).toEqual([[0x26, 0]]);
    expect(allowedOf(12, (byte) => ({ 1: byte, 6: 0x15 }))).toEqual([
      [0xc3, 0],
      [0xc3, 2],
    ]);
    expect([6, 16].flatMap((length) => allowedOf(length, (byte) => ({ 6: byte })))).toEqual([]);
  });

  test('of all types, the controller gets only a read, and a drive no message', () => {
    const list = Buffer.from('c30000000000000010000000', 'hex');
    expect(BYTES.filter((type) => allowsCommand(CONTROLLER, type, list))).toEqual([0xa0]);
    expect(BYTES.filter((type) => allowsCommand(DRIVE, type, Buffer.from([0x12])))).toEqual([
      0x20, 0x60, 0xa0,
    ]);
  });

  test("the controller's own opcodes do not pass under a drive's address", () => {
    expect(BYTES.filter((opcode) => !allowsCommand(DRIVE, 0xa0, Buffer.from([opcode])))).toEqual([
      0x26,
      0x27,
      ...BYTES.slice(0xc0),
    ]);
  });
});
