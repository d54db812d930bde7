/** Whether the drive is looked after. */
import { duration, plural } from '../../common/text.js';
import { trusted } from '../../report/report.js';
import { heatPeak } from './heat-peak.js';
import { sectionRule, type Rule } from './rule.js';

const selfTestOverdue = sectionRule(
  {
    rule: 'selftest-overdue',
    subject: 'monitoring',
    section: 'selftests',
    advice: 'hddlog starts no test. Run `smartctl -t long`, and see to the job that should have.',
  },
  ({ entries }, { selftestDays }, { report }) => {
    if (selftestDays === null) return null;
    const passed = entries.find(({ result }) => result === 'passed');
    // With none in the log, the last was before its oldest entry, or never.
    const ageHours = passed ? passed.ageHours : (trusted(report, 'smart')?.powerOnHours ?? null);
    if (ageHours === null) return 'cannot tell';
    if (ageHours <= 24 * selftestDays) return null;
    const when = passed ? `passed ${duration(ageHours)} of running time ago` : 'in its log has passed';
    return {
      severity: 'warning',
      message: `${passed ? 'The last' : 'No'} self-test ${when}, and one is due every ${plural(selftestDays, 'day')}.`,
      evidence: { ageHours: passed ? ageHours : null, selftestDays },
    };
  },
);

export const ROUTINE_RULES: Rule[] = [heatPeak, selfTestOverdue];
