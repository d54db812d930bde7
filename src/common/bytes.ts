/** ATA logs and data structures come in pages of this many bytes, on 4Kn drives too. */
export const PAGE = 512;

const ZEROS = Buffer.alloc(PAGE);

export const isZero = (bytes: Uint8Array): boolean =>
  !bytes[0] &&
  (bytes.length <= PAGE ? ZEROS : Buffer.alloc(bytes.length)).compare(
    bytes,
    0,
    bytes.length,
    0,
    bytes.length,
  ) === 0;

export const isAllOnes = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0xff);

/** Zero for a page whose ATA checksum is right. */
export function byteSum(bytes: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) sum += bytes[i] ?? 0;
  return sum & 0xff;
}

/** A copy with the bytes of each 16-bit word exchanged, as ATA stores its strings. */
export function swapPairs(bytes: Buffer): Buffer {
  const copy = Buffer.from(bytes);
  copy.subarray(0, copy.length & ~1).swap16();
  return copy;
}

export const pageOf = (bytes: Buffer, page: number): Buffer => bytes.subarray(page * PAGE, (page + 1) * PAGE);

export const range = (count: number, first = 0): number[] =>
  new Array<number>(Math.max(Math.floor(count), 0)).fill(first).map((from, i) => from + i);
