/** Examples, files and standard input: works out what each is, and reads every drive in it. */
import { decodeText } from '../common/encoding.js';
import { asFailure, Failure } from '../common/failure.js';
import type { Result } from '../devices/read-device.js';
import type { Connection } from '../drive/connection.js';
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

export const withoutCapture = (report: Report): Read => ({ report, capture: null });

const OTHER_JSON =
  'This JSON is neither a capture nor a report of smartctl. `hddlog capture` makes the one, and `smartctl -xj` the other.';

/** One drive of a file, to be read under the name that it is given. */
export type Recorded = (source: string, request: Request, environment: Environment) => Promise<Read>;

export async function drivesIn(
  name: string | Buffer,
  request: Request,
  { stdin }: Environment,
): Promise<Recorded[]> {
  if (typeof name === 'string' && name.startsWith(EXAMPLE_PREFIX))
    return [await fromCapture(exampleText(name))];
  const bytes = await readInput(name, stdin, request.brief ? request.timeoutSeconds : undefined);
  const { text: saved, marked } = decodeText(bytes);
  const text = unpasted(saved);
  const capture = captureIn(saved, text);
  if (capture) return [await fromCapture(capture)];

  if (isSmartctlJson(text)) {
    const printouts = (await import('../formats/smartctl/json.js')).printoutsInJson(text);
    if (printouts.length > 0) return printouts.map(fromPrintout);
  }
  if (isJson(text)) throw new Unrecognised(OTHER_JSON, 'corrupt');

  const dumps = async () => {
    const decoded = { text: hasControlCharacters(saved) ? saved : text, marked };
    return (await import('../formats/dumps/index.js')).dumpsIn(bytes, decoded, request).map(fromDump);
  };
  if (isTrace(text)) return dumps();
  const { printoutsInText } = await import('../formats/smartctl/text/index.js');
  const [first, ...others] = printoutsInText(text).map(fromPrintout);
  if (!first) return dumps();
  return others.length === 0 && mayHoldHex(text) ? [withBytes(first, dumps)] : [first, ...others];
}

/** There is nothing to wake, and a capture made with --wake begins with a drive in standby. */
const replay: typeof readSections = (report, connection, request, environment) =>
  readSections({ ...report, medium: connection.medium }, connection, { ...request, wake: true }, environment);

async function fromCapture(text: string): Promise<Recorded> {
  const capture = (await import('../formats/capture.js')).parseCapture(text);
  const { adapter, alerts, exchanges, simulated, time } = capture;
  const connection: Connection = {
    medium: 'capture',
    transport: new Replay(exchanges),
    adapter,
    alerts: [...alerts],
  };
  return async (source, request, environment) => ({
    report: await replay({ ...blankReport(source), simulated, time }, connection, request, environment),
    capture,
  });
}

const fromDump =
  (dump: Dump): Recorded =>
  async (source, request, environment) => {
    const blank: Report = { ...blankReport(source), medium: 'dump' };
    if (dump instanceof Failure) return withoutCapture(failedReport(blank, dump, request.sections));
    if (dump === 'nvme') return withoutCapture(uncoveredFile(blank, dump, request.sections));
    if ('rows' in dump)
      return withoutCapture(
        (await import('../formats/dumps/crystal-table.js')).reportOfTable(source, dump, request),
      );
    return withoutCapture(
      await replay({ ...blank, warnings: dump.warnings }, dump.connection, request, environment),
    );
  };

const fromPrintout =
  (printout: Printout | Failure): Recorded =>
  async (source, request) =>
    withoutCapture((await import('../formats/smartctl/report.js')).reportOf(source, printout, request));

/** smartctl can print a log in hex among its tables. Each then gives what the other lacks. */
const withBytes =
  (printed: Recorded, dumps: () => Promise<Recorded[]>): Recorded =>
  async (...asked) => {
    const { report } = await printed(...asked);
    const isOfUse = sectionsRead(report).some(([name]) => name !== 'info');
    const [dump] = await dumps().catch((error: unknown) => {
      if (isOfUse || asFailure(error).status !== 'corrupt') return [];
      throw error;
    });
    const dumped = dump && (await dump(...asked)).report;
    if (!dumped || !hasData(dumped)) return withoutCapture(report);
    if (!isOfUse) return withoutCapture(dumped);
    const read = Object.fromEntries([dumped, report].flatMap(sectionsRead));
    return withoutCapture({ ...report, sections: { ...report.sections, ...read } });
  };

const sectionsRead = ({ sections }: Report) =>
  Object.entries(sections).filter(([, { data }]) => data !== null);
