/** A self-test that was not in the log at its last reading is no older than that, whatever its 16-bit hours say. */
import { HOUR_MS } from '../common/time.js';
import { trusted, type Report } from '../report/report.js';
import type { SelfTestEntry } from '../sections/selftests.js';
import { ageOf, type CheckTime } from './clock.js';

export interface SelfTestLog {
  readAt: string;
  /** The newest test that had ended. */
  newest: string | null;
  /** For each test that would pass for old: when the log was last read without it. */
  loggedAfter: Record<string, string>;
}

/** Hours on the drive and on the clock are both rounded. */
const SLACK_HOURS = 24;

const idOf = ({ type, powerOnHours, result }: SelfTestEntry) => `${type}:${powerOnHours}:${result}`;

export function withTestAges(
  report: Report,
  last: SelfTestLog | null,
  time: CheckTime,
): { report: Report; log: SelfTestLog | null } {
  const [section, data] = [report.sections.selftests, trusted(report, 'selftests')];
  if (section?.status !== 'ok' || !data) return { report, log: last };
  const ended = data.entries.filter(({ result }) => result !== 'running');
  const known = ended.findIndex((it) => idOf(it) === last?.newest);
  const fresh = known < 0 ? ended : ended.slice(0, known);

  const loggedAfter: SelfTestLog['loggedAfter'] = {};
  const entries = data.entries.map((entry) => {
    const after = fresh.includes(entry) ? last?.readAt : last?.loggedAfter[idOf(entry)];
    const most = after === undefined ? Infinity : Math.floor(ageOf(after, time) / HOUR_MS);
    if (after === undefined || (entry.ageHours ?? Infinity) <= most + SLACK_HOURS) return entry;
    loggedAfter[idOf(entry)] = after;
    return { ...entry, ageHours: most };
  });
  return {
    report: {
      ...report,
      sections: { ...report.sections, selftests: { ...section, data: { ...data, entries } } },
    },
    log: { readAt: time.now, newest: ended[0] ? idOf(ended[0]) : (last?.newest ?? null), loggedAfter },
  };
}
