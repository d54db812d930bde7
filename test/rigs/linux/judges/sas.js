// What smartctl and sg_logs say of a SAS drive, and what hddlog says, each put into the same shape.

const numbered = (object, prefix) =>
  Object.keys(object)
    .filter((key) => key.startsWith(prefix))
    .map((key) => object[key]);

const statistic = (h, key) => h.stats.statistics.find((s) => s.key === key).value;

export const SAS = {
  identity: [
    (s) => [
      s.scsi_model_name,
      s.serial_number,
      s.scsi_revision,
      s.scsi_version,
      s.logical_unit_id,
      s.user_capacity.blocks,
      s.user_capacity.bytes,
      s.logical_block_size,
      s.physical_block_size ?? s.logical_block_size,
      s.rotation_rate,
    ],
    ({ identity: h }) => [
      h.model,
      h.serial,
      h.firmware,
      h.standard,
      `0x${h.wwn}`,
      h.blocks,
      h.capacityBytes,
      h.logicalBlockSize,
      h.physicalBlockSize,
      h.rotationRate,
    ],
  ],
  verdict: [
    (s) => [s.smart_status.passed, s.power_on_time.hours],
    (h) => [h.smart.passed, h.smart.powerOnHours],
  ],
  temperature: [
    ({ scsi_environmental_reports: { temperature_1: s } }) => [
      s.current,
      s.lifetime_minimum,
      s.lifetime_maximum,
      s.minimum_since_power_on,
      s.maximum_since_power_on,
    ],
    ({ temps: h }) => [h.current, h.lifetimeMin, h.lifetimeMax, h.min, h.max],
  ],
  cycles: [
    ({ scsi_start_stop_cycle_counter: s }) => [
      `${s.year_of_manufacture}-W${s.week_of_manufacture}`,
      s.specified_cycle_count_over_device_lifetime,
      s.accumulated_start_stop_cycles,
      s.specified_load_unload_count_over_device_lifetime,
      s.accumulated_load_unload_cycles,
    ],
    (h) => [
      h.stats.manufactured,
      ...['ratedStartStopCycles', 'startStopCycles', 'ratedHeadLoads', 'headLoads'].map((key) =>
        statistic(h, key),
      ),
    ],
  ],
  grown: [(s) => s.scsi_grown_defect_list, (h) => h.defects.grown],
  errors: [
    (s) =>
      ['read', 'write', 'verify']
        .map((kind) => s.scsi_error_counter_log[kind])
        .map(
          (c) =>
            c && [
              c.errors_corrected_by_eccfast,
              c.errors_corrected_by_eccdelayed,
              c.errors_corrected_by_rereads_rewrites,
              c.total_errors_corrected,
              c.correction_algorithm_invocations,
              c.gigabytes_processed,
              c.total_uncorrected_errors,
            ],
        ),
    (h) =>
      ['read', 'write', 'verify']
        .map((kind) => h.errors[kind] ?? undefined)
        .map(
          (c) =>
            c && [
              c.correctedAtOnce,
              c.correctedWithDelay,
              c.retries,
              c.corrected,
              c.correctionRuns,
              (c.bytes / 1e9).toFixed(3),
              c.uncorrected,
            ],
        ),
  ],
  selfTests: [
    (s) =>
      numbered(s, 'scsi_self_test_').map((t) => [
        t.code.value,
        t.result.value,
        t.power_on_time.hours,
        t.lba_first_failure?.value ?? null,
      ]),
    (h) => h.selftests.entries.map((t) => [t.typeCode, t.resultCode, t.powerOnHours, t.lba]),
  ],
  scan: [
    ({ scsi_background_scan: s }) => [
      s.status.value,
      s.status.number_scans_performed,
      s.status.number_medium_scans_performed,
      parseFloat(s.status.scan_progress),
      numbered(s, 'result_').map((r) => [r.accumulated_power_on.minutes, r.lba, r.reassign_status.value]),
    ],
    ({ defects: { scan: h } }) => [
      h.stateCode,
      h.scans,
      h.mediumScans,
      h.progressPercent,
      h.findings.map((f) => [f.powerOnMinutes, f.lba, f.stateCode]),
    ],
  ],
  ports: [
    (s) =>
      numbered(s, 'scsi_sas_port_').map(({ relative_target_port_id: port, phy_0: p }) => [
        port,
        p.identifier,
        parseFloat(p.negotiated_logical_link_rate.split('; ')[1]),
        p.sas_address,
        p.attached_sas_address,
        p.attached_phy_identifier,
        p.invalid_dword_count,
        p.running_disparity_error_count,
        p.loss_of_dword_synchronization_count,
        p.phy_reset_problem_count,
        p.connection_count,
      ]),
    ({ phy: h }) =>
      h.phys.map((p) => [
        p.port,
        p.phy,
        p.rateGbps,
        `0x${p.address}`,
        `0x${p.attachedAddress}`,
        p.attachedPhy,
        ...[1, 2, 3, 4, 0x2a].map((id) => h.counters.find((c) => c.port === p.port && c.id === id)?.value),
      ]),
  ],
};

const numberAfter = (text, label) => Number(new RegExp(`${label}\\s*[=:]\\s*(\\d+)`).exec(text)[1]);

/** The pages that smartctl 7.3 leaves out of its JSON, or crashes on. */
export const SG_LOGS = {
  limit: [(text) => numberAfter(text, 'Reference temperature'), (h) => h.temps.limit],
  nonMedium: [(text) => numberAfter(text, 'Non-medium error count'), (h) => h.errors.nonMedium],
  access: [
    (text) =>
      [
        'number of read commands',
        'number of write commands',
        'blocks received',
        'blocks transmitted',
        'idle time intervals',
      ].map((label) => numberAfter(text, label)),
    (h) =>
      ['readCommands', 'writeCommands', 'blocksWritten', 'blocksRead', 'idleIntervals'].map((key) =>
        statistic(h, key),
      ),
  ],
  pending: [
    (text) => [
      numberAfter(text, 'Pending defect count'),
      [...text.matchAll(/Pending defect +\d+: +(0x[\da-f]+) +(\d+)/g)].map(([, lba, hours]) => [
        Number(lba),
        Number(hours),
      ]),
    ],
    ({ defects: h }) => [h.pending, h.entries.map((entry) => [entry.lba, entry.powerOnHours])],
  ],
};
