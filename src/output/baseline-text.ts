import type { Selection } from '../health/acceptance.js';
import { isAlert, topicOf } from '../health/alerts.js';
import type { Judged, Outcome } from '../health/judge-drive.js';
import type { NamedArray } from '../monitor/edits.js';
import type { Report } from '../report/report.js';
import { showFindings, showTitle } from './drive-text.js';
import type { Page } from './page.js';
import { ifKnown, moment } from './units.js';

const showArrayTitle = (page: Page, { kind, name }: NamedArray) => page.heading(`${name} (${kind})`).gap();

export function showAccepted(page: Page, drive: Judged & Selection): void {
  showTitle(page, drive);
  showSelection(page, drive, `as read at ${ifKnown(drive.lastRead, moment) ?? 'the last check'}`);
}

export function showAcceptedArray(page: Page, array: NamedArray & Outcome & Selection): void {
  showArrayTitle(page, array);
  showSelection(page, array, 'as last seen');
}

function showSelection(page: Page, { taken, unseen, findings }: Outcome & Selection, when: string): void {
  if (taken.length === 0) page.say(`Nothing was accepted, ${when}.`);
  else page.say(`Accepted ${when}; check will alert only if these get worse:`);
  for (const { message } of taken) page.say(message, 'plain', '  - ');

  if (unseen.length > 0)
    page.gap().say('Not accepted, since no check has shown this yet. To take it too, run accept again:');
  showFindings(page, unseen);

  const standing = findings.filter((it) => isAlert(it) && !unseen.map(topicOf).includes(topicOf(it)));
  if (standing.length > 0) page.gap().say('Still standing:');
  showFindings(page, standing);
}

export function showForgotten(page: Page, drive: Report): void {
  showTitle(page, drive);
  page.say('Forgotten. If it is seen again, check starts afresh with it. Its journal and history are kept.');
}

export function showForgottenArray(page: Page, array: NamedArray): void {
  showArrayTitle(page, array).say('Forgotten. If it is seen again, check starts afresh with it.');
}
