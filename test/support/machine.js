import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

/** HDDLOG_CHECKOUT names another checkout to test. The host comes from there too, as it throws that checkout's errors. */
const root = resolve(process.env.HDDLOG_CHECKOUT ?? join(import.meta.dirname, '../..'));
const { run } = await import(join(root, 'src/cli/run.ts'));
const { monotonicNow } = await import(join(root, 'src/common/concurrency.ts'));
const { probe } = await import(join(root, 'src/devices/probe.ts'));
const { StateDirectory } = await import(join(root, 'src/drive/state-directory.ts'));
const { simulatedHost } = await import(join(root, 'test/simulator/host.js'));

/** A folder that goes when the test ends. */
export function scratch() {
  const path = mkdtempSync(join(tmpdir(), 'hddlog-test-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** Runs the command line in this process, on simulated drives, with a clock that the test sets. */
export class Machine {
  time = new Date('2026-03-01T12:00:00Z');
  folder = scratch();
  stateDirectory = join(this.folder, 'state');
  variables = {};
  terminal = false;
  /** If set, the next run awaits it between reading its drives and judging them. */
  meanwhile = null;

  constructor(drives = {}) {
    this.drives = drives;
    this.host = simulatedHost(drives);
  }

  advance(days) {
    this.time = new Date(this.time.getTime() + days * 86_400_000);
  }

  file(name, content) {
    const path = join(this.folder, name);
    if (content !== undefined) writeFileSync(path, content);
    return path;
  }

  /** `line` is split at spaces; `operands` are added as they are. */
  async run(line, ...operands) {
    const written = { stdout: [], stderr: [] };
    const stream = (name) => ({
      isTerminal: this.terminal,
      write: (data) => written[name].push(Buffer.from(data)),
    });
    const basics = { host: this.host, stdin: () => this.stdin, now: () => this.time };
    const runProbe = (job, onEvent) => {
      let listening = true;
      const environment = { ...basics, state: new StateDirectory(this.host, job.stateDirectory) };
      const emit = (event) => listening && onEvent(JSON.parse(JSON.stringify(event)));
      const { meanwhile } = this;
      this.meanwhile = null;
      setImmediate(async () => {
        const held = [];
        const receive = meanwhile ? (event) => held.push(event) : emit;
        await probe(job, environment, monotonicNow() + job.milliseconds, receive);
        await meanwhile?.();
        held.forEach(emit);
      });
      return () => (listening = false);
    };
    const status = await run([...line.split(' ').filter(Boolean), ...operands], {
      ...basics,
      stdout: stream('stdout'),
      stderr: stream('stderr'),
      variables: { HDDLOG_STATE_DIR: this.stateDirectory, ...this.variables },
      started: monotonicNow(),
      probeRunner: async () => runProbe,
    });
    const bytes = Buffer.concat(written.stdout);
    return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(written.stderr).toString() };
  }

  /** The document, with the exit status and its first drive beside it. */
  async json(line, ...operands) {
    const { status, stdout } = await this.run(line, ...operands, '--json');
    const document = JSON.parse(stdout);
    return { ...document, exit: status, drive: document.drives[0] };
  }
}

/** One command on one drive, at /dev/sda: its JSON. */
export const read = async (drive, line) =>
  (await new Machine({ '/dev/sda': drive }).json(line, '/dev/sda')).drive;

/** One command on one drive: its text. */
export const show = (drive, line) => new Machine({ '/dev/sda': drive }).run(line, '/dev/sda');

/** Text with its line breaks undone, for matching a sentence. */
export const unwrapped = (text) => text.replace(/\s+/g, ' ');
