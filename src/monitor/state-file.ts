/** Keeps `check`'s memory in one file, replaced atomically under a lock. docs/formats.md describes it. */
import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { monotonicNow } from '../common/concurrency.js';
import { errorCode, reasonOf } from '../common/failure.js';
import { timestampForFile, uniqueSuffix, writeAtomically } from '../common/files.js';
import { NewerFormat, parseVersioned, timestamp } from '../common/versioned.js';
import type { StateDirectory } from '../drive/state-directory.js';
import { DRIVE_RULES, SEVERITIES, SUBJECTS, type Finding } from '../health/finding.js';
import type { Remembered } from '../health/memory.js';

const FORMAT = 'hddlog-state';
const VERSION = 1;
const FILE = 'check.json';
/** The lock is held only while the file is read and written, never while a drive is. */
const LOCK_WAIT_MS = 5000;

function schema(): v.GenericSchema<unknown, { drives: Remembered[] }> {
  const [text, count] = [v.nullable(v.string()), v.nullable(v.number())];
  const growth = v.object({ from: v.number(), to: v.number(), previous: v.number(), time: timestamp });
  const finding = v.object({
    rule: v.picklist(DRIVE_RULES),
    severity: v.picklist(SEVERITIES),
    subject: v.picklist(SUBJECTS),
    message: v.string(),
    evidence: v.record(v.string(), v.union([text, v.number(), v.boolean(), v.array(v.number())])),
    advice: v.string(),
  });
  const drive = v.object({
    identity: v.object({
      protocol: v.picklist(['ata', 'scsi']),
      model: v.string(),
      serial: text,
      wwn: text,
      firmware: text,
    }),
    path: v.string(),
    stablePath: text,
    fixed: v.boolean(),
    lastRead: v.nullable(timestamp),
    counters: v.record(
      v.string(),
      v.object({ label: v.string(), value: v.number(), accepted: count, growth: v.nullable(growth) }),
    ),
    findings: v.array(finding),
  });
  return v.object({ drives: v.array(drive) });
}

export interface Update<T> {
  memory: Remembered[];
  result: T;
}

/** Runs `update` exactly once, on an empty memory if need be. What went wrong with the file comes back as findings. */
export async function updateMemory<T>(
  state: StateDirectory,
  now: Date,
  update: (memory: Remembered[]) => Update<T>,
): Promise<{ result: T; problems: Finding[] }> {
  const path = join(state.path, FILE);
  const problems: Finding[] = [];
  let release: (() => void) | null = null;
  let memory: Remembered[] | null = null;
  try {
    release = await state.lock(FILE, monotonicNow() + LOCK_WAIT_MS);
    if (!release) throw new Error('another run keeps it locked');
    memory = load(path, now, problems);
  } catch (error) {
    problems.push(unusable(path, error));
  }
  try {
    const updated = update(memory ?? []);
    // A file that could not be read is never written over.
    if (memory) save(state.path, updated.memory, problems);
    return { result: updated.result, problems };
  } finally {
    release?.();
  }
}

/** For `report`, which changes nothing: if the file is missing or unsound, there is simply no history. */
export function peekMemory(state: StateDirectory): Remembered[] {
  try {
    return parseVersioned(readFileSync(join(state.path, FILE), 'utf8'), FORMAT, VERSION, schema()).drives;
  } catch {
    return [];
  }
}

function load(path: string, now: Date, problems: Finding[]): Remembered[] {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw error;
  }
  try {
    return parseVersioned(text, FORMAT, VERSION, schema()).drives;
  } catch (error) {
    if (error instanceof NewerFormat) throw error;
    const keptAs = `${path}.damaged-${timestampForFile(now)}-${uniqueSuffix()}`;
    renameSync(path, keptAs);
    const message = `The state file was damaged (${reasonOf(error)}), and is kept as ${keptAs}.`;
    const advice =
      "Today's counts are the new baseline. To keep the old ones, repair that file or restore a backup.";
    problems.push({
      rule: 'state',
      severity: 'warning',
      subject: 'monitoring',
      message,
      evidence: { path, keptAs },
      advice,
    });
    return [];
  }
}

function save(directory: string, drives: Remembered[], problems: Finding[]): void {
  const path = join(directory, FILE);
  try {
    // Drafts left by a run that was killed. Nobody else can be writing one now.
    for (const name of readdirSync(directory))
      if (name.startsWith(`.${FILE}.`)) rmSync(join(directory, name));
    writeAtomically(path, `${JSON.stringify({ format: FORMAT, version: VERSION, drives })}\n`, 0o600);
  } catch (error) {
    problems.push(unusable(path, error));
  }
}

const unusable = (path: string, error: unknown): Finding => ({
  rule: 'state',
  severity: 'unknown',
  subject: 'monitoring',
  message: `${path} cannot be used (${reasonOf(error)}), so this run is not remembered.`,
  evidence: { path },
  advice: 'Mend that, or choose another place with --state-dir.',
});
