/** Heat. */
import { localDayOf } from '../../common/time.js';
import { LOWEST_LIMIT, USUAL_LIMIT } from '../../logs/temperature.js';
import { trusted, type Report } from '../../report/report.js';
import { tempsOf } from '../../sections/temps.js';
import type { Finding } from '../finding.js';
import type { Settings } from '../settings.js';
import { counterDraft, counterRule, sectionRule, type Draft } from './rule.js';

/** The limit that the rule applies: the configured one, or else the maker's, or else the usual one. */
export const temperatureLimit = (
  report: Report,
  { maxTemperature }: Pick<Settings, 'maxTemperature'>,
): number =>
  maxTemperature ??
  trusted(report, 'temps')?.limit ??
  (report.identity?.solidState ? USUAL_LIMIT.solidState : USUAL_LIMIT.rotating);

const sensorsOf = (report: Report) =>
  trusted(report, 'smart')?.attributes.filter(({ key }) => key === 'temperature') ?? [];

/** On an SSD the threshold may be far below the heat that it is rated for. */
const trippedSensor = (report: Report) =>
  report.identity?.solidState ? undefined : sensorsOf(report).find(({ failing }) => failing === 'now');

export const temperature = sectionRule(
  {
    rule: 'temperature',
    subject: 'drive',
    section: 'temps',
    dataOf: (report) =>
      trusted(report, 'temps') ?? (trippedSensor(report) ? tempsOf({ attributes: sensorsOf(report) }) : null),
    advice: 'Check the fans and the airflow round the drive.',
  },
  ({ current, limit: stated }, { report, settings, previous }) => {
    if (current === null) return previous;
    const limit = temperatureLimit(report, settings);
    const configured = settings.maxTemperature !== null;
    const evidence = { current, limit, attributes: sensorsOf(report).map(({ id }) => id) };
    const warning = (why: string): Draft => ({
      severity: 'warning',
      message: `The drive is at ${current} °C, ${why}.`,
      evidence,
    });
    if (current > limit) {
      const whose = configured ? 'the configured' : stated === null ? 'the usual' : "the maker's";
      return warning(`above ${whose} limit of ${limit} °C`);
    }
    // Some give a value that rises with the heat, and so is under its threshold when they are cold.
    const tripped = trippedSensor(report);
    if (configured || current < LOWEST_LIMIT) return null;
    if (tripped) return warning(`and attribute ${tripped.id} has reached the maker's threshold for heat`);
    return previous.filter((finding) => isUnrefuted(finding, current, stated, report));
  },
);

/** The limit or the threshold that raised the alert could not be read this time, and may still be passed. */
function isUnrefuted({ evidence }: Finding, current: number, stated: number | null, report: Report): boolean {
  const limit = Number(evidence.limit);
  return Number(evidence.current) > limit
    ? stated === null && report.sections.temps?.status !== 'ok' && current > limit
    : report.sections.smart?.status !== 'ok';
}

export const heatPeak = counterRule(
  { rule: 'temperature', subject: 'drive', family: 'peak', advice: 'Find out what stopped the airflow.' },
  (counters) =>
    counters.flatMap((counter) =>
      counter.growth
        ? {
            ...counterDraft('warning', counter),
            message: `The drive reached ${counter.growth.to} °C between two checks, above its limit (seen ${localDayOf(counter.growth.time)}).`,
          }
        : [],
    ),
);
