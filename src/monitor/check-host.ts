/** Judges this host's drives and arrays against the state, and adds what was seen to it and to the histories. */
import { reasonOf } from '../common/failure.js';
import { Journal } from '../drive/journal.js';
import type { StateDirectory } from '../drive/state-directory.js';
import { assess, type Assessment, type Scan } from '../health/assess.js';
import { readClock } from '../health/clock.js';
import type { Finding } from '../health/finding.js';
import type { Config } from '../health/settings.js';
import { EMPTY_STATE, reportOf, type DriveState, type State } from '../health/state.js';
import { HistoryFile } from '../history/history-file.js';
import { record, unrecorded } from '../history/recorder.js';
import { historyNotWritten, idleEntries } from './run-findings.js';
import { updateState } from './state-file.js';
import { streamErrorCounter } from './stream-tally.js';

export interface CheckContext {
  state: StateDirectory;
  now: () => Date;
  config: Config;
}

export interface HostCheck extends Assessment {
  /** What went wrong with hddlog's own files. */
  problems: Finding[];
}

export async function checkHost(scan: Scan, context: CheckContext): Promise<HostCheck> {
  const checked = await updateState(context, (state, writable) =>
    assessAndRecord(scan, state, context, writable),
  );
  if (!scan.all) return checked;
  const known = [...checked.drives, ...scan.others, ...checked.state.drives.map(reportOf)];
  return { ...checked, problems: [...checked.problems, ...idleEntries(context.config, known)] };
}

export const unstoredCheck = (now: Date): HostCheck => ({
  drives: [],
  arrays: [],
  state: EMPTY_STATE,
  time: readClock(now, null),
  problems: [],
});

/** {@link assess}, with the two stores that lie beside the state: the journal is counted, and the history written. */
export function assessAndRecord(
  scan: Scan,
  stored: State,
  { state: directory, now, config }: CheckContext,
  writable: boolean,
): HostCheck {
  const countStreamErrors = streamErrorCounter(new Journal(directory, now), scan.started, now());
  const assessment = assess(scan, stored, { now: now(), config, countStreamErrors });

  const failures = new Set<string>();
  const withHistory = (after: DriveState): DriveState => {
    const judged = assessment.drives.find(({ id }) => id === after.id);
    if (!judged || after.key === null) return after;
    const before = stored.drives.find(({ id }) => id === after.id);
    const check = { judged, before, after, time: assessment.time.now };
    try {
      // Without a stored cursor, every run would say everything again.
      if (writable) return { ...after, history: record(HistoryFile.of(directory, after.key), check) };
    } catch (error) {
      failures.add(reasonOf(error).replace(/\.$/, ''));
    }
    return { ...after, history: unrecorded(check) };
  };
  const state = { ...assessment.state, drives: assessment.state.drives.map(withHistory) };
  return { ...assessment, state, problems: failures.size > 0 ? [historyNotWritten([...failures])] : [] };
}
