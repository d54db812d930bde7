import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HDDLOG, ROOT } from '../rigs/packages.js';
import { start } from '../support/process.js';

test("the built command writes a page, with code that no other command's start pays for", async () => {
  const args = [HDDLOG, 'report', 'example:failing-head', '--html', '-'];
  const { status, stdout } = await start(process.execPath, args);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^<!doctype html>[^]*Head 7 is over[^]*<svg /)]);
  const mentions = (bundle) =>
    ['prefers-color-scheme', 'tickFormat'].map((word) =>
      readFileSync(join(ROOT, 'dist', bundle)).includes(word),
    );
  expect([mentions('html.cjs'), mentions('cli.cjs')]).toEqual([
    [true, true],
    [false, false],
  ]);
});
