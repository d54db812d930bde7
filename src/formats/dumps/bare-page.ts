/** Bytes that do not say what they are, taken as what the command would have read. */
import { isZero, PAGE, pageOf, range } from '../../common/bytes.js';
import { Failure } from '../../common/failure.js';
import { hex } from '../../common/text.js';
import { CHECKSUM_SIGNATURE } from '../../logs/ata/identify.js';
import { elementTotal } from '../../logs/element-status.js';
import { logPageHeader } from '../../logs/scsi/log-page.js';
import { describeLogPage } from '../../logs/scsi/supported-pages.js';
import { commandFor, SECTIONS, type SectionName } from '../../sections/registry.js';
import { sectionsUsing } from '../../sections/subjects.js';
import { identifyDevice, LOG, smartReadData, type LogAccess } from '../../transport/ata-commands.js';
import type { Exchange } from '../../transport/command.js';
import { Unrecognised } from '../refusals.js';
import { ataLog, elementsCommand } from './labels.js';
import { asReplyTo, type DumpRequest, type Piece } from './pieces.js';
import { smartTableIn, splitLogPages } from './signatures.js';

/** Beside each entry's `couldBe`: the structures that take more than their reserved bytes to tell. */
const COULD_BE: Partial<Record<SectionName, (bytes: Buffer) => boolean>> = {
  info: (bytes) => bytes[510] === CHECKSUM_SIGNATURE,
  smart: (bytes) => smartTableIn(bytes) !== null,
  stats: (bytes) =>
    bytes[0] !== 0 &&
    bytes[1] === 0 &&
    isZero(bytes.subarray(3, 8)) &&
    (bytes[2] === 0 ? bytes[8] !== 0 && bytes[9] === 0 : hasStatisticFlags(bytes)),
};

/** Every QWord of a statistics page is either empty or flagged as supported. */
const hasStatisticFlags = (bytes: Buffer) =>
  range(8, 1).every((i) => bytes.readUInt8(8 * i + 7) & 0x80 || isZero(bytes.subarray(8 * i, 8 * i + 8)));

export function assume(
  { bytes, where }: Piece,
  { sections, as }: DumpRequest,
  warn: (sentence: string) => void,
): Exchange[] {
  const [section] = sections;
  const isStreamPair = sections.length === 2 && section === 'writeStreamErrors';
  if (!section || (sections.length > 1 && !isStreamPair) || section === 'raw' || section === 'history') {
    throw new Unrecognised(
      `Nothing in ${where} says which log it is. Name it by using that log's command, as in \`hddlog phy FILE\` or \`hddlog errors FILE\`.`,
    );
  }
  if (
    (section === 'gpes' || (as !== 'scsi' && bytes.length % PAGE === 0)) &&
    !isZero(bytes) &&
    (COULD_BE[section] ?? SECTIONS[section].couldBe)?.(bytes) === false
  ) {
    throw new Failure(
      'failed',
      `The bytes in ${where} cannot be what \`hddlog ${commandFor(section)}\` reads. Are they of another log, or in 16-bit groups that have lost their offsets?`,
    );
  }
  if (section === 'gpes') {
    // A count of a few elements, read in the wrong byte order, is millions.
    const form = as ?? (elementTotal('scsi', bytes) < elementTotal('ata', bytes) ? 'scsi' : 'ata');
    return [asReplyTo(elementsCommand(form), bytes)];
  }
  if (as === 'scsi' || (!as && bytes.length % PAGE !== 0 && startsLikeLogPage(bytes, section)))
    return splitLogPages(bytes);
  if (isStreamPair)
    warn(
      'A bare stream error log does not say which it is, and is shown as the write log. Add --read if it is the other.',
    );
  if (section === 'info') return [asReplyTo(identifyDevice(), bytes)];
  if (section === 'smart') return [asReplyTo(smartTableIn(bytes) ?? smartReadData(), bytes)];
  if (section === 'stats') return statisticsPages(bytes);

  const [access, address] = ataLogFor(section, bytes);
  if (['errors', 'selftests', 'temps'].includes(section))
    warn(`The dump does not say which log it is, and was taken as log ${hex(address)}.`);
  return [asReplyTo(ataLog(access, address), bytes)];
}

/** A damaged page of this section's own, so that the message is about the damage and not about ATA's page size. */
function startsLikeLogPage(bytes: Buffer, section: SectionName): boolean {
  const id = logPageHeader(bytes)?.id;
  const [first] = id && describeLogPage(id).sideEffect === null ? splitLogPages(bytes) : [];
  return first !== undefined && sectionsUsing(first.command).includes(section);
}

/** Each page carries its own number. */
function statisticsPages(bytes: Buffer): Exchange[] {
  if (bytes.length % PAGE !== 0) return [asReplyTo(ataLog('gpl', LOG.statistics), bytes)];
  const pages = range(bytes.length / PAGE)
    .map((i) => pageOf(bytes, i))
    .filter((page) => !isZero(page));
  if (pages.length === 0)
    throw new Failure('corrupt', 'The dump is all zeros, which is no data and not a clean result.');
  return pages.map((page) => asReplyTo(ataLog('gpl', LOG.statistics, page.readUInt8(2)), page));
}

function ataLogFor(section: SectionName, bytes: Buffer): [LogAccess, number] {
  const inUse = (offset: number, size: number) => !isZero(bytes.subarray(offset, offset + size));
  switch (section) {
    // The older layouts have their index and count where the newer have reserved bytes.
    case 'errors':
      return inUse(1, 1) && inUse(452, 2) && !inUse(500, 2)
        ? ['smart', bytes.length > PAGE ? LOG.comprehensiveErrors : LOG.summaryErrors]
        : ['gpl', LOG.extendedErrors];
    case 'selftests':
      return inUse(508, 1) ? ['smart', LOG.selfTests] : ['gpl', LOG.extendedSelfTests];
    case 'temps':
      return ['gpl', inUse(30, 2) ? LOG.sctData : LOG.sctStatus];
    default:
      return ['gpl', SECTIONS[section].ataLogs?.[0] ?? LOG.directory];
  }
}
