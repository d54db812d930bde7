/** Self-tests that failed, and those that are overdue. */
import { duration, grouped, plural } from '../../common/text.js';
import { trusted } from '../../report/report.js';
import { sinceExtendedPass, type SelfTestEntry, type SelfTests } from '../../sections/selftests.js';
import type { Evidence, Finding } from '../finding.js';
import { ago } from '../logged-errors.js';
import { countersOf, REPLACE, sectionRule, type Draft, type Facts } from './rule.js';

const YEAR_HOURS = 8766;
const READ_FAILURE = 7;
export const STUCK_HOURS = 0xffff;
const RETEST = 'Make sure the data is backed up, and run an extended self-test: one that passes clears this.';

/** Some SSDs leave stray bytes in the log, which read as tests of no known kind that never began, or ended at FFFFh. */
const isFailure = ({ result, type, remainingPercent, lba }: SelfTestEntry): boolean =>
  result === 'failed' && !(type === 'other' && ((remainingPercent ?? 0) >= 100 || lba === 0xffff));

const hasBadSectors = (facts: Facts): boolean =>
  ['pending', 'uncorrectable'].some((family) =>
    countersOf(family, facts).some(({ value, steady }) => value > 0 && steady !== 'note'),
  ) || ['reallocated', 'media'].some((family) => countersOf(family, facts).some(({ growth }) => growth));

/** A maker's own test may fail on a sound drive, and a drive that has run clean for a year since is not dying of it. */
const isDoubtful = ({ type, resultCode, ageHours }: SelfTestEntry, facts: Facts): boolean =>
  (type === 'other' && resultCode !== READ_FAILURE) ||
  ((ageHours ?? 0) >= YEAR_HOURS && !hasBadSectors(facts));

export const idOfTest = ({ type, powerOnHours, lba }: Evidence | SelfTestEntry): string =>
  ['selftest-failed', type, powerOnHours, lba].join(':');

/** The older of a SATA drive's two logs has 32 bits of the address, or none. */
const isSameTest = (a: Evidence | SelfTestEntry, b: SelfTestEntry): boolean =>
  a.type === b.type &&
  a.powerOnHours === b.powerOnHours &&
  a.description === b.description &&
  (a.lba === null || b.lba === null || (Number(a.lba) - b.lba) % 2 ** 32 === 0);

/** Whether a finding is of the test that the SMART data now gives as the last. */
const isLastTest = ({ evidence }: Finding, { description }: { description: string }): boolean =>
  !evidence.testedSince && evidence.description === description;

function judgeLog(entries: SelfTestEntry[], facts: Facts): Draft | Draft[] {
  const { previous, drive } = facts;
  const uncleared = sinceExtendedPass(entries);
  const hasExtendedPass = uncleared.length < entries.length;
  const failures = uncleared.filter(isFailure);
  // A failure that newer tests have pushed out of the log has not been cleared.
  const pushedOut = previous.filter(
    ({ evidence }) => !hasExtendedPass && !failures.some((it) => isSameTest(evidence, it)),
  );
  const [newest] = failures;
  if (!newest) return pushedOut;

  // Whoever accepts a failure accepts those before it.
  const accepted = failures.find((it) => idOfTest(it) in drive.accepted);
  const open = accepted && accepted !== newest ? failures.slice(0, failures.indexOf(accepted)) : failures;
  const grave = open.find((it) => !isDoubtful(it, facts));
  // A failure keeps the name that it was first known by, whichever log shows it now.
  const same = previous.find((it) =>
    it.evidence.type ? isSameTest(it.evidence, newest) : isLastTest(it, newest),
  );
  const names = same?.faults ? Object.keys(same.faults) : [newest, accepted ?? newest].map(idOfTest);
  // Once a SAS drive's hours have stuck, only their number tells one failure from the next.
  const level =
    newest.powerOnHours === STUCK_HOURS ? failures.filter((it) => it.powerOnHours === STUCK_HOURS).length : 1;
  const faults = Object.fromEntries(names.map((name) => [name, level]));
  const graver = pushedOut.find(
    (it) => it.severity === 'critical' && !(idOfTest(it.evidence) in drive.accepted),
  );
  if (graver && !grave && !accepted) return { ...graver, faults };

  const { type, description, lba, powerOnHours, ageHours } = grave ?? newest;
  const test = type === 'other' ? "A self-test of the maker's own" : `The ${type} self-test`;
  const when = ageHours === null ? `at ${grouped(powerOnHours)} hours` : ago(ageHours);
  return {
    ...(grave ? { severity: 'critical' } : { severity: 'warning', advice: RETEST }),
    message: `${test} failed ${when}: ${description}${lba ? ` at LBA ${lba}` : ''}.`,
    evidence: { type, description, lba, powerOnHours, ageHours },
    faults,
  };
}

/** Without a log, only the SMART data tells how the last test ended. */
function judgeStatus(last: SelfTests['last'], { previous, report }: Facts): Draft | Draft[] {
  const smart = trusted(report, 'smart');
  if (last?.result !== 'failed') {
    const testedSince = !!smart?.attributes.length;
    return previous.map((it) => (testedSince ? { ...it, evidence: { ...it.evidence, testedSince } } : it));
  }
  if (previous.some((it) => isLastTest(it, last))) return previous;
  const evidence = { description: last.description, powerOnHours: smart?.powerOnHours ?? null };
  return {
    severity: 'critical',
    message: `The last self-test failed: ${last.description}.`,
    evidence,
    faults: { [`${idOfTest(evidence)}:${last.description}`]: 1 },
  };
}

/** Only a warning, since an extended test may have passed since. */
const BY_EXIT_STATUS: Draft = {
  severity: 'warning',
  message:
    "A self-test has failed, says bit 7 of smartctl's exit status. The report does not say which, or when.",
  evidence: { exitStatusBit: 7 },
  advice:
    'Make sure the data is backed up. The text of `smartctl -x DEVICE` has the self-test log: give hddlog that.',
};

export const selfTestFailed = sectionRule(
  {
    rule: 'selftest-failed',
    subject: 'drive',
    section: 'selftests',
    advice: `${REPLACE} Only an extended self-test that passes clears this.`,
  },
  ({ entries, last, failureByExitStatus }, facts) => {
    if (entries.length > 0) return judgeLog(entries, facts);
    return failureByExitStatus && last?.result !== 'failed' ? BY_EXIT_STATUS : judgeStatus(last, facts);
  },
);

export const selfTestOverdue = sectionRule(
  {
    rule: 'selftest-overdue',
    subject: 'monitoring',
    section: 'selftests',
    advice: 'hddlog starts no test. Run `smartctl -t long`, and see to the job that should have.',
  },
  ({ entries }, { report, settings: { selftestDays }, previous }) => {
    if (selftestDays === null) return null;
    if (report.sections.selftests?.status !== 'ok') return previous;
    const passed = entries.find(({ result }) => result === 'passed');
    // With none in the log, the last was before its oldest entry, or never.
    const ageHours = passed ? passed.ageHours : (trusted(report, 'smart')?.powerOnHours ?? null);
    if (ageHours === null) return previous;
    if (ageHours <= 24 * selftestDays) return null;
    const when = passed ? `passed ${duration(ageHours)} of running time ago` : 'in its log has passed';
    return {
      severity: 'warning',
      message: `${passed ? 'The last' : 'No'} self-test ${when}, and one is due every ${plural(selftestDays, 'day')}.`,
      evidence: { ageHours: passed ? ageHours : null, selftestDays },
    };
  },
);
