/** The logs that only `-x` prints, from text: the directory, SCT, statistics, pending defects and Phy counters. */
import { PAGE, range } from '../../../common/bytes.js';
import type { Part, Printout, Row } from '../printout.js';
import { passedIn } from './ata-smart.js';
import { integer, type Listing } from './listing.js';

const DIRECTORY_ROW = /^(0x[\da-f]{2})(?:-(0x[\da-f]{2}))? +(GPL,SL|GPL|SL) +\S+ +(\d{1,5}) /gim;

function directoryIn(report: Listing): Printout['ata_log_directory'] {
  const logs = new Map<number, Row<Printout['ata_log_directory']>>();
  for (const [first, last = first, access = '', size] of report.rows(DIRECTORY_ROW).slice(0, 512)) {
    for (let address = Number(first); address <= Number(last); address++) {
      const log = logs.get(address) ?? { address };
      if (/GPL/i.test(access)) log.gp_sectors = Number(size);
      if (/SL/i.test(access)) log.smart_sectors = Number(size);
      logs.set(address, log);
    }
  }
  return logs.size > 0 ? { table: [...logs.values()] } : undefined;
}

/** `20/45 Celsius`, where either may be a question mark or dashes. */
const pairOf = (text = '') => text.split('/').map((half) => integer(/^ *(-?\d+)/.exec(half)?.[1]));

function sctStatusIn(report: Listing): Printout['ata_sct_status'] {
  const format_version = report.number('sct_status_version');
  const sct_version = report.number('sct_version_vendor_specific_');
  const state = integer(/\((\d+)\)$/.exec(report.field('device_state') ?? '')?.[1]);
  if (format_version === undefined || sct_version === undefined || state === undefined) return undefined;
  const [power_cycle_min, power_cycle_max] = pairOf(report.field('power_cycle_min_max_temperature'));
  const [lifetime_min, lifetime_max] = pairOf(report.field('lifetime_min_max_temperature'));
  const [under_limit_count, over_limit_count] = pairOf(report.field('under_over_temperature_limit_count'));
  return {
    format_version,
    sct_version,
    device_state: { value: state },
    temperature: {
      current: report.number('current_temperature'),
      power_cycle_min,
      power_cycle_max,
      lifetime_min,
      lifetime_max,
      op_limit_max: report.number('specified_max_operating_temperature'),
      under_limit_count,
      over_limit_count,
    },
    smart_status: { passed: passedIn(report.field('smart_status')) },
    min_erc_deciseconds: report.number('minimum_supported_erc_time_limit'),
  };
}

const SAMPLE = /^(?:\d+ +\d{4}-\d\d-\d\d +\d\d:\d\d +(-?\d+|\?)|\.\.\. +\.\.\( *(\d{1,3}) skipped)/gim;

/** A run of equal samples is printed as its first, a count of those skipped, and its last. */
function samplesIn(report: Listing): (number | null)[] {
  const samples: (number | null)[] = [];
  for (const [celsius, skipped] of report.rows(SAMPLE).slice(0, PAGE)) {
    const sample = skipped ? samples.at(-1) : integer(celsius);
    samples.push(...range(Number(skipped ?? 1)).map(() => sample ?? null));
  }
  return samples;
}

function historyIn(report: Listing): Printout['ata_sct_temperature_history'] {
  const [size, index] = (report.field('temperature_history_size_index_')?.match(/\d+/g) ?? []).map(Number);
  const sampling = report.number('temperature_sampling_period');
  const interval = report.number('temperature_logging_interval');
  if (size === undefined || index === undefined || sampling === undefined || interval === undefined)
    return undefined;
  const [op_limit_min, op_limit_max] = pairOf(report.field('min_max_recommended_temperature'));
  const [limit_min, limit_max] = pairOf(report.field('min_max_temperature_limit'));
  const samples = samplesIn(report);
  return {
    sampling_period_minutes: sampling,
    logging_interval_minutes: interval,
    temperature: { op_limit_min, op_limit_max, limit_min, limit_max },
    size,
    index,
    // With rows missing there is no telling when the rest were taken.
    table: samples.length === size ? samples : undefined,
  };
}

function recoveryIn(report: Listing): Printout['ata_sct_erc'] {
  const [read, write] = report.match(
    /^SCT Error Recovery Control:\nRead: +(Disabled|\d+).*\nWrite: +(Disabled|\d+)/im,
  );
  return read ? { read: { deciseconds: integer(read) }, write: { deciseconds: integer(write) } } : undefined;
}

/** Before 6.5 the page is in decimal, and the only flag is a tilde for "normalised". */
const STATISTIC =
  /^(0x[\da-f]{2}|\d{1,3}) +(0x[\da-f]{3}) +\d +(-?\d{1,20}|-)(~?) +([-N][-D][-C]\+?(?= ))?/gim;

type Page = NonNullable<NonNullable<Part<'ata_device_statistics'>['pages']>[number]>;

function statisticsIn(report: Listing): Printout['ata_device_statistics'] {
  const pages = new Map<number, Row<Page>[]>();
  for (const [page, offset, value = '-', tilde, flags = tilde ? 'N' : ''] of report.rows(STATISTIC)) {
    const table = pages.get(Number(page)) ?? [];
    table.push({
      offset: Number(offset),
      value: value === '-' ? undefined : BigInt(value),
      flags: { string: flags.toUpperCase() },
    });
    pages.set(Number(page), table);
  }
  return { pages: Array.from(pages, ([number, table]) => ({ number, table })) };
}

function pendingDefectsIn(report: Listing): Printout['ata_pending_defects_log'] {
  const log = report.from(/^Pending Defects log \(GP Log 0x0c\)$/im, /^(?![\d.]|Index|No Defects)/im);
  if (log?.has(/^No Defects Logged/im)) return { count: 0 };
  const table = (log?.rows(/^\d+ +(\d{1,20}) +(\d+|-)$/gm) ?? []).map(([lba = '', hours]) => ({
    lba: BigInt(lba),
    power_on_hours: integer(hours),
  }));
  const more = integer(log?.match(/^\.\.\. +\((\d+) entries not shown/im)[0]) ?? 0;
  return table.length > 0 ? { count: table.length + more, table } : undefined;
}

const PHY_COUNTER = /^(0x[\da-f]{4}) +([2468]) +(\d{1,20})\+? /gim;

function phyCountersIn(report: Listing): Printout['sata_phy_event_counters'] {
  const table = report
    .rows(PHY_COUNTER)
    .map(([id, size, value = '']) => ({
      id: Number(id),
      size: Number(size) as 2 | 4 | 6 | 8,
      value: BigInt(value),
    }));
  return table.length > 0 ? { table, reset: report.has(/^All counters reset/im) } : undefined;
}

export const ataLogsIn = (report: Listing): Printout => ({
  ata_log_directory: directoryIn(report),
  ata_sct_status: sctStatusIn(report),
  ata_sct_temperature_history: historyIn(report),
  ata_sct_erc: recoveryIn(report),
  ata_device_statistics: statisticsIn(report),
  ata_pending_defects_log: pendingDefectsIn(report),
  sata_phy_event_counters: phyCountersIn(report),
});
