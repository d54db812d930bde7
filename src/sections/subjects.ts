/** What a command asks about, and which sections that belongs to. */
import { hex } from '../common/text.js';
import { describeLog } from '../logs/ata/directory.js';
import { logPageName } from '../logs/scsi/log-page.js';
import { describeLogPage } from '../logs/scsi/supported-pages.js';
import { ATA, LOG, logRangeOf } from '../transport/ata-commands.js';
import type { Command, Transport } from '../transport/command.js';
import { DIAGNOSTIC, SCSI, SERVICE_ACTION } from '../transport/scsi-commands.js';
import type { SectionName } from './registry.js';
import { sectionsWhere, type Addresses } from './registry.js';

const pageIdOf = (cdb: Buffer) => [cdb.readUInt8(2) & 0x3f, cdb.readUInt8(3)] as const;

const sectionsAt = (has: (addresses: Addresses) => boolean | undefined): SectionName[] => [
  ...sectionsWhere(has),
  ...sectionsWhere(({ borrows }) => borrows && has(borrows)),
];

/** The first is the section that the command belongs to; the others borrow from it. */
export function sectionsUsing(command: Command): SectionName[] {
  if (command.protocol === 'scsi') {
    if (command.cdb[0] === SCSI.logSense) {
      const name = logPageName(pageIdOf(command.cdb));
      return sectionsAt(({ logPages }) => logPages?.includes(name));
    }
    if (command.cdb[0] === SCSI.receiveDiagnostic) {
      // The list of diagnostic pages serves whichever section has one.
      const page = command.cdb[2];
      return sectionsAt(
        ({ diagnosticPage }) =>
          diagnosticPage !== undefined && (page === DIAGNOSTIC.supported || page === diagnosticPage),
      );
    }
    if (command.cdb[0] === SCSI.inquiry && command.cdb[1] === 0) return ['info'];
    return command.cdb[0] === SCSI.serviceActionIn && command.cdb[1] === SERVICE_ACTION.getElementStatus
      ? ['gpes']
      : [];
  }
  const log = logRangeOf(command);
  if (log) return sectionsAt(({ ataLogs }) => ataLogs?.includes(log.address));
  if (command.opcode === ATA.smart) return ['smart', 'temps', 'selftests'];
  if (command.opcode === ATA.getElementStatus) return ['gpes'];
  return command.opcode === ATA.identify ? ['info'] : [];
}

/**
 * The section that would have to be left out for the command not to be sent. Null for first contact and for the main
 * health data: a drive that hangs on those is not to be spared them.
 */
export function optionalLogOf(command: Command): SectionName | null {
  if (command.protocol === 'ata') {
    if (command.payload) return 'temps';
    if (logRangeOf(command)?.address === LOG.identifyData) return 'gpes';
  } else {
    const { 0: opcode, 2: page, 3: subpage } = command.cdb;
    if (opcode === SCSI.maintenanceIn) return 'gpes';
    if (opcode === SCSI.readDefects12 || opcode === SCSI.readDefects10) return 'defects';
    // Every other page is found through this list.
    if (opcode === SCSI.logSense && ((page ?? 0) & 0x3f) === 0 && subpage === 0) return null;
  }
  const [owner = null] = sectionsUsing(command);
  return owner === 'smart' || owner === 'info' ? null : owner;
}

/** Nothing else can be read without what these two show. */
const PREREQUISITES: SectionName[] = ['info', 'logs'];

/** Keeps from the drive every command that belongs to a skipped section: users skip a log because it hangs their adapter. */
export const skipping = (transport: Transport, skipped: SectionName[]): Transport => ({
  send(command) {
    const [owner] = sectionsUsing(command);
    const isSkipped = owner && skipped.includes(owner) && !PREREQUISITES.includes(owner);
    return isSkipped ? Promise.resolve({ outcome: 'absent', detail: '' }) : transport.send(command);
  },
});

/** Two commands with the same description read the same bytes. */
export function describeContents(command: Command): string {
  if (command.protocol === 'scsi' && command.cdb[0] === SCSI.logSense) {
    const id = pageIdOf(command.cdb);
    return `log page ${logPageName(id)} (${describeLogPage(id).name})`;
  }
  const log = command.protocol === 'ata' ? logRangeOf(command) : null;
  if (!log) return `the reply to ${command.name}`;
  return `${log.first > 0 ? `page ${log.first} of ` : ''}${log.access === 'smart' ? 'SMART ' : ''}log ${hex(log.address)} (${describeLog(log.address).name})`;
}
