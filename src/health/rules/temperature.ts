/** Heat. */
import { trusted, type Report } from '../../report/report.js';
import type { Settings } from '../settings.js';
import { sectionRule } from './rule.js';

/** The limits that most data sheets give. */
const USUAL_LIMIT = { rotating: 60, solidState: 70 };

/** The limit that the rule applies: the configured one, or else the maker's, or else the usual one. */
export const temperatureLimit = (
  report: Report,
  { maxTemperature }: Pick<Settings, 'maxTemperature'>,
): number =>
  maxTemperature ??
  trusted(report, 'temps')?.limit ??
  (report.identity?.solidState ? USUAL_LIMIT.solidState : USUAL_LIMIT.rotating);

export const temperature = sectionRule(
  {
    rule: 'temperature',
    subject: 'drive',
    section: 'temps',
    advice: 'Check the fans and the airflow round the drive.',
  },
  (temps, settings) => {
    const { current } = temps;
    const limit = settings.maxTemperature ?? temps.limit;
    if (current === null) return 'cannot tell';
    if (limit === null || current <= limit) return null;
    const whose = settings.maxTemperature === null ? "the maker's" : 'the configured';
    return {
      severity: 'warning',
      message: `The drive is at ${current} °C, above ${whose} limit of ${limit} °C.`,
      evidence: { current, limit },
    };
  },
);
