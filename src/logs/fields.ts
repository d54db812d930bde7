import { byteSum, PAGE, swapPairs } from '../common/bytes.js';
import { Failure } from '../common/failure.js';
import { driveText, hex, plural } from '../common/text.js';

export type ByteOrder = 'le' | 'be';

/** One declared field, as `--explain` shows it. */
export interface Span {
  offset: number;
  length: number;
  /** The highest and lowest bit, for a field that is part of a wider number. */
  bits: [number, number] | null;
  field: string;
  value: string;
  meaning: string | null;
}

export interface Notes {
  /** Oddities that leave the result trustworthy. */
  warnings: string[];
  /** Damage that does not: the result is still given, and marked corrupt. */
  faults: string[];
  /** Collected only when an explanation is wanted. */
  spans: Span[] | null;
}

/** In bytes: what a number holds exactly. */
const LONGEST_NUMBER = 6;

type Meaning = (value: number) => string | null | undefined;

/**
 * Bounded, named reads from a structure's bytes. One call declares a field's offset, width and meaning;
 * the same call decodes it and explains it, so the two cannot disagree.
 */
export class Fields {
  constructor(
    readonly bytes: Buffer,
    private readonly order: ByteOrder,
    private readonly notes: Notes,
    private readonly base = 0,
    private readonly context = '',
  ) {}

  get length(): number {
    return this.bytes.length;
  }

  has(offset: number, size: number): boolean {
    return offset + size <= this.length;
  }

  /** A part whose offsets count from its own start. It is cut off where the bytes end. */
  part(offset: number, length: number, name = ''): Fields {
    const context = name ? `${this.context}${name}: ` : this.context;
    return new Fields(
      this.bytes.subarray(offset, offset + length),
      this.order,
      this.notes,
      this.base + offset,
      context,
    );
  }

  /** An unsigned integer of up to six bytes. */
  uint(offset: number, size: number, field: string, meaning?: Meaning): number {
    const value = this.peek(offset, size);
    if (this.notes.spans) this.declare(offset, size, field, value, meaning?.(value));
    return value;
  }

  /** An unsigned integer of any width. */
  big(offset: number, size: number, field: string): bigint {
    const value = this.peekBig(offset, size);
    this.declare(offset, size, field, value, allOnes(value, size) ? 'all ones' : null);
    return value;
  }

  /** Like {@link big}, where all ones stands for "not given". */
  bigOrNull(offset: number, size: number, field: string): bigint | null {
    const value = this.big(offset, size, field);
    return allOnes(value, size) ? null : value;
  }

  /** A QWord of the statistics logs: bit 63 says it is supported, bit 62 that it is valid, and 55:0 hold the value. */
  flagged(offset: number, field: string): bigint {
    const qword = this.peekBig(offset, 8);
    const state = ['not supported', 'not supported', 'not valid', 'valid'][Number(qword >> 62n)];
    this.declare(offset, 8, field, BigInt.asUintN(56, qword), state);
    return qword;
  }

  /** Bits `high` down to `low` of the `size`-byte integer at `offset`, numbered as the standards do. */
  bits(
    offset: number,
    size: number,
    range: [high: number, low: number],
    field: string,
    meaning?: Meaning,
  ): number {
    const { 0: high, 1: low } = range;
    const value =
      size <= LONGEST_NUMBER
        ? Math.floor(this.peek(offset, size) / 2 ** low) % 2 ** (high - low + 1)
        : Number(BigInt.asUintN(high - low + 1, this.peekBig(offset, size) >> BigInt(low)));
    if (this.notes.spans) this.declare(offset, size, field, value, meaning?.(value), range);
    return value;
  }

  flag(offset: number, size: number, bit: number, field: string): boolean {
    return this.bits(offset, size, [bit, bit], field, (value) => (value ? 'yes' : 'no')) === 1;
  }

  /** A signed byte of degrees Celsius; 80h means no reading. */
  celsius(offset: number, field: string): number | null {
    const value = this.take(offset, 1).readInt8();
    this.declare(offset, 1, field, value, value === -128 ? 'no reading' : `${value} °C`);
    return value === -128 ? null : value;
  }

  /** `swapped`: two characters a word with the high byte first, as ATA stores text. */
  text(offset: number, length: number, field: string, layout: 'plain' | 'swapped' = 'plain'): string {
    const bytes = this.take(offset, length);
    const value = driveText((layout === 'swapped' ? swapPairs(bytes) : bytes).toString('latin1'));
    this.declare(offset, length, field, `"${value}"`);
    return value;
  }

  /** Bytes with no value of their own, or whose value the decoder works out. */
  raw(offset: number, length: number, field: string, meaning?: string): Buffer {
    const bytes = this.take(offset, length);
    this.declare(offset, length, field, '', meaning);
    return bytes;
  }

  /** Reads without declaring, to decide what a field is before naming it. */
  peek(offset: number, size: number): number {
    this.require(offset, size);
    if (size === 1) return this.bytes[offset] ?? 0;
    return this.order === 'le' ? this.bytes.readUIntLE(offset, size) : this.bytes.readUIntBE(offset, size);
  }

  /** Checks that each page sums to zero, as its last byte is there to ensure. */
  checksums(): void {
    const bad: number[] = [];
    for (let page = 0; this.has(page * PAGE, PAGE); page++) {
      const sum = byteSum(this.take(page * PAGE, PAGE));
      this.uint((page + 1) * PAGE - 1, 1, 'Checksum', () =>
        sum === 0 ? 'correct' : `wrong: the page sums to ${hex(sum)}`,
      );
      if (sum !== 0) bad.push(page);
    }
    if (bad.length > 0)
      this.fault(
        this.length > PAGE
          ? `the checksum is wrong on ${plural(bad.length, 'page')}`
          : 'the checksum is wrong',
      );
  }

  warn(sentence: string): void {
    this.notes.warnings.push(sentence);
  }

  fault(clause: string): void {
    this.notes.faults.push(clause);
  }

  private peekBig(offset: number, size: number): bigint {
    if (size > 0 && size <= LONGEST_NUMBER) return BigInt(this.peek(offset, size));
    const bytes = this.take(offset, size);
    if (size === 8) return this.order === 'le' ? bytes.readBigUInt64LE() : bytes.readBigUInt64BE();
    const append = (value: bigint, byte: number) => (value << 8n) | BigInt(byte);
    return this.order === 'le' ? bytes.reduceRight(append, 0n) : bytes.reduce(append, 0n);
  }

  private take(offset: number, size: number): Buffer {
    this.require(offset, size);
    return this.bytes.subarray(offset, offset + size);
  }

  private require(offset: number, size: number): void {
    if (!this.has(offset, size))
      throw new Failure('corrupt', `it is too short, with no byte ${this.base + offset + size - 1}`);
  }

  private declare(
    offset: number,
    length: number,
    field: string,
    value: number | bigint | string,
    meaning?: string | null,
    bits?: [number, number],
  ): void {
    this.notes.spans?.push({
      offset: this.base + offset,
      length,
      bits: bits ?? null,
      field: this.context + field,
      value: String(value),
      meaning: meaning ?? null,
    });
  }
}

export const allOnes = (value: bigint, size: number): boolean => value === (1n << BigInt(8 * size)) - 1n;
