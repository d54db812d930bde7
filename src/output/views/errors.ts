import { ATA_ERROR_MEANINGS } from '../../common/ata-registers.js';
import { grouped, hex, plural } from '../../common/text.js';
import type { Finding } from '../../health/finding.js';
import type { ErrorEntry, Errors } from '../../sections/errors.js';
import { marker, toned, type Page } from '../page.js';
import { age, bytes, count, ifKnown, joined } from '../units.js';
import { toneOfRule } from './marks.js';
import { firstOf, type View } from './view.js';

/** A drive in device fault aborts every command, so "aborted" adds nothing. */
const causeOf = ({ deviceFault, errorBits, status }: ErrorEntry): string =>
  joined([
    deviceFault && 'device fault',
    ...errorBits.filter((name) => !deviceFault || name !== 'ABRT').map((name) => ATA_ERROR_MEANINGS[name]),
  ]) ?? `status ${hex(status)}`;

export const errorsView: View<Errors> = (page, errors, { brief, sound, findings }) => {
  if (errors.log === null) {
    showCounters(page, errors, brief, findings);
    return;
  }
  const total = errors.count ?? 0;
  if (sound && total === 0) page.say('No errors are logged.', 'good');
  else
    page.say(
      `${errors.saturated ? 'At least ' : ''}${plural(total, 'error')} in the drive's life; log ${hex(errors.log)} holds ${grouped(errors.entries.length)}.`,
    );
  if (!brief) page.gap();
  firstOf(page, errors.entries, brief ? 3 : 32, brief ? '`hddlog errors`' : '--json', (entries) =>
    page.table(
      [
        { title: 'No.', right: true },
        { title: 'Hours', right: true },
        { title: 'Age', right: true },
        { title: 'Failed command', wraps: true },
        { title: 'Cause', wraps: true },
        { title: 'LBA', right: true },
        { title: 'Partition' },
      ],
      entries.map((entry) => [
        entry.number,
        entry.shifted ? null : entry.powerOnHours,
        age(entry.ageHours),
        entry.commands[0]?.name ?? null,
        causeOf(entry),
        entry.lba,
        entry.partition ?? null,
      ]),
    ),
  );
  if (!brief && errors.entries.some(({ ageHours }) => ageHours !== null))
    page.gap().say('Ages count the time that the drive was powered on.', 'quiet');
  if (errors.entries.some(({ shifted }) => shifted))
    page
      .gap()
      .say(
        'This drive logs its errors with the fields out of place, so their command, age and LBA are unknown.',
        'quiet',
      );
  else if (!brief && errors.entries.some(({ lba }) => lba === null))
    page
      .gap()
      .say(
        'Where no LBA is shown, the drive logged one that is not on it, or that is too high for this log.',
        'quiet',
      );
};

function showCounters(page: Page, errors: Errors, brief: boolean, findings: Finding[]): void {
  page.table(
    [
      { title: '' },
      { title: 'Kind' },
      { title: 'Processed', right: true },
      { title: 'Corrected', right: true },
      { title: 'With delay', right: true },
      { title: 'Retries', right: true },
      { title: 'Uncorrected', right: true },
    ],
    (['read', 'write', 'verify'] as const).flatMap((kind) => {
      const it = errors[kind];
      if (!it) return [];
      const tone = it.uncorrected ? toneOfRule(findings, 'uncorrectable') : 'plain';
      const uncorrected = count(it.uncorrected, it.uncorrectedExact);
      return [
        [
          marker(tone),
          kind,
          ifKnown(it.bytes, bytes),
          count(it.corrected, it.correctedExact),
          count(it.correctedWithDelay, it.correctedWithDelayExact),
          count(it.retries, it.retriesExact),
          uncorrected && toned(tone, uncorrected),
        ],
      ];
    }),
  );
  if (!brief) page.gap();
  page.pairs([
    ['Non-medium errors', count(errors.nonMedium, errors.nonMediumExact)],
    [
      'Deferred errors',
      errors.deferred.length > 0 ? `${errors.deferred.length}: ${errors.deferred.join('; ')}` : null,
    ],
  ]);
}
