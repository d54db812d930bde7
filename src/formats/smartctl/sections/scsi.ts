/** A SAS drive's sections. What the figures mean is left to the code that reads a live drive. */
import type { SenseCode } from '../../../common/sense.js';
import type { Identity } from '../../../drive/identity.js';
import { numberOrNull, wide } from '../../../logs/numbers.js';
import { scanFinding, scanStateName, type BackgroundScan } from '../../../logs/scsi/defects.js';
import type { ErrorCounters } from '../../../logs/scsi/error-counters.js';
import { exceptionOf } from '../../../logs/scsi/exceptions.js';
import { scsiSelfTest } from '../../../logs/scsi/self-tests.js';
import { scsiStatistic, type ScsiStatisticKey } from '../../../logs/scsi/statistics.js';
import type { Statistic } from '../../../logs/statistic.js';
import { believableCelsius, believableLimit } from '../../../logs/temperature.js';
import { scsiDefects, type Defects } from '../../../sections/defects.js';
import { scsiErrors, type Errors } from '../../../sections/errors.js';
import { withSmartHours } from '../../../sections/farm.js';
import type { Info } from '../../../sections/info.js';
import { withAges, type SelfTests } from '../../../sections/selftests.js';
import type { Smart } from '../../../sections/smart.js';
import { statisticOf, type Stats } from '../../../sections/stats.js';
import type { Temps } from '../../../sections/temps.js';
import { ownText } from '../identity.js';
import type { Part, Printout } from '../printout.js';
import { isOlderThan } from '../version.js';
import { countIn, failureByExitStatus, isFailingByExitStatus, type Builders } from './builders.js';
import { farmOf } from './farm.js';
import { portsOf } from './sas-ports.js';

const senseOf = (row: { sense_key?: { value: number }; asc?: number; ascq?: number }): SenseCode => ({
  key: row.sense_key?.value ?? 0,
  asc: row.asc ?? 0,
  ascq: row.ascq ?? 0,
});

function verdictIn(printout: Printout): Pick<Smart, 'passed' | 'exception' | 'predictionOff'> {
  const { smart_status: status, smart_support: support } = printout;
  if (!status && isFailingByExitStatus(printout)) return { passed: false, exception: null };
  if (status?.passed !== false) {
    // smartctl prints "OK" for whatever raises nothing, even a device that may not or cannot.
    if (support?.enabled === false) return { passed: null, exception: null, predictionOff: true };
    return { passed: support?.available === false ? null : (status?.passed ?? null), exception: null };
  }
  const exception = status.scsi ? exceptionOf(status.scsi.asc, status.scsi.ascq) : null;
  return { passed: exception !== null && exception.kind !== 'failure-predicted', exception };
}

function countersOf(row: Part<'scsi_error_counter_log'>['read']): ErrorCounters | null {
  if (!row) return null;
  // Gigabytes to three places.
  const megabytes = /^(\d{1,20})[.,](\d{3})$/
    .exec(row.gigabytes_processed ?? '')
    ?.slice(1)
    .join('');
  return {
    ...wide('correctedAtOnce', row.errors_corrected_by_eccfast ?? null),
    ...wide('correctedWithDelay', row.errors_corrected_by_eccdelayed ?? null),
    ...wide('retries', row.errors_corrected_by_rereads_rewrites ?? null),
    ...wide('corrected', row.total_errors_corrected ?? null),
    ...wide('correctionRuns', row.correction_algorithm_invocations ?? null),
    bytes: megabytes === undefined ? null : Number(megabytes) * 1e6,
    ...wide('uncorrected', row.total_uncorrected_errors ?? null),
  };
}

function errorsIn({
  scsi_error_counter_log: log,
  scsi_non_medium_error_count: nonMedium,
}: Printout): Errors | null {
  const pages = {
    read: countersOf(log?.read),
    write: countersOf(log?.write),
    verify: countersOf(log?.verify),
    nonMedium: nonMedium ?? null,
  };
  return Object.values(pages).some((page) => page !== null) ? scsiErrors({ ...pages, deferred: null }) : null;
}

function selfTestsIn(printout: Printout, hours: number | null): SelfTests | null {
  const { scsi_self_tests: rows, scsi_self_test_status: status } = printout;
  const failure = rows ? null : failureByExitStatus(printout);
  if (!rows && !failure) return null;
  const tests = (rows ?? []).map((row) =>
    scsiSelfTest(
      row.code.value,
      row.result.value,
      row.power_on_time?.hours ?? 0,
      row.lba_first_failure?.value ?? null,
      senseOf(row),
    ),
  );
  return {
    log: null,
    running: tests[0]?.result === 'running' ? { percentDone: status?.completion_percent ?? null } : null,
    last: null,
    entries: withAges(tests, hours, 'scsi'),
    minutes: null,
    selective: null,
    ...failure,
  };
}

function scanIn({ scsi_background_scan: scan, power_on_time: time }: Printout): BackgroundScan | null {
  const {
    value,
    number_scans_performed: scans,
    number_medium_scans_performed: mediumScans,
    scan_progress,
  } = scan?.status ?? {};
  if (value === undefined || scans === undefined || mediumScans === undefined || time?.hours === undefined)
    return null;
  return {
    powerOnMinutes: 60 * time.hours + (time.minutes ?? 0),
    state: scanStateName(value),
    stateCode: value,
    scans,
    mediumScans,
    progressPercent: parseFloat(scan_progress?.replace(',', '.') ?? '') || 0,
    findings: (scan?.results ?? []).flatMap((row) =>
      scanFinding(row.lba, row.accumulated_power_on.minutes, row.reassign_status.value, senseOf(row)),
    ),
  };
}

