import { Failure, reasonOf } from '../../common/failure.js';
import { writeAtomically } from '../../common/files.js';

/** Writes a file that the user has named, whole or not at all. */
export function save(path: string, text: string, mode?: number): void {
  try {
    writeAtomically(path, text, mode);
  } catch (error) {
    throw new Failure('failed', `${path} cannot be written: ${reasonOf(error)}.`);
  }
}
