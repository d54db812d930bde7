/** Takes out of a capture whatever names the very drive or host, and leaves everything else as it was. */
import { byteSum, isAllOnes, isZero, PAGE, pageOf, range, swapPairs } from '../common/bytes.js';
import { FARM_IDENTIFIERS, hasFarmSignature } from '../logs/ata/farm.js';
import { CHECKSUM_SIGNATURE, SERIAL_FIELD, WWN_FIELD } from '../logs/ata/identify.js';
import { FARM_PAGE_IDENTIFIERS, farmPage } from '../logs/scsi/farm.js';
import { DESIGNATOR_TYPE, identifiersPage } from '../logs/scsi/inquiry.js';
import { portsPage } from '../logs/scsi/ports.js';
import { decode, type Structure } from '../logs/structure.js';
import { ATA, LOG, logRangeOf, SMART } from '../transport/ata-commands.js';
import type { Command } from '../transport/command.js';
import { SCSI, VPD } from '../transport/scsi-commands.js';
import type { Capture } from './capture.js';

export const REDACTED = 'REDACTED';
/** A shorter string would match bytes that have nothing to do with it. */
const SHORTEST_SECRET = 6;
/** A Seagate serial number page starts with the eight characters on the label. */
const LABEL_SERIAL = 8;

const CHECKSUMMED_LOGS = [
  LOG.summaryErrors,
  LOG.comprehensiveErrors,
  LOG.extendedErrors,
  LOG.selfTests,
  LOG.extendedSelfTests,
  LOG.selectiveSelfTest,
  LOG.phyCounters,
];

/** Blanks the fields that are known to hold identifiers, then hunts for copies of them in all the other bytes. */
export function redact(capture: Capture): Capture {
  const redactor = new Redactor();
  const replies = capture.exchanges.map(({ command, reply }) => ({
    command,
    reply,
    data: Buffer.from(reply.outcome === 'ok' ? reply.data : (reply.sense ?? [])),
  }));
  for (const { command, reply, data } of replies)
    if (reply.outcome === 'ok') redactor.blankFields(command, data);
  const exchanges = replies.map(({ command, reply, data }) => {
    redactor.blankCopies(data);
    if (reply.outcome !== 'ok') return { command, reply: { ...reply, sense: reply.sense && data } };
    keepChecksums(command, reply.data, data);
    return { command, reply: { ...reply, data } };
  });
  const inquiry = capture.adapter.inquiry && Buffer.from(capture.adapter.inquiry);
  if (inquiry) redactor.blankCopies(inquiry);
  return {
    ...capture,
    source: REDACTED,
    redacted: true,
    adapter: { ...capture.adapter, inquiry },
    exchanges,
  };
}

class Redactor {
  private readonly secrets = new Map<string, Buffer>();

  blankFields(command: Command, data: Buffer): void {
    if (command.protocol === 'scsi') {
      this.scsi(command.cdb, data);
      return;
    }
    if (command.opcode === ATA.identify) this.identify(data);
    const log = logRangeOf(command);
    if (!log) return;
    const page = (number: number) =>
      number >= log.first ? pageOf(data, number - log.first) : Buffer.alloc(0);
    if (log.address === LOG.identifyData) {
      this.identify(page(1));
      this.binary(page(3).subarray(56, 64));
      this.text(page(5).subarray(8, 28), 'swapped');
    }
    if (log.address === LOG.farm && !(log.first === 0 && !hasFarmSignature(data))) {
      blankValues(
        page(FARM_IDENTIFIERS.page).subarray(FARM_IDENTIFIERS.offset).subarray(0, FARM_IDENTIFIERS.length),
        7,
      );
    }
  }

  blankCopies(data: Buffer): void {
    for (const secret of [...this.secrets.values()].sort((a, b) => b.length - a.length)) {
      for (let at = data.indexOf(secret); at >= 0; at = data.indexOf(secret, at + secret.length))
        data.fill(0, at, at + secret.length);
    }
  }

  private identify(data: Buffer): void {
    this.text(data.subarray(SERIAL_FIELD.offset, SERIAL_FIELD.offset + SERIAL_FIELD.length), 'swapped');
    this.binary(data.subarray(WWN_FIELD.offset, WWN_FIELD.offset + WWN_FIELD.length));
    // Words 176 to 205, the serial number of the medium.
    data.subarray(352, 412).fill(0);
  }

