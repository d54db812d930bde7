/** Reads version 1 of the news file as today's. */
import * as v from 'valibot';
import { mapValues } from '../common/records.js';
import { topicOf } from '../health/alerts.js';
import type { Faults, Finding, RuleId } from '../health/finding.js';
import { newDrive, type State } from '../health/state.js';
import type { Alert, NewsState } from '../news/news-state.js';
import { counterFaults, faultsInEvidence } from './old-faults.js';
import * as part from './schemas.js';
import { UPGRADED } from './upgrade-state.js';

const OF_DRIVE = 'drive ';

const keyOf = (old: string) => (old.startsWith(OF_DRIVE) ? old.slice(OF_DRIVE.length) : old);

/** Version 1 knew a count by its label, and the state has its name. */
export function oldNews(readState: () => State): v.GenericSchema<unknown, NewsState> {
  const story = v.object({ ...part.alertBasics(), ...part.alertTimes(), extent: v.nullable(v.number()) });
  return v.pipe(
    v.object({ version: v.literal(1), stories: v.array(story), unsent: part.unsent() }),
    v.transform(({ stories, unsent }) => {
      const { drives } = readState();
      // Nothing can be said of a record that the state no longer has, least of all that it has cleared.
      const known = stories.filter(
        ({ key }) => key === keyOf(key) || drives.some(({ id }) => id === keyOf(key)),
      );
      const alerts = known.map(({ extent, ...old }): Alert => {
        const key = keyOf(old.key);
        const counters = drives.find(({ id }) => id === key)?.counters ?? {};
        const counts = counterFaults(topicOf(old.finding), counters);
        const faults = { ...asTold(counts, old.finding, extent), ...faultsInEvidence(old.finding) };
        return { ...old, key, inState: key !== old.key, level: { severity: old.finding.severity, faults } };
      });
      return { origin: UPGRADED, alerts, unsent: unsent.map((item) => ({ ...item, key: keyOf(item.key) })) };
    }),
  );
}

/** A plain check may have seen a count rise since it was told. Of the link's counters, only the first was kept. */
const asTold = (counts: Faults, { subject }: Finding, extent: number | null): Faults =>
  subject === 'link' ? counts : mapValues(counts, (level) => extent ?? level);

/** Version 2 of the state did not keep these, nor a drive that had never been read. Only the news has them. */
const ONLY_TOLD: RuleId[] = ['no-answer', 'missing', 'unreadable', 'asleep', 'array'];

export function withToldFindings(state: State, { alerts }: NewsState): State {
  const drives = new Map(state.drives.map((drive) => [drive.id, drive]));
  for (const { key, inState, drive: told, finding, level, ended } of alerts) {
    if (!told || ended !== null || !ONLY_TOLD.includes(finding.rule)) continue;
    const drive =
      drives.get(key) ?? (!inState && finding.rule === 'no-answer' ? newDrive(key, told.source) : null);
    if (!drive) continue;
    const others = drive.findings.filter(({ rule }) => rule !== finding.rule);
    drives.set(key, { ...drive, findings: [...others, { ...finding, faults: level.faults }] });
  }
  return { ...state, drives: [...drives.values()] };
}
