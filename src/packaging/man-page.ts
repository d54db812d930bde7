import type { Option } from 'commander';
import { COMMANDS, type CommandDefinition } from '../cli/commands.js';
import { globalOptions } from '../cli/options.js';
import { describe, DESCRIPTION, SOURCES_HELP, VERSION } from '../cli/program.js';
import { capitalised } from '../common/text.js';
import { DEFAULT_SETTINGS, type Config, type Settings } from '../health/settings.js';

const roff = (text: string) => text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replace(/^[.']/, '\\&$&');

const entry = (term: string, text: string) => ['.TP', `\\fB${roff(term)}\\fR`, roff(text)];

const optionEntry = ({ flags, description }: Option) => entry(flags, `${capitalised(description)}.`);

const commandSection = ({ name, operands, summary, details, options, examples }: CommandDefinition) => [
  `.SS "${roff(`${name} ${operands}`)}"`,
  roff(describe(summary, details)),
  ...options().flatMap(optionEntry),
  '.PP',
  '.EX',
  ...examples.map((example) => roff(`hddlog ${example}`)),
  '.EE',
];

const SETTINGS: Record<keyof Settings, string> = {
  exclude: 'If true, the drive is sent nothing unless it is named; only in an entry of drives.',
  ignore: 'Rules on a drive that are not to count.',
  name: "What to call the drive's place; only in an entry of drives.",
  reallocatedWarning: 'More reallocated sectors than this is a warning.',
  reallocatedCritical: 'This many is critical.',
  reallocatedRiseCritical: 'So is a rise of this many. Rises add up until none has been seen for growthDays.',
  reallocatedWithPendingCritical:
    'And this many beside any pending or offline uncorrectable sector, if they are a warning.',
  pendingCritical: 'This many pending sectors is critical.',
  uncorrectableCritical: 'This many in attribute 187 of a hard drive is critical.',
  maxTemperature: 'Above this many degrees Celsius is a warning.',
  growthDays: 'How long an alert on a risen count lasts.',
  asleepDays: "How old a sleeping drive's verdict may get.",
  selftestDays: 'How long a drive may run without passing a self-test.',
  reminderDays: 'How often check --changes repeats what still stands; 0 is never.',
  sasLinkNoise: 'A SAS link counter may rise this much between checks, as at a reset.',
};

const NOTIFYING: Record<Exclude<keyof Config, 'defaults' | 'drives'>, string> = {
  notify: 'The program that check --changes gives the news to, and its arguments, as a list.',
  notifyFormat: 'Or "json", for the verdict and the news as in check --changes --json.',
  notifySeconds: 'How long that program may take. The default is 30.',
};

function settingEntry([name, means]: [string, string]): string[] {
  const usual = DEFAULT_SETTINGS[name as keyof Settings];
  return entry(name, typeof usual === 'number' ? `${means} The default is ${usual}.` : means);
}

const configurationSection = () => [
  '.SH CONFIGURATION',
  roff(
    'The file is JSON, with comments allowed. An entry of drives selects by serial, model or path, where * stands for any text and case does not matter. Later entries override earlier ones, except that ignore lists add up.',
  ),
  '.PP',
  '.EX',
  ...[
    '{',
    '  "defaults": { "maxTemperature": 50 },',
    '  "drives": [{ "serial": "ZL2A7K9B", "name": "top left" }],',
    '  "notify": ["mail", "-s", "hddlog", "root"]',
    '}',
  ].map(roff),
  '.EE',
  '.PP',
  'In defaults, or in an entry of drives:',
  ...Object.entries(SETTINGS).flatMap(settingEntry),
  '.PP',
  'Beside them, and only from a file that no other user can write:',
  ...Object.entries(NOTIFYING).flatMap(settingEntry),
];

export function manPage(): string {
  const lines = [
    `.TH HDDLOG 1 "" "hddlog ${VERSION}" "User Commands"`,
    '.SH NAME',
    `hddlog \\- ${roff(DESCRIPTION.replace(/^Reads/, 'reads'))}`,
    '.SH SYNOPSIS',
    '\\fBhddlog\\fR \\fIcommand\\fR [\\fIsource\\fR...] [\\fIoptions\\fR]',
    '.SH DESCRIPTION',
    roff(
      'hddlog sends ATA and SCSI commands to SATA and SAS hard drives, decodes their logs, and prints tables or JSON.',
    ),
    roff('It changes no setting, and wakes no drive without --wake. Reading a drive needs root.'),
    '.SH SOURCES',
    ...SOURCES_HELP.flatMap(([name, about]) => entry(name, `${capitalised(about)}.`)),
    '.SH OPTIONS',
    ...globalOptions().flatMap(optionEntry),
    '.SH COMMANDS',
    ...COMMANDS.flatMap(commandSection),
    ...configurationSection(),
    '.SH EXIT STATUS',
    roff(
      '0 if everything was read, 1 if something could not be, 2 for bad usage. check has its own, given above.',
    ),
    '.SH ENVIRONMENT',
    ...entry('HDDLOG_STATE_DIR', 'In place of --state-dir.'),
    ...entry('NO_COLOR', 'Turns colour off.'),
    ...entry('COLUMNS', "In place of the terminal's width."),
    ...entry('LC_ALL, LC_CTYPE, LANG', 'A locale that is not UTF-8 gives ASCII output.'),
    '.SH FILES',
    ...entry('/etc/hddlog.json', 'The configuration, unless --config names another.'),
    ...entry(
      '/var/lib/hddlog',
      "The journal, the history and check's state; for users other than root, ~/.local/state/hddlog.",
    ),
    '.SH SEE ALSO',
    roff('smartctl(8), sg3_utils(8), and the docs folder of the package.'),
  ];
  return `${lines.join('\n')}\n`;
}
