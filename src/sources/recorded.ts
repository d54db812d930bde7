/** Examples, files and standard input: works out what each is, and reads every drive in it. */
import { decodeText } from '../common/encoding.js';
import { asFailure, Failure } from '../common/failure.js';
import type { Result } from '../devices/read-device.js';
import type { Dump } from '../formats/dumps/index.js';
import { readInput } from '../formats/input.js';
import { hasControlCharacters, unpasted } from '../formats/paste.js';
import { uncoveredFile, Unrecognised } from '../formats/refusals.js';
import { captureIn, isJson, isSmartctlJson, isTrace, mayHoldHex } from '../formats/signs.js';
import type { Printout } from '../formats/smartctl/printout.js';
import { readSections } from '../report/read-sections.js';
import { blankReport, failedReport, hasData, type Report } from '../report/report.js';
import type { Environment, Request } from '../report/request.js';
import { Replay } from '../transport/replay.js';
import { EXAMPLE_PREFIX, exampleText } from './examples.js';

export type Read = Pick<Result, 'report' | 'capture'>;

/** One drive of a file, to be read under the name that it is given. */
export type Recorded = (source: string) => Promise<Read>;

export async function drivesIn(
  name: string,
  request: Request,
  environment: Environment,
): Promise<Recorded[]> {
  // There is nothing to wake, and a capture made with --wake begins with a drive in standby.
  const readers = new Readers({ ...request, wake: true }, environment);
  if (name.startsWith(EXAMPLE_PREFIX)) return [await readers.capture(exampleText(name))];

  const bytes = await readInput(name, environment.stdin, request.brief ? request.timeoutSeconds : undefined);
  const { text: saved, marked } = decodeText(bytes);
  const isBinary = hasControlCharacters(saved);
  const text = unpasted(saved);
  const capture = captureIn(saved, text);
  if (capture) return [await readers.capture(capture)];

  const dumps = async () => {
    const { dumpsIn } = await import('../formats/dumps/index.js');
    return dumpsIn(bytes, { text: isBinary ? saved : text, marked }, request).map((it) => readers.dump(it));
  };
  const printouts = isTrace(text) ? [] : await printoutsIn(text);
  if (printouts.length === 0) {
    if (!isJson(text)) return dumps();
    throw new Unrecognised(
      'This JSON is neither a capture nor a report of smartctl. `hddlog capture` makes the one, and `smartctl -xj` the other.',
      'corrupt',
    );
  }
  const reports = await readers.printouts(printouts);
  const [only] = reports;
  return only && reports.length === 1 && mayHoldHex(text) ? [withBytes(only, dumps)] : reports;
}

async function printoutsIn(text: string): Promise<(Printout | Failure)[]> {
  const inJson = isSmartctlJson(text)
    ? (await import('../formats/smartctl/json.js')).printoutsInJson(text)
    : [];
  return inJson.length > 0
    ? inJson
    : (await import('../formats/smartctl/text/index.js')).printoutsInText(text);
}

/** smartctl can print a log in hex among its tables. Each then gives what the other lacks. */
const withBytes =
  (printed: Recorded, dumps: () => Promise<Recorded[]>): Recorded =>
  async (source) => {
    const read = await printed(source);
    const isOfUse = Object.entries(read.report.sections).some(([name, { data }]) => name !== 'info' && data);
    const [dump] = await dumps().catch((error: unknown) => {
      if (isOfUse || asFailure(error).status !== 'corrupt') return [];
      throw error;
    });
    if (!dump) return read;
    const { report } = await dump(source);
    if (!isOfUse && hasData(report)) return { report, capture: null };
    const found = Object.entries(report.sections).filter(
      ([name, { data }]) => data !== null && !read.report.sections[name as keyof Report['sections']]?.data,
    );
    return {
      ...read,
      report: { ...read.report, sections: { ...read.report.sections, ...Object.fromEntries(found) } },
    };
  };

class Readers {
  constructor(
    private readonly request: Request,
    private readonly environment: Environment,
  ) {}

  async capture(text: string): Promise<Recorded> {
    const capture = (await import('../formats/capture.js')).parseCapture(text);
    const { adapter, alerts, exchanges, simulated, time } = capture;
    const connection = {
      medium: 'capture' as const,
      transport: new Replay(exchanges),
      adapter,
      alerts: [...alerts],
    };
    return async (source) => {
      const report = { ...blankReport(source), medium: connection.medium, simulated, time };
      return { report: await readSections(report, connection, this.request, this.environment), capture };
    };
  }

  dump(dump: Dump): Recorded {
    const { request, environment } = this;
    const read = (report: Report) => {
      if (dump instanceof Failure) return failedReport(report, dump, request.sections);
      if (dump === 'nvme') return uncoveredFile(report, dump, request.sections);
      return readSections({ ...report, warnings: dump.warnings }, dump.connection, request, environment);
    };
    return async (source) => ({
      report: await read({ ...blankReport(source), medium: 'dump' }),
      capture: null,
    });
  }

  async printouts(printouts: (Printout | Failure)[]): Promise<Recorded[]> {
    const { reportOf } = await import('../formats/smartctl/report.js');
    return printouts.map(
      (printout) => (source) =>
        Promise.resolve({ report: reportOf(source, printout, this.request), capture: null }),
    );
  }
}
