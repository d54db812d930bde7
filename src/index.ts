/** hddlog as a library: the pure decoders, and reading a source. See docs/library.md. */
import { currentHost } from '../native-shims/index.js';
import type { Protocol } from './drive/connection.js';
import { StateDirectory } from './drive/state-directory.js';
import { driveDocument, type DriveDocument } from './output/document.js';
import { DEFAULT_TIMEOUT_SECONDS } from './report/request.js';
import type { SafeSection } from './sections/registry.js';
import { REPORT_SECTIONS } from './sections/registry.js';
import { readTarget } from './sources/read.js';

export { Failure, type Status } from './common/failure.js';
export type { CaptureFile } from './formats/capture.js';
export { decode, type Decoded, type Structure } from './logs/structure.js';
export * as structures from './logs/structures.js';
export type { DriveDocument, OutputDocument, Section } from './output/document.js';
export type { SafeSection } from './sections/registry.js';

export interface ReadOptions {
  /** All of them, by default. */
  sections?: SafeSection[];
  wake?: boolean;
  timeoutSeconds?: number;
  as?: Protocol;
  explain?: boolean;
}

/** Reads a drive, capture, dump or example. What could not be read is a status in the result, not a rejection. */
export async function readSource(source: string, options: ReadOptions = {}): Promise<DriveDocument> {
  const {
    sections = REPORT_SECTIONS,
    wake = false,
    timeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
    as,
    explain,
  } = options;
  const unknown = sections.find((name) => !REPORT_SECTIONS.includes(name));
  if (unknown) throw new TypeError(`"${unknown}" is not one of ${REPORT_SECTIONS.join(', ')}`);
  const host = currentHost();
  const environment = {
    host,
    state: new StateDirectory(host, host.defaultStateDirectory()),
    now: () => new Date(),
    stdin: () => process.stdin,
  };
  return driveDocument(
    (await readTarget({ source }, { sections, wake, timeoutSeconds, as, explain }, environment)).report,
  );
}
