/**
 * What smartctl said of one drive: the part of its JSON that hddlog uses, under smartctl's own keys.
 * Its text is read into the same shape, so that everything after is done once.
 */
import * as v from 'valibot';

const number = v.pipe(v.number(), v.safeInteger());
const count = v.pipe(number, v.minValue(0));
const big = v.pipe(
  v.union([count, v.pipe(v.string(), v.regex(/^\d{1,20}$/))]),
  v.transform((value) => BigInt(value)),
);

/** Every key is optional, since a report holds only what was asked for. */
const some = <Entries extends v.ObjectEntries>(entries: Entries) => v.partial(v.object(entries));
const table = <Entries extends v.ObjectEntries>(entries: Entries) => v.array(v.object(entries));
const coded = v.object({ value: count });
const named = some({ string: v.string() });
/** For the tables whose keys are the labels of the text. */
const labelled = v.record(v.string(), v.unknown());

const attribute = {
  id: count,
  name: v.string(),
  value: v.optional(count),
  worst: v.optional(count),
  thresh: v.optional(count),
  flags: coded,
  raw: v.object({ string: v.string(), value: v.optional(big) }),
};

const registers = { count, lba: count, device: count };

const errorLog = some({
  revision: count,
  count,
  table: table({
    error_number: number,
    lifetime_hours: v.optional(count),
    device_state: v.optional(coded),
    completion_registers: v.optional(v.object({ error: count, status: count, ...registers })),
    previous_commands: v.optional(
      table({
        registers: v.object({ command: count, features: count, ...registers }),
        powerup_milliseconds: v.optional(count),
      }),
    ),
  }),
});

const selfTestLog = some({
  revision: count,
  table: table({ type: coded, status: coded, lifetime_hours: count, lba: v.optional(big) }),
});

const recoveryLimit = some({ deciseconds: count });

const ATA = {
  wwn: v.object({ naa: count, oui: count, id: count }),
  trim: some({ supported: v.boolean() }),
  zoned_device: some({ capabilities: v.string() }),
  ata_version: named,
  sata_version: named,
  interface_speed: some({ max: named, current: named }),
  ata_security: named,
  ata_smart_data: some({
    self_test: some({
      status: coded,
      polling_minutes: some({ short: count, extended: count, conveyance: count }),
    }),
  }),
  ata_sct_capabilities: coded,
  ata_smart_attributes: some({ table: table(attribute) }),
  ata_log_directory: some({
    table: table({ address: count, gp_sectors: v.optional(count), smart_sectors: v.optional(count) }),
  }),
  ata_smart_error_log: some({ extended: errorLog, summary: errorLog }),
  ata_smart_self_test_log: some({ extended: selfTestLog, standard: selfTestLog }),
  ata_smart_selective_self_test_log: some({
    table: table({ lba_min: big, lba_max: big, current_lba_min: v.optional(big) }),
    current_read_scan: v.object({ lba_min: big, span: v.optional(count) }),
    flags: coded,
  }),
  ata_sct_status: v.object({
    format_version: count,
    sct_version: count,
    device_state: coded,
    temperature: v.optional(
      some({
        current: number,
        power_cycle_min: number,
        power_cycle_max: number,
        lifetime_min: number,
        lifetime_max: number,
        op_limit_max: number,
        under_limit_count: count,
        over_limit_count: count,
      }),
    ),
    smart_status: v.optional(some({ passed: v.boolean() })),
    min_erc_deciseconds: v.optional(count),
  }),
  ata_sct_temperature_history: v.object({
    sampling_period_minutes: count,
    logging_interval_minutes: count,
    temperature: v.optional(
      some({ op_limit_min: number, op_limit_max: number, limit_min: number, limit_max: number }),
    ),
    size: count,
    index: count,
    table: v.optional(v.array(v.nullable(number))),
  }),
  ata_sct_erc: some({ read: recoveryLimit, write: recoveryLimit }),
  ata_device_statistics: some({
    pages: v.array(
      v.nullable(
        some({
          number: count,
          table: table({
            offset: count,
            value: v.optional(v.union([number, big])),
            flags: v.object({ string: v.string() }),
          }),
        }),
      ),
    ),
  }),
  ata_pending_defects_log: v.object({
    count,
    table: v.optional(table({ lba: big, power_on_hours: v.optional(count) })),
  }),
  sata_phy_event_counters: some({
    table: table({ id: count, size: v.picklist([2, 4, 6, 8]), value: big }),
    reset: v.boolean(),
  }),
};

