/** FARM, whose labels differ between text and JSON, SATA and SAS, and one version of smartctl and the next. */
import { range } from '../../../common/bytes.js';
import type { Protocol } from '../../../drive/connection.js';
import { MOST_HOURS } from '../../../logs/ata/farm.js';
import {
  isSet,
  MOST_HEADS,
  resistanceOf,
  signed,
  tenths,
  type Farm,
  type FarmHead,
} from '../../../logs/farm.js';
import { sumOfKnown, unlessBlank } from '../../../logs/numbers.js';
import { ownText } from '../identity.js';
import type { Printout } from '../printout.js';
import { integer, keyOf } from '../text/listing.js';

/** Figures by label, without the words that come and go: units, "number of", "total", "by head". */
class Figures {
  private readonly values = new Map<string, string[]>();

  constructor(pairs: [string, string][]) {
    for (const [label, value] of pairs) {
      const key = keyOf(label.replace(/\([^()]*\)/g, ''))
        .replace(/^(?:total_)?(?:number_of_)?|_(?:by_head|from_head|sec)(?=_\d)|_(?:celsius)?$/g, '')
        .replace(/^cum_/, 'cumulative_');
      const values = this.values.get(key) ?? [];
      values.push(value);
      this.values.set(key, values);
    }
  }

  /** Every value under the first of these keys that is there. Each actuator has its own. */
  all(...keys: string[]): string[] {
    return keys.map((key) => this.values.get(key)).find(Boolean) ?? [];
  }

  text(...keys: string[]): string | null {
    return unlessBlank(ownText(this.all(...keys)[0] ?? ''));
  }

  count(...keys: string[]): number | null {
    return integer(this.all(...keys)[0]) ?? null;
  }

  sum(...keys: string[]): number | null {
    return sumOfKnown(this.all(...keys).map((value) => integer(value) ?? null));
  }

  /** Printed either with a decimal point, or as stored, in some fraction of its unit. */
  measure(stored: (value: number | null) => number | null, ...keys: string[]): number | null {
    const [text = ''] = this.all(...keys);
    return /^-?\d+[.,]\d+$/.test(text) ? Number(text.replace(',', '.')) : stored(integer(text) ?? null);
  }
}

function headOf(head: number, figures: Figures): FarmHead {
  const of = (...keys: string[]) => figures.count(...keys.map((key) => `${key}_${head}`));
  // On SATA these two have no head in their labels, and come in order.
  const reads = (kind: string) => {
    const key = `cumulative_lifetime_unrecoverable_read_${kind}`;
    return of(key) ?? integer(figures.all(key)[head]) ?? null;
  };
  return {
    head,
    health: null,
    healthCode: null,
    reallocated: of('reallocated_sectors'),
    candidates: of('reallocation_candidate_sectors'),
    unrecoverableRepeating: reads('repeating'),
    unrecoverableUnique: reads('unique'),
    writeSeconds: of('write_power_on', 'write_workload_power_on_time'),
    skipWrites: of('skip_write_detect_threshold_exceeded'),
    ...resistanceOf(of('mr_head_resistance')),
  };
}

/** smartctl prints zero for a field that the drive lacks. This is for those that cannot be zero. */
const measured = (value: number | null) => (value === 0 ? null : value);

function environmentOf(figures: Figures, protocol: Protocol): Farm['environment'] {
  const degrees = (value: number | null) =>
    protocol === 'ata' ? signed(value, 8) : tenths(signed(value, 16));
  const celsius = (...keys: string[]) => measured(figures.measure(degrees, ...keys));
  const millivolts = (rail: number) => {
    const volts = figures.measure((it) => it && it / 1000, `current_${rail}_volts`, `current_${rail}v_in_mv`);
    return measured(volts && Math.round(1000 * volts));
  };
  return {
    temperature: celsius('current_temperature', 'curent_temp'),
    lifetimeMin: celsius('lowest_temperature', 'lowest_temp'),
    lifetimeMax: celsius('highest_temperature', 'highest_temp'),
    limit: measured(figures.count('specified_max_operating_temperature', 'max_temp')),
    humidityPercent: measured(figures.measure(tenths, 'current_relative_humidity', 'humidity')),
    millivolts12: millivolts(12),
    millivolts5: millivolts(5),
  };
}

export function farmOf(printout: Printout, protocol: Protocol): Farm | null {
  const figures = new Figures(printout.farm ?? []);
  const version = figures.text('farm_log_version');
  if (version === null) return null;
  const heads = range(Math.min(figures.count('heads') ?? 0, MOST_HEADS)).map((head) => headOf(head, figures));
  const hours = (...keys: string[]) => {
    const value = figures.count(...keys);
    return value !== null && value <= MOST_HOURS ? value : null;
  };
  // On SAS smartctl can print zero for an actuator whose heads have hundreds.
  const total = (key: string, ofHead: 'reallocated' | 'candidates') => {
    const [stated, ofHeads] = [figures.sum(key), sumOfKnown(heads.map((head) => head[ofHead]))];
    return protocol === 'scsi' && !stated ? (ofHeads ?? stated) : stated;
  };
  const recording = figures.text('drive_recording_type')?.toUpperCase();
  return {
    // On SAS the JSON has only the minor number.
    version: version.includes('.') ? version : `?.${version}`,
    serial: figures.text('serial_number'),
    model: figures.text('model_number', 'product_id'),
    firmware: figures.text('firmware_rev'),
    assembled: figures.text('assembly_date', 'date_of_assembly', 'date_of_assembled'),
    recording: recording === 'CMR' || recording === 'SMR' ? recording : null,
    powerOnHours: hours('power_on_hours', 'power_on_hour', 'poh'),
    spindleHours: hours('spindle_power_on_hours', 'spoh'),
    headFlyingHours: hours('head_flight_hours'),
    headLoads: measured(figures.count('head_load_events')),
    powerCycles: figures.count('power_cycle_count'),
    hardwareResets: figures.count('hardware_reset_count', 'reset_count'),
    depopulated: isSet(figures.count('has_drive_been_depopped')),
    heliumTripped: isSet(figures.count('helium_pressure_threshold_tripped', 'helium_presure_trip')),
    workload: {
      readCommands: figures.count('read_commands'),
      writeCommands: figures.count('write_commands'),
      blocksRead: figures.count('logical_sectors_read'),
      blocksWritten: figures.count('logical_sectors_written'),
    },
    errors: {
      unrecoverableReads: figures.count('unrecoverable_read_errors'),
      unrecoverableWrites: figures.count('unrecoverable_write_errors'),
      reallocated: total('reallocated_sectors', 'reallocated'),
      candidates: total('reallocated_candidate_sectors', 'candidates'),
      startRetries: figures.count('mechanical_start_failures'),
      crcErrors: figures.count('interface_crc_errors', 'crc_errors'),
      commandTimeouts: figures.count('cto_count_total', 'command_time_out_count_total'),
      firmwareAsserts: figures.sum('flash_led_events', 'flash_led'),
    },
    environment: environmentOf(figures, protocol),
    heads,
  };
}
