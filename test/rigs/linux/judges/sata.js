// What smartctl says of a SATA drive, and what hddlog says, each put into the same shape.

const hexWwn = ({ naa, oui, id }) =>
  `${naa.toString(16)}${oui.toString(16).padStart(6, '0')}${id.toString(16).padStart(9, '0')}`;

/** smartctl's array ends at its last valid reading. */
const withTrailingNulls = (table, size) => Array.from({ length: size }, (_, i) => table[i] ?? null);

/** Each comparison is a pair: from smartctl's JSON, and from hddlog's. */
export const SATA = {
  identity: [
    (s) => [
      s.model_name,
      s.serial_number,
      s.firmware_version,
      hexWwn(s.wwn),
      s.user_capacity.blocks,
      s.user_capacity.bytes,
      s.logical_block_size,
      s.physical_block_size,
      s.rotation_rate,
    ],
    ({ identity: h }) => [
      h.model,
      h.serial,
      h.firmware,
      h.wwn,
      h.blocks,
      h.capacityBytes,
      h.logicalBlockSize,
      h.physicalBlockSize,
      h.rotationRate,
    ],
  ],
  link: [
    (s) => [
      s.sata_version.string,
      s.ata_version.string.split(' ')[0],
      s.interface_speed.max.units_per_second / 10,
      s.interface_speed.current.units_per_second / 10,
    ],
    ({ identity: h }) => [h.link.standard, h.standard, h.link.maxGbps, h.link.currentGbps],
  ],
  security: [
    (s) => [s.ata_security.enabled, s.ata_security.frozen],
    ({ identity: h }) => [h.security.enabled, h.security.frozen],
  ],
  errorRecovery: [
    ({ ata_sct_erc: s }) => (s ? [s.read.deciseconds ?? 0, s.write.deciseconds ?? 0] : null),
    ({ identity: { errorRecovery: h } }) => h && [10 * h.readSeconds, 10 * h.writeSeconds],
  ],
  verdict: [(s) => s.smart_status.passed, (h) => h.smart.passed],
  attributes: [
    (s) =>
      s.ata_smart_attributes.table.map((a) => [
        a.id,
        a.value,
        a.worst,
        a.thresh,
        a.raw.value,
        a.flags.value,
        a.flags.prefailure,
        a.when_failed || null,
      ]),
    (h) =>
      h.smart.attributes.map((a) => [
        a.id,
        a.value,
        a.worst,
        a.threshold,
        a.raw,
        a.flags,
        a.prefail,
        a.failing,
      ]),
  ],
  unpacked: [
    (s) => [9, 12, 194].map((id) => s.ata_smart_attributes.table.find((a) => a.id === id).raw.string),
    ({ smart: h }) => [
      String(h.powerOnHours),
      String(h.powerCycles),
      (({ reading, details }) => `${reading} (Min/Max ${details.min}/${details.max})`)(
        h.attributes.find((a) => a.id === 194),
      ),
    ],
  ],
  directory: [
    (s) =>
      s.ata_log_directory.table.map((log) => [
        log.address,
        log.gp_sectors ?? null,
        log.smart_sectors ?? null,
      ]),
    (h) => h.logs.logs.map((log) => [log.address, log.gplPages, log.smartPages]),
  ],
  errors: [
    ({ ata_smart_error_log: { extended, summary } }) => {
      // In the 28-bit log smartctl leaves the top four bits of the address in the DEVICE register.
      const lba = (registers) => registers.lba + (summary ? (registers.device & 0x0f) * 2 ** 24 : 0);
      const command = ({ registers: r, powerup_milliseconds: ms, command_name: name }) => [
        r.command,
        name,
        r.features,
        r.count,
        lba(r),
        ms,
      ];
      const { count, table = [] } = extended ?? summary;
      return [
        count,
        table.map(({ completion_registers: r, ...e }) => [
          e.error_number,
          e.lifetime_hours,
          r.error,
          r.status,
          r.count,
          lba(r),
          e.previous_commands.map(command),
          extended ? e.device_state.value : null,
        ]),
      ];
    },
    ({ errors: h }) => [
      h.count,
      h.entries.map((e) => [
        e.number,
        e.powerOnHours,
        e.error,
        e.status,
        e.count,
        e.lba,
        e.commands.map((c) => [c.opcode, c.name, c.feature, c.count, c.lba, c.milliseconds]),
        h.log === 3 ? e.stateCode : null,
      ]),
    ],
  ],
  selfTests: [
    ({ ata_smart_self_test_log: { extended, standard } }) =>
      ((extended ?? standard).table ?? []).map((t) => [
        t.type.value,
        t.status.value >> 4,
        t.status.remaining_percent ?? 0,
        t.status.passed ?? null,
        t.lifetime_hours,
        t.lba ?? null,
      ]),
    (h) =>
      h.selftests.entries.map((t) => [
        t.typeCode,
        t.resultCode,
        t.remainingPercent,
        { passed: true, failed: false }[t.result] ?? null,
        t.powerOnHours,
        t.lba,
      ]),
  ],
  runningTest: [
    ({ ata_smart_data: { self_test: s } }) => [s.status.remaining_percent ?? null, s.polling_minutes],
    ({ selftests: h }) => [h.running && 100 - h.running.percentDone, h.minutes],
  ],
  selective: [
    (s) =>
      s.ata_smart_selective_self_test_log.table
        .filter((span) => span.lba_max)
        .map((span) => [span.lba_min, span.lba_max]),
    (h) => h.selftests.selective.spans.map((span) => [span.firstLba, span.lastLba]),
  ],
  sct: [
    ({ ata_sct_status: { temperature: t, ...s } }) => [
      s.format_version,
      s.sct_version,
      s.device_state.value,
      s.smart_status?.passed ?? null,
      t.current,
      t.power_cycle_min,
      t.power_cycle_max,
      t.lifetime_min,
      t.lifetime_max,
      t.op_limit_max ?? null,
      t.over_limit_count,
      t.under_limit_count,
    ],
    ({ sct: { temperature: t, ...h } }) => [
      h.formatVersion,
      h.sctVersion,
      h.stateCode,
      h.smartPassed,
      t.current,
      t.min,
      t.max,
      t.lifetimeMin,
      t.lifetimeMax,
      t.limit,
      t.overLimitCount,
      t.underLimitCount,
    ],
  ],
  history: [
    ({ ata_sct_temperature_history: { temperature: t, ...s } }) => [
      s.sampling_period_minutes,
      s.logging_interval_minutes,
      t.op_limit_min,
      t.op_limit_max,
      t.limit_min,
      t.limit_max,
      withTrailingNulls(s.table, s.size),
    ],
    ({ temps: { history: h } }) => [
      h.samplingMinutes,
      h.intervalMinutes,
      h.recommendedMin,
      h.recommendedMax,
      h.limitMin,
      h.limitMax,
      h.samples,
    ],
  ],
  statistics: [
    (s) =>
      (s.ata_device_statistics?.pages ?? []).flatMap(({ number, table = [] }) =>
        table.map(({ offset, value = null, flags: f }) => [
          number,
          offset,
          value,
          f.normalized,
          f.supports_dsn,
          f.monitored_condition_met,
        ]),
      ),
    (h) =>
      h.stats.statistics.map((s) => [
        s.page,
        s.offset,
        s.value,
        s.normalized,
        s.supportsNotification,
        s.conditionMet,
      ]),
  ],
  defects: [
    ({ ata_pending_defects_log: s }) =>
      s ? [s.count, (s.table ?? []).map((entry) => [entry.lba, entry.power_on_hours ?? null])] : null,
    ({ defects: h }) =>
      h.status === 'unsupported'
        ? null
        : [h.pending, h.entries.map((entry) => [entry.lba, entry.powerOnHours])],
  ],
  phy: [
    (s) => s.sata_phy_event_counters?.table.map((c) => [c.id, 8 * c.size, c.value, c.overflow]) ?? null,
    (h) => h.phy.counters?.map((c) => [c.id + (c.vendor ? 0x8000 : 0), c.bits, c.value, c.saturated]) ?? null,
  ],
};
