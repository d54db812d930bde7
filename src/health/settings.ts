import { UsageError } from '../common/failure.js';
import type { Report } from '../report/report.js';
import { selects, type Selector } from '../report/selector.js';
import type { RuleId } from './finding.js';

export interface Settings {
  /** What to call the drive's place, such as "top left". */
  name: string | null;
  /** The drive is sent nothing unless it is named. */
  exclude: boolean;
  ignore: RuleId[];
  /** More reallocated sectors than this is a warning. */
  reallocatedWarning: number;
  /** This many is critical. */
  reallocatedCritical: number;
  /** So is a rise of this many. Rises add up until none has been seen for `growthDays`. */
  reallocatedRiseCritical: number;
  /** And this many beside any pending or offline uncorrectable sector, if they are a warning. */
  reallocatedWithPendingCritical: number;
  /** This many pending sectors is critical. */
  pendingCritical: number;
  /** This many in a hard drive's attribute 187 is critical. */
  uncorrectableCritical: number;
  /** In place of the drive's own limit. */
  maxTemperature: number | null;
  /** How long an alert on a risen counter lasts if nobody accepts it. */
  growthDays: number;
  /** How old a sleeping drive's verdict may get. */
  asleepDays: number;
  /** An ordinary SAS link reset adds a few errors; a rise of no more than this between two checks is let pass. */
  sasLinkNoise: number;
  /** How long a drive may run without passing a self-test. */
  selftestDays: number | null;
  /** How often `check --changes` repeats what still stands; 0 is never. */
  reminderDays: number;
}

export const DEFAULT_SETTINGS: Settings = {
  name: null,
  exclude: false,
  ignore: [],
  reallocatedWarning: 16,
  reallocatedCritical: 500,
  reallocatedRiseCritical: 100,
  reallocatedWithPendingCritical: 17,
  pendingCritical: 50,
  uncorrectableCritical: 10,
  maxTemperature: null,
  growthDays: 7,
  asleepDays: 14,
  sasLinkNoise: 20,
  selftestDays: null,
  reminderDays: 7,
};

export interface Config {
  defaults: Partial<Settings>;
  drives: (Selector & Partial<Settings>)[];
  /** The command that `check --changes` gives the news to, with its arguments. */
  notify?: string[];
  notifyFormat?: 'text' | 'json';
  notifySeconds?: number;
}

export const NO_CONFIG: Config = { defaults: {}, drives: [] };

/** A configuration that cannot be used. Whom it notifies and which drives it excludes may still be clear. */
export class ConfigMistake extends UsageError {
  constructor(
    message: string,
    readonly usable: Config,
  ) {
    super(message);
  }
}

/** For what is no drive: an array, or the run itself. */
export const defaultsOf = ({ defaults }: Config): Settings => ({ ...DEFAULT_SETTINGS, ...defaults });

/** Later entries override earlier ones, except that their ignored rules add up. */
export function settingsFor({ defaults, drives }: Config, report: Report): Settings {
  const layers = [defaults, ...drives.filter((selector) => selects(selector, report))];
  return layers.reduce<Settings>(
    (settings, layer) => ({ ...settings, ...layer, ignore: [...settings.ignore, ...(layer.ignore ?? [])] }),
    DEFAULT_SETTINGS,
  );
}

/** The report, with its place called what the configuration calls it. */
export function withConfiguredName<Drive extends Report>(config: Config, report: Drive): Drive {
  const { name } = settingsFor(config, report);
  return name === null ? report : { ...report, location: { ...report.location, name } };
}
