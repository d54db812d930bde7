// A SAS enclosure, with as much of SES-3 as Linux needs to tell which drive is in which slot.
import { bigEndian, bytes, framed, good, inquiryData, INVALID_FIELD, UNKNOWN_OPCODE } from './scsi.js';

const ENCLOSURE_SERVICES = 0x0d;
const ENCSERV = 0x40;
const ARRAY_DEVICE_SLOT = 0x17;
const NAMES = { vendor: 'SIM', product: 'ENCLOSURE', revision: '1' };

const address = (hex) => Buffer.from(hex, 'hex');
const zeros = (count) => Buffer.alloc(count);
/** Each starts with a generation code. */
const diagnosticPage = (code, ...parts) => framed(code, 0, bytes(zeros(4), ...parts));

/** Each of `slots` is `{ number, text, holds }`, where `holds` is the SAS address of its drive. */
export function enclosure({ id, slots }) {
  const inquiry = inquiryData({ type: ENCLOSURE_SERVICES, ...NAMES });
  // Linux goes by this bit, and not by the type.
  inquiry[6] |= ENCSERV;
  const productPages = {
    0x00: framed(ENCLOSURE_SERVICES, 0x00, bytes(0x00, 0x83)),
    0x83: framed(ENCLOSURE_SERVICES, 0x83, bytes(1, 3, 0, 8, address(id))),
  };
  const diagnosticPages = {
    0x00: framed(0x00, 0, bytes(0x00, 0x01, 0x02, 0x07, 0x0a)),
    0x01: diagnosticPage(
      0x01,
      bytes(0x11, 0, 1, 36, address(id), inquiry.subarray(8)),
      bytes(ARRAY_DEVICE_SLOT, slots.length, 0, 0),
    ),
    // In this page and the next, an element for the type as a whole comes first.
    0x02: diagnosticPage(0x02, zeros(4), ...slots.map(({ holds }) => bytes(holds ? 1 : 5, 0, 0, 0))),
    0x07: diagnosticPage(0x07, zeros(4), ...slots.map(({ text }) => framed(0, 0, bytes(text)))),
    0x0a: diagnosticPage(
      0x0a,
      ...slots.map(({ number, holds = '0000000000000000' }, index) =>
        bytes(
          bytes(0x16, 34, 0, index, 1, 0, 0, number),
          bytes(0x10, 0, 0, 0x08, address(id), address(holds), zeros(8)),
        ),
      ),
    ),
  };
  const served = (page) => (page ? good(page) : INVALID_FIELD);
  const commands = {
    0x00: () => good(),
    0x12: (cdb) => served(cdb[1] & 1 ? productPages[cdb[2]] : inquiry),
    0x1c: (cdb) => served(diagnosticPages[cdb[2]]),
    0xa0: () => good(bytes(bigEndian(4, 8), zeros(12))),
  };
  return { inquiry, scsi: (cdb) => commands[cdb[0]]?.(cdb) ?? UNKNOWN_OPCODE };
}
