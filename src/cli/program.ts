import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { capitalised } from '../common/text.js';
import { WIDTH } from '../output/wrap.js';
import { EXAMPLE_PREFIX, EXAMPLES } from '../sources/examples.js';
import { COMMANDS, type CommandDefinition } from './commands.js';
import { globalOptions, type Options } from './options.js';

export const { version: VERSION, description: DESCRIPTION } = manifest;

export const SOURCES_HELP = [
  ['/dev/sda', 'a drive; also /dev/sg2, a partition or a by-id link'],
  ['pd0', 'a drive on Windows; also \\\\.\\PhysicalDrive0 or D:'],
  ['megaraid:HOST:ID', 'a drive behind a MegaRAID or PERC controller (Linux)'],
  ['cciss:HOST:INDEX', 'a drive behind a Smart Array; `list` names both kinds'],
  ['FILE or -', 'a capture, a smartctl report, or a hex or binary dump'],
  ['FILE#2', 'the second drive of a file that has several'],
  ['DIRECTORY', 'every such file below it'],
  ...Object.entries(EXAMPLES).map(([name, about]) => [EXAMPLE_PREFIX + name, `simulated: ${about}`]),
] as [string, string][];

const examplesHelp = (examples: string[]) =>
  `\nExamples:\n${examples.map((example) => `  hddlog ${example}`).join('\n')}`;

const sourcesHelp = () =>
  `\nSources:\n${SOURCES_HELP.map(([name, about]) => `  ${name.padEnd(22)}${about}`).join('\n')}`;

/** If `args` starts with a command, the others are left out: setting them all up would slow every run. */
export function buildProgram(
  args: string[],
  choose: (command: CommandDefinition, operands: string[], options: Options) => void,
): Command {
  const program = new Command('hddlog')
    .description(`${DESCRIPTION}.`)
    .usage('<command> [source...] [options]')
    .version(VERSION)
    .configureHelp({ showGlobalOptions: true, helpWidth: WIDTH, subcommandTerm: (command) => command.name() })
    .addHelpText(
      'after',
      () =>
        `${sourcesHelp()}\n${examplesHelp(['gpes example:failing-head', 'status', 'report /dev/sda', 'check --quiet', 'help gpes'])}`,
    )
    .exitOverride();
  for (const option of globalOptions()) program.addOption(option);

  for (const definition of COMMANDS.filter(
    ({ name }) => name === args[0] || !COMMANDS.some((it) => it.name === args[0]),
  )) {
    const { name, group, summary, details, operands, examples } = definition;
    const command = program
      .command(name)
      .helpGroup(group)
      .summary(summary)
      .description(describe(summary, details))
      .arguments(operands)
      .addHelpText('after', () => examplesHelp(examples))
      .action(() => {
        choose(definition, command.args, command.optsWithGlobals<Options>());
      });
    for (const option of definition.options()) command.addOption(option);
  }
  return program.commandsGroup('Help:').helpCommand('help [command]', 'explain a command, with examples');
}

export const describe = (summary: string, details?: string): string =>
  `${capitalised(summary)}.${details ? ` ${details}` : ''}`;
