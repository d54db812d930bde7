/** The SAS ports. Even in JSON smartctl gives their codes only as words. */
import { sasCounter, sasPhy, type SasPorts } from '../../../logs/scsi/ports.js';
import { ownText } from '../identity.js';
import type { Printout } from '../printout.js';
import { codeOf, integer } from '../text/listing.js';
import { countIn } from './builders.js';

/** Each list is in the order of the standard's codes. Of a phrase there is enough to tell it from the others. */
const ATTACHED = ['no device', /(sas or sata|end) device/, /expander device$/, 'expander'];
const REASONS = ['unknown', 'power on', 'hard', 'smp', 'loss', 'mux', 'i_t', 'break', 'phy test', 'expander'];
const RATES = [
  'unknown',
  'disabled',
  'speed',
  'sata',
  'port',
  'reset',
  'unsupported',
  null,
  '1.5',
  '3 ',
  '6 ',
  '12 ',
  '22.5',
];

/** The four counters that every phy has, which versions before 7.3 print without the word "count" in two. */
const COUNTERS = [
  'invalid_dword',
  'running_disparity_error',
  'loss_of_dword_synchronization',
  'phy_reset_problem',
];

const bothWays = (what: string) => [`transmitted_${what}`, `received_${what}`];

/** The further events, by the source of the first in each run. The peaks, 2Bh to 2Eh, are no counts. */
const EVENTS: Record<number, string[]> = {
  0x05: ['elasticity_buffer_overflow', 'received_error'],
  0x20: [
    'received_address_frame_error',
    ...['abandon', 'retry'].flatMap((kind) => bothWays(`${kind}_class_open_reject`)),
    ...['partial', 'connection'].map((what) => `received_aip_waiting_on_${what}`),
    ...bothWays('break'),
    ...['break_timeout', 'connection'],
  ],
  0x40: ['ssp_frame', 'ssp_frame_error', 'credit_blocked'].flatMap(bothWays),
  0x50: [...bothWays('sata_frame'), 'sata_flow_control_buffer_overflow'],
  0x60: bothWays('smp_frame'),
  0x63: ['received_smp_frame_error'],
};

const SOURCES = Object.entries({ 0x01: COUNTERS, ...EVENTS }).flatMap(([first, keys]) =>
  keys.map((key, i) => [key, Number(first) + i] as const),
);

export function portsOf({ scsi_sas_ports = [] }: Printout): SasPorts | null {
  const ports: SasPorts = { phys: [], counters: [] };
  for (const { relative_target_port_id: port, phys } of scsi_sas_ports) {
    for (const labels of phys) {
      const text = (key: string) => (typeof labels[key] === 'string' ? labels[key] : '');
      const code = (key: string, phrases: (string | RegExp | null)[]) =>
        codeOf(text(key).replace(/^phy (enabled; )?/i, ''), phrases) ??
        integer(/\[(\w+)\]/.exec(text(key))?.[1]) ??
        0;
      const address = (key: string) => ownText(text(key).slice(2).toLowerCase().padStart(16, '0'));
      // It is cut off before its counters.
      if (countIn(labels, 'invalid_dword_count') === null) continue;
      const phy = sasPhy({
        port,
        phy: Number(countIn(labels, 'identifier')),
        attachedCode: code('attached_device_type', ATTACHED),
        rateCode: code('negotiated_logical_link_rate', RATES),
        resetReasonCode: code('reason', REASONS),
        address: address('sas_address'),
        attachedAddress: address('attached_sas_address'),
        attachedPhy: Number(countIn(labels, 'attached_phy_identifier')),
      });
      ports.phys.push(phy);
      for (const [key, id] of SOURCES) {
        const value = countIn(labels, key) ?? countIn(labels, `${key}_count`);
        if (value !== null) ports.counters.push(sasCounter(phy, id, Number(value), id <= COUNTERS.length));
      }
    }
  }
  return ports.phys.length > 0 ? ports : null;
}
