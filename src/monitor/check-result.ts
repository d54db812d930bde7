/** A checkup, as the news sees it. */
import type { Finding } from '../health/finding.js';
import type { Judged } from '../health/judge-drive.js';
import { driveKey, pathKey, pathOf } from '../health/matching.js';
import { DEFAULT_SETTINGS, settingsFor, type Config } from '../health/settings.js';
import type { CheckResult, Subject } from '../news/news-state.js';
import { isLive } from '../report/report.js';
import type { Checkup } from './checkup.js';

export function resultOf(checkup: Checkup, config: Config): CheckResult {
  const { drives, arrays, findings, notCovered, state, time } = checkup;
  const { reminderDays } = { ...DEFAULT_SETTINGS, ...config.defaults };
  const stored = new Set([...state.drives, ...state.arrays].map(({ id }) => id));
  const paths = new Set([...drives, ...notCovered].map((it) => pathKey(pathOf(it))));
  const run: Subject = {
    key: 'run',
    inState: false,
    drive: null,
    findings: findings.filter(({ rule }) => rule !== 'array'),
    accepted: {},
    ignored: [],
    reminderDays,
    covers: (finding) => covers(checkup, finding),
  };
  return {
    subjects: [
      ...drives.map((drive) => driveSubject(drive, config)),
      ...arrays.map((array) => ({ ...array, key: array.id, inState: true, drive: null, reminderDays })),
      run,
    ],
    origin: state.origin,
    // The device has turned out to be something that is known by another key, or that needs no verdict.
    hasEnded: ({ key, inState }) => (inState ? !stored.has(key) : paths.has(key)),
    time,
  };
}

function driveSubject(drive: Judged, config: Config): Subject {
  const { id, source, identity, location, simulated, findings, accepted, ignored } = drive;
  const { reminderDays } = settingsFor(config, drive);
  const unstored = isLive(drive) || !identity ? pathKey(pathOf(drive)) : `file ${driveKey(identity, source)}`;
  return {
    key: id ?? unstored,
    inState: id !== null,
    drive: {
      source,
      model: identity?.model ?? null,
      serial: identity?.serial ?? null,
      location: location.name,
      simulated,
    },
    findings,
    accepted,
    ignored,
    reminderDays,
  };
}

/** A run that was asked for less than an earlier one says nothing of the rest. */
function covers({ all, metrics, drives }: Checkup, { rule, evidence }: Finding): boolean {
  if (rule === 'metrics-file') return metrics;
  return rule !== 'no-drives' || all || (evidence.all === false && drives.length > 0);
}
