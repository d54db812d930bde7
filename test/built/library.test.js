import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../rigs/packages.js';
import { ATA_TEXT, SAS_TEXT } from '../simulator/reports.js';
import { scratch } from '../support/machine.js';
import { start } from '../support/process.js';

test("the manual's programs compile under tsc --strict, against the package's own types", async () => {
  const cwd = scratch();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/hddlog'), 'junction');
  const programs = readFileSync(join(ROOT, 'docs/library.md'), 'utf8').match(/(?<=^```js\n)[^]*?(?=^```)/gm);
  const files = programs.map((program, i) => (writeFileSync(join(cwd, `${i}.mts`), program), `${i}.mts`));
  const options = '--noEmit --strict --module nodenext --target es2022 --types node --typeRoots'.split(' ');
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), ...options, join(ROOT, 'node_modules/@types')];
  expect(await start(process.execPath, [...tsc, ...files], { cwd })).toMatchObject({ status: 0, stdout: '' });
});

test('a file of several drives is refused by readSource, and read by readDrives', async () => {
  const { readDrives, readSource } = createRequire(import.meta.url)(join(ROOT, 'dist/index.cjs'));
  const file = join(scratch(), 'two.txt');
  writeFileSync(file, ATA_TEXT + SAS_TEXT);
  const serials = [];
  for await (const { identity } of readDrives(file)) serials.push(identity.serial);
  expect(serials).toEqual(['SIM0R1', 'SIM0R2']);
  expect(await readSource(file)).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('holds 2 drives'),
  });
  expect((await readSource(`${file}#2`)).identity.serial).toBe('SIM0R2');
});
