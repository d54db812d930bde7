import { grouped } from '../common/text.js';
import type { Change } from '../diff/changes.js';
import { keyOf } from '../drive/identity.js';
import { HEAD_NUMBERING } from '../logs/element-status.js';
import type { Report } from '../report/report.js';
import { SECTIONS } from '../sections/registry.js';
import { titleOf } from './drive-text.js';
import type { Page } from './page.js';
import { ifKnown } from './units.js';

export function showChanges(page: Page, before: Report, after: Report, changes: Change[]): void {
  page
    .pairs([
      ['Old', titleOf(before)],
      ['New', titleOf(after)],
    ])
    .gap();
  if (before.identity && after.identity && keyOf(before.identity) !== keyOf(after.identity))
    page.say('These are not the same drive.', 'warn', 'Note: ').gap();
  if (changes.length === 0) page.say('Nothing has changed.');

  for (const section of new Set(changes.map((change) => change.section))) {
    page.heading(section === 'identity' ? 'Identity' : SECTIONS[section].title);
    const own = changes.filter((change) => change.section === section);
    showTable(page, own);
    if (own.some(({ name }) => /^Head \d/.test(name)))
      page.say(section === 'farm' ? 'FARM counts heads from 0.' : HEAD_NUMBERING, 'quiet');
  }
}

const isNumber = (text: string | null) => text === null || /^-?[\d.]+$/.test(text);

function showTable(page: Page, changes: Change[]): void {
  // A number is never broken across lines.
  const wraps = !changes.every((change) => isNumber(change.old) && isNumber(change.new));
  const value = (text: string | null, { section }: Change) =>
    ifKnown(text, (it) => (isNumber(it) && section !== 'identity' ? grouped(it) : it));
  page.table(
    [
      { title: 'What', wraps: true },
      { title: 'Old', right: true, wraps },
      { title: 'New', right: true, wraps },
      { title: 'Change', right: true },
    ],
    changes.map((change) => [
      change.name,
      value(change.old, change),
      value(change.new, change),
      ifKnown(change.delta, (delta) => `${delta > 0 ? '+' : ''}${grouped(Math.round(delta * 100) / 100)}`),
    ]),
  );
}
