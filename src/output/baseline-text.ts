import { isAlert } from '../health/topics.js';
import type { Accepted } from '../monitor/edits.js';
import type { Report } from '../report/report.js';
import { showFindings, showTitle } from './drive-text.js';
import type { Page } from './page.js';
import { ifKnown, moment } from './units.js';

export function showAccepted(page: Page, drive: Accepted): void {
  const { accepted, unseen, findings, lastRead } = drive;
  const asRead = `as read at ${ifKnown(lastRead, moment) ?? 'the last check'}`;
  showTitle(page, drive);
  if (accepted.length === 0) page.say(`Nothing was accepted, ${asRead}.`);
  else page.say(`Accepted ${asRead}; check will alert only if these get worse:`);
  for (const { message } of accepted) page.say(message, 'plain', '  - ');

  if (unseen.length > 0)
    page.gap().say('Not accepted, since no check has shown this yet. To take it too, run accept again:');
  showFindings(page, unseen);

  const standing = findings.filter((finding) => isAlert(finding) && !unseen.includes(finding));
  if (standing.length > 0) page.gap().say('Still standing:');
  showFindings(page, standing);
}

export function showForgotten(page: Page, drive: Report): void {
  showTitle(page, drive);
  page.say('Forgotten. If it is seen again, check starts afresh with it. Its journal and history are kept.');
}
