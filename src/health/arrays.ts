/** Arrays and pools are judged in their own right, since the drive that one has lost may never have been seen. */
import type { StorageArray, User } from '../drive/surroundings.js';
import type { Report } from '../report/report.js';
import { stillAccepted } from './acceptance.js';
import { isAlert } from './alerts.js';
import type { Scan } from './assess.js';
import type { RuleId } from './finding.js';
import { conclude, type Judged, type Outcome } from './judge-drive.js';
import { isSound, judgeArray } from './rules/arrays.js';
import { defaultsOf, settingsFor, type Config } from './settings.js';
import type { ArrayState } from './state.js';

export interface JudgedArray extends Outcome, Pick<ArrayState, 'id' | 'kind' | 'name'> {}

type Named = Pick<User, 'kind' | 'name'>;

const isNamed = (a: Named, b: Named): boolean => a.kind === b.kind && a.name === b.name;

const isSameArray = (a: StorageArray, b: ArrayState): boolean =>
  a.uuid && b.uuid ? a.uuid === b.uuid : isNamed(a, b);

const uses = ({ usedBy }: Pick<Report, 'usedBy'>, array: Named): boolean =>
  usedBy.some((user) => isNamed(user, array));

export function judgeArrays(
  scan: Scan,
  stored: ArrayState[],
  drives: Judged[],
  config: Config,
): { judged: JudgedArray[]; states: ArrayState[] } {
  const states = new Map(stored.map((array) => [array.id, array]));
  const judged = new Map<string, JudgedArray>();
  const judge = (before: ArrayState, array: StorageArray | null) => {
    const { kind, name, uuid } = array ?? before;
    const lost = drives.flatMap((drive) => (isLostBy(drive, { kind, name }) && drive.id) || []);
    // A drive that the array has been whole without explains no later loss.
    const replaced = array && isSound(array) ? [...new Set([...before.replaced, ...lost])] : before.replaced;
    const findings = judgeArray(array, before.findings, lost.filter((id) => !replaced.includes(id)).length);
    const accepted = stillAccepted(before.accepted, findings, {});
    const next = { ...before, name, uuid: uuid ?? before.uuid, findings, accepted, replaced };
    const ignored: RuleId[] = isIgnored(next, scan, config) ? ['array'] : [];
    const { state, ...outcome } = conclude(next, findings, ignored);
    if (findings.length + replaced.length > 0 || states.has(state.id)) states.set(state.id, state);
    judged.set(state.id, { id: state.id, kind, name, ...outcome });
  };
  for (const array of arraysOf(scan))
    judge(stored.find((it) => isSameArray(array, it)) ?? newArray(array), array);
  for (const array of stored)
    if (!judged.has(array.id) && (scan.all || scan.lookUp?.includes(array.id))) judge(array, null);
  return { judged: [...judged.values()], states: [...states.values()] };
}

/** Those that the scan's drives serve, and with `all` the rest of the host's. */
export function arraysOf({ reports, arrays, all }: Scan): StorageArray[] {
  const listed = arrays.filter((array) => all || reports.some((report) => uses(report, array)));
  for (const { kind, name, state, array: shape } of reports.flatMap(({ usedBy }) => usedBy))
    if (
      (kind === 'md' || kind === 'zfs' || kind === 'btrfs') &&
      !listed.some((it) => isNamed(it, { kind, name }))
    )
      listed.push({ kind, name, uuid: null, state, shape });
  return listed;
}

const newArray = ({ kind, name, uuid }: StorageArray): ArrayState => ({
  id: `array ${kind} ${uuid ?? name}`,
  kind,
  name,
  uuid,
  replaced: [],
  findings: [],
  accepted: {},
  alerts: {},
});

/** This run gives the drive an alert that accounts for a member that the array lacks. */
const isLostBy = (drive: Judged, array: Named): boolean =>
  drive.findings.some(
    (it) => isAlert(it) && (it.rule === 'missing' ? uses(drive, array) : it.evidence.array === array.name),
  );

/** By the defaults, or for every one of its drives. */
function isIgnored(array: Named, { reports }: Scan, config: Config): boolean {
  const members = reports.filter((report) => uses(report, array)).map((it) => settingsFor(config, it));
  const settings = members.length > 0 ? members : [defaultsOf(config)];
  return settings.every(({ ignore }) => ignore.includes('array'));
}
