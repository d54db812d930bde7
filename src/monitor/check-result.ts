/** A checkup, as the news sees it. */
import type { Finding } from '../health/finding.js';
import type { Judged } from '../health/judge-drive.js';
import { driveKey, pathKey, pathOf } from '../health/matching.js';
import { defaultsOf, settingsFor, type Config } from '../health/settings.js';
import { hasHung, isMissing } from '../health/state.js';
import type { Alert, CheckResult, Subject } from '../news/news-state.js';
import { isLive } from '../report/report.js';
import type { Checkup } from './checkup.js';

export function resultOf(checkup: Checkup, config: Config): CheckResult {
  const { drives, arrays, findings, state, time } = checkup;
  const { reminderDays } = defaultsOf(config);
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
    hasEnded: (alert) => hasEnded(alert, checkup),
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

/** For an alert whose subject this run did not judge, because it has turned out to be something else. */
function hasEnded({ key, inState, finding }: Alert, { state, drives, notCovered }: Checkup): boolean {
  if (inState) {
    const stored = [...state.drives, ...state.arrays].find(({ id }) => id === key);
    return (
      !stored ||
      (finding.rule === 'no-answer' && !hasHung(stored)) ||
      (finding.rule === 'missing' && !isMissing(stored))
    );
  }
  // A path that could not be read has now given its drive, or the drives in it.
  return [...drives, ...notCovered].some((it) => isWithin(pathKey(pathOf(it)), key));
}

/** It is that source, a file below it, or one of its several drives. */
const isWithin = (path: string, source: string): boolean =>
  path.startsWith(source) &&
  (path === source || /[/\\]$/.test(source) || '/\\#'.includes(path.charAt(source.length)));

/** A run that was asked for less than an earlier one says nothing of the rest. */
function covers({ all, metrics, drives }: Checkup, { rule, evidence }: Finding): boolean {
  if (rule === 'metrics-file') return metrics;
  return rule !== 'no-drives' || all || (evidence.all === false && drives.length > 0);
}
