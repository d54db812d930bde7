import { Option } from 'commander';
import { shared } from '../options.js';
import { GROUPS, type CommandDefinition } from './definition.js';

export const DRIVE_COMMANDS: CommandDefinition[] = [
  {
    name: 'status',
    group: GROUPS.drive,
    summary: 'one row for each drive, the worst first',
    details:
      'With no source it takes every drive. It judges as check does, but wakes nothing and remembers nothing.',
    operands: '[source...]',
    options: () => [shared.all(), shared.skip(), shared.as(), shared.config()],
    examples: ['status', 'status example:healthy example:failing-head'],
    run: async (invocation) => (await import('../actions/status.js')).status(invocation),
  },
  {
    name: 'report',
    group: GROUPS.drive,
    summary: 'the verdict, then everything that is safe to read',
    details: 'It clears nothing, and leaves the state of check as it is.',
    operands: '[source...]',
    options: () => [
      shared.all(),
      new Option(
        '--html <file>',
        'write one self-contained page, of every drive unless some are named',
      ).conflicts('explain'),
      shared.skip(),
      shared.explain(),
      shared.as(),
      shared.config(),
    ],
    examples: [
      'report example:failing-head',
      'report /dev/sda --skip farm,stats',
      'report --html drives.html',
    ],
    async run(invocation) {
      const { html } = invocation.options;
      return html === undefined
        ? (await import('../actions/report.js')).report(invocation)
        : (await import('../actions/html-report.js')).htmlReport(invocation, html);
    },
  },
  {
    name: 'list',
    group: GROUPS.drive,
    summary: 'the drives of this host, waking none',
    operands: '[source...]',
    options: () => [shared.all()],
    examples: ['list', 'list --json'],
    run: async (invocation) => (await import('../actions/list.js')).list(invocation),
  },
];
