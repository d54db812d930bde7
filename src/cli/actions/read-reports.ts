/** From a command line to reports: what the reading commands have in common. */
import { monotonicNow } from '../../common/concurrency.js';
import { Failure, UsageError } from '../../common/failure.js';
import { targetsFor } from '../../devices/targets.js';
import { isLive, wasRead, type Report } from '../../report/report.js';
import type { Request } from '../../report/request.js';
import { REPORT_SECTIONS, type SectionName } from '../../sections/registry.js';
import { isPassedOver, readTargets } from '../../sources/read.js';
import { EXIT } from '../exit-status.js';
import { withProgress } from '../progress.js';
import type { Invocation } from '../runtime.js';

export type Selection = Omit<Request, 'wake' | 'timeoutSeconds' | 'as' | 'explain'>;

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

interface Sources {
  sources?: string[];
  all?: boolean;
  /** Each source must be a single drive, and gives a single report. */
  single?: boolean;
}

export const readReports = (
  invocation: Invocation,
  selection: Selection,
  sources?: Sources,
): Promise<Report[]> => readKeeping(invocation, selection, (report) => report, sources);

/** Holds only what `keep` makes of each report, so that a directory of any size fits in memory. */
export async function readKeeping<Kept>(
  invocation: Invocation,
  selection: Selection,
  keep: (report: Report) => Kept,
  { sources = invocation.operands, all = invocation.options.all, single = false }: Sources = {},
): Promise<Kept[]> {
  if (sources.length === 0 && !all)
    throw new UsageError(
      'Name a drive, as in /dev/sda, or give --all. To try hddlog without one, name example:failing-head.',
    );
  requireOneStdin(sources);
  const { environment, options } = invocation;
  const targets = await targetsFor(
    sources,
    all ?? false,
    environment.host,
    monotonicNow() + 1000 * options.timeout,
  );
  const exclusions = all ? await (await import('./config.js')).exclusionsOf(invocation) : [];
  const request = { ...requestFor(invocation, selection), exclusions };
  return withProgress(invocation, targets.length, (advance) =>
    readTargets(targets, request, environment, {
      single,
      keep(report) {
        advance();
        return keep(report);
      },
    }),
  );
}

/** Whether a report counts towards the exit status: a source that was named, or a drive among what was only found. */
export const counts = ({ operands }: Invocation, report: Report): boolean =>
  !isPassedOver(report) || operands.includes(report.source);

export function drivesAmong(invocation: Invocation, reports: Report[]): Report[] {
  const drives = reports.filter((report) => counts(invocation, report));
  if (drives.length > 0) return drives;
  const [first] = reports;
  const advice =
    first && !isLive(first)
      ? `${first.source}: ${first.message ?? ''}`
      : '`hddlog list` shows what this host has.';
  throw new Failure('failed', `No SATA or SAS drives were found. ${advice}`);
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
