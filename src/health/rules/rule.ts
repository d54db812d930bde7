import { capitalised, duration, grouped } from '../../common/text.js';
import { dayOf, hoursBetween } from '../../common/time.js';
import { abilitiesOf } from '../../drive/medium.js';
import { trusted, type Report } from '../../report/report.js';
import type { SectionData, SectionName } from '../../sections/registry.js';
import { familyOf, type Counter, type Counters, type Growth } from '../counters.js';
import type { Evidence, Finding, RuleId } from '../finding.js';
import type { Settings } from '../settings.js';

export interface Case {
  report: Report;
  counters: Counters;
  settings: Settings;
  /** What the section rules found the last time they could look. */
  remembered: Finding[];
}

export interface Rule {
  /** Its findings come from one reading, and are stored so that they outlast a run that cannot repeat it. */
  remembered: boolean;
  /** For a rule on counts: which, so that `accept --rule` can take them. */
  counts?: { rule: RuleId; family: string };
  judge(facts: Case): Finding[];
}

export type Draft = Pick<Finding, 'severity' | 'message' | 'evidence'> & Partial<Pick<Finding, 'advice'>>;

type About = Pick<Finding, 'rule' | 'subject' | 'advice'>;

const findings = ({ rule, subject, advice }: About, drafts: Draft | Draft[] | null): Finding[] =>
  [drafts ?? []]
    .flat()
    .map(({ severity, message, evidence, ...own }) => ({
      rule,
      severity,
      subject,
      message,
      evidence,
      advice: own.advice ?? advice,
    }));

/** A rule on one section. While that section cannot be read or cannot tell, what the rule last found stands. */
export function sectionRule<Name extends SectionName>(
  about: About & { section: Name; dataOf?: (report: Report) => SectionData[Name] | null },
  judge: (data: SectionData[Name], settings: Settings, facts: Case) => Draft | Draft[] | null | 'cannot tell',
): Rule {
  return {
    remembered: true,
    judge(facts) {
      const { report, settings, remembered } = facts;
      const data = about.dataOf ? about.dataOf(report) : trusted(report, about.section);
      const drafts = data ? judge(data, settings, facts) : 'cannot tell';
      return drafts === 'cannot tell'
        ? remembered.filter(({ rule }) => rule === about.rule)
        : findings(about, drafts);
    },
  };
}

/** A rule on the counters of one family, which are known even while the drive sleeps. */
export function counterRule(
  about: About & { family: string },
  judge: (counters: Counter[], settings: Settings) => Draft | Draft[] | null,
): Rule {
  return {
    remembered: false,
    counts: about,
    judge({ report, counters, settings }) {
      const family = Object.keys(counters)
        .filter((name) => name.startsWith(about.family) && familyOf(name) === about.family)
        .flatMap((name) => counters[name] ?? [])
        .filter(({ value, growth }) => value > 0 || growth);
      if (family.length === 0) return [];
      // A capture says all that its drive would. Other files have no drive here to accept.
      return findings(about, judge(family, settings)).map((finding) =>
        finding.severity === 'warning' && abilitiesOf(report).whole
          ? { ...finding, advice: `${finding.advice} ${ACCEPT}` }
          : finding,
      );
    },
  };
}

const ACCEPT = 'Then `hddlog accept` silences this until it rises.';

export function describeCounter({ label, value, accepted, growth, worseThan }: Counter): string {
  const count = `${capitalised(label)}: ${grouped(value)}`;
  if (growth) return `${count}, ${describeGrowth(growth, value)} (seen ${dayOf(growth.time)}).`;
  if (accepted !== null && accepted >= value) return `${count}, accepted.`;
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

const counterEvidence = ({ label, value, accepted, growth, attribute }: Counter): Evidence => ({
  counter: label,
  value,
  accepted,
  attributes: attribute === undefined ? [] : [attribute],
  roseFrom: growth?.from ?? null,
  roseAt: growth?.time ?? null,
  roseSince: growth?.since ?? null,
});

export const counterDraft = (severity: Finding['severity'], counter: Counter): Draft => ({
  severity,
  message: describeCounter(counter),
  evidence: counterEvidence(counter),
});

export const REPLACE = 'Make sure the data is backed up, and replace the drive.';
export const STEADY = 'No action is needed unless it rises.';
