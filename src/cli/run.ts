import { CommanderError } from 'commander';
import { asFailure, UsageError } from '../common/failure.js';
import { capitalised, printable } from '../common/text.js';
import { PLUGIN_STATUS } from '../health/finding.js';
import { formatDocument } from '../output/document.js';
import { COMMANDS } from './commands.js';
import { EXIT } from './exit-status.js';
import { adviceOn, requireValues, withFilterValue } from './mistakes.js';
import { buildProgram } from './program.js';
import { complain, Invocation, type Runtime } from './runtime.js';

/** Runs one command line, and resolves to its exit status. */
export async function run(args: string[], runtime: Runtime): Promise<number> {
  try {
    return await parse(args, runtime)();
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return EXIT.read;
    return fail(error, args, runtime);
  }
}

function parse(args: string[], runtime: Runtime): () => Promise<number> {
  let chosen = () => Promise.resolve(EXIT.usage);
  const program = buildProgram(args, (command, operands, options) => {
    chosen = () => command.run(new Invocation(operands, options, runtime));
  });
  const write = (stream: 'stdout' | 'stderr') => (text: string) => {
    runtime[stream].write(text);
  };
  // Errors are reported by `fail`, which knows about JSON and about monitors.
  for (const command of [program, ...program.commands])
    command.configureOutput({
      writeOut: write('stdout'),
      writeErr: write('stderr'),
      outputError: () => undefined,
    });
  requireValues(args, program);
  program.parse(withFilterValue(args, runtime.host), { from: 'user' });
  return chosen;
}

/** Even a command line that cannot be parsed is answered in the form that its caller expects. */
function fail(error: unknown, args: string[], { stdout, stderr, variables, host }: Runtime): number {
  const command = args.find((arg) => COMMANDS.some(({ name }) => name === arg));
  const isUsage = error instanceof CommanderError || error instanceof UsageError;
  const showedHelp = error instanceof CommanderError && error.code === 'commander.help';
  const message =
    error instanceof CommanderError
      ? usageMessage(error, command, adviceOn(error, args, command, host))
      : isUsage
        ? error.message
        : asFailure(error).message;
  const isCheck = command === 'check';

  if (args.includes('--json'))
    stdout.write(formatDocument({ ...(isCheck && { verdict: 'unknown' }), drives: [], error: message }));
  else if (isCheck) stdout.write(`HDDLOG UNKNOWN: ${printable(message).replaceAll('|', '/')}\n`);
  if (!showedHelp && !(isCheck && stderr.isTerminal && stdout.isTerminal))
    complain(stderr, message, variables);
  return isCheck ? PLUGIN_STATUS.unknown : isUsage ? EXIT.usage : EXIT.unread;
}

function usageMessage(
  { code, message }: CommanderError,
  command: string | undefined,
  advice: string | null,
): string {
  const help = `See \`hddlog ${command ? `help ${command}` : '--help'}\`.`;
  if (code === 'commander.help') return `Name a command. ${help}`;
  const [mistake = '', suggestion] = message.replace(/^error: /, '').split(/\n\((Did you mean .*)\)$/);
  return [`${capitalised(mistake).replace(/\.$/, '')}.`, advice ?? suggestion ?? help].join(' ');
}
