/** What the drive's error logs hold. */
import { counterDraft, counterRule, faultsOf, type Draft, type NamedCounter } from './rule.js';

function loggedError(kind: string, counter: NamedCounter): Draft {
  const { label, value, growth, steady, newest } = counter;
  const error = newest?.when ? `${label}, ${newest.when}` : label;
  const which = growth ? 'a new' : steady === 'warning' ? 'a' : 'an old';
  return {
    severity: growth || steady === 'warning' ? 'warning' : 'note',
    message: `The error log ${newest?.when === null ? 'had' : 'has'} ${which} ${kind}: ${error}.`,
    evidence: { error, errorNumber: value },
    faults: faultsOf(counter),
  };
}

export const mediaErrors = counterRule(
  {
    rule: 'media-errors',
    subject: 'drive',
    family: 'media',
    advice: '`hddlog errors` shows each with its age. A scrub or an extended self-test finds any others.',
  },
  (counters) => counters.map((counter) => loggedError('media error', counter)),
);

export const deviceFault = counterRule(
  {
    rule: 'device-fault',
    subject: 'drive',
    family: 'device-fault',
    advice:
      'The drive reported a failure of its own hardware. Make sure the data is backed up, check its power supply, and replace it if this happens again.',
  },
  (counters) => counters.map((counter) => loggedError('device fault', counter)),
);

export const streamErrors = counterRule(
  {
    rule: 'stream-errors',
    subject: 'drive',
    family: 'stream',
    advice: '`hddlog stream-errors --history` shows them. Recordings may have gaps there.',
  },
  (counters) => counters.flatMap((counter) => (counter.growth ? counterDraft('warning', counter) : [])),
);
