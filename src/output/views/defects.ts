import { grouped, plural } from '../../common/text.js';
import type { Finding } from '../../health/finding.js';
import type { Defects } from '../../sections/defects.js';
import { marker, toned, type Cell } from '../page.js';
import { ifKnown } from '../units.js';
import { toneOfRule } from './marks.js';
import { firstOf, type View } from './view.js';

const MOST_ROWS = 32;

export const defectsView: View<Defects> = (page, { pending, entries, grown, scan }, { brief, findings }) => {
  const marked = (value: number | null, rule: Finding['rule']): Cell =>
    value ? toned(toneOfRule(findings, rule), grouped(value)) : value;
  page.pairs([
    ['Pending defects', marked(pending, 'pending')],
    ['Grown defects', marked(grown, 'reallocated')],
    [
      'Background scan',
      ifKnown(
        scan,
        (it) => `${it.state}; ${it.scans} done, ${plural(it.findings.length, 'bad block')} found`,
      ),
    ],
    ['Scan progress', scan?.progressPercent ? `${scan.progressPercent} %` : null],
  ]);
  if (brief) return;
  firstOf(page.gap(), entries, MOST_ROWS, '--json', (shown) =>
    page.table(
      [
        { title: 'Pending LBA', right: true },
        { title: 'Found at hours', right: true },
        { title: 'Partition' },
      ],
      shown.map((entry) => [entry.lbaExact ?? entry.lba, entry.powerOnHours, entry.partition ?? null]),
    ),
  );
  firstOf(page.gap(), scan?.findings ?? [], MOST_ROWS, '--json', (shown) =>
    page.table(
      [
        { title: '' },
        { title: 'Scanned LBA', right: true },
        { title: 'Hours', right: true },
        { title: 'Outcome', wraps: true },
        { title: 'Error', wraps: true },
        { title: 'Partition' },
      ],
      shown.map((it) => [
        marker(it.unresolved ? toneOfRule(findings, 'pending') : 'plain'),
        it.lbaExact ?? it.lba,
        Math.floor(it.powerOnMinutes / 60),
        it.state,
        it.sense,
        it.partition ?? null,
      ]),
    ),
  );
};
