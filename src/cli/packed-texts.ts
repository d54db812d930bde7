import { deflateRawSync, inflateRawSync } from 'node:zlib';

const SLAB = 2 ** 20;

/** Holds many texts that are much alike, compressed, and outside the heap, which V8 lets grow to several times what is live. */
export class PackedTexts<Key> {
  private readonly packed = new Map<Key, Buffer>();
  /** The first text, for the others to refer to. */
  private dictionary: Buffer | undefined;
  private free = Buffer.alloc(0);

  set(key: Key, text: string): void {
    const dictionary = (this.dictionary ??= Buffer.from(text));
    // A Buffer from zlib would hold on to a whole chunk.
    const bytes = deflateRawSync(text, { level: 4, dictionary });
    if (bytes.length > this.free.length) this.free = Buffer.allocUnsafeSlow(Math.max(SLAB, bytes.length));
    this.packed.set(key, this.free.subarray(0, bytes.copy(this.free)));
    this.free = this.free.subarray(bytes.length);
  }

  get(key: Key): Buffer | undefined {
    const bytes = this.packed.get(key);
    return bytes && inflateRawSync(bytes, { dictionary: this.dictionary });
  }
}
