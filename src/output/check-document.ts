/** `check`'s JSON, written a drive at a time: for a folder of reports it may be larger than the memory allows. */
import { printableJson } from '../common/text.js';
import type { Judged } from '../health/judge-drive.js';
import type { Checkup } from '../monitor/checkup.js';
import { driveDocument, formatDocument } from './document.js';
import type { Message } from './news-text.js';

const NO_DRIVES = '\n  "drives": []';

/** As it stands in the document's list. */
export function driveJson(drive: Judged): string {
  const nested = JSON.stringify([[{ ...driveDocument(drive), lastRead: drive.lastRead }]], null, 2);
  return printableJson(nested.slice('[\n  [\n'.length, -'\n  ]\n]'.length));
}

export function* checkDocument(
  { verdict, findings, drives, notCovered }: Checkup,
  message: Message | undefined,
  jsonOf: (drive: Judged) => string | Buffer,
): Generator<string | Buffer> {
  const uncovered = notCovered.map(({ source, message }) => ({ source, message: message ?? '' }));
  const frame = formatDocument({ verdict, findings, ...message, drives: [], notCovered: uncovered });
  // Just before the closing bracket of the list.
  const place = frame.indexOf(NO_DRIVES) + NO_DRIVES.length - 1;
  yield frame.slice(0, place);
  for (const [index, drive] of drives.entries()) {
    yield index === 0 ? '\n' : ',\n';
    yield jsonOf(drive);
  }
  yield `${drives.length > 0 ? '\n  ' : ''}${frame.slice(place)}`;
}
