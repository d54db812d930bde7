import { driveDocument } from '../../output/document.js';
import { isLive, type Report } from '../../report/report.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';
import { withNames } from './judge.js';
import { counts, readReports } from './read-reports.js';

/** The two halves of a dual-actuator SAS drive are two disks of one target, each with a name of its own. */
function actuatorGroup({ identity, attachment, source }: Report): string {
  return identity?.targetId && attachment?.bus !== 'usb' && identity.protocol === 'scsi'
    ? `${identity.targetId} ${identity.model}`
    : source;
}

export async function list(invocation: Invocation): Promise<number> {
  const { operands, options } = invocation;
  const all = options.all ?? operands.length === 0;
  const found = await withNames(invocation, await readReports(invocation, { sections: [] }, { all }));
  const groups = new Map<string, Report[]>();
  for (const report of found)
    groups.set(actuatorGroup(report), [...(groups.get(actuatorGroup(report)) ?? []), report]);
  const siblings = (report: Report) =>
    (groups.get(actuatorGroup(report)) ?? [])
      .filter(({ identity }) => identity?.wwn !== report.identity?.wwn)
      .map(({ source }) => source);
  const reports = operands.length > 0 ? found : [...groups.values()].flat();

  if (options.json) {
    invocation.printJson({
      drives: reports.map((report) => ({
        ...driveDocument(report),
        attachment: report.attachment && { ...report.attachment, sameDriveAs: siblings(report) },
      })),
    });
  } else {
    const { showList } = await import('../../output/list-text.js');
    await invocation.printPage((page) => {
      showList(
        page,
        reports.filter((it) => it.attachment ?? counts(invocation, it)),
        siblings,
      );
    });
  }
  const named = found.filter((it) => (isLive(it) ? operands.includes(it.source) : counts(invocation, it)));
  return named.every(({ identity }) => identity) ? EXIT.read : EXIT.unread;
}
