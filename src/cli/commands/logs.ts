/** A command for each log in the registry. */
import { Option } from 'commander';
import { SECTIONS, sectionsWhere, type SectionName } from '../../sections/registry.js';
import type { Selection } from '../actions/read-reports.js';
import { showLogs } from '../actions/show.js';
import type { Options } from '../options.js';
import { shared, wholeNumber } from '../options.js';
import { GROUPS, type CommandDefinition } from './definition.js';

interface Particulars extends Partial<Pick<CommandDefinition, 'details' | 'options' | 'examples'>> {
  /** The way from its options to its sections. */
  select?: (options: Options) => Selection;
}

const addressesOf = (...sections: SectionName[]) => sections.flatMap((name) => SECTIONS[name].ataLogs ?? []);

/** By command. Most logs need nothing here. */
const PARTICULARS: Record<string, Particulars> = {
  gpes: {
    options: () => [
      new Option(
        '--filter [0|1]',
        '1, or no value: only heads that are over their limit or depopulated',
      ).argParser(wholeNumber(0, 1)),
      new Option('--start <id>', 'begin at this element').argParser(wholeNumber(0, 0xffffffff)),
    ],
    examples: ['gpes /dev/sda', 'gpes example:failing-head', 'gpes --all --filter 1 --json'],
    select: ({ filter = 0, start = 0 }) => ({ sections: ['gpes'], elements: { filter, start } }),
  },
  phy: {
    options: () => [
      new Option('--reset', 'zero the counters after reading them; the journal keeps the reading'),
      new Option('--history', 'show the readings taken before each reset, and read nothing').conflicts([
        'reset',
        'explain',
      ]),
    ],
    examples: ['phy example:bad-cable', 'phy /dev/sda --reset'],
    select: ({ reset, history }) =>
      history
        ? { sections: ['history'], historyOf: addressesOf('phy') }
        : { sections: ['phy'], resetPhy: reset },
  },
  sct: { details: 'This is the one command that neither wakes a drive nor aborts a background SCT command.' },
  'stream-errors': {
    details: 'The raw bytes go to the journal first, and if it cannot be written the drive is not asked.',
    options: () => [
      new Option('--read', 'only the read stream log'),
      new Option('--write', 'only the write stream log'),
      new Option('--history', 'show every earlier read from the journal, and erase nothing').conflicts(
        'explain',
      ),
    ],
    examples: ['stream-errors example:failing-head', 'stream-errors /dev/sda --history'],
    select({ read, write, history }) {
      const sections = (['writeStreamErrors', 'readStreamErrors'] as const).filter(
        (_, i) => !read === !write || [write, read][i],
      );
      return history ? { sections: ['history'], historyOf: addressesOf(...sections) } : { sections };
    },
  },
  farm: { examples: ['farm /dev/sda', 'farm example:resold'] },
};

function logCommand(section: SectionName): CommandDefinition {
  const { command: name, summary = '', core } = SECTIONS[section];
  const { details, options, examples, select } = PARTICULARS[name] ?? {};
  return {
    name,
    group: core ? GROUPS.core : GROUPS.drive,
    summary,
    details,
    operands: '[source...]',
    options: () => [...(options?.() ?? []), shared.all(), shared.explain(), shared.as()],
    examples: examples ?? [`${name} /dev/sda`, `${name} example:failing-head`],
    run: (invocation) => showLogs(invocation, select?.(invocation.options) ?? { sections: [section] }),
  };
}

/** The two stream logs share a command. */
export const LOG_COMMANDS = sectionsWhere(({ summary }) => summary)
  .map(logCommand)
  .filter(({ name }, i, all) => name !== all[i - 1]?.name);
