import { pathOf } from '../health/matching.js';
import type { Report } from '../report/report.js';

/** The `device` label of a metric, as smartctl_exporter has it, so that the two can be joined. */
export function deviceLabel(drive: Report): string {
  const path = pathOf(drive);
  // From the name alone, so that a drive that has gone keeps its label.
  const [, host, id] = /^megaraid:(\d+):(\d+)$/.exec(path) ?? [];
  if (host && id) return `bus_${host}_${drive.identity?.protocol === 'ata' ? 'sat+' : ''}megaraid_${id}`;
  const raid = drive.attachment?.raid;
  const smartctl = raid?.role === 'drive' ? raid.smartctl : null;
  return smartctl ? `${bare(smartctl.device)}_${smartctl.type.replace(',', '_')}` : bare(path);
}

const bare = (path: string): string => path.replace(/^\/dev\/|^\\\\\.\\/, '');
