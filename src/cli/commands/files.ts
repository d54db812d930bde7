import { Option } from 'commander';
import { listed } from '../../common/text.js';
import { RAW_STRUCTURES } from '../../sections/registry.js';
import { shared, wholeNumber } from '../options.js';
import { GROUPS, type CommandDefinition } from './definition.js';

export const FILE_COMMANDS: CommandDefinition[] = [
  {
    name: 'capture',
    group: GROUPS.files,
    summary: "save a drive's raw replies, to be read later or elsewhere",
    details: 'Every command takes the file as its source.',
    operands: '<source>',
    options: () => [
      new Option('-o, --output <file>', 'the file to write, or - for standard output').makeOptionMandatory(),
      new Option('--redact', 'remove serial numbers, world wide names and SAS addresses'),
      shared.streamErrors(),
      shared.skip(),
    ],
    examples: ['capture /dev/sda -o before.json', 'capture before.json --redact -o public.json'],
    run: async (invocation) => (await import('../actions/capture.js')).capture(invocation),
  },
  {
    name: 'diff',
    group: GROUPS.files,
    summary: 'what changed between two captures, or a capture and the drive',
    operands: '<old> <new>',
    options: () => [shared.skip()],
    examples: ['diff before.json /dev/sda', 'diff example:healthy example:bad-cable'],
    run: async (invocation) => (await import('../actions/diff.js')).diff(invocation),
  },
  {
    name: 'raw',
    group: GROUPS.files,
    summary: 'the bytes of one log, as hex or binary',
    details: `The log is an address in hex (0x04, or 0x0d,1 for a SAS subpage), or one of ${listed(RAW_STRUCTURES)}.`,
    operands: '<source> <log>',
    options: () => [
      new Option('--page <number>', 'the first page of a SATA log').argParser(wholeNumber(0, 0xffff)),
      new Option('--pages <count>', 'how many pages').argParser(wholeNumber(1, 0xffff)),
      new Option('--smart', 'use SMART READ LOG, not READ LOG EXT'),
      new Option('--binary', 'write the bytes themselves').conflicts('json'),
    ],
    examples: ['raw example:healthy phy', 'raw /dev/sda 0x04 --page 1 --binary > page.bin'],
    run: async (invocation) => (await import('../actions/raw.js')).raw(invocation),
  },
];
