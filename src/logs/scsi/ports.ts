/** The SAS protocol-specific port page (18h). SPL-4. */
import { range } from '../../common/bytes.js';
import { hex } from '../../common/text.js';
import type { Fields } from '../fields.js';
import type { CounterKind, PhyCounter } from '../phy-counter.js';
import { logPage } from './log-page.js';

export interface SasPhy {
  port: number;
  phy: number;
  attached: 'nothing' | 'end device' | 'expander' | 'reserved';
  attachedCode: number;
  rate: string;
  rateCode: number;
  rateGbps: number | null;
  resetReason: string;
  resetReasonCode: number;
  address: string;
  attachedAddress: string;
  attachedPhy: number;
}

export interface SasPorts {
  phys: SasPhy[];
  counters: PhyCounter[];
}

const SAS_PROTOCOL = 6;
/** SAS-1 drives give a descriptor length of zero. */
const SHORTEST_DESCRIPTOR = 48;
const FIRST_EVENT = 52;
const EVENT = 12;

const ATTACHED = ['nothing', 'end device', 'expander', 'expander'] as const;
const GBPS: Record<number, number> = { 8: 1.5, 9: 3, 0xa: 6, 0xb: 12, 0xc: 22.5 };
const STATES = [
  'unknown',
  'disabled',
  'negotiation failed',
  'spin-up hold',
  'port selector',
  'resetting',
  'unsupported phy',
];
const RESET_REASONS = ['unknown', 'power-on', 'hard reset', 'SMP request', 'lost dword sync'];

/** Sources 1 to 4 are also the four counters that every descriptor has. */
const EVENTS: Record<number, [CounterKind, string]> = {
  0x01: ['error', 'Invalid dwords'],
  0x02: ['error', 'Running disparity errors'],
  0x03: ['reset', 'Losses of dword sync'],
  0x04: ['error', 'Phy reset problems'],
  0x05: ['error', 'Elasticity buffer overflows'],
  0x06: ['error', 'ERROR primitives received'],
  0x07: ['error', 'Invalid SPL packets'],
  0x08: ['reset', 'Losses of SPL packet sync'],
  0x20: ['error', 'Bad address frames received'],
  0x21: ['other', 'Abandoning OPEN_REJECTs sent'],
  0x22: ['other', 'Abandoning OPEN_REJECTs received'],
  0x23: ['other', 'Retrying OPEN_REJECTs sent'],
  0x24: ['other', 'Retrying OPEN_REJECTs received'],
  0x25: ['other', 'Waits on a partial pathway'],
  0x26: ['other', 'Waits on a connection'],
  0x27: ['other', 'BREAKs sent'],
  0x28: ['other', 'BREAKs received'],
  0x29: ['other', 'BREAK timeouts'],
  0x2a: ['other', 'Connections'],
  0x2b: ['other', 'Peak pathway blocked count'],
  0x2c: ['other', 'Peak arbitration wait, encoded'],
  0x2d: ['other', 'Peak arbitration time, in µs'],
  0x2e: ['other', 'Peak connection time, in µs'],
  0x2f: ['other', 'Persistent connections'],
  0x40: ['other', 'SSP frames sent'],
  0x41: ['other', 'SSP frames received'],
  0x42: ['error', 'SSP frames sent with errors'],
  0x43: ['error', 'SSP frames received with errors'],
  0x44: ['other', 'CREDIT_BLOCKEDs sent'],
  0x45: ['other', 'CREDIT_BLOCKEDs received'],
  0x50: ['other', 'SATA frames sent'],
  0x51: ['other', 'SATA frames received'],
  0x52: ['error', 'SATA flow control overflows'],
  0x60: ['other', 'SMP frames sent'],
  0x61: ['other', 'SMP frames received'],
  0x63: ['error', 'SMP frames received with errors'],
};

/** Each reset of the link loses sync once or twice, and the count starts from zero at power-on. */
const MANY_SYNC_LOSSES = 1000;

/** A SATA link is not judged so, since power saving drops it all day long. */
export const losesSyncOften = ({ port, kind, value }: PhyCounter): boolean =>
  port !== null && kind === 'reset' && value >= MANY_SYNC_LOSSES;

