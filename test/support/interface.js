// Everything that a program can depend on, as a list of plain facts.
import { readFileSync } from 'node:fs';
import { COMMANDS } from '../../src/cli/commands.js';
import { globalOptions } from '../../src/cli/options.js';
import * as library from '../../src/index.js';
import { failingHead, farm, sas, sata } from '../simulator/drives.js';
import { READING_COMMANDS } from './commands.js';
import { Machine } from './machine.js';

const sorted = (facts) => [...new Set(facts)].sort();

const source = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

const server = () =>
  new Machine({
    '/dev/sda': failingHead({ farm: farm(), dualActuator: true }),
    '/dev/sdb': sas({ farm: { ...farm(), tenths: [1, 2, 3] }, pending: [[7, 1]] }),
    '/dev/sdc': sata({ serial: 'ASLEEP', standby: true }),
    '/dev/sdd': sata(),
    '/dev/nvme0n1': { kind: 'nvme' },
  });

const LINES = [
  ...READING_COMMANDS.map((command) => `${command} /dev/sda /dev/sdb`),
  ...[
    'gpes /dev/sdc',
    'gpes /dev/none',
    'gpes --all',
    'gpes',
    'gpes /dev/sda --filter 1 --explain',
    'nonsense',
  ],
  ...[
    'stream-errors /dev/sda',
    'stream-errors /dev/sda --history',
    'phy /dev/sda --reset',
    'phy /dev/sda --history',
  ],
  ...['list', 'diff /dev/sda /dev/sdd', 'raw /dev/sda phy', 'raw /dev/sda 0x21'],
  ...['check', 'check /dev/sdb', 'check /dev/sdc', 'check /dev/sdd', 'check example:sas', 'check --nonsense'],
  ...['accept /dev/sda', 'accept NOBODY', 'forget SIM0A24T02'],
];

function flags() {
  const describe = (command, options) =>
    options.flatMap(({ long, short, required, optional }) =>
      [long, short ?? []]
        .flat()
        .map((flag) => `${command} ${flag}${required ? ' VALUE' : optional ? ' [VALUE]' : ''}`),
    );
  return [
    ...describe('hddlog', globalOptions()),
    ...COMMANDS.flatMap(({ name, operands, options }) => [
      `${name} ${operands.replace(/\w+/g, 'X')}`,
      ...describe(name, options()),
    ]),
  ];
}

function keysIn(value, path) {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => keysIn(item, `${path}[]`))];
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keysIn(item, `${path}.${key}`));
}

/** What the schema allows at each path, but for null, which any value may be. */
function typesIn(schema, node, path) {
  if (node.$ref)
    return typesIn(schema, schema.definitions[decodeURIComponent(node.$ref.split('/').at(-1))], path);
  const values = node.enum ?? (node.const === undefined ? [] : [node.const]);
  return [
    ...[node.type ?? []].flat().flatMap((type) => (type === 'null' ? [] : `${path}: ${type}`)),
    ...values.flatMap((value) => (value === null ? [] : `${path} = ${value}`)),
    ...(node.anyOf ?? []).flatMap((choice) => typesIn(schema, choice, path)),
    ...[node.items ?? []].flat().flatMap((item) => typesIn(schema, item, `${path}[]`)),
    // Every section has the same --explain, and one stands for them all.
    ...Object.entries(node.properties ?? {}).flatMap(([key, it]) =>
      key === 'explain' && !path.endsWith('gpes') ? [] : typesIn(schema, it, `${path}.${key}`),
    ),
  ];
}

async function metrics() {
  const { stdout } = await server().run('check --stream-errors --prometheus -');
  const series = [...stdout.matchAll(/^(\w+)(?:\{(.*)\})? /gm)];
  return [
    ...stdout.match(/(?<=^# TYPE ).*/gm),
    ...series.map(([, name, labels = '']) => `${name}{${labels.match(/\w+(?==")/g)?.join() ?? ''}}`),
    ...(await server().run('check')).stdout.match(/\w+(?==\d)/g).map((label) => `performance data ${label}`),
  ];
}

export async function describeInterface() {
  const machine = server();
  const runs = [];
  for (const line of LINES) runs.push({ line, ...(await machine.run(`${line} --json`)) });
  const schema = JSON.parse(source('docs/schemas/output.json'));
  return {
    flags: sorted(flags()),
    exitStatuses: sorted(runs.map(({ line, status }) => `${line}: ${status}`)),
    printedKeys: sorted(runs.flatMap(({ stdout }) => keysIn(JSON.parse(stdout), ''))),
    schema: sorted(typesIn(schema, schema, '')),
    metrics: sorted(await metrics()),
    library: sorted([
      ...Object.entries(library).map(([name, value]) => `${name}: ${typeof value}`),
      ...Object.keys(library.structures).map((name) => `structures.${name}`),
    ]),
  };
}
