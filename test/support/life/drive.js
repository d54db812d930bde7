// One drive of the simulated server: what is true of it, and what a run got to see of that.
import { attributes, sas, sata } from '../../simulator/drives.js';
import { heads } from '../../simulator/elements.js';
import { sysfsView } from '../../simulator/host.js';
import { ABORTED } from '../../simulator/sata-drive.js';
import { refusal } from '../../simulator/scsi.js';
import { Translator } from '../../simulator/translator.js';
import { FAULTS } from './faults.js';

const HOURS_AT_START = 14_000;
const ADAPTER_TIMEOUT = { host: 3 };

const SMART = ['smart-data', 'smart-thresholds', 'smart-status'];
const SAS_PAGES = [
  '00,00',
  '00,ff',
  '03,00',
  '0d,00',
  '0d,01',
  '0e,00',
  '10,00',
  '15,00',
  '15,01',
  '18,00',
  '2f,00',
];
/** The commands that may fail, by the type of drive. */
export const LOGS = {
  sata: [...SMART, 'gpes', ...['00', '03', '04', '07', '0c', '11'].map((log) => `log ${log}`)],
  bridged: [...SMART, ...['00', '01', '04', '06'].map((log) => `smart-log ${log}`)],
  sas: ['gpes', 'defects12', 'vpd 83', ...SAS_PAGES.map((page) => `page ${page}`)],
};

const REPLIES = {
  sata: { aborts: ABORTED, fails: { transport: { errno: 'EIO' } }, hangs: { transport: ADAPTER_TIMEOUT } },
  sas: { aborts: refusal(0x0b, 0), fails: { errno: 'EIO' }, hangs: ADAPTER_TIMEOUT },
};
const FIRST_COMMANDS = ['power', 'identify', 'sense', 'ready', 'inquiry'];

export class Drive {
  asleep = false;
  hung = false;
  gone = false;
  /** By command: aborts, fails or hangs. */
  failing = {};
  /** By rule: the value of each fault that it can have. */
  faults = {};
  #selfTests = [];

  constructor({ type, slot, serial, wwn, isTwin = false }) {
    Object.assign(this, { type, slot, serial, wwn, isTwin });
    this.protocol = type === 'sas' ? 'sas' : 'sata';
    this.place = `slot ${slot}`;
    this.name = `${type} ${serial} in ${this.place}`;
    this.simulated = (type === 'sas' ? sas : sata)({ serial, wwn });
    for (const [rule, fault] of Object.entries(FAULTS)) {
      const isBlocked = type === 'bridged' && fault.sata?.section === 'gpes';
      if (fault[this.protocol] && !isBlocked) this.faults[rule] = fault.kind === 'list' ? [] : 0;
    }
  }

  setFault(rule, value, hour) {
    this.faults[rule] = value;
    if (rule === 'selftest-failed')
      this.#selfTests.push({ failed: value.length > 0, hours: HOURS_AT_START + hour });
  }

  /** Makes the simulated drive show the truth, and gives its entry for the host. */
  plugIn(hour) {
    const { simulated, slot, serial } = this;
    const failing = Object.entries(this.#failingNow());
    simulated.faults = Object.fromEntries(failing.map(([name, how]) => [name, REPLIES[this.protocol][how]]));
    simulated.received = [];
    Object.assign(simulated.spec, { standby: this.asleep }, this.#spec(HOURS_AT_START + hour));

    const known = {
      drive: this.type === 'sas' ? simulated : new Translator(simulated),
      location: { name: this.place, enclosure: '500000e0000a003f', slot, port: null, controller: null },
      stablePath: this.isTwin ? `/dev/disk/by-path/slot-${slot}` : `/dev/disk/by-id/${serial}`,
    };
    if (this.type === 'bridged') {
      const bridge = { vendor: 'BRIDGE', refuses: (_, cdb) => cdb[0] === 0x85 };
      return { ...known, drive: new Translator(simulated, bridge), bus: 'usb' };
    }
    // Twins whose WWN the OS has cached cannot be told from two paths to one drive.
    return { ...known, ...(this.isTwin && this.wwn ? { bus: 'sata' } : sysfsView(simulated)) };
  }

  /** By rule, what the last run was given: `{ value, sure }`. It is not sure if hddlog may pass it over. */
  readings(skipped) {
    if (this.gone) return { missing: { value: [1], sure: true } };
    const { received } = this.simulated;
    if (received.length === 0) return {};
    const failing = this.#failingNow();
    const hung = received.some((name) => failing[name] === 'hangs');
    const answered = (name) => received.includes(name) && !failing[name];
    const readings = {
      'no-answer': { value: hung ? [1] : [], sure: hung || !(this.asleep || skipped) },
      missing: { value: [], sure: !hung && !this.asleep },
    };
    for (const [rule, value] of Object.entries(this.faults)) {
      const { section, from, needs = [], perhaps = [] } = FAULTS[rule][this.protocol];
      const sure =
        from.some(answered) && !hung && skipped !== section && !needs.some((name) => failing[name]);
      if ([...from, ...perhaps].some(answered)) readings[rule] = { value, sure };
    }
    return readings;
  }

  #failingNow() {
    return this.hung ? Object.fromEntries(FIRST_COMMANDS.map((name) => [name, 'hangs'])) : this.failing;
  }

  #spec(hours) {
    const { faults } = this;
    const has = (rule) => faults[rule]?.length > 0;
    const celsius = has('temperature') ? 66 : 36;
    const tests = this.#selfTests.slice(-15);
    const atLimit = (faults['head-at-limit'] ?? []).map((head) => [head, 0x64]);
    const elements = heads(4, { ...Object.fromEntries(atLimit), ...(has('head-failed') && { 4: 0x65 }) });
    // The lifetime maximum is 70 °C from the start, so that heat leaves no trace.
    if (this.type === 'sas') {
      return {
        elements,
        minutes: 60 * hours,
        temperature: celsius,
        environment: [70, 18, 70, 30],
        grown: faults.reallocated,
        pending: Array.from({ length: faults.pending }, (_, i) => [8 * (i + 1), HOURS_AT_START]),
        exception: has('drive-warning') ? [0x0b, ...faults['drive-warning']] : [0, 0],
        selfTests: tests.map(({ failed, hours }) => ({ type: 2, result: failed ? 7 : 0, hours })).reverse(),
      };
    }
    const { sct, statistics } = this.simulated.spec;
    const failing = has('self-assessment');
    return {
      elements,
      failing,
      attributes: attributes({
        5: faults.reallocated,
        9: hours,
        194: celsius,
        197: faults.pending,
        199: faults['link-errors'],
      }),
      sct: { ...sct, temperatures: [celsius, 29, 70, 19, 70], verdict: failing ? 0x2cf4 : 0xc24f },
      statistics: {
        ...statistics,
        1: { ...statistics[1], 16: hours },
        5: { ...statistics[5], 8: celsius, 32: 70 },
      },
      selfTests: {
        entries: tests.map(({ failed, hours }) => ({ type: 2, status: failed ? 0x70 : 0, hours })),
      },
    };
  }
}