const FIRST_VENDOR_EVENT = 0xd0;

const describeEvent = (id: number): [CounterKind, string] =>
  EVENTS[id] ?? ['other', id >= FIRST_VENDOR_EVENT ? 'Vendor-specific' : `Event ${hex(id)}`];

const rateName = (code: number) => (GBPS[code] ? `${GBPS[code]} Gb/s` : (STATES[code] ?? 'reserved'));

export const portsPage = logPage<SasPorts>([0x18, 0], 'SAS ports', (parameters) => {
  const ports: SasPorts = { phys: [], counters: [] };
  for (const [port, parameter] of parameters) {
    if (parameter.bits(4, 1, [3, 0], 'Protocol') !== SAS_PROTOCOL) continue;
    let at = 8;
    for (const i of range(parameter.uint(7, 1, 'Number of phys'))) {
      const descriptor = parameter.part(
        at,
        Math.max(4 + parameter.peek(at + 3, 1), SHORTEST_DESCRIPTOR),
        `phy ${i}`,
      );
      const phy = decodePhy(descriptor, port);
      ports.phys.push(phy);
      ports.counters.push(...decodeCounters(descriptor, phy));
      at += descriptor.length;
    }
  }
  return ports;
});

const decodePhy = (descriptor: Fields, port: number): SasPhy =>
  sasPhy({
    port,
    phy: descriptor.uint(1, 1, 'Identifier'),
    attachedCode: descriptor.bits(4, 1, [6, 4], 'Attached device', (code) => ATTACHED[code]),
    rateCode: descriptor.bits(5, 1, [3, 0], 'Link rate', rateName),
    resetReasonCode: descriptor.bits(
      5,
      1,
      [7, 4],
      'Reason for the last reset',
      (code) => RESET_REASONS[code],
    ),
    address: descriptor.raw(8, 8, 'SAS address').toString('hex'),
    attachedAddress: descriptor.raw(16, 8, 'Attached SAS address').toString('hex'),
    attachedPhy: descriptor.uint(24, 1, 'Attached phy'),
  });

type PhyCodes = Omit<SasPhy, 'attached' | 'rate' | 'rateGbps' | 'resetReason'>;

export const sasPhy = ({
  port,
  phy,
  attachedCode,
  rateCode,
  resetReasonCode,
  ...addresses
}: PhyCodes): SasPhy => ({
  port,
  phy,
  attached: ATTACHED[attachedCode] ?? 'reserved',
  attachedCode,
  rate: rateName(rateCode),
  rateCode,
  rateGbps: GBPS[rateCode] ?? null,
  resetReason: RESET_REASONS[resetReasonCode] ?? 'other',
  resetReasonCode,
  ...addresses,
});

/** `sticks`: the counter stops at its maximum, where an event counter wraps. */
export function sasCounter(
  { port, phy }: Pick<SasPhy, 'port' | 'phy'>,
  id: number,
  value: number,
  sticks: boolean,
): PhyCounter {
  const [kind, name] = describeEvent(id);
  const saturated = sticks && value === 0xffffffff;
  return { id, vendor: id >= FIRST_VENDOR_EVENT, name, kind, bits: 32, value, saturated, port, phy };
}

function decodeCounters(descriptor: Fields, phy: SasPhy): PhyCounter[] {
  const counterAt = (offset: number, id: number, sticks: boolean) =>
    sasCounter(phy, id, descriptor.uint(offset, 4, describeEvent(id)[1]), sticks);
  const counters = range(4, 1).map((id) => counterAt(28 + 4 * id, id, true));
  const events =
    descriptor.length >= FIRST_EVENT ? descriptor.uint(FIRST_EVENT - 1, 1, 'Number of events') : 0;
  for (const at of range(events).map((i) => FIRST_EVENT + i * EVENT)) {
    const id = descriptor.uint(at + 3, 1, 'Event source', (source) => describeEvent(source)[1]);
    if (id !== 0 && !counters.some((counter) => counter.id === id))
      counters.push(counterAt(at + 4, id, false));
  }
  return counters;
}
