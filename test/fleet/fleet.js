// Judges every report below a folder, and counts the drives that each rule flags. docs/rules.md has the figures.
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const USAGE = `Usage: npm run fleet -- FOLDER... [--samples N] [--rule NAME]
  --samples N  also show N drives for each rule and severity, and N that are OK, spread evenly over the folder
  --rule NAME  show samples of this rule only, or with "ok" of the OK drives`;
const COMMAND = join(import.meta.dirname, '../../bin/hddlog.cjs');
const KINDS = ['Hard drives', 'SSDs', 'Not read'];
const SEVERITIES = ['critical', 'warning', 'unknown', 'note', 'ok'];
const BATCH = 500;

function options() {
  try {
    const { values, positionals } = parseArgs({
      options: { samples: { type: 'string' }, rule: { type: 'string' } },
      allowPositionals: true,
    });
    const samples = Number(values.samples ?? (values.rule ? 10 : 0));
    if (positionals.length === 0) throw new Error('Name a folder.');
    if (!Number.isInteger(samples) || samples < 0) throw new Error('--samples takes a whole number.');
    // npm runs a script in the project's folder, and says where it was called.
    const files = positionals.flatMap((folder) => filesBelow(resolve(process.env.INIT_CWD ?? '', folder)));
    if (files.length === 0) throw new Error('There are no files there.');
    return { files, samples, rule: values.rule };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

const filesBelow = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesBelow(path) : entry.isFile() ? [path] : [];
    });

/** With an empty configuration, so that this host's settings count for nothing. */
async function* judged(files) {
  const folder = mkdtempSync(join(tmpdir(), 'hddlog-fleet-'));
  const config = join(folder, 'config.json');
  writeFileSync(config, '{}');
  const how = { env: { ...process.env, HDDLOG_STATE_DIR: folder }, maxBuffer: Infinity };
  try {
    for (let first = 0; first < files.length; first += BATCH) {
      if (process.stderr.isTTY) process.stderr.write(`${first} of ${files.length} files\r`);
      const line = [COMMAND, 'check', '--json', '--config', config, ...files.slice(first, first + BATCH)];
      const output = await new Promise((done, fail) =>
        execFile(process.execPath, line, how, (error, stdout) => (stdout ? done(stdout) : fail(error))),
      );
      yield* JSON.parse(output).drives;
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A drive that does not state its rotation rate is from before SSDs were common. */
const kindOf = ({ identity }) => KINDS[!identity ? 2 : identity.solidState ? 1 : 0];

/** For each rule and severity, and each verdict, the drives that have it. */
async function tally(drives) {
  const rows = new Map();
  for await (const drive of drives) {
    const marks = new Map([[`(verdict) ${drive.verdict}`, '']]);
    for (const { rule, severity, message } of drive.findings) marks.set(`${rule} ${severity}`, message);
    for (const [mark, message] of marks) {
      if (!rows.has(mark)) rows.set(mark, []);
      rows.get(mark).push({ kind: kindOf(drive), source: drive.source, message });
    }
  }
  return [...rows]
    .map(([mark, flagged]) => ({ rule: mark.split(' ')[0], severity: mark.split(' ')[1], flagged }))
    .sort((a, b) =>
      a.rule === b.rule
        ? SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity)
        : a.rule < b.rule
          ? -1
          : 1,
    );
}

const ofKind = (flagged, kind) => flagged.filter((drive) => drive.kind === kind);

function printCounts(rows) {
  const print = (rule, severity, counts) =>
    console.log(rule.padEnd(22) + severity.padEnd(10) + counts.map((it) => it.padStart(13)).join(''));
  print('Rule', 'Severity', KINDS);
  for (const { rule, severity, flagged } of rows)
    print(
      rule,
      severity,
      KINDS.map((kind) => ofKind(flagged, kind).length.toLocaleString('en')),
    );
}

function printSamples(rows, most) {
  for (const { rule, severity, flagged } of rows) {
    for (const kind of KINDS) {
      const drives = ofKind(flagged, kind);
      const count = Math.min(most, drives.length);
      if (count > 0) console.log(`\n${rule} ${severity}: ${kind}`);
      for (let i = 0; i < count; i++) {
        const { source, message } = drives[Math.floor(((i + 0.5) * drives.length) / count)];
        console.log(`  ${source}${message && `\n    ${message}`}`);
      }
    }
  }
}

const { files, samples, rule } = options();
const rows = await tally(judged(files));
printCounts(rows);
printSamples(
  rows
    .filter((row) => row.rule !== '(verdict)' || row.severity === 'ok')
    .filter((row) => !rule || rule === row.rule || rule === row.severity),
  samples,
);
