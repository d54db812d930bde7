/** From the reports of this host's drives and the state, to verdicts and the next state. Pure. */
import type { StorageArray } from '../drive/surroundings.js';
import type { Report } from '../report/report.js';
import { arraysOf, judgeArrays, type JudgedArray } from './arrays.js';
import { readClock, type CheckTime } from './clock.js';
import { judgeDrives } from './drives.js';
import type { Judged, JudgeOptions } from './judge-drive.js';
import { stateAt, type State } from './state.js';

/** What one run found of this host. */
export interface Scan {
  /** The devices to judge. */
  reports: Report[];
  /** Those that were found and are not judged, such as excluded drives. */
  others: Report[];
  arrays: StorageArray[];
  /** Every drive of the host was looked for, so a stored one that is absent has gone. */
  all: boolean;
  started: Date;
  /** The `id`s of drives and arrays to judge as they are stored, if the scan does not have them. */
  lookUp?: string[];
}

export interface AssessOptions extends Pick<JudgeOptions, 'config' | 'countStreamErrors'> {
  now: Date;
}

export interface Assessment {
  /** Those of the scan's reports, in their order; then those that are gone or were looked up. */
  drives: Judged[];
  arrays: JudgedArray[];
  state: State;
  time: CheckTime;
}

export function assess(scan: Scan, stored: State, options: AssessOptions): Assessment {
  const time = readClock(options.now, stored.clock);
  const before = stateAt(stored, time);
  const drives = judgeDrives(scan, before.drives, {
    ...options,
    time,
    arrays: arraysOf({ ...scan, all: true }),
  });
  const arrays = judgeArrays(scan, before.arrays, drives.judged, options.config);
  const state = { ...before, drives: drives.states, arrays: arrays.states };
  return { drives: drives.judged, arrays: arrays.judged, state, time };
}
