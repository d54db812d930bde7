/** What a reader of any source is given. */
import { type Host } from '../../native-shims/host.js';
import type { Protocol } from '../drive/connection.js';
import type { StateDirectory } from '../drive/state-directory.js';
import { type SectionOptions } from '../sections/reading.js';
import { type SectionName } from '../sections/registry.js';
import type { Exclusion } from './selector.js';

/** Long enough for a drive to spin up. */
export const DEFAULT_TIMEOUT_SECONDS = 60;

/** What to read, and how. Plain data, so that it can be handed to another process. */
export interface Request extends SectionOptions {
  sections: readonly SectionName[];
  /** Logs that are not to be touched, even by a section that would only borrow from them. */
  skip?: SectionName[];
  /** Drives to leave alone unless they are named. */
  exclusions?: Exclusion[];
  wake: boolean;
  timeoutSeconds: number;
  /** Overrides the guess at a bare dump's protocol. */
  as?: Protocol;
}

export interface Environment {
  host: Host;
  state: StateDirectory;
  now: () => Date;
  stdin: () => AsyncIterable<Buffer>;
  trace?: (source: string, line: string) => void;
}
