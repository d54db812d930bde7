/** Faults of the cable, backplane or port. Their totals may be years old, so only growth counts, or a recent entry in the error log. */
import { grouped } from '../../common/text.js';
import { losesSyncOften } from '../../logs/scsi/ports.js';
import {
  counterDraft,
  counterRule,
  describeCounter,
  faultsOf,
  sectionRule,
  STEADY,
  type Draft,
  type NamedCounter,
} from './rule.js';

const RESEAT = 'This points at the cable, backplane or port, not at the drive. Reseat or swap them.';
const MOST_NAMED = 3;

/** One bad frame moves several counters, so they make one finding. */
function judgeLink(counters: NamedCounter[]): Draft | null {
  const fresh = counters.filter((it) => it.growth ?? it.steady === 'warning');
  const shown = fresh.length > 0 ? fresh : counters;
  const [first] = shown;
  if (!first) return null;
  const others =
    shown.length > MOST_NAMED ? [`\`hddlog phy\` shows ${grouped(shown.length - MOST_NAMED)} more.`] : [];
  const logged = fresh.some(({ growth }) => !growth) ? ['The error log shows that some are recent.'] : [];
  const message = [...shown.slice(0, MOST_NAMED).map(describeCounter), ...others, ...logged].join(' ');
  const faults = faultsOf(...shown);
  return fresh.length > 0
    ? { ...counterDraft('warning', first), message, faults }
    : { ...counterDraft('note', first), message, faults, advice: STEADY };
}

export const linkErrors = counterRule(
  { rule: 'link-errors', subject: 'link', family: 'link', advice: RESEAT },
  judgeLink,
);

export const syncLosses = sectionRule(
  {
    rule: 'link-errors',
    subject: 'link',
    section: 'phy',
    advice: 'If the count goes on rising, reseat or swap the cable, or try another bay.',
  },
  ({ counters }) =>
    counters
      .filter(losesSyncOften)
      .map(({ name, port, value }) => ({
        severity: 'note',
        message: `${name} on port ${String(port)}: ${grouped(value)}, more than restarts of the host explain.`,
        evidence: { counter: name, port, value },
      })),
);

export const commandTimeouts = counterRule(
  {
    rule: 'command-timeouts',
    subject: 'link',
    family: 'timeouts',
    advice: "Check the drive's data and power cables.",
  },
  judgeLink,
);
