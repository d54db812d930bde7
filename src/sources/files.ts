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

/** `found` is the path of a file that the user did not name, but that was found in a directory. */
async function* readFile(
  name: string,
  request: Request,
  environment: Environment,
  found?: Buffer,
): AsyncIterable<Report> {
  let drives: Recorded[];
  try {
    drives = await (found ? drivesIn(found, request, environment) : open(name, request, environment));
  } catch (error) {
    const isStray = found && error instanceof Unrecognised;
    yield unread(
      name,
      isStray ? new Failure('unsupported', 'This file is no report, capture or dump.') : error,
      request,
    ).report;
    return;
  }
  for (const [i, drive] of drives.entries()) {
    const source = drives.length > 1 ? `${name}#${i + 1}` : name;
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
    yield* readFile(source, request, environment);
    return;
  }
  let isEmpty = true;
  for (const { name, path, failure } of filesBelow(source)) {
    isEmpty = false;
    // Files are read without waiting, which would starve the progress line and any drives being read meanwhile.
    await setImmediate();
    if (failure) yield unread(name, failure, request).report;
    else yield* readFile(name, request, environment, path);
  }
  if (isEmpty)
    yield unread(source, new Failure('failed', 'There are no files to read in this directory.'), request)
      .report;
}
