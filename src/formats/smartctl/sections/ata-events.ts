/** A SATA drive's errors and self-tests. */
import { errorNames } from '../../../common/ata-registers.js';
import { commandName } from '../../../logs/ata/command-names.js';
import { stateName, type RecordedError } from '../../../logs/ata/error-log.js';
import { ataSelfTest, type SelectiveSelfTest } from '../../../logs/ata/self-tests.js';
import { lastSelfTestOf } from '../../../logs/ata/smart-data.js';
import { unlessZero, wide } from '../../../logs/numbers.js';
import { ataErrors, type Errors } from '../../../sections/errors.js';
import { withAges, type SelfTests } from '../../../sections/selftests.js';
import { LOG } from '../../../transport/ata-commands.js';
import type { Part, Printout, Row } from '../printout.js';
import { failureByExitStatus } from './builders.js';

/** Nothing for an entry that the drive left empty, or that is cut off. */
function entryOf(row: Row<Part<'ata_smart_error_log'>['summary']>): RecordedError[] {
  const { completion_registers: result, lifetime_hours: powerOnHours } = row;
  if (!result || powerOnHours === undefined) return [];
  const commands = (row.previous_commands ?? []).map(({ registers, powerup_milliseconds = null }) => ({
    name: commandName(registers.command),
    opcode: registers.command,
    feature: registers.features,
    count: registers.count,
    lba: registers.lba,
    device: registers.device,
    milliseconds: powerup_milliseconds,
  }));
  const stateCode = row.device_state ? row.device_state.value & 0xf : null;
  return [
    {
      number: row.error_number,
      powerOnHours,
      state: stateName(stateCode ?? 0),
      stateCode,
      status: result.status,
      error: result.error,
      errorBits: errorNames(result.error),
      count: result.count,
      lba: result.lba,
      device: result.device,
      commands,
    },
  ];
}

export function errorsOf(printout: Printout, hours: number | null, blocks: number | null): Errors | null {
  const { extended, summary } = printout.ata_smart_error_log ?? {};
  // A page of another version is no error log, whatever smartctl makes of it.
  const log = [extended, summary].find((it) => it?.count !== undefined && (it.revision ?? 1) === 1);
  if (log?.count === undefined) return null;
  const { count, table = [] } = log;
  const errorLog = { count, saturated: count === 0xffff, entries: table.flatMap(entryOf) };
  return log === extended
    ? ataErrors(LOG.extendedErrors, errorLog, hours, blocks, 'extended, as smartctl prints it')
    : ataErrors(LOG.summaryErrors, errorLog, hours, blocks);
}

const SCAN_REST = 0x2;

function selectiveOf({ ata_smart_selective_self_test_log: log }: Printout): SelectiveSelfTest | null {
  if (!log?.table) return null;
  const { table, current_read_scan: scan, flags } = log;
  const active = table.findIndex(({ current_lba_min }) => current_lba_min !== undefined);
  return {
    spans: table
      .map(({ lba_min, lba_max }, i) => ({
        span: i + 1,
        ...wide('firstLba', lba_min),
        ...wide('lastLba', lba_max),
      }))
      .filter(({ firstLba, lastLba }) => firstLba !== 0 || lastLba !== 0),
    ...wide('currentLba', scan?.lba_min ?? table[active]?.current_lba_min ?? null),
    currentSpan: scan?.span ?? unlessZero(active + 1),
    scanRest: ((flags?.value ?? 0) & SCAN_REST) !== 0,
  };
}

export function selfTestsOf(printout: Printout, hours: number | null): SelfTests | null {
  const { extended, standard } = printout.ata_smart_self_test_log ?? {};
  const { status, polling_minutes: minutes } = printout.ata_smart_data?.self_test ?? {};
  const last = status ? lastSelfTestOf(status.value) : null;
  const log = extended ?? standard;
  const failure = log ? null : failureByExitStatus(printout);
  if (!log && !last && !failure) return null;
  const tests = (log?.table ?? []).map((row) =>
    ataSelfTest(row.type.value, row.status.value, row.lifetime_hours, row.lba ?? null),
  );
  return {
    log: log?.revision === undefined ? null : extended ? LOG.extendedSelfTests : LOG.selfTests,
    running: last?.result === 'running' ? { percentDone: 100 - last.remainingPercent } : null,
    last,
    entries: withAges(tests, hours, 'ata'),
    minutes: minutes
      ? {
          short: unlessZero(minutes.short ?? 0),
          extended: unlessZero(minutes.extended ?? 0),
          conveyance: unlessZero(minutes.conveyance ?? 0),
        }
      : null,
    selective: selectiveOf(printout),
    ...failure,
  };
}
