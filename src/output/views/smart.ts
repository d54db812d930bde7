import { grouped } from '../../common/text.js';
import type { Finding } from '../../health/finding.js';
import type { AttributeKey } from '../../logs/ata/attribute-meanings.js';
import type { Attribute } from '../../sections/attributes.js';
import type { Smart } from '../../sections/smart.js';
import { marker, toned } from '../page.js';
import { celsius, count, hours, ifKnown, joined } from '../units.js';
import { toneOf } from './marks.js';
import type { View } from './view.js';

const BASES: Record<NonNullable<Smart['basis']>, string> = {
  'smart-status': '',
  'informational-exceptions': '',
  'sct-status': ' (from SCT status: the adapter does not return the SMART status)',
  thresholds: ' (from the thresholds: the adapter does not return the SMART status)',
};

/** A report shows these even when all is well: most are the counts that large studies tie to failure. */
const TELLING: AttributeKey[] = [
  'reallocated',
  'retired',
  'uncorrectable',
  'timeouts',
  'pending',
  'offlineUncorrectable',
  'crcErrors',
  'enduranceUsed',
];

const findingsOn = (findings: Finding[], { id }: Attribute): Finding[] =>
  findings.filter(({ evidence }) => [evidence.attribute, evidence.attributes].flat().includes(id));

export const smartView: View<Smart> = (page, smart, { brief, findings }) => {
  const basis = ifKnown(smart.basis, (it) => BASES[it]) ?? '';
  page.pairs([
    [
      'Self-assessment',
      smart.passed === null
        ? toned('warn', 'unknown')
        : smart.passed
          ? toned('good', `passed${basis}`)
          : toned('bad', `FAILING${basis}`),
    ],
    ['Exception', smart.exception?.meaning],
    [
      'Powered on',
      joined([
        hours(smart.powerOnHours),
        ifKnown(count(smart.powerCycles), (it) => `${it} power cycles`),
        ifKnown(count(smart.startStopCycles), (it) => `${it} starts`),
      ]),
    ],
    ['Temperature', brief ? null : celsius(smart.temperature)],
  ]);
  const shown = brief
    ? smart.attributes.filter(
        (it) => TELLING.some((key) => key === it.key) || findingsOn(findings, it).length > 0,
      )
    : smart.attributes;
  if (shown.length === 0) return;
  page.gap().table(
    [
      { title: '' },
      { title: 'ID', right: true },
      { title: 'Attribute', wraps: true },
      { title: 'Value', right: true },
      { title: 'Worst', right: true },
      { title: 'Limit', right: true },
      { title: 'Reading', wraps: true },
    ],
    shown.map((it) => {
      const tone = toneOf(findingsOn(findings, it));
      const reading = readingText(it);
      const name = it.name === null ? toned('quiet', 'Meaning not known') : it.name;
      return [
        marker(tone),
        it.id,
        name,
        it.value,
        it.worst,
        ifKnown(it.threshold, (limit) => `${limit}${it.prefail ? '*' : ' '}`),
        reading && toned(tone, reading),
      ];
    }),
  );
  if (!brief)
    page.gap().say('Values fall towards the limit. * marks a limit that predicts failure.', 'quiet');
};

function readingText({ reading, unit, raw, failing, details }: Attribute): string | null {
  const main =
    reading === null
      ? ifKnown(raw, (it) => `raw ${it}`)
      : unit === 'celsius'
        ? celsius(reading)
        : `${grouped(reading)}${unit === 'hours' ? ' h' : unit === 'percent' ? ' % used' : ''}`;
  const { min, max, operations, over5Seconds } = details;
  const detail = joined(
    [
      ifKnown(min, (it) => `(${it} to ${max ?? ''})`),
      ifKnown(operations, (it) => `in ${grouped(it)} ops`),
      ifKnown(over5Seconds, (it) => `(${it} over 5 s)`),
    ],
    ' ',
  );
  return joined(
    [main, detail, failing === 'now' && 'AT LIMIT', failing === 'past' && '(once at limit)'],
    ' ',
  );
}
