import { hex } from './text.js';

export const SENSE_KEY = {
  noSense: 0,
  recovered: 1,
  notReady: 2,
  mediumError: 3,
  hardwareError: 4,
  illegalRequest: 5,
  unitAttention: 6,
  aborted: 0xb,
};

export interface SenseCode {
  key: number;
  asc: number;
  ascq: number;
}

export interface Sense extends SenseCode {
  format: 'fixed' | 'descriptor';
  /** The error belongs to an earlier command; this one did not run. */
  deferred: boolean;
  /** How far a format, self-test or depopulation has come, from 0 to 1. */
  progress: number | null;
}

const KEY_NAMES: Record<number, string> = {
  0x0: 'no sense',
  0x1: 'recovered error',
  0x2: 'not ready',
  0x3: 'medium error',
  0x4: 'hardware error',
  0x5: 'illegal request',
  0x6: 'unit attention',
  0x7: 'data protect',
  0xb: 'aborted command',
  0xe: 'miscompare',
};

const SENSE_KEY_SPECIFIC = 0x02;

/** Null if the bytes are not sense data. */
export function parseSense(raw: Buffer): Sense | null {
  const code = (raw[0] ?? 0) & 0x7f;
  if (code < 0x70 || code > 0x73 || raw.length < 4) return null;
  const bytes = declaredPart(raw);
  const format = code >= 0x72 ? 'descriptor' : 'fixed';
  const [key = 0, asc = 0, ascq = 0] =
    format === 'descriptor' ? bytes.subarray(1) : [bytes[2], bytes[12], bytes[13]];
  const specific =
    format === 'descriptor' ? senseDescriptor(bytes, SENSE_KEY_SPECIFIC)?.subarray(4) : bytes.subarray(15);
  const hasProgress =
    specific &&
    specific.length >= 3 &&
    specific.readUInt8(0) & 0x80 &&
    [SENSE_KEY.noSense, SENSE_KEY.notReady].includes(key & 0x0f);
  return {
    format,
    key: key & 0x0f,
    asc,
    ascq,
    deferred: (code & 1) === 1,
    progress: hasProgress ? specific.readUInt16BE(1) / 65536 : null,
  };
}

const declaredPart = (raw: Buffer): Buffer => raw.subarray(0, 8 + (raw[7] ?? 0));

/** The first descriptor of a type in descriptor-format sense data, with its two-byte header. */
export function senseDescriptor(raw: Buffer, type: number): Buffer | undefined {
  const bytes = declaredPart(raw);
  for (let at = 8; at + 2 <= bytes.length; at += 2 + bytes.readUInt8(at + 1)) {
    if (bytes[at] === type) return bytes.subarray(at, at + 2 + bytes.readUInt8(at + 1));
  }
  return undefined;
}

/** `illegal request, sense 05/24/00`. */
export function describeSense({ key, asc, ascq }: SenseCode): string {
  const code = [key, asc, ascq].map((part) => hex(part).slice(0, -1)).join('/');
  return `${KEY_NAMES[key] ?? 'error'}, sense ${code}`;
}