const NO_HOURS = 0xffffffff;

/** smartctl asks for descriptors of 8 bytes. A drive may answer with those of 4, which an odd number of them shows. */
function grownIn(printout: Printout): number | null {
  const { scsi_grown_defect_list: stated = null } = printout;
  // Before this change, ab07de4d2, its JSON gave the length of the list in bytes.
  if (stated === null || !isOlderThan(printout, [7, 2], 5064)) return stated;
  return stated / ([8, 4].find((size) => stated % size === 0) ?? 1);
}

function defectsIn(printout: Printout, blocks: number | null): Defects | null {
  const { count: pending = null, table = [] } = printout.scsi_pending_defects ?? {};
  const [grown, scan] = [grownIn(printout), scanIn(printout)];
  const entries = table
    .filter((row) => row !== null)
    .map(({ lba, accum_power_on_hours: hours }) => ({
      ...wide('lba', lba),
      powerOnHours: hours === NO_HOURS ? null : hours,
    }));
  return (pending ?? grown ?? scan) === null ? null : scsiDefects({ pending, entries }, grown, scan, blocks);
}

/** hddlog's keys, and smartctl's. */
const STATISTICS: Record<ScsiStatisticKey, string> = {
  readCommands: 'number_of_read_commands',
  writeCommands: 'number_of_write_commands',
  blocksWritten: 'number_of_logical_blocks_received',
  blocksRead: 'number_of_logical_blocks_transmitted',
  readIntervals: 'read_command_processing_intervals',
  writeIntervals: 'write_command_processing_intervals',
  idleIntervals: 'idle_time_intervals',
  startStopCycles: 'accumulated_start_stop_cycles',
  ratedStartStopCycles: 'specified_cycle_count_over_device_lifetime',
  headLoads: 'accumulated_load_unload_cycles',
  ratedHeadLoads: 'specified_load_unload_count_over_device_lifetime',
};

function statsIn(printout: Printout): Stats {
  const general = printout.scsi_general_statistics_and_performance_log;
  const labels = {
    ...general?.general_access,
    ...general?.idle_time,
    ...printout.scsi_start_stop_cycle_counter,
  };
  const statistics = Object.entries(STATISTICS).flatMap(([key, label]): Statistic[] => {
    const value = countIn(labels, label);
    return value === null ? [] : [scsiStatistic(key as ScsiStatisticKey, value)];
  });
  const used = printout.scsi_percentage_used_endurance_indicator ?? printout.endurance_used?.current_percent;
  if (used !== undefined) statistics.push(scsiStatistic('enduranceUsed', BigInt(used)));
  const made = `${String(labels.year_of_manufacture)}-W${String(labels.week_of_manufacture)}`;
  return { statistics, manufactured: /^\d{4}-W\d\d$/.test(made) ? made : null };
}

function tempsIn({ temperature, scsi_environmental_reports: reports }: Printout): Temps {
  const sensed = (key: string) => numberOrNull(countIn(reports?.temperature_1, key));
  return {
    current: believableCelsius(temperature?.current) ?? sensed('current'),
    limit: believableLimit(temperature?.drive_trip),
    min: sensed('minimum_since_power_on'),
    max: sensed('maximum_since_power_on'),
    lifetimeMin: sensed('lifetime_minimum'),
    lifetimeMax: sensed('lifetime_maximum'),
    history: null,
  };
}

function infoIn(printout: Printout): Info {
  const ports = portsOf(printout);
  const rate = ports?.phys.find(({ rateGbps }) => rateGbps !== null)?.rateGbps ?? null;
  return {
    standard: printout.scsi_version ? ownText(printout.scsi_version) : null,
    link: { standard: rate === null ? null : 'SAS', maxGbps: null, currentGbps: rate },
    powerState: 'unknown',
    supports: {
      gpes: null,
      phy: ports ? true : null,
      sct: false,
      rebuildAssist: null,
      streamErrors: false,
      smart: printout.smart_support?.available ?? null,
    },
    errorRecovery: null,
    powerConditions: [],
    actuators: [],
    security: null,
    depopulationSeconds: null,
  };
}

export function scsiSections(printout: Printout, identity: Identity | null): Builders {
  const hours = printout.power_on_time?.hours ?? null;
  const [stats, temps] = [statsIn(printout), tempsIn(printout)];
  return {
    smart() {
      const { passed, ...raised } = verdictIn(printout);
      const wear = statisticOf(stats.statistics, 'enduranceUsed');
      if ((passed ?? hours ?? temps.current ?? wear) === null) return null;
      return {
        passed,
        basis: passed === null ? null : 'informational-exceptions',
        ...raised,
        powerOnHours: hours,
        powerCycles: null,
        startStopCycles: statisticOf(stats.statistics, 'startStopCycles'),
        temperature: temps.current,
        attributes: [],
      };
    },
    errors: () => errorsIn(printout),
    selftests: () => selfTestsIn(printout, hours),
    defects: () => defectsIn(printout, identity?.blocks ?? null),
    phy() {
      const ports = portsOf(printout);
      return ports && { reset: false, ...ports };
    },
    stats: () => (stats.statistics.length > 0 || stats.manufactured ? stats : null),
    temps: () => (temps.current === null ? null : temps),
    farm() {
      const farm = farmOf(printout, 'scsi');
      return farm && withSmartHours(farm, hours);
    },
    info: () => identity && infoIn(printout),
  };
}
