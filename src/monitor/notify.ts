/** Hands the news to the user's command. */
import { spawn } from 'node:child_process';
import { errorCode, reasonOf } from '../common/failure.js';
import { killTree, treeOptions } from '../common/process-tree.js';
import type { Finding } from '../health/finding.js';

export const DEFAULT_NOTIFY_SECONDS = 30;
const MOST_COMPLAINT = 300;

export interface Message {
  body: string;
  /** Added to the command's environment. */
  variables: Record<string, string | undefined>;
}

/** Resolves to a clause that says why the message cannot be taken as delivered, or to null. */
export function deliver(
  [program = '', ...args]: string[],
  message: Message,
  seconds: number,
): Promise<string | null> {
  return new Promise<string | null>((resolve) => {
    const child = spawn(program, args, {
      stdio: ['pipe', 'ignore', 'pipe'],
      env: message.variables,
      ...treeOptions(),
    });
    let complaint = '';
    child.stderr.on(
      'data',
      (chunk: Buffer) => (complaint = (complaint + chunk.toString()).slice(0, MOST_COMPLAINT)),
    );
    const finish = (problem: string | null) => {
      clearTimeout(timer);
      // A mailer may leave a process behind that holds these open.
      for (const stream of [child.stdin, child.stderr]) stream.destroy();
      child.unref();
      const said = complaint.replace(/\s+/g, ' ').trim();
      resolve(problem && said ? `${problem} ("${said}")` : problem);
    };
    const timer = setTimeout(() => {
      killTree(child);
      finish(`${program} did not finish within ${seconds} s`);
    }, 1000 * seconds);
    child.on('error', (error) => {
      finish(notStarted(program, error));
    });
    child.on('exit', (status, signal) => {
      // Its last words may still be in the pipe.
      if (status === 0) finish(null);
      else setTimeout(finish, 50, `${program} ended with ${signal ?? `status ${String(status)}`}`);
    });
    child.stdin.on('error', () => undefined).end(message.body);
  }).catch((error: unknown) => notStarted(program, error));
}

function notStarted(program: string, error: unknown): string {
  const reason = { ENOENT: 'there is no such program', EACCES: 'it is not executable' }[
    errorCode(error) ?? ''
  ];
  return `${program} could not be started (${reason ?? reasonOf(error)})`;
}

export const notDelivered = (reason: string): Finding => ({
  rule: 'notify',
  severity: 'unknown',
  subject: 'monitoring',
  message: `The news was not delivered: ${reason}.`,
  evidence: { reason },
  advice: 'The next `check --changes` sends it again. `hddlog check --test-notify` tries the command.',
});
