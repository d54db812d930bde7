/** Structures that can be known by their bytes alone. */
import { byteSum, isZero, PAGE, pageOf, range } from '../../common/bytes.js';
import type { Protocol } from '../../drive/connection.js';
import { hasFarmSignature } from '../../logs/ata/farm.js';
import { elementList } from '../../logs/element-status.js';
import { ataInformationPage } from '../../logs/scsi/inquiry.js';
import { logPageHeader } from '../../logs/scsi/log-page.js';
import { decodeIfSound } from '../../logs/structure.js';
import { identifyDevice, LOG, smartReadData, smartReadThresholds } from '../../transport/ata-commands.js';
import type { Command, Exchange } from '../../transport/command.js';
import { inquiry, logSense } from '../../transport/scsi-commands.js';
import { ataLog, DIAGNOSTIC_PAGES, elementsCommand } from './labels.js';
import { asReplyTo } from './pieces.js';

/** `as` limits the search to one protocol. */
export function recognise(bytes: Buffer, as: Protocol | undefined): Exchange[] | null {
  const form = (['ata', 'scsi'] as const).find(
    (protocol) => protocol !== otherThan(as) && isElementList(protocol, bytes),
  );
  if (form) return [asReplyTo(elementsCommand(form), bytes)];
  const identify = decodeIfSound(ataInformationPage, bytes);
  if (identify && isIdentify(identify)) return [asReplyTo(identifyDevice(), identify)];
  return (as === 'scsi' ? null : recogniseAta(bytes)) ?? (as === 'ata' ? null : recogniseScsi(bytes));
}

const otherThan = (protocol: Protocol | undefined) => protocol && (protocol === 'ata' ? 'scsi' : 'ata');

function isElementList(protocol: Protocol, bytes: Buffer): boolean {
  const elements = isZero(bytes.subarray(16, 36))
    ? decodeIfSound(elementList(protocol), bytes)?.elements
    : null;
  return !!elements?.length && elements.every(({ type }) => type !== 'reserved');
}

function recogniseAta(bytes: Buffer): Exchange[] | null {
  if (bytes.length % PAGE !== 0) return null;
  if (hasFarmSignature(bytes)) return [asReplyTo(ataLog('gpl', LOG.farm), bytes)];
  // IDENTIFY, SMART data and thresholds may come joined.
  const pages = range(bytes.length <= 3 * PAGE ? bytes.length / PAGE : 0).map((i) => pageOf(bytes, i));
  const exchanges = pages.flatMap((page) => {
    const command = isIdentify(page) ? identifyDevice() : byteSum(page) === 0 ? smartTableIn(page) : null;
    return command ? asReplyTo(command, page) : [];
  });
  return exchanges.length > 0 && exchanges.length === pages.length ? exchanges : null;
}

/** By its firmware revision and model, which are text. */
const isIdentify = (page: Buffer): boolean =>
  /^[ -~\0]{8}(?=.*[A-Za-z].*[A-Za-z0-9])[ -~]{4}[ -~\0]{36}$/.test(page.toString('latin1', 46, 94));

export function smartTableIn(page: Buffer): Command | null {
  const slots = range(30)
    .map((slot) => page.subarray(2 + 12 * slot, 14 + 12 * slot))
    .filter(([id]) => id);
  if (slots.length < 5 || new Set(slots.map(([id]) => id)).size < slots.length) return null;
  if (slots.every((slot) => isZero(slot.subarray(2)))) return smartReadThresholds();
  const haveValues = slots.filter((slot) => slot[3] !== 0).length > slots.length / 2;
  return haveValues && slots.every((slot) => slot[2] === 0) ? smartReadData() : null;
}

/** By its format, its length, and its vendor, product and revision, which are text. */
const isInquiry = (bytes: Buffer): boolean =>
  bytes.length >= 36 &&
  bytes.length <= 260 &&
  (bytes.readUInt8(3) & 0x0f) === 2 &&
  bytes.readUInt8(4) >= 31 &&
  /^[ -~]{28}$/.test(bytes.toString('latin1', 8, 36));

function recogniseScsi(bytes: Buffer): Exchange[] | null {
  if (isInquiry(bytes)) return [asReplyTo(inquiry(), bytes)];
  // As a log page, 42h would be page 02h with a subpage, and so could not be followed by zero.
  const diagnostic = DIAGNOSTIC_PAGES.find(({ page }) => bytes[0] === page && bytes[1] === 0);
  if (diagnostic) return [asReplyTo(diagnostic.command(), bytes)];
  const pages = splitLogPages(bytes);
  return pages.length > 0 && pages.every(({ reply }) => reply.outcome === 'ok' && isWellFormed(reply.data))
    ? pages
    : null;
}

/** One page after another, up to any padding. The last may be cut off; its decoder will say so. */
export function splitLogPages(bytes: Buffer): Exchange[] {
  const pages: Exchange[] = [];
  const end = bytes.findLastIndex((byte) => byte !== 0) + 1;
  for (let at = 0; at < end;) {
    const { id, length } = logPageHeader(bytes.subarray(at)) ?? {
      id: [(bytes[at] ?? 0) & 0x3f, 0],
      length: 4,
    };
    pages.push(asReplyTo(logSense(id, 0), bytes.subarray(at, at + length)));
    // No drive has this many, so the bytes are something else.
    if (pages.length > 256) return [];
    at += length;
  }
  return pages;
}

/** Complete, with its pages or parameters in ascending order and ending exactly where it does. */
function isWellFormed(page: Buffer): boolean {
  const header = logPageHeader(page);
  if (header?.length !== page.length) return false;
  const [code, subpage] = header.id;
  if (code === 0)
    return (
      subpage === 0xff ||
      (page.length > 4 &&
        page.subarray(4).every((listed, i, all) => listed < 0x40 && listed > (all[i - 1] ?? -1)))
    );
  if ((subpage !== 0) !== ((page.readUInt8(0) & 0x40) !== 0)) return false;
  let at = 4;
  for (let last = -1; at + 4 <= page.length && page.readUInt16BE(at) > last; at += 4 + page.readUInt8(at + 3))
    last = page.readUInt16BE(at);
  return at === page.length && at > 4;
}
