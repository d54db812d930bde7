/** Heat. */
import { LOWEST_LIMIT } from '../../logs/temperature.js';
import { trusted, type Report } from '../../report/report.js';
import { tempsOf } from '../../sections/temps.js';
import type { Settings } from '../settings.js';
import { sectionRule, type Draft } from './rule.js';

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
  ({ current, limit: stated }, settings, { report }) => {
    if (current === null) return 'cannot tell';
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
    return tripped && !configured && current >= LOWEST_LIMIT
      ? warning(`and attribute ${tripped.id} has reached the maker's threshold for heat`)
      : null;
  },
);
