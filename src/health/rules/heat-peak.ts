/** Heat that came and went between two checks, which only the drive's lifetime maximum shows. */
import { dayOf } from '../../common/time.js';
import { trusted, type Report } from '../../report/report.js';
import type { Observation } from '../observations.js';
import type { Settings } from '../settings.js';
import { counterDraft, counterRule } from './rule.js';
import { temperatureLimit } from './temperature.js';

export function observeHeatPeak(report: Report, settings: Settings): Record<string, Observation> {
  const { lifetimeMax = null, current = null } = trusted(report, 'temps') ?? {};
  if (lifetimeMax === null) return {};
  const limit = temperatureLimit(report, settings);
  // While the drive is still hot, the rule on its present temperature says so.
  const unseen = lifetimeMax > limit && (current ?? 0) <= limit;
  return { peak: { label: 'highest temperature, °C', value: lifetimeMax, noise: unseen ? 0 : Infinity } };
}

export const heatPeak = counterRule(
  { rule: 'temperature', subject: 'drive', family: 'peak', advice: 'Find out what stopped the airflow.' },
  (counters) =>
    counters.flatMap((counter) =>
      counter.growth
        ? {
            ...counterDraft('warning', counter),
            message: `The drive reached ${counter.growth.to} °C between two checks, above its limit (seen ${dayOf(counter.growth.time)}).`,
          }
        : [],
    ),
);
