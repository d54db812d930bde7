import { capitalised, listed } from '../common/text.js';
import { NOT_COVERED } from '../drive/not-covered.js';
import type { Report } from '../report/report.js';
import { toned, type Page } from './page.js';
import { bytes, ifKnown, joined } from './units.js';

/** `siblings` gives the other halves of a dual-actuator drive. */
export function showList(page: Page, reports: Report[], siblings: (report: Report) => string[]): void {
  if (reports.length === 0)
    page.say('No drives were found. In a container, pass the devices in and name them.');
  const uncoveredKind = ({ attachment }: Report) =>
    attachment && attachment.kind !== 'drive' ? attachment.kind : null;
  const drives = reports.filter((report) => !uncoveredKind(report));
  page.table(
    [
      { title: 'Drive', wraps: true },
      { title: 'Model', wraps: true },
      { title: 'Serial', wraps: true },
      { title: 'Size', right: true },
      { title: 'Link' },
      { title: 'State' },
    ],
    drives.map((report) => [
      report.source,
      ifKnown(report.identity?.model, (model) => (report.simulated ? `${model} (simulated)` : model)),
      report.identity?.serial ?? null,
      ifKnown(report.identity?.capacityBytes, bytes),
      linkOf(report),
      report.status === 'ok'
        ? report.powerState
        : toned(report.status === 'asleep' ? 'plain' : 'warn', report.status),
    ]),
  );
  page.gap().pairs(
    drives.flatMap((report): [string, string | null][] => {
      const { source, attachment } = report;
      const otherPaths = attachment?.paths.slice(1) ?? [];
      const remarks = joined(
        [
          otherPaths.length > 0 && `also at ${listed(otherPaths)}`,
          siblings(report).length > 0 && `one dual-actuator drive with ${listed(siblings(report))}`,
        ],
        '; ',
      );
      return [
        [source, attachment?.stablePath ?? null],
        [attachment?.stablePath ? '' : source, remarks],
      ];
    }),
  );

  const troubled = drives.filter(({ status }) => status !== 'ok' && status !== 'asleep');
  for (const message of new Set(troubled.map((report) => report.message))) {
    page
      .gap()
      .say(
        `${listed(troubled.filter((report) => report.message === message).map(({ source }) => source))}: ${message ?? ''}`,
        'warn',
      );
  }
  if (drives.length < reports.length) page.heading('Not covered');
  page.pairs(
    reports.map((report) => [
      report.source,
      ifKnown(
        uncoveredKind(report),
        (kind) =>
          `${capitalised(NOT_COVERED[kind].what)}${ifKnown(report.identity?.model, (model) => ` (${model})`) ?? ''}. ${NOT_COVERED[kind].instead}`,
      ),
    ]),
  );
}

function linkOf({ identity, attachment }: Report): string | null {
  if (attachment?.bus === 'usb') return 'USB';
  if (identity?.protocol === 'ata') return attachment?.bus === 'sas' ? 'SATA on SAS' : 'SATA';
  return identity && (attachment?.bus === 'sas' || identity.targetId ? 'SAS' : 'SCSI');
}
