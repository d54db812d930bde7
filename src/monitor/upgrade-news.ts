/** Reads version 1 of the news file as today's. */
import * as v from 'valibot';
import { mapValues } from '../common/records.js';
import { topicOf } from '../health/alerts.js';
import type { Faults, Finding } from '../health/finding.js';
import type { State } from '../health/state.js';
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
      const alerts = stories.map(({ extent, ...old }): Alert => {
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
