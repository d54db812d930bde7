// What a check must and must not say, given the evidence.
import { FAULTS } from './faults.js';

/** `topics` are those of the drives that were checked. `complain` takes the property, what it is about, and details. */
export function judgeVerdict({ status, alerts, changes, mailFails, inDoubt, state }, topics, complain) {
  for (const topic of topics) {
    const { drive, rule, evidence } = topic;
    const own = alerts.filter((alert) => alert.drive === drive);
    // A hung drive that has dropped off the bus may be called missing instead.
    const alert = own.find((it) => it.rule === rule || (rule === 'no-answer' && it.rule === 'missing'));
    if (evidence.mustAlert) {
      if (status === 0 || own.length === 0) complain('wrong OK', topic);
      else if (!alert) complain('left out of the verdict', topic);
      else if (FAULTS[rule].critical && (alert.severity !== 'critical' || status !== 2))
        complain('not critical', topic);
    } else if (status === 0 && changes && topic.told === 'yes' && evidence.stands && !drive.gone)
      complain('OK for want of memory', topic);
  }

  const isExcused = ({ drive, rule, severity }) => {
    if (drive === null)
      return { state: state !== 'sound', notify: mailFails, 'no-drives': inDoubt.size > 0 }[rule];
    if (severity === 'unknown' && inDoubt.has(drive)) return true;
    return topics.some((topic) => topic.drive === drive && topic.rule === rule && topic.evidence.mayAlert);
  };
  for (const alert of alerts) if (!isExcused(alert)) complain('false alarm', alert);

  const run = { drive: null, rule: 'state' };
  if (state === 'unusable' && status === 0) complain('OK without a state', run);
  if (status !== 0 && alerts.length === 0 && !mailFails) complain('not OK without an alert', run);
}
