import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function report(what, figure, target, met) {
  console.log(
    `${what.padEnd(50)}${figure.padStart(12)}   ${target ? `target ${target}${met ? '' : '   MISSED'}` : ''}`.trimEnd(),
  );
  if (target && !met) process.exitCode = 1;
}

/** Times are taken inside the stand-in's shell, so that starting it is not counted. Each command has its turn in each round. */
export async function timeInTurn(rig, commands, rounds, ...args) {
  const timed = commands
    .map((command) => `start=$EPOCHREALTIME; { ${command}; } > /dev/null; echo $start $EPOCHREALTIME`)
    .join('; ');
  const { stdout, stderr } = await rig.shell(
    `LC_ALL=C; for round in $(seq ${rounds}); do ${timed}; done`,
    ...args,
  );
  if (stderr) throw new Error(stderr);
  const seconds = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(' '))
    .map(([from, to]) => to - from);
  return commands.map((_, i) => median(seconds.filter((_, run) => run % commands.length === i)));
}

/** Runs a script, and gives its output and the peak resident size of each Node process in it, in MB. */
export async function peakSizes(rig, script, ...args) {
  const hook = join(rig.folder, 'peak.cjs');
  writeFileSync(
    hook,
    "process.on('exit', () => require('fs').writeFileSync(`${__dirname}/peak-${process.pid}`, String(process.resourceUsage().maxRSS)));",
  );
  const { stdout } = await rig.shell(`export NODE_OPTIONS="--require ${hook}"; ${script}; sleep 1`, ...args);
  const peaks = readdirSync(rig.folder)
    .filter((name) => name.startsWith('peak-'))
    .map((name) => join(rig.folder, name));
  const sizes = peaks.map((path) => (Number(readFileSync(path, 'utf8')) * 1024) / 1e6);
  for (const path of peaks) rmSync(path);
  return { stdout, sizes };
}
