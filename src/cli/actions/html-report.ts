import { hostname } from 'node:os';
import { asFailure, UsageError } from '../../common/failure.js';
import { temperatureLimit } from '../../health/rules/temperature.js';
import { settingsFor } from '../../health/settings.js';
import type { DriveState } from '../../health/state.js';
import { readTrend } from '../../history/trend.js';
import { peekState } from '../../monitor/state-file.js';
import { reportDocument } from '../../output/document.js';
import type { PageDrive } from '../../output/html/index.js';
import { showTotal } from '../../output/status-text.js';
import type { Summarised } from '../../output/summary.js';
import { hasData, isLive } from '../../report/report.js';
import { EXIT } from '../exit-status.js';
import { VERSION } from '../program.js';
import type { Invocation } from '../runtime.js';
import { complainOf, withoutSkipped } from './read-reports.js';
import { save } from './save.js';
import { survey, type Survey } from './survey.js';

export async function htmlReport(invocation: Invocation, path: string): Promise<number> {
  const { options, runtime, environment } = invocation;
  if (path === '') throw new UsageError('--html needs the name of a file, or - for standard output.');
  if (path === '-' && options.json)
    throw new UsageError('--html - and --json both want standard output; choose one.');
  const found = await survey(invocation, { sections: withoutSkipped(invocation) });
  const { drives, findings, notCovered } = found;
  // A slip in a source's name must not cost the last good page.
  const isWorthWriting = drives.some((drive) => hasData(drive) || drive.identity);
  if (isWorthWriting) {
    const text = (await import('../../output/html/index.js')).htmlReport({
      drives: forPage(invocation, found),
      findings,
      notCovered,
      host: drives.some(isLive) ? hostname() : null,
      time: environment.now(),
      version: VERSION,
    });
    if (path === '-') runtime.stdout.write(text);
    else save(path, text, 0o644);
  }

  if (options.json) invocation.printJson({ findings, drives: drives.map(reportDocument) });
  else {
    if (isWorthWriting && path !== '-')
      await invocation.printPage((page) => {
        showTotal(page.say(`Wrote ${path}.`), drives);
      });
    complainOf(
      invocation,
      drives.filter((drive) => !hasData(drive) && drive.status !== 'asleep'),
    );
    if (!isWorthWriting) invocation.complain('No page was written.');
  }
  return isWorthWriting ? found.exitStatus : EXIT.unread;
}

function forPage(invocation: Invocation, { drives, config }: Survey): PageDrive[] {
  const stored = drives.some(isLive) ? peekState(invocation.environment.state).drives : [];
  return drives.map((drive) => ({
    ...withTrend(
      invocation,
      drive,
      stored.find(({ id, key }) => id === drive.id && key !== null),
    ),
    temperatureLimit: temperatureLimit(drive, settingsFor(config, drive)),
  }));
}

/** A history that cannot be read costs only its charts. */
function withTrend({ environment }: Invocation, drive: Summarised, stored: DriveState | undefined) {
  try {
    return { ...drive, trend: stored ? readTrend(environment.state, stored) : null };
  } catch (error) {
    return { ...drive, trend: null, warnings: [...drive.warnings, asFailure(error).message] };
  }
}