const errorCounters = some({
  errors_corrected_by_eccfast: big,
  errors_corrected_by_eccdelayed: big,
  errors_corrected_by_rereads_rewrites: big,
  total_errors_corrected: big,
  correction_algorithm_invocations: big,
  gigabytes_processed: v.string(),
  total_uncorrected_errors: big,
});

const sense = { sense_key: v.optional(coded), asc: v.optional(count), ascq: v.optional(count) };

/** The arrays stand for smartctl's numbered keys, such as `scsi_self_test_0`. */
const SCSI = {
  scsi_version: v.string(),
  logical_unit_id: v.string(),
  device_type: some({ name: v.string() }),
  scsi_host_aware_zoned_block_capable: v.boolean(),
  scsi_device_managed_zoned_block_capable: v.boolean(),
  scsi_percentage_used_endurance_indicator: count,
  endurance_used: some({ current_percent: count }),
  scsi_grown_defect_list: count,
  scsi_start_stop_cycle_counter: labelled,
  scsi_general_statistics_and_performance_log: some({ general_access: labelled, idle_time: labelled }),
  scsi_environmental_reports: some({ temperature_1: labelled }),
  scsi_error_counter_log: some({ read: errorCounters, write: errorCounters, verify: errorCounters }),
  scsi_non_medium_error_count: big,
  scsi_pending_defects: some({
    count,
    table: v.array(v.nullable(v.object({ lba: big, accum_power_on_hours: count }))),
  }),
  scsi_self_test_status: some({ completion_percent: count }),
  scsi_self_tests: table({
    code: coded,
    result: coded,
    power_on_time: v.optional(v.object({ hours: count })),
    lba_first_failure: v.optional(v.object({ value: big })),
    ...sense,
  }),
  scsi_background_scan: some({
    status: some({
      value: count,
      number_scans_performed: count,
      number_medium_scans_performed: count,
      scan_progress: v.string(),
    }),
    results: table({
      lba: big,
      accumulated_power_on: v.object({ minutes: count }),
      reassign_status: coded,
      ...sense,
    }),
  }),
  scsi_sas_ports: table({ relative_target_port_id: count, phys: v.array(labelled) }),
};

export const PRINTOUT = some({
  smartctl: some({
    version: v.array(count),
    svn_revision: v.string(),
    argv: v.array(v.string()),
    messages: table({ string: v.string() }),
    output: v.array(v.string()),
    exit_status: count,
  }),
  device: some({ protocol: v.string() }),
  local_time: some({ time_t: count }),
  model_name: v.string(),
  serial_number: v.string(),
  firmware_version: v.string(),
  user_capacity: some({ bytes: big }),
  logical_block_size: count,
  physical_block_size: count,
  rotation_rate: count,
  form_factor: some({ name: v.string() }),
  smart_support: some({ available: v.boolean(), enabled: v.boolean() }),
  smart_status: some({ passed: v.boolean(), scsi: v.object({ asc: count, ascq: count }) }),
  temperature: some({ current: number, drive_trip: number }),
  power_on_time: some({ hours: count, minutes: count }),
  ...ATA,
  ...SCSI,
});

export interface Printout extends v.InferOutput<typeof PRINTOUT> {
  /** FARM's labels or keys and their values, in the order printed. */
  farm?: [label: string, value: string][];
  /** It can be seen to stop before its end. */
  isCutOff?: boolean;
  /** How many rows of its attributes and self-tests are too damaged to read. */
  lostRows?: number;
  /** The lines in which smartctl says that the drive does not support something. */
  unsupported?: string[];
}

/** One part of a printout, and one row of a part's table. */
export type Part<Key extends keyof Printout> = NonNullable<Printout[Key]>;
export type Row<Table extends { table?: unknown[] } | undefined> = NonNullable<
  NonNullable<Table>['table']
>[number];
