/** The changes that a user makes to `check`'s state. */
import { Failure } from '../common/failure.js';
import { accept, select, type Choice, type Selection } from '../health/acceptance.js';
import { isAlert, topicOf } from '../health/alerts.js';
import type { JudgedArray } from '../health/arrays.js';
import type { Scan } from '../health/assess.js';
import type { Finding } from '../health/finding.js';
import type { Judged, Outcome } from '../health/judge-drive.js';
import {
  isMissing,
  reportOf,
  type AlertState,
  type ArrayState,
  type DriveState,
  type State,
} from '../health/state.js';
import { failedReport, type Report } from '../report/report.js';
import { assessAndRecord, type CheckContext } from './check-host.js';
import { lookUp } from './look-up.js';

export type NamedArray = Pick<ArrayState, 'kind' | 'name'>;

export interface Edit<Drive, Array> {
  state: State;
  problems: Finding[];
  drives: Drive[];
  arrays: Array[];
  /** Each says why. */
  refused: Report[];
  /** Whether the edit has ended this alert. */
  withdraws: (alert: { key: string; finding: Finding }) => boolean;
}

export interface AcceptRequest {
  /** Of the drives that were read afresh. */
  scan: Scan;
  /** Drives to take as they were last seen, and arrays. */
  names: string[];
  ofDrives: Choice[];
  /** For the arrays that are not named. */
  ofArrays: Choice[];
}

const WHOLE_ARRAY: Choice[] = [{ rule: 'array' }];

/** A check, then the acceptance, then the same check again to show what is left. */
export function acceptFindings(
  { scan: read, names, ofDrives, ofArrays }: AcceptRequest,
  stored: State,
  context: CheckContext,
  writable: boolean,
): Edit<Judged & Selection, JudgedArray & Selection> {
  const named = lookUpAll(names, stored);
  const ids = [...named.drives, ...named.arrays].map(({ id }) => id);
  const scan = { ...read, lookUp: ids };
  const before = assessAndRecord(scan, stored, context, writable);

  const selections = new Map<string | null, Selection>([
    ...before.drives.map((drive) => [drive.id, select(drive, ofDrives)] as const),
    ...before.arrays.map((it) => [it.id, select(it, ids.includes(it.id) ? WHOLE_ARRAY : ofArrays)] as const),
  ]);
  const selectionOf = (id: string | null) => selections.get(id) ?? { taken: [], unseen: [] };
  const accepting = <Subject extends AlertState>(it: Subject) => accept(it, selectionOf(it.id).taken);
  const { drives, arrays } = before.state;
  const accepted = { ...before.state, drives: drives.map(accepting), arrays: arrays.map(accepting) };
  const after = assessAndRecord(scan, accepted, context, writable);

  const withSelection = <Subject extends { id: string | null }>(it: Subject) => ({
    ...it,
    ...selectionOf(it.id),
  });
  const judged = after.drives.map(withSelection);
  const isUsable = ({ lastRead, taken }: Judged & Selection) => lastRead !== null || taken.length > 0;
  const why = ({ message }: Judged) =>
    new Failure('failed', `There are no counts to accept. ${message ?? ''}`.trim());
  const outcomes = [...after.drives, ...after.arrays];
  return {
    state: after.state,
    problems: after.problems,
    drives: judged.filter(isUsable),
    arrays: after.arrays
      .map(withSelection)
      .filter(({ id, taken, unseen }) => ids.includes(id) || taken.length + unseen.length > 0),
    refused: [
      ...judged.filter((it) => !isUsable(it)).map((it) => failedReport(it, why(it))),
      ...named.refused,
    ],
    withdraws: ({ key, finding }) =>
      selectionOf(key).taken.some((it) => isAlert(it) && topicOf(it) === topicOf(finding)) &&
      !outcomes.some((it) => it.id === key && stillAlerts(it, finding)),
  };
}

const stillAlerts = ({ findings }: Outcome, finding: Finding): boolean =>
  findings.some((it) => isAlert(it) && topicOf(it) === topicOf(finding));

export function forgetAll(names: string[], state: State): Edit<Report, NamedArray> {
  const isOfNamedArray = ({ rule, evidence }: Finding) =>
    rule === 'array' && names.some((name) => isArrayName(name, { name: String(evidence.array) }));
  // An array that has had no alert of its own is known only by its members' findings.
  const ofMembers = state.drives
    .flatMap(({ findings }) => findings.filter(isOfNamedArray))
    .map(({ evidence }) => ({ kind: evidence.kind as NamedArray['kind'], name: String(evidence.array) }));
  const { drives: found, arrays, refused } = lookUpAll(names, state);
  // Twins have one name, and only the one that has gone can be meant.
  const drives = found.filter(
    (drive) => isMissing(drive) || !found.some((it) => isMissing(it) && areTwins(it, drive)),
  );
  const ids = new Set([...drives, ...arrays].map(({ id }) => id));
  const left = <Subject extends AlertState>(subjects: Subject[]) =>
    subjects
      .filter(({ id }) => !ids.has(id))
      .map((it) => ({ ...it, findings: it.findings.filter((finding) => !isOfNamedArray(finding)) }));
  return {
    state: { ...state, drives: left(state.drives), arrays: left(state.arrays) },
    problems: [],
    drives: drives.map(reportOf),
    arrays: [...new Map([...arrays, ...ofMembers].map((it) => [it.name, it])).values()],
    refused: refused.filter(({ source }) => !ofMembers.some((it) => isArrayName(source, it))),
    withdraws: ({ key, finding }) => ids.has(key) || isOfNamedArray(finding),
  };
}

const areTwins = ({ identity: a }: DriveState, { identity: b }: DriveState): boolean =>
  !!a?.serial && a.serial === b?.serial && a.wwn === b.wwn;

export const isArrayName = (name: string, array: Pick<ArrayState, 'name'>): boolean =>
  name === array.name || name === `/dev/${array.name}`;

function lookUpAll(names: string[], state: State) {
  const arrays = state.arrays.filter((array) => names.some((name) => isArrayName(name, array)));
  const others = names.filter((name) => !arrays.some((array) => isArrayName(name, array)));
  const { found, refused } = lookUp(others, state.drives);
  return { drives: found, arrays, refused };
}
