import { Ajv } from 'ajv';
import { join } from 'node:path';
import { createGenerator } from 'ts-json-schema-generator';
import { beforeAll, expect, test } from 'vitest';
import { failingHead, farm, sas, sata } from '../simulator/drives.js';
import { randomSas, randomSata } from '../simulator/random-drives.js';
import { Machine } from '../support/machine.js';

const TYPES = { output: 'OutputDocument', capture: 'CaptureFile' };
const ROOT = join(import.meta.dirname, '../..');

let schemas;
beforeAll(() => {
  const generator = createGenerator({
    path: join(ROOT, 'src/index.ts').replaceAll('\\', '/'),
    tsconfig: join(ROOT, 'tsconfig.json'),
    skipTypeCheck: true,
    topRef: false,
    encodeRefs: true,
  });
  schemas = Object.fromEntries(
    Object.entries(TYPES).map(([name, type]) => [name, generator.createSchema(type)]),
  );
}, 120_000);

const errorsOf = (schema) => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
  return (text) => (validate(JSON.parse(text)) ? [] : validate.errors.slice(0, 4));
};

// The published schemas let unknown keys pass, since later releases may add some. `npm run generate` rewrites them.
test.each(Object.keys(TYPES))('docs/schemas/%s.json is what the types say', async (name) => {
  const open = (key, value) => (key === 'additionalProperties' && value === false ? undefined : value);
  await expect(`${JSON.stringify(schemas[name], open, 2)}\n`).toMatchFileSnapshot(
    `../../docs/schemas/${name}.json`,
  );
});

test('real output has no key, and no type, that the schemas lack', async () => {
  const drives = [
    failingHead({ farm: farm(), dualActuator: true }),
    sas({ farm: { ...farm(), tenths: [1, 2, 3] }, pending: [[2n ** 63n, 1]] }),
    sata({ serial: 'ASLEEP', standby: true }),
    Object.assign(sata({ serial: 'BROKEN' }), {
      faults: {
        'log 11': (own) => ({ data: own().data.fill(1, 9, 10) }),
        'log 07': { transport: { host: 3 } },
      },
    }),
    ...[1, 2, 3].flatMap((seed) => [randomSata(seed), randomSas(seed)]),
  ];
  const machine = new Machine({
    ...Object.fromEntries(drives.map((drive, i) => [`/dev/sd${i}`, drive])),
    '/dev/nvme0n1': { kind: 'nvme' },
  });
  const [inOutput, inCapture] = [errorsOf(schemas.output), errorsOf(schemas.capture)];
  const everywhere = [
    'report',
    'report --explain',
    'info',
    'sct',
    'stream-errors',
    'stream-errors --history',
    'phy --reset',
    'phy --history',
    'list',
    'status',
    'check --changes',
    'check --stream-errors',
    'accept',
  ].map((command) => `${command} --all /dev/none`);
  for (const line of [
    ...everywhere,
    'diff /dev/sd0 example:healthy',
    'raw /dev/sd0 phy',
    'trend',
    'forget ASLEEP BROKEN',
    'check --nonsense',
  ]) {
    expect(inOutput((await machine.run(`${line} --json`)).stdout), line).toEqual([]);
  }
  for (const i of [0, 1, 3])
    expect(inCapture((await machine.run(`capture /dev/sd${i} -o -`)).stdout)).toEqual([]);
  expect(inOutput('{"schemaVersion":1,"drives":[{"source":7}]}')).not.toEqual([]);
});
