import { PAGE, range } from '../../../common/bytes.js';
import { sctStateOf, sctTemperatureOf } from '../../../logs/ata/sct-status.js';
import type { TemperatureHistory } from '../../../logs/ata/temperature-history.js';
import type { Sct } from '../../../sections/sct.js';
import type { Printout } from '../printout.js';

export function sctOf({ ata_sct_status: status, ...printout }: Printout): Sct | null {
  if (!status) return null;
  const { temperature = {}, min_erc_deciseconds: recovery } = status;
  return {
    formatVersion: status.format_version,
    sctVersion: status.sct_version,
    sctSpec: null,
    state: sctStateOf(status.device_state.value),
    stateCode: status.device_state.value,
    segmentInitialized: null,
    extendedStatus: null,
    extendedStatusCode: null,
    action: null,
    actionCode: null,
    function: null,
    functionCode: null,
    // smartctl sends no query while a command is running.
    running: printout.ata_sct_temperature_history || printout.ata_sct_erc ? false : null,
    lba: null,
    temperature: sctTemperatureOf({
      current: temperature.current ?? null,
      min: temperature.power_cycle_min ?? null,
      max: temperature.power_cycle_max ?? null,
      lifetimeMin: temperature.lifetime_min ?? null,
      lifetimeMax: temperature.lifetime_max ?? null,
      limit: temperature.op_limit_max ?? null,
      overLimitCount: temperature.over_limit_count ?? null,
      underLimitCount: temperature.under_limit_count ?? null,
    }),
    smartPassed: status.smart_status?.passed ?? null,
    minRecoverySeconds: recovery ? recovery / 10 : null,
    progressPercent: null,
  };
}

export function historyOf({ ata_sct_temperature_history: history }: Printout): TemperatureHistory | null {
  if (!history || history.index >= history.size) return null;
  const { temperature = {}, table, size } = history;
  return {
    samplingMinutes: history.sampling_period_minutes,
    intervalMinutes: history.logging_interval_minutes,
    recommendedMin: temperature.op_limit_min ?? null,
    recommendedMax: temperature.op_limit_max ?? null,
    limitMin: temperature.limit_min ?? null,
    limitMax: temperature.limit_max ?? null,
    // JSON leaves out the unused slots at the end.
    samples: table ? range(Math.min(size, PAGE)).map((i) => table[i] ?? null) : [],
  };
}
