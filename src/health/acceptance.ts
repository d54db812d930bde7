/** What `accept` takes of a drive, and what that does to its findings. */
import { accepted, familyOf, mapCounters, type Counters } from './counters.js';
import type { Finding, RuleId } from './finding.js';
import type { Remembered } from './memory.js';
import { RULES } from './rules/index.js';
import { instancesOf } from './topics.js';

/** Besides the counts: faults that a drive may be kept with. */
const LIVABLE: RuleId[] = ['selftest-failed', 'head-at-limit'];

export const ACCEPTABLE_RULES = [
  ...new Set([...RULES.flatMap(({ counts }) => counts?.rule ?? []), ...LIVABLE]),
];

const ruleOf = (counter: string) =>
  RULES.find(({ counts }) => counts?.family === familyOf(counter))?.counts?.rule;

const livableIn = (findings: Finding[]) => findings.filter(({ rule }) => LIVABLE.includes(rule));

type Facts = Pick<Remembered, 'counters' | 'findings' | 'acceptedFaults'>;

/**
 * Takes what `rules` find, but for anything that is worse than in `shown`, the drive as an earlier run left it.
 * The user cannot have meant to accept what no run has told them of.
 */
export function accept<Drive extends Facts>(drive: Drive, shown: Facts | undefined, rules: RuleId[]): Drive {
  const known = shown && new Set(shown.findings.flatMap(instancesOf));
  const faults = livableIn(drive.findings)
    .filter(({ rule }) => rules.includes(rule))
    .flatMap(instancesOf)
    .filter((fault) => known?.has(fault) ?? true);
  return {
    ...drive,
    counters: mapCounters(drive.counters, (counter, name) =>
      rules.some((rule) => rule === ruleOf(name)) &&
      !(shown && hasRisen(name, drive.counters, shown.counters))
        ? accepted(counter)
        : counter,
    ),
    acceptedFaults: [...new Set([...drive.acceptedFaults, ...faults])],
  };
}

/** A fall and a flicker are no rise, and nor is the noise of a link. */
function hasRisen(name: string, now: Counters, before: Counters): boolean {
  const [counter, old] = [now[name], before[name]];
  if (!counter || counter.value <= (old?.dippedFrom ?? old?.value ?? 0)) return false;
  return counter.growth?.to === counter.value || familyOf(name) !== 'link';
}

export function unlessAccepted(finding: Finding, acceptedFaults: string[]): Finding {
  if (!LIVABLE.includes(finding.rule) || !instancesOf(finding).every((it) => acceptedFaults.includes(it)))
    return finding;
  return {
    ...finding,
    severity: 'note',
    message: `${finding.message} Accepted.`,
    evidence: { ...finding.evidence, acceptedByUser: true },
    advice: 'No action is needed unless another follows.',
  };
}

/** A fault that has gone is accepted no longer: if it comes back, that is news. */
export function stillAccepted(acceptedFaults: string[], findings: Finding[]): string[] {
  const present = livableIn(findings).flatMap(instancesOf);
  return acceptedFaults.filter((fault) => present.includes(fault));
}
