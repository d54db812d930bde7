/** Sources that may hold many drives: a directory, or a file of several. The second drive of a file is `FILE#2`. */
import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { asFailure, Failure } from '../common/failure.js';
import { plural } from '../common/text.js';
import { filesBelow, isDirectory } from '../formats/directory.js';
import { Unrecognised } from '../formats/refusals.js';
import { blankReport, failedReport, type Report } from '../report/report.js';
import type { Environment, Request } from '../report/request.js';
import { drivesIn, withoutCapture, type Read, type Recorded } from './recorded.js';

const unread = (source: string, error: unknown, { sections }: Request): Read =>
  withoutCapture(failedReport(blankReport(source), asFailure(error), sections));

async function open(source: string, request: Request, environment: Environment): Promise<Recorded[]> {
  const [, file, number] = /^(.+)#([1-9]\d*)$/s.exec(source) ?? [];
  if (file === undefined || existsSync(source)) return drivesIn(source, request, environment);
  const drives = await drivesIn(file, request, environment);
  const drive = drives[Number(number) - 1];
  if (!drive) throw new Failure('failed', `The file holds only ${plural(drives.length, 'drive')}.`);
  return [drive];
}

export async function readOnlyDrive(
  source: string,
  request: Request,
  environment: Environment,
): Promise<Read> {
  try {
    if (isDirectory(source))
      throw new Failure('failed', 'This is a directory, and one drive is wanted. Name a file in it.');
    const [drive, ...others] = await open(source, request, environment);
    if (drive && others.length === 0) return await drive(source, request, environment);
    const count = others.length + 1;
    throw new Failure(
      'failed',
      `This holds ${count} drives, and one is wanted. Name it as ${source}#1 to #${count}; \`hddlog list\` on the file shows which is which.`,
    );
  } catch (error) {
    return unread(source, error, request);
  }
}

async function* readFile(
  path: string,
  request: Request,
  environment: Environment,
  wasNamed: boolean,
): AsyncIterable<Report> {
  let drives: Recorded[];
  try {
    drives = await open(path, request, environment);
  } catch (error) {
    const isStray = !wasNamed && error instanceof Unrecognised;
    yield unread(
      path,
      isStray ? new Failure('unsupported', 'This file is no report, capture or dump.') : error,
      request,
    ).report;
    return;
  }
  for (const [i, drive] of drives.entries()) {
    const source = drives.length > 1 ? `${path}#${i + 1}` : path;
    yield (
      await drive(source, request, environment).catch((error: unknown) => unread(source, error, request))
    ).report;
  }
}

export async function* readEveryDrive(
  source: string,
  request: Request,
  environment: Environment,
): AsyncIterable<Report> {
  if (source === '-' || !isDirectory(source)) {
    yield* readFile(source, request, environment, true);
    return;
  }
  let isEmpty = true;
  for (const { path, failure } of filesBelow(source)) {
    isEmpty = false;
    // Files are read without waiting, which would starve the progress line and any drives being read meanwhile.
    await setImmediate();
    if (failure) yield unread(path, failure, request).report;
    else yield* readFile(path, request, environment, false);
  }
  if (isEmpty)
    yield unread(source, new Failure('failed', 'There are no files to read in this directory.'), request)
      .report;
}
