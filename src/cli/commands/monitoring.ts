import { Option } from 'commander';
import { shared } from '../options.js';
import { GROUPS, type CommandDefinition } from './definition.js';

export const MONITORING_COMMANDS: CommandDefinition[] = [
  {
    name: 'check',
    group: GROUPS.health,
    summary: 'a verdict on every drive, as a monitoring plugin',
    details:
      'It exits 0 for OK, 1 for WARNING, 2 for CRITICAL and 3 for UNKNOWN. Here --timeout is a deadline for the whole run.',
    operands: '[source...]',
    options: () => [
      shared.all(),
      new Option('-q, --quiet', 'print nothing while all is well'),
      new Option('--changes', 'print only news, and give it to the notify command of the configuration'),
      new Option(
        '--test-notify',
        'send a test message through the notify command, and read nothing',
      ).conflicts(['changes', 'prometheus']),
      new Option('--prometheus <file>', 'also write metrics for node_exporter, or with - print only them'),
      shared.streamErrors(),
      shared.skip(),
      shared.config(),
      shared.as(),
    ],
    examples: [
      'check',
      'check example:failing-head',
      'check --changes --prometheus /var/lib/node_exporter/hddlog.prom',
    ],
    run: async (invocation) => (await import('../actions/check.js')).check(invocation),
  },
  {
    name: 'trend',
    group: GROUPS.health,
    summary: 'what check has seen change, with dates, rates and charts',
    details:
      'Name a drive by its path or serial number, one that has gone too; with none, every drive is shown. It sends no command.',
    operands: '[drive...]',
    options: () => [],
    examples: ['trend', 'trend /dev/sda', 'trend ZL2A7K9B --json'],
    run: async (invocation) => (await import('../actions/trend.js')).trend(invocation),
  },
  {
    name: 'accept',
    group: GROUPS.health,
    summary: "live with a drive's known faults, and hear only of worse",
    details:
      'A drive named by its path is read afresh; one named by its serial number is taken as check last saw it. It takes counts, failed self-tests, heads at their limit, attributes under their threshold, SAS warnings and SSD wear. Name an array or a pool, as in md0, to accept that it is degraded. What no check has shown yet is shown and left; a second accept takes it.',
    operands: '[drive...]',
    options: () => [
      shared.all(),
      new Option('--rule <names>', 'take only what these rules find, separated by commas').argParser(
        (text, earlier: string[] | undefined) => [
          ...(earlier ?? []),
          ...text.split(',').map((name) => name.trim()),
        ],
      ),
      shared.config(),
    ],
    examples: [
      'accept /dev/sda',
      'accept ZL2A7K9B --rule link-errors',
      'accept /dev/sda --rule attribute-threshold:232',
    ],
    run: async (invocation) => (await import('../actions/baseline.js')).accept(invocation),
  },
  {
    name: 'forget',
    group: GROUPS.health,
    summary: 'stop expecting a drive that has been taken out',
    details:
      'Name it by its serial number or its last path. Its journal and history are kept. It also forgets an array or a pool that has been taken apart.',
    operands: '<drive...>',
    options: () => [],
    examples: ['forget ZL2A7K9B'],
    run: async (invocation) => (await import('../actions/baseline.js')).forget(invocation),
  },
];
