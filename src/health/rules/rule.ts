import { capitalised, grouped } from '../../common/text.js';
import { trusted, type Report } from '../../report/report.js';
import type { SectionData, SectionName } from '../../sections/registry.js';
import type { Counter, Counters } from '../counters.js';
import type { Evidence, Finding } from '../finding.js';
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
  judge: (data: SectionData[Name], settings: Settings) => Draft | Draft[] | null | 'cannot tell',
): Rule {
  return {
    remembered: true,
    judge({ report, settings, remembered }) {
      const data = about.dataOf ? about.dataOf(report) : trusted(report, about.section);
      const drafts = data ? judge(data, settings) : 'cannot tell';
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
    judge({ counters, settings }) {
      const family = Object.entries(counters).filter(
        ([name, { value, growth }]) => name.split(':')[0] === about.family && (value > 0 || growth),
      );
      return family.length > 0
        ? findings(
            about,
            judge(
              family.map(([, counter]) => counter),
              settings,
            ),
          )
        : [];
    },
  };
}

export function describeCounter({ label, value, accepted, growth }: Counter): string {
  const subject = capitalised(label);
  if (growth)
    return `${subject} rose from ${grouped(growth.from)} to ${grouped(growth.to)} (seen ${growth.time.slice(0, 10)}).`;
  return `${subject}: ${grouped(value)}${accepted !== null && accepted >= value ? ', accepted' : ''}.`;
}

const counterEvidence = ({ label, value, accepted, growth }: Counter): Evidence => ({
  counter: label,
  value,
  accepted,
  roseFrom: growth?.from ?? null,
  roseAt: growth?.time ?? null,
});

export const counterDraft = (severity: Finding['severity'], counter: Counter): Draft => ({
  severity,
  message: describeCounter(counter),
  evidence: counterEvidence(counter),
});

export const REPLACE = 'Make sure the data is backed up, and replace the drive.';
export const STEADY = 'No action is needed unless it rises.';
