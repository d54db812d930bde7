import { resolve } from 'node:path';
import type { Host } from '../../native-shims/host.js';
import { printable } from '../common/text.js';
import type { ProbeRunner } from '../devices/probe.js';
import { StateDirectory } from '../drive/state-directory.js';
import { formatDocument, type OutputDocument } from '../output/document.js';
import type { Page } from '../output/page.js';
import { inAscii, terminalOf, type Terminal } from '../output/terminal.js';
import { wrap } from '../output/wrap.js';
import type { Environment } from '../report/request.js';
import type { Options } from './options.js';

export interface Stream {
  isTerminal: boolean;
  /** Of a terminal. */
  columns?: number;
  /** Returns once the bytes are the operating system's. */
  write(data: string | Buffer): void;
}

/** Everything that a command touches outside itself. Tests supply their own. */
export interface Runtime {
  host: Host;
  stdin: () => AsyncIterable<Buffer>;
  stdout: Stream;
  stderr: Stream;
  variables: NodeJS.ProcessEnv;
  now: () => Date;
  /** When the run began, on the monotonic clock. `check`'s deadline counts from here. */
  started: number;
  probeRunner: () => Promise<ProbeRunner>;
}

/** One invocation: its sources, its options, and the ways to answer it. */
export class Invocation {
  readonly environment: Environment;

  constructor(
    readonly operands: string[],
    readonly options: Options,
    readonly runtime: Runtime,
  ) {
    const { host, stdin, now, stderr, variables } = runtime;
    const chosen = options.stateDir ?? variables.HDDLOG_STATE_DIR ?? '';
    const trace = (source: string, line: string) => {
      stderr.write(`${printable(`${source} ${line}`)}\n`);
    };
    const state = new StateDirectory(host, chosen === '' ? host.defaultStateDirectory() : resolve(chosen));
    this.environment = { host, stdin, now, state, trace: options.verbose ? trace : undefined };
  }

  get terminal(): Terminal {
    return terminalOf(this.runtime.stdout, this.runtime.variables);
  }

  printJson(document: Omit<OutputDocument, 'schemaVersion'>): void {
    this.runtime.stdout.write(formatDocument(document));
  }

  /** The table libraries are loaded only here, so that `--json` starts without them. */
  async printPage(draw: (page: Page) => void): Promise<void> {
    const page = new (await import('../output/page.js')).Page(this.terminal);
    draw(page);
    this.runtime.stdout.write(page.toString());
  }

  complain(message: string): void {
    complain(this.runtime.stderr, message, this.runtime.variables);
  }
}

/** Wrapped for a reader; on one line for a log. */
export function complain(stderr: Stream, message: string, variables: Runtime['variables'] = {}): void {
  const { ascii, width } = terminalOf(stderr, variables);
  const text = ascii ? inAscii(printable(message)) : printable(message);
  stderr.write(`${stderr.isTerminal ? wrap(text, 'hddlog: ', width).join('\n') : `hddlog: ${text}`}\n`);
}
