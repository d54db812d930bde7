/** hddlog as a library: the pure decoders, and reading a source. See docs/library.md. */
import { currentHost } from '../native-shims/index.js';
import type { Protocol } from './drive/connection.js';
import { StateDirectory } from './drive/state-directory.js';
import { driveDocument, type DriveDocument } from './output/document.js';
import { DEFAULT_TIMEOUT_SECONDS, type Environment, type Request } from './report/request.js';
import type { SafeSection } from './sections/registry.js';
import { REPORT_SECTIONS } from './sections/registry.js';
import { readEach, readTarget } from './sources/read.js';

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

/** Reads one drive, or a file that holds one. What could not be read is a status in the result, not a rejection. */
export async function readSource(source: string, options: ReadOptions = {}): Promise<DriveDocument> {
  return driveDocument((await readTarget({ source }, requestFor(options), environment())).report);
}

/** Like {@link readSource}, for a source that may hold many: a directory, or a file of several drives. */
export async function* readDrives(source: string, options: ReadOptions = {}): AsyncIterable<DriveDocument> {
  for await (const report of readEach(source, requestFor(options), environment()))
    yield driveDocument(report);
}

function requestFor(options: ReadOptions): Request {
  const {
    sections = REPORT_SECTIONS,
    wake = false,
    timeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
    as,
    explain,
  } = options;
  const unknown = sections.find((name) => !REPORT_SECTIONS.includes(name));
  if (unknown) throw new TypeError(`"${unknown}" is not one of ${REPORT_SECTIONS.join(', ')}`);
  return { sections, wake, timeoutSeconds, as, explain };
}

function environment(): Environment {
  const host = currentHost();
  return {
    host,
    state: new StateDirectory(host, host.defaultStateDirectory()),
    now: () => new Date(),
    stdin: () => process.stdin,
  };
}
