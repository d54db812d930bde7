import { InvalidArgumentError, Option } from 'commander';
import { listed } from '../common/text.js';
import type { Protocol } from '../drive/connection.js';
import { DEFAULT_TIMEOUT_SECONDS } from '../report/request.js';
import { commandFor, REPORT_SECTIONS, type SectionName } from '../sections/registry.js';

/** Every option of every command, as commander hands them over. */
export interface Options {
  json?: boolean;
  wake?: boolean;
  timeout: number;
  /** It is the user's, and not the default. */
  timeoutGiven?: boolean;
  stateDir?: string;
  verbose?: boolean;
  all?: boolean;
  as?: Protocol;
  explain?: boolean;
  filter?: number;
  start?: number;
  reset?: boolean;
  history?: boolean;
  read?: boolean;
  write?: boolean;
  skip?: SectionName[];
  output?: string;
  redact?: boolean;
  streamErrors?: boolean;
  quiet?: boolean;
  config?: string;
  prometheus?: string;
  page?: number;
  pages?: number;
  smart?: boolean;
  binary?: boolean;
  changes?: boolean;
  testNotify?: boolean;
  rule?: string[];
  days?: number;
  html?: string;
}

const MOST_TIMEOUT_SECONDS = 86_400;

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    const value = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };

function seconds(text: string): number {
  const value = /^\d*\.?\d+$/.test(text) ? Number(text) : NaN;
  if (value > 0 && value <= MOST_TIMEOUT_SECONDS) return value;
  throw new InvalidArgumentError(`Give a number of seconds, above 0 and up to ${MOST_TIMEOUT_SECONDS}.`);
}

function sectionList(text: string, earlier: SectionName[] = []): SectionName[] {
  const sectionNamed = (name: string) => {
    const section = REPORT_SECTIONS.find((it) => it === name || commandFor(it) === name);
    if (!section) throw new InvalidArgumentError(`Choose from ${listed(REPORT_SECTIONS.map(commandFor))}.`);
    return section;
  };
  return [...earlier, ...text.split(',').map((name) => sectionNamed(name.trim()))];
}

export const globalOptions = (): Option[] => [
  new Option('--json', 'print one JSON document instead of tables'),
  new Option('--wake', 'read a drive even if that spins it up'),
  new Option('--timeout <seconds>', 'how long to wait for a drive')
    .argParser(seconds)
    .default(DEFAULT_TIMEOUT_SECONDS)
    .implies({ timeoutGiven: true }),
  new Option('--state-dir <dir>', "where the journal and check's state are kept (or set HDDLOG_STATE_DIR)"),
  new Option('-v, --verbose', 'show each command and reply on standard error'),
];

/** Options that several commands share. */
export const shared = {
  all: () => new Option('--all', 'take every drive of this host'),
  as: () =>
    new Option('--as <protocol>', 'take a dump that does not say as SATA or as SAS data').choices([
      'ata',
      'scsi',
    ]),
  explain: () => new Option('--explain', 'show each byte with its field and meaning'),
  skip: () =>
    new Option(
      '--skip <logs>',
      'leave out these logs, named as their commands and separated by commas',
    ).argParser(sectionList),
  config: () => new Option('--config <file>', 'thresholds and ignored rules, in place of the default file'),
  streamErrors: () =>
    new Option(
      '--stream-errors',
      'also read the stream error logs, which erases them; the journal keeps a copy',
    ),
};
