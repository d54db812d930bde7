/** Command lines that commander would misread, or would refuse without saying what was meant. */
import { existsSync } from 'node:fs';
import type { Command, CommanderError } from 'commander';
import type { Host } from '../../native-shims/host.js';
import { UsageError } from '../common/failure.js';

const beforeTerminator = (args: string[]) => (args.includes('--') ? args.slice(0, args.indexOf('--')) : args);

const isOption = (arg: string) => /^-[^\d.]/.test(arg);

const isSource = (arg: string, host: Host) =>
  arg === '-' || (!isOption(arg) && (/[/\\:.]/.test(arg) || host.isDevice(arg) || existsSync(arg)));

/** An empty variable in `--prometheus $FILE --quiet` would otherwise write a file named `--quiet`. */
export function requireValues(args: string[], program: Command): void {
  const command = program.commands.find((it) => args.includes(it.name()));
  const options = [...program.options, ...(command?.options ?? [])].filter(({ required }) => required);
  for (const [i, arg] of beforeTerminator(args).entries()) {
    // In a cluster such as `-vo`, the last letter takes the value.
    const flag = /^-[a-z]+$/i.test(arg) ? `-${arg.slice(-1)}` : arg;
    const next = args[i + 1] ?? '';
    if (isOption(next) && options.some(({ long, short }) => flag === long || flag === short))
      throw new UsageError(`${flag} needs a value, and ${next} is an option.`);
  }
}

/** A bare `--filter` means 1. Left as it is, commander would take the drive in `--filter /dev/sda` for its value. */
export const withFilterValue = (args: string[], host: Host): string[] =>
  args.map((arg, i) => {
    const next = args[i + 1] ?? '-';
    const isBare = () => !/^(0x)?\d+$/.test(next) && (isOption(next) || isSource(next, host));
    return arg === '--filter' && isBare() ? '--filter=1' : arg;
  });

/** The commands for smartctl's options, and for the logs of its `-l`. */
const SMARTCTL_COMMANDS: Record<string, string> = {
  '-a|--all|-x|--xall': 'report',
  '-H|--health': 'check',
  '-i|--info|-c|--capabilities': 'info',
  '-A|--attributes': 'smart',
  '--scan|--scan-open': 'list',
  '-l x?error': 'errors',
  '-l x?selftest|-l selective': 'selftests',
  '-l devstat|-l genstats': 'stats',
  '-l sataphy|-l sasphy': 'phy',
  '-l scttemp|-l scttemphist|-l envrep': 'temps',
  '-l scttempsts': 'sct',
  '-l scterc': 'info',
  '-l defects|-l background': 'defects',
  '-l farm': 'farm',
  '-l directory': 'logs',
  '-l gplog|-l smartlog': 'raw',
};

const LONG_FORMS: Record<string, string> = { log: 'l', device: 'd', nocheck: 'n', test: 't' };

/** Each option as smartctl reads it: `-d sat`, `-dsat` and `--device=sat` are one, and `-aj` is two. */
function smartctlOptions(args: string[]): string[] {
  return args.flatMap((arg, i) => {
    const short = arg.replace(
      /^--(log|device|nocheck|test)(?:=|$)/,
      (_, name: string) => `-${LONG_FORMS[name] ?? ''}`,
    );
    const [, flags, valued, value] = /^-([aAcHijx]*)(?:([dlnt])(.*))?$/.exec(short) ?? [];
    if (flags === undefined) return isOption(arg) ? [arg] : [];
    return [
      ...flags.split('').map((flag) => `-${flag}`),
      ...(valued ? [`-${valued} ${value === '' ? (args[i + 1] ?? '') : (value ?? '')}`] : []),
    ];
  });
}

/** What was probably meant by a line that has no command, or has smartctl's options. */
export function adviceOn(
  { code }: CommanderError,
  args: string[],
  command: string | undefined,
  host: Host,
): string | null {
  if (code !== 'commander.unknownOption' && code !== 'commander.unknownCommand') return null;
  const options = smartctlOptions(args);
  const has = (pattern: string) => options.some((it) => new RegExp(`^(${pattern})(,|$)`).test(it));
  if (has('-t .*')) return 'hddlog starts no self-test; smartctl does. `hddlog selftests` shows the results.';

  const [, controller, member] = /-d (?:sat\+)?(megaraid|cciss),(\d+)/.exec(options.join(' ')) ?? [];
  const sources = args.filter((arg) => arg !== command && isSource(arg, host));
  const remarks = [
    controller
      ? 'A drive behind a controller is a source of its own, and `hddlog list` gives its HOST.'
      : has('-d .*') && 'hddlog finds the way to a drive by itself.',
    has('-n .*') && 'It wakes no drive unless given --wake.',
  ].filter(Boolean);
  const meant = Object.entries(SMARTCTL_COMMANDS).find(([pattern]) => has(pattern))?.[1];
  const lacksCommand = !command && sources.includes(args[0] ?? '');
  const isForeign = remarks.length > 0 || has('-j') || (meant && (!command || !has('--all')));
  if (!isForeign && !lacksCommand) return null;

  const line = [
    // `-a` after a command is more likely short for --all.
    command && (has('-a') || !meant) ? command : (meant ?? 'report'),
    ...(controller ? [`${controller}:HOST:${member ?? ''}`] : sources),
    ...(sources.length === 0 && !controller && meant !== 'list'
      ? [has('-a') && command ? '--all' : '/dev/sda']
      : []),
    ...(has('-j|--json') ? ['--json'] : []),
  ];
  return [...remarks, `Did you mean \`hddlog ${line.join(' ')}\`?`].join(' ');
}
