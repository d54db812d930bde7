import { linesOf, textOf } from './attributes.js';

/** What udev found on a device when it last looked. Looking again, as blkid does, would read the medium. */
interface Signature {
  type: string;
  label: string | null;
  uuid: string | null;
  /** Of this one member, where `uuid` is of the whole array. */
  memberUuid: string | null;
}

export function signatureOf(run: string, block: string): Signature | null {
  const lines = linesOf(run, 'udev/data', `b${textOf(block, 'dev') ?? ''}`);
  const property = (name: string) => {
    const start = `E:ID_FS_${name}=`;
    return lines.find((line) => line.startsWith(start) && line !== start)?.slice(start.length) ?? null;
  };
  const type = property('TYPE');
  if (!type) return null;
  // The plain label has had its blanks and unusual characters replaced.
  const encoded = property('LABEL_ENC');
  return {
    type,
    label: encoded ? decoded(encoded) : property('LABEL'),
    uuid: property('UUID'),
    memberUuid: property('UUID_SUB'),
  };
}

const decoded = (text: string): string =>
  text.replace(/(?:\\x[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replace(/\\x/gi, ''), 'hex').toString());
