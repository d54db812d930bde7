import { isZero, PAGE } from '../common/bytes.js';
import { Failure } from '../common/failure.js';
import { plural } from '../common/text.js';
import { explain, type Explanation } from './explanation.js';
import { Fields, type ByteOrder, type Notes } from './fields.js';

/** A data structure that a drive returns, and the pure function from its bytes to plain data. */
export interface Structure<T> {
  title: string;
  order: ByteOrder;
  /** ATA data comes in whole 512-byte pages. */
  paged?: boolean;
  /** Zeros are a legitimate reply. Elsewhere they mean that an adapter returned nothing. */
  mayBeZero?: boolean;
  /** Some defined fields are not decoded, so a byte that no field claims need not be reserved. */
  partlyDecoded?: boolean;
  decode(fields: Fields): T;
}

export interface Decoded<T> {
  value: T;
  warnings: string[];
  /** What is damaged, as a sentence; null if nothing is. */
  fault: string | null;
  explanation: Explanation | null;
}

/** Throws a `corrupt` {@link Failure} if nothing at all can be made of the bytes. */
export function decode<T>(structure: Structure<T>, bytes: Buffer, explained = false): Decoded<T> {
  const notes: Notes = { warnings: [], faults: [], spans: explained ? [] : null };
  const sentence = (clauses: string[]) => `${structure.title}: ${[...new Set(clauses)].join('; ')}.`;
  try {
    checkShape(structure, bytes);
    const value = structure.decode(new Fields(bytes, structure.order, notes));
    return {
      value,
      warnings: [...new Set(notes.warnings)],
      fault: notes.faults.length > 0 ? sentence(notes.faults) : null,
      explanation:
        notes.spans &&
        explain(structure.title, bytes, notes.spans, structure.order, structure.partlyDecoded ?? false),
    };
  } catch (error) {
    throw error instanceof Failure
      ? new Failure(error.status, sentence([...notes.faults, error.message]))
      : error;
  }
}

/** The value if the bytes are a sound instance of the structure, else null. */
export const decodeIfSound = <T>(structure: Structure<T>, bytes: Buffer | undefined): T | null =>
  bytes ? ifSound(() => decode(structure, bytes)) : null;

export function ifSound<T>(decoding: () => Decoded<T>): T | null {
  try {
    const { value, fault } = decoding();
    return fault ? null : value;
  } catch (error) {
    if (error instanceof Failure) return null;
    throw error;
  }
}

function checkShape(structure: Structure<unknown>, bytes: Buffer): void {
  if (bytes.length === 0 || (structure.paged && bytes.length % PAGE !== 0)) {
    throw new Failure(
      'corrupt',
      `the reply is short, at ${plural(bytes.length, 'byte')}${structure.paged ? ' where pages have 512' : ''}`,
    );
  }
  if (!structure.mayBeZero && isZero(bytes))
    throw new Failure('corrupt', 'the reply is all zeros, which is no data and not a clean result');
}
