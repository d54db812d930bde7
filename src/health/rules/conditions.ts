/** How the drive is set, and where it came from. */
import { grouped, listed } from '../../common/text.js';
import { sectionRule } from './rule.js';

export const rebuildAssist = sectionRule(
  {
    rule: 'rebuild-assist',
    subject: 'drive',
    section: 'rebuildAssist',
    advice:
      'Unless a rebuild is copying from it, turn the mode off with the tool that set it, or power-cycle the drive.',
  },
  ({ enabled, disabled }) => {
    const evidence = { enabled, disabled };
    if (disabled.length > 0) {
      const message = `Rebuild Assist has disabled ${disabled.length === 1 ? 'element' : 'elements'} ${listed(disabled)}: reads and writes there fail on purpose.`;
      return {
        severity: 'critical',
        message,
        evidence,
        faults: Object.fromEntries(disabled.map((id) => [`rebuild-assist:${id}`, 1])),
        advice: 'Finish the rebuild, and replace the drive.',
      };
    }
    return enabled
      ? {
          severity: 'warning',
          message: 'Rebuild Assist is on, so the drive gives up on a bad sector at once.',
          evidence,
          faults: { 'rebuild-assist': 1 },
        }
      : null;
  },
);

export const farmHours = sectionRule(
  {
    rule: 'farm-hours',
    subject: 'drive',
    section: 'farm',
    advice: 'If the drive was sold as new, ask the seller. This is no sign of failure.',
  },
  ({ hoursComparison, powerOnHours, smartHours }) =>
    hoursComparison === 'differ'
      ? {
          severity: 'note',
          message: `FARM counts ${grouped(powerOnHours ?? 0)} power-on hours, and SMART ${grouped(smartHours ?? 0)}.`,
          evidence: { farmHours: powerOnHours, smartHours },
        }
      : null,
);
