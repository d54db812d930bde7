/** Many drives at a glance: the table of `status`, and the lines that end a long output. */
import { grouped } from '../common/text.js';
import type { Finding } from '../health/finding.js';
import type { Judged } from '../health/judge-drive.js';
import { HEAD_NUMBERING } from '../logs/element-status.js';
import { isLive } from '../report/report.js';
import { severityLabel, showFindings } from './drive-text.js';
import { tableOf, thatFit, type Field } from './fields.js';
import { FIGURES, mainFinding, namesAmong, totalOf, VERDICT_TONES } from './overview.js';
import { toned, type Page } from './page.js';
import { needsAttention, worstDrivesFirst, type Summarised } from './summary.js';
import { usersOf } from './surroundings.js';
import { ifKnown, joined } from './units.js';

const MOST_NAMED = 20;

export function showStatus(
  page: Page,
  unsorted: Summarised[],
  onArrays: Finding[],
  notCovered: number,
): void {
  const drives = worstDrivesFirst(unsorted);
  const placeOf = namesAmong(drives);
  const finding: Field<Summarised> = {
    title: 'Main finding',
    cutsTo: 32,
    extra: 1,
    cell: (drive) => toned(needsAttention(drive) ? 'plain' : 'quiet', mainFinding(drive) ?? ''),
  };
  const fields = thatFit<Summarised>(page, drives, [
    { title: 'Verdict', cell: ({ verdict }) => toned(VERDICT_TONES[verdict], verdict.toUpperCase()) },
    drives.some(({ location }) => location.name)
      ? { title: 'Place', cutsTo: 14, cell: placeOf }
      : { title: drives.every(isLive) ? 'Drive' : 'Source', cutsTo: 20, keepsEnd: true, cell: placeOf },
    { title: 'Drive', extra: 2, cell: ({ location, source }) => location.name && source },
    { title: 'Model', cutsTo: 8, spare: 1, cell: ({ identity }) => identity?.model ?? null },
    { title: 'Serial', cell: ({ identity }) => identity?.serial ?? null },
    { title: 'Age', right: true, spare: 3, cell: FIGURES.age },
    { title: 'Temp', right: true, spare: 2, cell: FIGURES.temperature },
    { title: 'Bad', right: true, cell: FIGURES.badSectors },
    { title: 'Heads', right: true, cell: FIGURES.heads },
    { title: 'Used by', cutsTo: 20, extra: 3, cell: usersOf },
    ...(drives.some(mainFinding) ? [finding] : []),
  ]);
  page.table(...tableOf(fields, drives));
  if (!fields.includes(finding)) showAttention(page, drives, placeOf);
  if (drives.some(({ findings: [main] }) => main?.evidence.elements)) page.gap().say(HEAD_NUMBERING, 'quiet');
  if (onArrays.length > 0) showFindings(page.heading('Arrays'), onArrays);
  showTotal(page, drives, notCovered);
}

const fullName = ({ source, location, identity, simulated }: Judged) =>
  `${source}${ifKnown(joined([location.name, identity?.serial, simulated && 'simulated']), (it) => ` (${it})`) ?? ''}`;

/** Each drive that needs attention, with its main finding. */
export function showAttention(page: Page, drives: Judged[], nameOf = fullName): void {
  const troubled = worstDrivesFirst(drives.filter(needsAttention));
  if (troubled.length > 0) page.heading('Needs attention');
  for (const drive of troubled.slice(0, MOST_NAMED))
    page.say(`${nameOf(drive)}: ${mainFinding(drive) ?? ''}`, 'plain', severityLabel(drive.verdict));
  if (troubled.length > MOST_NAMED)
    page.say(`And ${grouped(troubled.length - MOST_NAMED)} more.`, 'quiet', '  ');
}

export function showTotal(page: Page, drives: Judged[], notCovered = 0): void {
  page.gap().line(toned('strong', totalOf(drives, notCovered)));
}
