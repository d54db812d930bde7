/** A SAS drive's report, from text. */
import type { Part, Printout } from '../printout.js';
import { codeOf, integer, keyOf, rowOf, SELF_TEST_START, type Groups, type Listing } from './listing.js';

const COUNT = /(\d{1,20})/;
const bigOf = (digits: string | undefined) => (digits === undefined ? undefined : BigInt(digits));

/** The labels of a part of the report as keys. Where one comes twice, the first counts. */
const labelled = (listing: Listing | undefined) =>
  Object.fromEntries((listing?.pairs() ?? []).reverse().map(([label, value]) => [keyOf(label), value]));

const senseOf = ([key, asc, ascq]: Groups) => {
  const code = (hex = '') => integer(`0x${hex.replace(/^0x/i, '')}`) ?? 0;
  return { sense_key: { value: code(key) }, asc: code(asc), ascq: code(ascq) };
};

function statusIn(report: Listing): Printout['smart_status'] {
  const status = report.field('smart_health_status');
  if (!status) return undefined;
  if (/^OK/i.test(status)) return { passed: true };
  const codes = report.match(/^SMART Health Status:[^[]{0,120}\[asc=(\w+),\s+ascq=(\w+)\]/im);
  const { asc, ascq } = senseOf(['0', ...codes]);
  // A status too short to be any phrase of failure is a cut-off "OK".
  return codes.length > 0
    ? { passed: false, scsi: { asc, ascq } }
    : status.length > 2
      ? { passed: false }
      : {};
}

/** Version 6 has only Seagate's and Hitachi's own counter, unless the background scan was asked for. */
function powerOnTimeIn(report: Listing): Printout['power_on_time'] {
  const [hours, minutes] = report.match(/^Accumulated power on time, hours:minutes +(\d+):(\d\d)/im);
  return { hours: integer(hours) ?? report.number('number_of_hours_powered_up'), minutes: integer(minutes) };
}

const ERROR_COUNTERS = rowOf(
  /(read|write|verify):/,
  ...[COUNT, COUNT, COUNT, COUNT, COUNT],
  /(\d+[.,]\d{3})/,
  /(\d{1,20})(?!\w)/,
);

const errorCountersIn = (report: Listing): Printout['scsi_error_counter_log'] =>
  Object.fromEntries(
    report
      .rows(ERROR_COUNTERS)
      .map(([kind = '', fast, delayed, retries, total, runs, size, uncorrected]) => [
        keyOf(kind),
        {
          errors_corrected_by_eccfast: bigOf(fast),
          errors_corrected_by_eccdelayed: bigOf(delayed),
          errors_corrected_by_rereads_rewrites: bigOf(retries),
          total_errors_corrected: bigOf(total),
          correction_algorithm_invocations: bigOf(runs),
          gigabytes_processed: size,
          total_uncorrected_errors: bigOf(uncorrected),
        },
      ]),
  );

const TESTS = [
  ...['default', 'background short', 'background long', null],
  ...['abort', 'foreground short', 'foreground long'],
];
const OUTCOMES = [
  ...[/^completed$/, /^aborted \(by|^interrupted \('/, /^aborted|^interrupted/, 'unknown error'],
  ...['completed, segment', 'failed in first', 'failed in second', 'failed in segment'],
];
const RESERVED = 0x8;
const RUNNING = 0xf;

const SELF_TEST = rowOf(
  /# *\d+ +(Default|(?:Back|Fore)ground (?:short|long)|Abort background|Reserved\(\d\))/,
  /(\w.{0,24}?)/,
  /(?:-|\d{1,3})/,
  /(\d{1,5}|NOW)/,
  /(-|\d{1,20}|0x[\da-f]{1,16})/,
  /\[(\S+) +(\S+) +(\S+)\]/,
);

const reservedCode = (text: string) => integer(/^Reserved\((\d+)/i.exec(text)?.[1]);

function selfTestsIn(report: Listing): Printout['scsi_self_tests'] {
  const tests = report
    .rows(SELF_TEST)
    .map(([test = '', outcome = '', hours, lba = '-', ...sense]) => ({
      code: { value: codeOf(test, TESTS) ?? reservedCode(test) ?? 0 },
      result: {
        value: /^Self test in/i.test(outcome)
          ? RUNNING
          : (codeOf(outcome, OUTCOMES) ?? reservedCode(outcome) ?? RESERVED),
      },
      power_on_time: { hours: integer(hours) ?? 0 },
      lba_first_failure: lba === '-' ? undefined : { value: BigInt(lba) },
      ...senseOf(sense),
    }));
  return tests.length > 0 || report.has(/^No self-tests have been logged/im) ? tests : undefined;
}

const SCAN_STATES = [
  ...['no scans', 'scan is', 'pre-scan is'],
  ...['due to fatal', 'due to a vendor', 'due to medium', '- vendor', 'due to temp'].map(
    (it) => `halted ${it}`,
  ),
  'waiting',
];
const REASSIGNMENTS = [
  ...[null, 'require', 'successfully', null, 'reassignment by disk', 'recovered'],
  ...['reassigned by app, has valid', 'reassigned by app, has no', 'unsuccessfully'],
];

const SCAN_RESULT = rowOf(/\d+ +(\d+):(\d\d)/, /([\da-f]{16})/, /\[(\w+),(\w+),(\w+)\]/, /(.+)/);

/** smartctl gives the number of any code that it has no words for. */
const namedOrNumbered = (text: string, phrases: (string | null)[]) =>
  codeOf(text, phrases) ?? integer(/\[(0x\w+)\]/i.exec(text)?.[1]);

function scanIn(report: Listing): Printout['scsi_background_scan'] {
  const log = report.from(/^Background scan results log/im);
  if (!log) return undefined;
  return {
    status: {
      value: namedOrNumbered(log.field('status') ?? '', SCAN_STATES),
      number_scans_performed: log.number('number_of_background_scans_performed'),
      number_medium_scans_performed: log.number('number_of_background_medium_scans_performed'),
      scan_progress: log.match(/scan progress: +([\d.,]+)%/i)[0],
    },
    results: log
      .rows(SCAN_RESULT)
      .map(([hours, minutes, lba = '', key, asc, ascq, state = '']) => ({
        lba: BigInt(`0x${lba}`),
        accumulated_power_on: { minutes: 60 * Number(hours) + Number(minutes) },
        reassign_status: { value: namedOrNumbered(state, REASSIGNMENTS) ?? 0 },
        ...senseOf([key, asc, ascq]),
      })),
  };
}

const pendingDefectsIn = (report: Listing): Printout['scsi_pending_defects'] => ({
  count: report.number('pending_defect_count'),
  table: report
    .rows(/^\d+: +(0x[\da-f]{1,16}) *, +(\d+)$/gim)
    .map(([lba = '', hours]) => ({ lba: BigInt(lba), accum_power_on_hours: Number(hours) })),
});

const portsIn = (report: Listing): Part<'scsi_sas_ports'> =>
  report
    .split(/^relative target port id/gim)
    .map((port) => ({
      relative_target_port_id: port.number('relative_target_port_id') ?? 0,
      phys: port
        .split(/^phy identifier/gim)
        .map((phy) => ({ ...labelled(phy), identifier: phy.field('phy_identifier') })),
    }));

export function scsiIn(report: Listing): Printout {
  const labels = labelled(report);
  const [week, year] = report.match(/^Manufactured in week (\d\d) of year (\d{4})/im);
  const remaining = report.number('self_test_execution_status');
  return {
    lostRows:
      report.misfits(/^(?:read|write|verify): +\d/gim, ERROR_COUNTERS) +
      report.misfits(SELF_TEST_START, SELF_TEST),
    scsi_version: report.field('compliance'),
    logical_unit_id: report.field('logical_unit_id'),
    device_type: { name: report.field('device_type') },
    scsi_host_aware_zoned_block_capable: report.has(/^Host aware zoned/im),
    scsi_device_managed_zoned_block_capable: report.has(/^Device managed zoned/im),
    smart_status: statusIn(report),
    temperature: {
      current: report.number('current_drive_temperature'),
      drive_trip: report.number('drive_trip_temperature'),
    },
    power_on_time: powerOnTimeIn(report),
    scsi_percentage_used_endurance_indicator:
      report.number('percentage_used_endurance_indicator') ??
      report.number('ss_media_used_endurance_indicator'),
    scsi_grown_defect_list: report.number('elements_in_grown_defect_list'),
    scsi_start_stop_cycle_counter: { ...labels, year_of_manufacture: year, week_of_manufacture: week },
    scsi_general_statistics_and_performance_log: { general_access: labels, idle_time: labels },
    scsi_environmental_reports: {
      temperature_1: {
        current: labels.current_temperature,
        lifetime_maximum: labels.lifetime_maximum_temperature,
        lifetime_minimum: labels.lifetime_minimum_temperature,
        maximum_since_power_on: labels.maximum_temperature_since_power_on,
        minimum_since_power_on: labels.minimum_temperature_since_power_on,
      },
    },
    scsi_error_counter_log: errorCountersIn(report),
    scsi_non_medium_error_count: bigOf(report.match(/^Non-medium error count: +(\d{1,20})/im)[0]),
    scsi_pending_defects: pendingDefectsIn(report),
    scsi_self_test_status: { completion_percent: remaining === undefined ? undefined : 100 - remaining },
    scsi_self_tests: selfTestsIn(report),
    scsi_background_scan: scanIn(report),
    scsi_sas_ports: portsIn(report),
  };
}
