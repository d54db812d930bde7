import { endianness } from 'node:os';

export type PointerSize = 4 | 8;

/** A member is an unsigned integer of so many bytes, a pointer-sized one, or an array of bytes. */
type Member = 1 | 2 | 4 | 'pointer' | { bytes: number };

export const POINTER_SIZE: PointerSize = ['ia32', 'arm', 'mips', 'mipsel', 'ppc', 's390'].includes(
  process.arch,
)
  ? 4
  : 8;

const LITTLE_ENDIAN = endianness() === 'LE';

/** From Node's pool, which is aligned for any member. `Buffer.alloc` would go to the system's allocator for each command. */
export const zeroed = (size: number): Buffer => Buffer.allocUnsafe(size).fill(0);

const alignUp = (offset: number, alignment: number): number => Math.ceil(offset / alignment) * alignment;

/** A C structure with natural alignment, in host byte order. Tests compare each layout with the compiler's. */
export class CStruct<Name extends string> {
  readonly size: number;
  readonly members = {} as Record<Name, { offset: number; size: number }>;

  constructor(members: Record<Name, Member>, pointerSize: PointerSize) {
    let end = 0;
    let widest = 1;
    for (const [name, member] of Object.entries<Member>(members)) {
      const size = member === 'pointer' ? pointerSize : typeof member === 'number' ? member : member.bytes;
      const alignment = typeof member === 'object' ? 1 : size;
      const offset = alignUp(end, alignment);
      this.members[name as Name] = { offset, size };
      end = offset + size;
      widest = Math.max(widest, alignment);
    }
    this.size = alignUp(end, widest);
  }

  /** A new structure, zero but for the given members, followed by `tail` spare bytes. */
  create(values: Partial<Record<Name, number | bigint | Buffer>>, tail = 0): Buffer {
    const struct = zeroed(this.size + tail);
    for (const name in values) {
      const value = values[name];
      if (typeof value === 'object') value.copy(this.bytes(struct, name));
      else writeInteger(struct, this.members[name], value ?? 0);
    }
    return struct;
  }

  bytes(struct: Buffer, name: Name): Buffer {
    const { offset, size } = this.members[name];
    return struct.subarray(offset, offset + size);
  }

  /** Reads an unsigned member of up to four bytes. */
  get(struct: Buffer, name: Name): number {
    const { offset, size } = this.members[name];
    return LITTLE_ENDIAN ? struct.readUIntLE(offset, size) : struct.readUIntBE(offset, size);
  }
}

function writeInteger(
  struct: Buffer,
  { offset, size }: { offset: number; size: number },
  value: number | bigint,
): void {
  if (size === 8) struct[LITTLE_ENDIAN ? 'writeBigUInt64LE' : 'writeBigUInt64BE'](BigInt(value), offset);
  // A negative value, such as a direction of SG_IO, is stored as C would store it.
  else struct[LITTLE_ENDIAN ? 'writeUIntLE' : 'writeUIntBE'](Number(value) >>> 0, offset, size);
}
