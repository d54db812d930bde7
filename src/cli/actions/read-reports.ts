/** From a command line to reports: what the reading commands have in common. */
import { Failure, UsageError } from '../../common/failure.js';
import { plural } from '../../common/text.js';
import { targetsFor } from '../../devices/targets.js';
import { wasRead, type Report } from '../../report/report.js';
import type { Request } from '../../report/request.js';
import { REPORT_SECTIONS, type SectionName } from '../../sections/registry.js';
import { readTargets } from '../../sources/read.js';
import { EXIT } from '../exit-status.js';
import type { Invocation } from '../runtime.js';

export type Selection = Omit<Request, 'wake' | 'timeoutSeconds' | 'as' | 'explain'>;

const PROGRESS_DELAY_MS = 400;
const CLEAR_LINE = '\r\x1b[K';

export const requestFor = ({ options }: Invocation, selection: Selection): Request => ({
  ...selection,
  skip: options.skip,
  wake: options.wake ?? false,
  timeoutSeconds: options.timeout,
  as: options.as,
  explain: options.explain,
});

export function withoutSkipped(
  { options }: Invocation,
  sections: readonly SectionName[] = REPORT_SECTIONS,
): SectionName[] {
  const kept = sections.filter((name) => !options.skip?.includes(name));
  if (kept.length === 0) throw new UsageError('--skip leaves nothing to read.');
  return kept;
}

export function requireOneStdin(sources: string[]): void {
  if (sources.filter((source) => source === '-').length > 1)
    throw new UsageError('Standard input can be read only once.');
}

export async function readReports(
  invocation: Invocation,
  selection: Selection,
  { sources = invocation.operands, all = invocation.options.all } = {},
): Promise<Report[]> {
  if (sources.length === 0 && !all)
    throw new UsageError(
      'Name a drive, as in /dev/sda, or give --all. To try hddlog without one, name example:failing-head.',
    );
  requireOneStdin(sources);
  const { environment, runtime, options } = invocation;
  const targets = await targetsFor(sources, all ?? false, environment.host);

  const progress = { done: 0, shown: false };
  const showProgress = () => {
    if (!runtime.stderr.isTerminal || options.verbose) return;
    runtime.stderr.write(
      `${CLEAR_LINE}Reading: ${progress.done} of ${plural(targets.length, 'source')} done`,
    );
    progress.shown = true;
  };
  const timer = setInterval(showProgress, PROGRESS_DELAY_MS);
  try {
    return await readTargets(
      targets,
      requestFor(invocation, selection),
      environment,
      (done) => (progress.done = done),
    );
  } finally {
    clearInterval(timer);
    if (progress.shown) runtime.stderr.write(CLEAR_LINE);
  }
}

/** The reports that count: those named, and of those that `--all` found, the drives. */
export function drivesAmong({ operands }: Invocation, reports: Report[]): Report[] {
  const drives = reports.filter(({ attachment }, i) => i < operands.length || attachment?.kind === 'drive');
  if (drives.length === 0)
    throw new Failure('failed', 'No SATA or SAS drives were found. `hddlog list` shows what this host has.');
  return drives;
}

export const exitStatusOf = (reports: Report[]): number => (reports.every(wasRead) ? EXIT.read : EXIT.unread);

/** Says on standard error what could not be read, each distinct message once a source. */
export function complainOf(
  invocation: Invocation,
  reports: Report[],
  when: 'always' | 'unless lacking' = 'always',
): void {
  for (const { source, sections, message } of reports) {
    const outcomes = Object.values(sections).filter(
      ({ status }) => when === 'always' || status !== 'unsupported',
    );
    const ofSections = outcomes.flatMap((outcome) =>
      outcome.message ? [outcome.message, ...(outcome.data ? [] : outcome.warnings)] : [],
    );
    const messages = sections.history ? ofSections : [...ofSections, ...(message ? [message] : [])];
    for (const text of new Set(messages)) invocation.complain(`${source}: ${text}`);
  }
}
