/** The counts in a report whose growth is worth watching. */
import { withoutNulls } from '../../common/records.js';
import { trusted, type Report } from '../../report/report.js';
import type { Observation } from '../counters.js';
import type { HeadCodes } from '../heads.js';
import { temperatureLimit } from '../rules/temperature.js';
import type { Settings } from '../settings.js';
import { errorLogs } from './error-logs.js';
import { flash } from './flash.js';
import { link } from './link.js';
import { mechanics } from './mechanics.js';
import { sectors } from './sectors.js';
import { total } from './sources.js';

/** Names are stored in the state file. The part before a colon is the family that a rule looks at. */
export const observe = (report: Report, heads: HeadCodes, settings: Settings): Record<string, Observation> =>
  withoutNulls({
    ...sectors(report),
    ...flash(report),
    ...mechanics(report, heads),
    ...errorLogs(report, settings),
    ...link(report, settings),
    peak: heatPeak(report, settings),
  });

/** Heat that came and went between two checks, which only the drive's lifetime maximum shows. */
function heatPeak(report: Report, settings: Settings): Observation | null {
  const { lifetimeMax = null, current = null } = trusted(report, 'temps') ?? {};
  const limit = temperatureLimit(report, settings);
  // While the drive is still hot, the rule on its present temperature says so.
  const unseen = (lifetimeMax ?? 0) > limit && (current ?? 0) <= limit;
  return total('highest temperature, °C', { temps: lifetimeMax }, { noise: unseen ? 0 : Infinity });
}
