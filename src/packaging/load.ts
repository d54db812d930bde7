/** Loads a bundle with the bytecode that the build made of it, which spares V8 the compiling. */
/* eslint-disable @typescript-eslint/no-require-imports -- this file is the bundles' loader, and loads only what a run needs */
import type * as ChildProcesses from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import type * as V8 from 'node:v8';
import { Script } from 'node:vm';
import type * as Command from '../cli/main.js';
import { PROBE_ARGUMENT, startProbe } from '../cli/probe-start.js';

/**
 * By bytecode, its bundle. Most commands run a small part of theirs, and get bytecode for only that much.
 * `check` runs most of it, and loads it while the probe is starting.
 */
const BUNDLES = { cli: 'cli', check: 'cli', probe: 'probe' };

type Role = keyof typeof BUNDLES;
type Wrapper = (module: { exports: unknown }, load: (name: string) => unknown, folder: string) => void;

export function start(script: string, args: string[]): Promise<void> {
  const [command, first] = args;
  const role = command === PROBE_ARGUMENT ? 'probe' : command === 'check' && !isFile(first) ? 'check' : 'cli';
  // So that the second Node starts beside this one, and not after it.
  const probe =
    role === 'check' ? startProbe(require('node:child_process') as typeof ChildProcesses, script) : undefined;
  return evaluate(compile(role, bytecode(role))).main(script, args, probe);
}

/** Only a guess that no drive is to be read. Either way the command does the right thing. */
function isFile(name = '-a'): boolean {
  try {
    const stats = name.startsWith('-') && name !== '-' ? null : statSync(name);
    return stats !== null && !stats.isBlockDevice() && !stats.isCharacterDevice();
  } catch {
    return true;
  }
}

/** V8 compiles a function when it is first called, so what is saved is what a typical run has used, or else everything. */
export async function saveBytecode(): Promise<void> {
  const typical = compile('cli');
  await evaluate(typical).main(__filename, ['gpes', '--json', 'example:healthy']);
  writeFileSync(bytecodePath('cli'), typical.createCachedData());

  const { setFlagsFromString } = require('node:v8') as typeof V8;
  for (const role of ['check', 'probe'] as const) {
    setFlagsFromString('--no-lazy');
    const whole = compile(role);
    setFlagsFromString('--lazy');
    writeFileSync(bytecodePath(role), whole.createCachedData());
  }
}

/** V8 takes only bytecode of its own version. On any other Node the bundle is simply compiled. */
const bytecodePath = (role: Role) => `${__dirname}/${role}.v8-${process.versions.v8}-${process.arch}`;

function bytecode(role: Role): Buffer | undefined {
  try {
    return readFileSync(bytecodePath(role));
  } catch {
    return undefined;
  }
}

function compile(role: Role, cachedData?: Buffer): Script {
  const filename = `${__dirname}/${BUNDLES[role]}.cjs`;
  // The build sees to it that a bundle is ASCII, which needs no decoding. V8 would reuse its work on a source that it has seen.
  const source = `(function ${role}(module, require, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
  return new Script(source, { filename, cachedData });
}

function evaluate(script: Script): typeof Command {
  const module = { exports: {} as typeof Command };
  let koffi: unknown;
  const load = (name: string): unknown => (name === 'koffi' && (koffi ??= koffiBinary())) || require(name);
  (script.runInThisContext() as Wrapper)(module, load, __dirname);
  return module.exports;
}

/**
 * koffi's native module is its whole interface; its JavaScript only finds the file, which takes a third as long as
 * Node takes to start. So the usual place is tried first. Anywhere else, and under musl, koffi does the finding.
 */
function koffiBinary(): unknown {
  const { platform, arch } = process;
  const addon = { exports: {} };
  try {
    process.dlopen(
      addon,
      `${__dirname}/../node_modules/@koromix/koffi-${platform}-${arch}/${platform}_${arch}/koffi.node`,
    );
    return addon.exports;
  } catch {
    return undefined;
  }
}
