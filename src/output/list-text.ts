import { capitalised, listed } from '../common/text.js';
import { explainUncovered } from '../drive/not-covered.js';
import type { Report } from '../report/report.js';
import { tableOf, thatFit } from './fields.js';
import { toned, type Cell, type Page } from './page.js';
import { usersOf } from './surroundings.js';
import { bytes, ifKnown, joined } from './units.js';

const isDrive = ({ attachment }: Report) => !attachment || attachment.kind === 'drive';

/** `siblings` gives the other halves of a dual-actuator drive. */
export function showList(page: Page, reports: Report[], siblings: (report: Report) => string[]): void {
  if (reports.length === 0)
    page.say('No drives were found. In a container, pass the devices in and name them.');
  const drives = reports.filter(isDrive);
  showDrives(page, drives, siblings);

  const simulated = drives.filter((drive) => drive.simulated).map(({ source }) => source);
  if (simulated.length > 0)
    page.gap().say(`${listed(simulated)} ${simulated.length === 1 ? 'is' : 'are'} simulated.`, 'quiet');

  const troubled = drives.filter(({ status }) => status !== 'ok' && status !== 'asleep');
  for (const message of new Set(troubled.map((report) => report.message))) {
    const sources = troubled.filter((report) => report.message === message).map(({ source }) => source);
    page.gap().say(`${listed(sources)}: ${message ?? ''}`, 'warn');
  }
  if (drives.length < reports.length) page.heading('Not covered');
  page.pairs(reports.map((report) => [report.source, whyNotCovered(report)]));
}

const placeOf = ({ location }: Report) => location.name;
const stablePathOf = ({ attachment }: Report) => attachment?.stablePath ?? null;

/** What the table has no room for is said of each drive below it. */
function showDrives(page: Page, drives: Report[], siblings: (report: Report) => string[]): void {
  const fields = thatFit<Report>(page, drives, [
    { title: 'Drive', cell: ({ source }) => source },
    { title: 'Place', extra: 1, cell: placeOf },
    { title: 'Model', wraps: true, cell: ({ identity }) => identity?.model ?? null },
    { title: 'Serial', cell: ({ identity }) => identity?.serial ?? null },
    { title: 'Size', right: true, cell: ({ identity }) => ifKnown(identity?.capacityBytes, bytes) },
    { title: 'Link', spare: 1, cell: linkOf },
    { title: 'State', cell: stateOf },
    { title: 'Used by', extra: 2, cell: usersOf },
    { title: 'Stable path', extra: 3, cell: stablePathOf },
  ]);
  page.table(...tableOf(fields, drives));

  const unlessShown = (cell: (report: Report) => string | null, report: Report) =>
    fields.some((field) => field.cell === cell) ? null : cell(report);
  page.gap().pairs(
    drives.flatMap((report): [string, string | null][] => {
      const otherPaths = report.attachment?.paths.slice(1) ?? [];
      const remarks = [
        unlessShown(placeOf, report),
        ifKnown(unlessShown(usersOf, report), (users) => `used by ${users}`),
        raidRemark(report),
        otherPaths.length > 0 && `also at ${listed(otherPaths)}`,
        siblings(report).length > 0 && `one dual-actuator drive with ${listed(siblings(report))}`,
      ];
      const stablePath = unlessShown(stablePathOf, report);
      return [
        [report.source, stablePath],
        [stablePath ? '' : report.source, joined(remarks, '; ')],
      ];
    }),
  );
}

function stateOf({ status, powerState, condition, excluded }: Report): Cell {
  if (excluded) return 'excluded';
  if (condition && !condition.passing) return toned('bad', 'unusable');
  return status === 'ok' ? powerState : toned(status === 'asleep' ? 'plain' : 'warn', status);
}

function linkOf({ identity, attachment }: Report): string | null {
  if (attachment?.bus === 'usb') return 'USB';
  if (identity?.protocol === 'ata') return attachment?.bus === 'sas' ? 'SATA on SAS' : 'SATA';
  return identity && (attachment?.bus === 'sas' || identity.targetId ? 'SAS' : 'SCSI');
}

function raidRemark({ attachment }: Report): string | null {
  if (attachment?.raid?.role !== 'drive') return null;
  const { state, volumes } = attachment.raid;
  return joined([state, volumes.length > 0 && `in ${listed(volumes)}`], ' ');
}

function whyNotCovered({ attachment, identity }: Report): string | null {
  if (!attachment || attachment.kind === 'drive') return null;
  const { what, instead } = explainUncovered(attachment.kind, attachment.raid);
  return `${capitalised(what)}${ifKnown(identity?.model, (model) => ` (${model})`) ?? ''}. ${instead}`;
}
