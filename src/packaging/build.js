import * as esbuild from 'esbuild';
import { isAscii } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { ROOT } from './dependencies.js';
import { workshop } from './workshop.js';

const require = createRequire(import.meta.url);
const DIST = join(ROOT, 'dist');

/** @type {esbuild.BuildOptions} */
const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // koffi finds its binary beside its own files. The other libraries are bundled, which halves the start-up time.
  external: ['koffi'],
  mainFields: ['module', 'main'],
  // Turns each import() into a require, so that Node's ES module loader is never started.
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
};

/**
 * commander loads child_process, and with it Node's whole network stack, for a feature that hddlog does not use.
 * @type {esbuild.Plugin}
 */
const lazyChildProcess = {
  name: 'lazy-child-process',
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'child_process', namespace: 'lazy' } : null,
    );
    builder.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "exports.spawn = (...args) => require('child_process').spawn(...args);",
    }));
  },
};

/**
 * The command's bundle is read whole at every start, so the HTML page, with d3 and its style sheet, has one of its own.
 * @type {esbuild.Plugin}
 */
const separatePage = {
  name: 'separate-page',
  setup(builder) {
    builder.onResolve({ filter: /\/output\/html\/index\.js$/ }, () => ({
      path: './html.cjs',
      external: true,
    }));
  },
};

/** @param {{ declarations: boolean }} options Type declarations take most of the time, and running needs none. */
export async function build({ declarations }) {
  rmSync(DIST, { recursive: true, force: true });
  const { metafile } = await esbuild.build({
    ...COMMON,
    entryPoints: {
      cli: 'src/cli/main.ts',
      html: 'src/output/html/index.ts',
      index: 'src/index.ts',
      probe: 'src/cli/probe-main.ts',
      load: 'src/packaging/load.ts',
    },
    minify: true,
    outdir: DIST,
    outExtension: { '.js': '.cjs' },
    plugins: [lazyChildProcess, separatePage],
    metafile: true,
  });
  cpSync(join(ROOT, 'src/sources/examples'), join(DIST, 'examples'), { recursive: true });
  if (!['cli.cjs', 'probe.cjs'].every((name) => isAscii(readFileSync(join(DIST, name)))))
    throw new Error(
      'The bundle must be ASCII. Write other characters in a regular expression as \\u escapes.',
    );
  saveBytecode(process.execPath, DIST);
  write('THIRD-PARTY-LICENSES.txt', licencesOf(Object.keys(metafile.inputs)));

  const generator = join(workshop(), 'generated.cjs');
  await esbuild.build({ ...COMMON, entryPoints: ['src/packaging/generated.ts'], outfile: generator });
  const { generatedFiles } = /** @type {typeof import('./generated.js')} */ (require(generator));
  for (const [name, text] of Object.entries(generatedFiles())) write(join('share', name), text);
  cpSync(join(ROOT, 'src/packaging/share'), join(DIST, 'share'), { recursive: true });

  if (declarations)
    execFileSync(
      process.execPath,
      [require.resolve('typescript/bin/tsc'), '-p', join(ROOT, 'src/packaging/declarations.json')],
      { stdio: 'inherit' },
    );
}

/** @type {(node: string, dist: string) => void} */
export function saveBytecode(node, dist) {
  execFileSync(node, ['--eval', "require('./load.cjs').saveBytecode()"], {
    cwd: dist,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** @type {(name: string, text: string) => void} */
function write(name, text) {
  mkdirSync(dirname(join(DIST, name)), { recursive: true });
  writeFileSync(join(DIST, name), text);
}

/** @param {string[]} inputs */
function licencesOf(inputs) {
  const packages = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const notice = (/** @type {string} */ folder) => {
    const file = readdirSync(join(ROOT, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} is bundled, but has no licence file`);
    return `=== ${folder.replace(/.*node_modules\//, '')} ===\n\n${readFileSync(join(ROOT, folder, file), 'utf8').trim()}\n`;
  };
  return [...packages].sort().map(notice).join('\n');
}