  private scsi([opcode, evpd, page, subpage]: Buffer, data: Buffer): void {
    if (opcode === SCSI.inquiry && evpd === 1) {
      if (page === VPD.serial)
        this.text(data.subarray(4, data.length < 4 ? 0 : 4 + data.readUInt16BE(2)), 'plain');
      if (page === VPD.identifiers) {
        for (const { type, value } of salvage(identifiersPage, data) ?? [])
          if (type !== DESIGNATOR_TYPE.relativePort) this.binary(value);
      }
    }
    const isLogPage = (id: readonly number[]) =>
      opcode === SCSI.logSense && ((page ?? 0) & 0x3f) === id[0] && subpage === id[1];
    if (isLogPage(portsPage.id)) {
      const phys = salvage(portsPage, data)?.phys;
      for (const { address, attachedAddress } of phys ?? [])
        for (const hex of [address, attachedAddress]) this.remember(Buffer.from(hex, 'hex'));
      // Where the page cannot be understood, there is no telling where its addresses are.
      if (!phys) data.subarray(4).fill(0);
    }
    if (isLogPage(farmPage.id)) {
      for (let at = 4; at + 4 <= data.length; at += 4 + data.readUInt8(at + 3)) {
        const { parameter, offset, length } = FARM_PAGE_IDENTIFIERS;
        if (data.readUInt16BE(at) === parameter)
          blankValues(data.subarray(at + offset, at + offset + length), 0);
      }
    }
  }

  private text(field: Buffer, layout: 'plain' | 'swapped'): void {
    const arranged = (bytes: Buffer) => (layout === 'swapped' ? swapPairs(bytes) : bytes);
    const serial = arranged(field)
      .toString('latin1')
      .replace(/^[ \0]+|[ \0]+$/g, '');
    if (serial === REDACTED) return;
    // Western Digital's label has the serial number without its prefix.
    for (const form of [serial, serial.slice(0, LABEL_SERIAL), serial.replace(/^WD-/, '')])
      this.remember(Buffer.from(form, 'latin1'));
    arranged(Buffer.from(REDACTED.padEnd(field.length).slice(0, field.length))).copy(field);
  }

  private binary(field: Buffer): void {
    this.remember(Buffer.from(field));
    this.remember(swapPairs(field));
    field.fill(0);
  }

  /** With every arrangement that firmware is apt to store it in. */
  private remember(secret: Buffer): void {
    if (isZero(secret) || isAllOnes(secret)) return;
    const hex = secret.toString('hex');
    const evenLength = secret.length & ~1;
    const forms = [
      secret,
      Buffer.from(secret).reverse(),
      swapPairs(secret.subarray(0, evenLength)),
      // Swapped text that starts on an odd byte pairs its characters differently.
      swapPairs(secret.subarray(1, 1 + ((secret.length - 1) & ~1))),
      Buffer.from(hex),
      Buffer.from(hex.toUpperCase()),
    ];
    for (const form of forms)
      if (form.length >= SHORTEST_SECRET) this.secrets.set(form.toString('hex'), form);
  }
}

/** Zeroes FARM QWords but for their flag byte. */
function blankValues(qwords: Buffer, flagByte: number): void {
  for (const i of range(qwords.length)) if (i % 8 !== flagByte) qwords[i] = 0;
}

/** Whatever can be decoded, sound or not. */
function salvage<T>(structure: Structure<T>, bytes: Buffer): T | null {
  try {
    return decode(structure, bytes).value;
  } catch {
    return null;
  }
}

/** Each page sums to what it did before: a right checksum stays right, and a wrong one wrong. */
function keepChecksums(command: Command, before: Buffer, after: Buffer): void {
  if (command.protocol !== 'ata') return;
  const log = logRangeOf(command);
  for (const number of range(Math.floor(after.length / PAGE))) {
    const page = pageOf(after, number);
    const isIdentify =
      command.opcode === ATA.identify || (log?.address === LOG.identifyData && log.first + number === 1);
    const isSmartTable =
      command.opcode === ATA.smart && [SMART.readData, SMART.readThresholds].includes(command.feature);
    const hasChecksum = isIdentify
      ? page[510] === CHECKSUM_SIGNATURE
      : isSmartTable || CHECKSUMMED_LOGS.includes(log?.address ?? -1);
    if (hasChecksum) page[511] = page.readUInt8(511) + byteSum(pageOf(before, number)) - byteSum(page);
  }
}
