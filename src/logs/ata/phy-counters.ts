/** SATA Phy event counters (log 11h). Hitachi Deskstar 7K1000.C specification, 9.17.3. */
import { hex } from '../../common/text.js';
import { allOnes } from '../fields.js';
import { wide } from '../numbers.js';
import type { CounterKind, PhyCounter } from '../phy-counter.js';
import type { Structure } from '../structure.js';

/** A frame is a FIS; "rejected" is an R_ERR response. */
const COUNTERS: Record<number, [CounterKind, string]> = {
  0x001: ['error', 'Commands failed by a link CRC error'],
  0x002: ['error', 'Data frames rejected'],
  0x003: ['error', 'Data frames rejected, drive to host'],
  0x004: ['error', 'Data frames rejected, host to drive'],
  0x005: ['error', 'Non-data frames rejected'],
  0x006: ['error', 'Non-data frames rejected, drive to host'],
  0x007: ['error', 'Non-data frames rejected, host to drive'],
  0x008: ['error', 'Non-data frames retried, drive to host'],
  0x009: ['reset', 'Link drops (PhyRdy to PhyNRdy)'],
  0x00a: ['reset', 'Link resets answered (COMRESET)'],
  0x00b: ['error', 'CRC errors in frames from the host'],
  0x00d: ['error', 'Other errors in frames from the host'],
  0x00f: ['error', 'Host data frames rejected for CRC'],
  0x010: ['error', 'Host data frames rejected otherwise'],
  0x012: ['error', 'Host non-data frames rejected for CRC'],
  0x013: ['error', 'Host non-data frames rejected otherwise'],
  0xc00: ['other', 'Port multiplier: collisions'],
  0xc01: ['reset', 'Port multiplier: signature frames'],
  0xc02: ['error', 'Port multiplier: bad CRCs passed on'],
};

const describe = (id: number, vendor: boolean): [CounterKind, string] =>
  vendor ? ['other', 'Vendor-specific'] : (COUNTERS[id] ?? ['other', 'Unassigned']);

/** `size` is in bytes. */
export function sataCounter(id: number, vendor: boolean, size: number, value: bigint): PhyCounter {
  const [kind, name] = describe(id, vendor);
  return {
    id,
    vendor,
    name,
    kind,
    bits: 8 * size,
    ...wide('value', value),
    saturated: allOnes(value, size),
    port: null,
    phy: null,
  };
}

const FIRST = 4;
const END = 508;
const VENDOR_AND_NUMBER = 0x8fff;

export const phyCounters: Structure<PhyCounter[]> = {
  title: 'Phy event counters log',
  order: 'le',
  paged: true,
  decode(fields) {
    fields.checksums();
    const counters: PhyCounter[] = [];
    // Some drives end the list with an identifier that has only its size bits set.
    for (let at = FIRST; at < END && fields.peek(at, 2) & VENDOR_AND_NUMBER;) {
      const counter = fields.part(at, END - at, `Counter ${counters.length}`);
      const vendor = counter.flag(0, 2, 15, 'Vendor-specific');
      const size = 2 * counter.bits(0, 2, [14, 12], 'Size', (words) => `${16 * words} bits`);
      const id = counter.bits(0, 2, [11, 0], 'Number', (number) => describe(number, vendor)[1]);
      if (size < 2 || size > 8 || !counter.has(2, size)) {
        fields.fault(`counter ${hex(id, 3)} at byte ${at} has an impossible size, and ends the list`);
        break;
      }
      counters.push(sataCounter(id, vendor, size, counter.big(2, size, 'Value')));
      at += 2 + size;
    }
    return counters;
  },
};
