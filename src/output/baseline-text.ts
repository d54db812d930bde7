import type { Judged } from '../health/assess.js';
import type { Report } from '../report/report.js';
import { showFindings, showTitle } from './drive-text.js';
import type { Page } from './page.js';
import { ifKnown, moment } from './units.js';

export function showAccepted(page: Page, drive: Judged): void {
  showTitle(page, drive);
  page.say(
    `Its counts as read at ${ifKnown(drive.lastRead, moment) ?? 'the last check'} are now the baseline; check will alert only if they rise.`,
  );
  const standing = drive.findings.filter(({ severity }) => severity !== 'note');
  if (standing.length > 0) page.say('These are not counts, and still stand:');
  showFindings(page, standing);
}

export function showForgotten(page: Page, drive: Report): void {
  showTitle(page, drive);
  page.say('Forgotten. If it is seen again, check starts afresh with it.');
}
