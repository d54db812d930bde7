/** The parts other than the heads and the medium: the buffer, the seal and the motor. */
import { counterDraft, counterRule, STEADY } from './rule.js';

export const endToEnd = counterRule(
  {
    rule: 'end-to-end',
    subject: 'drive',
    family: 'end-to-end',
    advice:
      "Data was damaged in the drive's own buffer. Scrub or verify what it holds, and think of replacing it.",
  },
  (counters) => counters.map((counter) => counterDraft('warning', counter)),
);

export const helium = counterRule(
  {
    rule: 'helium',
    subject: 'drive',
    family: 'helium',
    advice: 'A leak cannot be mended. Make sure the data is backed up, and have a replacement ready.',
  },
  (counters) =>
    counters.map((counter) => ({
      ...counterDraft('warning', counter),
      message:
        counter.attribute === undefined
          ? 'The FARM log says that the helium pressure threshold has tripped.'
          : `The helium level is ${100 - counter.value}, down from 100 (attribute ${counter.attribute}).`,
    })),
);

export const spinRetries = counterRule(
  {
    rule: 'spin-retries',
    subject: 'drive',
    family: 'spin-retries',
    advice: 'The motor did not start at the first try. Check the power supply.',
  },
  (counters) =>
    counters.map((counter) =>
      counter.growth
        ? counterDraft('warning', counter)
        : { ...counterDraft('note', counter), advice: STEADY },
    ),
);
