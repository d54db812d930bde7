// Judges a drive by the real rules: once with no state, or day by day with the state and the news of `check --changes`.
import { assess } from '../../src/health/assess.ts';
import { judgeAlone } from '../../src/health/judge-drive.ts';
import { NO_CONFIG } from '../../src/health/settings.ts';
import { EMPTY_STATE } from '../../src/health/state.ts';
import { resultOf } from '../../src/monitor/check-result.ts';
import { checkupOf } from '../../src/monitor/checkup.ts';
import { gatherNews } from '../../src/news/news.ts';
import { newsText } from '../../src/output/news-text.ts';
import { reportFor } from './drive-stats.js';

export const atFirstSight = (row) => judgeAlone(reportFor(row), NO_CONFIG, row.time);

/** The days of one drive, each with its verdict and its mail. Nobody accepts anything. */
export function replay(rows, host = 'backblaze') {
  let state = { ...EMPTY_STATE, origin: 'replay' };
  let told = { origin: state.origin, alerts: [], unsent: [] };
  return rows.map((row) => {
    const { time: now } = row;
    const reports = [{ ...reportFor(row), medium: 'device' }];
    const scan = { reports, others: [], arrays: [], all: false, started: now };
    const assessment = assess(scan, state, { now, config: NO_CONFIG });
    const checkup = checkupOf({ ...assessment, ranAt: now, findings: [], notCovered: [] });
    const { items: news, delivered } = gatherNews(told, resultOf(checkup, NO_CONFIG));
    [state, told] = [assessment.state, delivered];
    const mail = news.length === 0 ? null : newsText(checkup, { host, news });
    const isReminder = mail !== null && news.every(({ change }) => change === 'standing');
    return { row, verdict: checkup.verdict, mail, isReminder };
  });
}
