// The docs are run, and compared with the code.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { hex } from '../../src/common/text.js';
import { parseConfig } from '../../src/config/config-file.js';
import { DRIVE_RULES, RUN_RULES } from '../../src/health/finding.js';
import { LOG } from '../../src/transport/ata-commands.js';
import { SCSI } from '../../src/transport/scsi-commands.js';
import { HDDLOG, ROOT } from '../rigs/packages.js';
import { scratch } from '../support/machine.js';
import { start } from '../support/process.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (language) =>
  PAGES.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, block]) => [
      page,
      block,
    ]),
  );

const has = (program) => spawnSync(program, ['--version']).status === 0;

// In a `console` block, each command is followed by exactly what it prints.
describe.skipIf(!has('bash'))('examples', () => {
  for (const [page, block] of blocksOf('console')) {
    const needsJq = block.includes('| jq');
    test.skipIf(needsJq && !has('jq') && !process.env.CI)(`${page}: ${block.split('\n')[0]}`, async () => {
      const cwd = scratch();
      for (const [, command, output] of block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const script = `hddlog() { "$0" "${HDDLOG}" "$@"; }; { ${command}; } 2>&1`;
        expect(
          (
            await start('bash', ['-c', script, process.execPath], {
              cwd,
              env: { PATH: process.env.PATH, TZ: 'UTC' },
            })
          ).stdout,
          command,
        ).toBe(output);
      }
    });
  }
});

test.each(blocksOf('js'))('the program in %s prints what its last line says', async (_, block) => {
  const path = join(scratch(), 'example.mjs');
  writeFileSync(path, block.replace("'hddlog'", `'${pathToFileURL(join(ROOT, 'dist/index.cjs'))}'`));
  expect((await start(process.execPath, [path], { env: { NO_COLOR: '1' } })).stdout).toBe(
    `${block.trimEnd().split('// ').at(-1)}\n`,
  );
});

test.each(blocksOf('jsonc'))('the configuration in %s is valid', (page, block) => {
  expect(parseConfig(page, Buffer.from(block)).drives.length).toBeGreaterThan(0);
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});

test.each([
  ['README.md', PAGES.slice(1)],
  [
    'docs/commands.md',
    COMMANDS.flatMap(({ name, options }) => [`\`${name}`, ...options().map(({ long }) => long)]),
  ],
  ['docs/rules.md', [...DRIVE_RULES, ...RUN_RULES].map((rule) => `### \`${rule}\``)],
  ['docs/safety.md', [...Object.values(LOG), ...Object.values(SCSI)].map((code) => hex(code))],
  [
    'docs/monitoring.md',
    read('src/output/metrics.ts')
      .match(/(?<=(?:\[\s*|family\()')[a-z]+_\w+(?=',)/g)
      .map((name) => `\`hddlog_${name}`),
  ],
])('%s leaves nothing out', (page, names) => {
  expect(names.filter((name) => !read(page).includes(name))).toEqual([]);
});
