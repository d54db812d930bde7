/** Why a report lacks a section, and what would help. */
import { abilitiesOf, absence } from '../../drive/medium.js';
import { Failure } from '../../common/failure.js';
import { failedOutcome, type Outcome } from '../../sections/reading.js';
import { SECTIONS, type SectionName } from '../../sections/registry.js';
import { LOG } from '../../transport/ata-commands.js';
import type { Printout } from './printout.js';
import { isOlderThan } from './version.js';

/** How smartctl's lines name a section's logs, and their ATA addresses. Of two logs, it tries the older last. */
const LOGS: Partial<Record<SectionName, [name: RegExp, addresses: number[]]>> = {
  errors: [/SMART Error Log|Error (?:Counter )?logging/i, [LOG.summaryErrors, LOG.extendedErrors]],
  selftests: [
    /SMART Self-test Log|support Self Test logging|scsiPrintSelfTest/i,
    [LOG.selfTests, LOG.extendedSelfTests],
  ],
  stats: [/Device Statistics/i, [LOG.statistics]],
  defects: [/Pending Defects|defect list/i, [LOG.pendingDefects]],
  phy: [/Phy Event/i, [LOG.phyCounters]],
  farm: [/FARM log/i, [LOG.farm]],
  sct: [/SCT (?:Commands|Status)/i, []],
};

/** What shows that the drive does not keep the section. */
function lackOf(name: SectionName, printout: Printout): string | null {
  const [pattern, addresses = []] = LOGS[name] ?? [];
  const line = printout.unsupported?.find((it) => pattern?.test(it));
  const { extended, summary } = printout.ata_smart_error_log ?? {};
  if (name === 'errors' && (extended ?? summary)?.count !== undefined)
    return "The drive's error log is blank, or not of the standard form.";
  if (line) return `The report says that the drive does not support the "${SECTIONS[name].title}" section.`;
  const directory = printout.isCutOff ? undefined : printout.ata_log_directory?.table;
  return addresses.length > 0 && directory?.every(({ address }) => !addresses.includes(address))
    ? `The drive's log directory lists no log for the "${SECTIONS[name].title}" section.`
    : null;
}

const EXTENDED_OPTION = /^(?:-[a-zA-Z]{0,3}x|--xall)/;

/** Text does not give its options, but only `-x` prints the verdict together with these. */
function isOfOptionX(printout: Printout): boolean {
  const { smartctl, smart_status, ata_log_directory, ata_smart_error_log, scsi_sas_ports } = printout;
  if (smartctl?.argv) return smartctl.argv.some((it) => EXTENDED_OPTION.test(it));
  const extended = ata_log_directory ?? ata_smart_error_log?.extended ?? scsi_sas_ports?.[0];
  return smart_status?.passed !== undefined && extended !== undefined;
}

const NOT_IN_OLDER_SCSI_JSON: SectionName[] = ['selftests', 'phy', 'stats'];

function adviceOn(name: SectionName, printout: Printout): string {
  if (name === 'farm') return '`smartctl -l farm` prints it, if the drive has it.';
  if (
    printout.device?.protocol === 'SCSI' &&
    NOT_IN_OLDER_SCSI_JSON.includes(name) &&
    isOlderThan(printout, [7, 3])
  )
    return 'The JSON of this version may leave it out. The text of `smartctl -x` has it, if the drive has it.';
  return isOfOptionX(printout)
    ? 'The drive does not keep it, or it was cut from the report.'
    : '`smartctl -x` prints it, if the drive has it.';
}

/** `isPrintable`: smartctl can print this section of such a drive. */
export function absentOutcome(
  name: SectionName,
  printout: Printout,
  messages: string[],
  isPrintable: boolean,
): Outcome<never> {
  const outcome = (message: string) => failedOutcome(new Failure('unsupported', message));
  const absent = absence(abilitiesOf({ medium: 'smartctl' }), `"${SECTIONS[name].title}" section`);
  if (!isPrintable) return outcome(`${absent} hddlog reads it from the drive itself, if the drive has it.`);
  const error = messages.find((it) => LOGS[name]?.[0].test(it.replace(/Extended (?:Comprehensive )?/i, '')));
  if (error) return outcome(`${absent} smartctl said: "${error}".`);
  const lack = lackOf(name, printout);
  return lack ? { ...outcome(lack), driveLacks: true } : outcome(`${absent} ${adviceOn(name, printout)}`);
}
