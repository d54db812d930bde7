/** Heads that have been loaded more often than the manufacturer rates them for. Many such drives run on for years. */
import { grouped } from '../../common/text.js';
import { trusted, type Report } from '../../report/report.js';
import { statisticOf } from '../../sections/stats.js';
import type { Finding } from '../finding.js';
import type { Rule } from './rule.js';

type Excess = Pick<Finding, 'message' | 'evidence'>;

/** A SAS drive states its rating. */
function pastRating(report: Report): Excess | null {
  const statistics = trusted(report, 'stats')?.statistics;
  const [loads, rated] = [statisticOf(statistics, 'headLoads'), statisticOf(statistics, 'ratedHeadLoads')];
  if (!loads || !rated || loads <= rated) return null;
  return {
    message: `Head load cycles: ${grouped(loads)}, on a drive that is rated for ${grouped(rated)}.`,
    evidence: { loads, rated },
  };
}

/** A SATA drive counts the attribute's value down to 1. If that crosses a threshold, the rule on thresholds says so. */
function atEndOfScale(report: Report): Excess | null {
  const attribute = trusted(report, 'smart')?.attributes.find(
    ({ key, value, failing }) => key === 'headLoads' && value === 1 && failing !== 'now',
  );
  if (!attribute?.reading) return null;
  const { id, reading: loads } = attribute;
  return {
    message: `Head load cycles: ${grouped(loads)}. Attribute ${id} is down to 1, the end of the manufacturer's scale.`,
    evidence: { loads, attribute: id },
  };
}

export const headLoads: Rule = {
  id: 'head-loads',
  judge({ report, previous }) {
    const excess = pastRating(report) ?? atEndOfScale(report);
    if (!excess) return trusted(report, 'smart') ? [] : previous;
    const advice =
      'No action is needed for this alone. A longer idle timer or a higher APM level parks the heads less often.';
    return [{ rule: 'head-loads', severity: 'note', subject: 'drive', ...excess, advice }];
  },
};
