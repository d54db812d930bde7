import { asTyped } from '../common/text.js';
import type { Report } from '../report/report.js';
import type { RuleId } from './finding.js';

export interface Settings {
  /** What to call the drive's place, such as "top left". */
  name: string | null;
  ignore: RuleId[];
  /** More reallocated sectors than this is a warning. */
  reallocatedWarning: number;
  /** This many is critical. */
  reallocatedCritical: number;
  /** This many pending sectors is critical. */
  pendingCritical: number;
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
  ignore: [],
  reallocatedWarning: 16,
  reallocatedCritical: 200,
  pendingCritical: 100,
  maxTemperature: null,
  growthDays: 7,
  asleepDays: 14,
  sasLinkNoise: 20,
  selftestDays: null,
  reminderDays: 7,
};

export interface Selector {
  serial?: string;
  model?: string;
  path?: string;
}

export interface Config {
  defaults: Partial<Settings>;
  drives: (Selector & Partial<Settings>)[];
  /** The command that `check --changes` gives the news to, with its arguments. */
  notify?: string[];
  notifyFormat?: 'text' | 'json';
  notifySeconds?: number;
}

export const NO_CONFIG: Config = { defaults: {}, drives: [] };

/** Later entries override earlier ones, except that their ignored rules add up. */
export function settingsFor({ defaults, drives }: Config, report: Report): Settings {
  const layers = [defaults, ...drives.filter((selector) => selects(selector, report))];
  return layers.reduce<Settings>(
    (settings, layer) => ({ ...settings, ...layer, ignore: [...settings.ignore, ...(layer.ignore ?? [])] }),
    DEFAULT_SETTINGS,
  );
}

export function selects(
  { serial, model, path }: Selector,
  { source, identity, attachment }: Report,
): boolean {
  const paths = [source, attachment?.stablePath, ...(attachment?.paths ?? [])];
  return (
    matches(serial, identity?.serial) &&
    matches(model, identity?.model) &&
    paths.some((it) => matches(path, it))
  );
}

/** `*` in a pattern stands for any text. An absent pattern matches everything. */
function matches(pattern: string | undefined, text: string | null | undefined): boolean {
  if (pattern === undefined) return true;
  const expression = asTyped(pattern)
    .replace(/[\\^$.|?+()[\]{}]/g, '\\$&')
    .replace(/\*+/g, '.*');
  return typeof text === 'string' && new RegExp(`^${expression}$`).test(asTyped(text));
}

/** The report, with its place called what the configuration calls it. */
export function withConfiguredName<Drive extends Report>(config: Config, report: Drive): Drive {
  const { name } = settingsFor(config, report);
  return name === null ? report : { ...report, location: { ...report.location, name } };
}
