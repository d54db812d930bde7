import { grouped } from '../../common/text.js';
import type { SelfTests } from '../../sections/selftests.js';
import { marker, toned, type Tone } from '../page.js';
import { age, ifKnown, joined } from '../units.js';
import { firstOf, type View } from './view.js';

const TONES: Partial<Record<string, Tone>> = { passed: 'good', failed: 'bad', incomplete: 'warn' };

export const selfTestsView: View<SelfTests> = (
  page,
  { log, running, last, entries, minutes, selective, failureByExitStatus },
  { brief, sound },
) => {
  if (running)
    page.say(
      `A self-test is running${ifKnown(running.percentDone, (done) => `, and is ${done} % done`) ?? ''}.`,
      'strong',
    );
  if (failureByExitStatus)
    page.say("The report lacks the log, which by smartctl's exit status has a failed test.", 'bad');
  else if (entries.length === 0 && last && !running) {
    page.say(
      `The last self-test: ${last.description}, with ${last.remainingPercent} % left.`,
      TONES[last.result],
    );
  } else if (entries.length === 0 && sound && (log !== null || !last)) page.say('No self-tests are logged.');
  firstOf(page, entries, brief ? 3 : 40, brief ? '`hddlog selftests`' : '--json', (shown) =>
    page.table(
      [
        { title: '' },
        { title: 'Test' },
        { title: 'Result', wraps: true },
        { title: 'Left', right: true },
        { title: 'Hours', right: true },
        { title: 'Age', right: true },
        { title: 'Failed at LBA', right: true },
      ],
      shown.map((test) => {
        const tone = TONES[test.result] ?? 'plain';
        const left = test.remainingPercent ? `${test.remainingPercent} %` : null;
        return [
          marker(tone),
          test.type,
          toned(tone, joined([test.description, test.sense], ': ') ?? ''),
          left,
          test.powerOnHours,
          age(test.ageHours),
          test.lbaExact ?? test.lba,
        ];
      }),
    ),
  );
  if (brief) return;
  page.gap().pairs([
    [
      'Tests take',
      joined(
        Object.entries(minutes ?? {}).map(([type, length]: [string, number | null]) =>
          ifKnown(length, (it) => `${type} ${grouped(it)} min`),
        ),
      ),
    ],
    [
      'Selective spans',
      joined(selective?.spans.map(({ firstLba, lastLba }) => `${firstLba} to ${lastLba}`) ?? []),
    ],
  ]);
};
