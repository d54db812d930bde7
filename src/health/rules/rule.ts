import { capitalised, duration, grouped } from '../../common/text.js';
import { hoursBetween, localDayOf } from '../../common/time.js';
import { abilitiesOf } from '../../drive/medium.js';
import type { StorageArray } from '../../drive/surroundings.js';
import { nameHeads } from '../../logs/element-status.js';
import { trusted, type Report } from '../../report/report.js';
import type { SectionData, SectionName } from '../../sections/registry.js';
import type { CheckTime } from '../clock.js';
import { familyOf, hasExpired, type Counter, type Growth } from '../counters.js';
import type { Evidence, Finding, RuleId } from '../finding.js';
import type { Seen } from '../freshness.js';
import type { Match } from '../matching.js';
import type { Settings } from '../settings.js';
import type { DriveState } from '../state.js';

export interface Facts {
  report: Report;
  seen: Pick<Seen, 'contact' | 'host'>;
  match: Match;
  /** Its counters and `lastRead` include this run. */
  drive: DriveState;
  /** The host's, as far as this run knows them. */
  arrays: StorageArray[];
  settings: Settings;
  time: CheckTime;
  /** What this rule found before. A rule that has not seen its source in this run returns these. */
  previous: Finding[];
}

export interface Rule {
  id: RuleId;
  /** Its findings follow from the stored counters, and so are not stored themselves. */
  onCounters?: true;
  judge(facts: Facts): Finding[];
}

export type Draft = Pick<Finding, 'severity' | 'message' | 'evidence' | 'faults'> &
  Partial<Pick<Finding, 'advice'>>;

type About = Pick<Finding, 'rule' | 'subject' | 'advice'>;
type Drafts = Draft | Draft[] | null;

export const findingsOf = ({ rule, subject, advice }: About, drafts: Drafts): Finding[] =>
  [drafts ?? []]
    .flat()
    .map(({ severity, message, evidence, faults, ...own }) => ({
      rule,
      severity,
      subject,
      message,
      evidence,
      advice: own.advice ?? advice,
      faults,
    }));

/** A rule on one section. While that section cannot be read, what the rule last found stands. */
export function sectionRule<Name extends SectionName>(
  about: About & { section: Name; dataOf?: (report: Report) => SectionData[Name] | null },
  judge: (data: SectionData[Name], facts: Facts) => Drafts,
): Rule {
  return {
    id: about.rule,
    judge(facts) {
      const data = about.dataOf ? about.dataOf(facts.report) : trusted(facts.report, about.section);
      return data ? findingsOf(about, judge(data, facts)) : facts.previous;
    },
  };
}

/** A counter as the rules see it: without growth that has expired. */
export interface NamedCounter extends Counter {
  name: string;
  accepted: number | null;
}

/** Those of one family that have anything to show. */
export function countersOf(family: string, { drive, settings, time }: Facts): NamedCounter[] {
  const shown: NamedCounter[] = [];
  for (const name in drive.counters) {
    const counter = name.startsWith(family) && familyOf(name) === family && drive.counters[name];
    if (!counter) continue;
    const growth = counter.growth && !hasExpired(counter.growth, settings, time) ? counter.growth : null;
    if (counter.value > 0 || growth)
      shown.push({ ...counter, growth, name, accepted: drive.accepted[name] ?? null });
  }
  return shown;
}

/** A rule on the counters of one family, which are known even while the drive sleeps. */
export function counterRule(
  about: About & { family: string },
  judge: (counters: NamedCounter[], facts: Facts) => Drafts,
): Rule {
  return {
    id: about.rule,
    onCounters: true,
    judge(facts) {
      const counters = countersOf(about.family, facts);
      if (counters.length === 0) return [];
      return findingsOf(about, judge(counters, facts)).map((finding) => {
        // A capture says all that its drive would. Other files have no drive here to accept.
        const hint = abilitiesOf(facts.report).whole && ACCEPT_HINTS[finding.severity];
        return hint ? { ...finding, advice: `${finding.advice} ${hint}` } : finding;
      });
    },
  };
}

const ACCEPT_HINTS: Partial<Record<Finding['severity'], string>> = {
  warning: 'Then `hddlog accept` silences this until it rises.',
  critical: 'If you keep it, `hddlog accept` silences this until it rises.',
};

export const describeCounter = (counter: Counter): string =>
  [describeCount(counter), ...describeFarmPart(counter)].join(' ');

/** Why FARM's count is given in place of SMART's, and which head has most of it. */
function describeFarmPart({ value, sources: { smart, farm }, mostlyOn }: Counter): string[] {
  const sentences: string[] = [];
  if (smart !== undefined && smart < value && farm === value)
    sentences.push(`That is FARM's count; SMART has ${grouped(smart)}.`);
  if (mostlyOn) {
    const { head, farmHead, count, of } = mostlyOn;
    const share = count < of ? `${grouped(count)} of them` : 'all of them';
    sentences.push(
      `${capitalised(nameHeads([head], [farmHead]))} has ${count > value ? 'most of them' : share}.`,
    );
  }
  return sentences;
}

function describeCount({ label, value, growth, worseThan }: Counter): string {
  const count = `${capitalised(label)}: ${grouped(value)}`;
  if (growth) return `${count}, ${describeGrowth(growth, value)} (seen ${localDayOf(growth.time)}).`;
  return worseThan === undefined ? `${count}.` : `${count}, up from ${grouped(worseThan)}.`;
}

/** `up 12 in 4 days`. */
function describeGrowth({ from, to, since, time }: Growth, value: number): string {
  const hours = since === undefined ? 0 : hoursBetween(since, time);
  const pace = hours > 0 ? ` in ${duration(Math.max(hours, 1 / 60))}` : '';
  return value === to
    ? `up ${grouped(to - from)}${pace}`
    : `after a rise from ${grouped(from)} to ${grouped(to)}${pace}`;
}

const counterEvidence = ({
  label,
  value,
  accepted,
  growth,
  attribute,
  mostlyOn,
}: NamedCounter): Evidence => ({
  counter: label,
  value,
  accepted,
  attributes: attribute === undefined ? [] : [attribute],
  roseFrom: growth?.from ?? null,
  roseAt: growth?.time ?? null,
  roseSince: growth?.since ?? null,
  ...(mostlyOn && { head: mostlyOn.head, farmHead: mostlyOn.farmHead, onHead: mostlyOn.count }),
});

/** While a rise stands, the fault is that rise, even if the counter has been reset since. */
export const faultsOf = (...counters: NamedCounter[]) =>
  Object.fromEntries(counters.map(({ name, growth, value }) => [name, growth?.to ?? value]));

export const counterDraft = (severity: Finding['severity'], counter: NamedCounter): Draft => ({
  severity,
  message: describeCounter(counter),
  evidence: counterEvidence(counter),
  faults: faultsOf(counter),
});

export const REPLACE = 'Make sure the data is backed up, and replace the drive.';
export const STEADY = 'No action is needed unless it rises.';
