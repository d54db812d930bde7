/**
 * The only commands that can reach a drive. The check is made on the bytes as the OS will get them,
 * so no mistake in a layer above can turn a read into something else.
 */
import type { AtaRequest, Channel, ScsiRequest } from '../../native-shims/host.js';
import { PAGE } from '../common/bytes.js';
import { hex, hexBytes } from '../common/text.js';
import { ATA, LOG, SCT_QUERY_NAMES, sctQueryPage, SMART, SMART_SIGNATURE } from './ata-commands.js';
import type { ScsiCommand } from './command.js';
import { PASS_THROUGH_12, PASS_THROUGH_16, fromPassThrough } from './sat.js';
import {
  askElementsSupported,
  DIAGNOSTIC,
  SCSI,
  senseExceptionsControl,
  SERVICE_ACTION,
} from './scsi-commands.js';

const READABLE_LOGS = new Set(Object.values(LOG));
const GPL_ONLY_LOGS = new Set([LOG.phyCounters, LOG.writeStreamErrors, LOG.readStreamErrors, LOG.farm]);

export function allowsAta(request: AtaRequest): boolean {
  const { opcode, feature, lba, direction, extended, dma } = request;
  if (request.length !== request.count * PAGE || (direction === 'none') !== (request.length === 0))
    return false;
  if (dma !== (opcode === ATA.getElementStatus)) return false;
  const reads = direction === 'in';
  const address = lba % 256;
  switch (opcode) {
    case ATA.identify:
      return reads && !extended && feature === 0;
    case ATA.checkPowerMode:
      return direction === 'none' && !extended && feature === 0;
    case ATA.getElementStatus:
      return reads && extended && (feature === 0 || feature === 1 << 14);
    case ATA.readLogExt:
      // FEATURE makes other logs reset their counters or write to the disk.
      return (
        reads &&
        extended &&
        READABLE_LOGS.has(address) &&
        (feature === 0 || (feature === 1 && address === LOG.phyCounters))
      );
    case ATA.writeLogExt:
      return extended && feature === 0 && lba === LOG.sctStatus && isSctQuery(request);
    case ATA.smart:
      return !extended && lba - address === SMART_SIGNATURE && allowsSmart(request, address);
    default:
      return false;
  }
}

function allowsSmart(request: AtaRequest, address: number): boolean {
  switch (request.feature) {
    case SMART.readData:
    case SMART.readThresholds:
      return request.direction === 'in';
    case SMART.returnStatus:
      return request.direction === 'none';
    case SMART.readLog:
      return request.direction === 'in' && READABLE_LOGS.has(address) && !GPL_ONLY_LOGS.has(address);
    case SMART.writeLog:
      return address === LOG.sctStatus && isSctQuery(request);
    default:
      return false;
  }
}

const isSctQuery = ({ direction, length, payload }: AtaRequest): boolean =>
  direction === 'out' &&
  length === PAGE &&
  SCT_QUERY_NAMES.some((query) => payload?.equals(sctQueryPage(query)));

export function allowsScsi(request: ScsiRequest): boolean {
  const { 0: opcode, 1: second = 0, 2: third = 0 } = request.cdb;
  if (opcode === PASS_THROUGH_16 || opcode === PASS_THROUGH_12) {
    const task = fromPassThrough(request.cdb, request.direction);
    return task !== null && allowsAta(Object.assign({}, request, task));
  }
  if (opcode === SCSI.testUnitReady) return request.direction === 'none';
  if (request.direction !== 'in') return false;
  switch (opcode) {
    case SCSI.requestSense:
    case SCSI.inquiry:
    case SCSI.readCapacity10:
    case SCSI.readDefects10:
    case SCSI.readDefects12:
      return true;
    case SCSI.logSense:
      // Bit 0 of this byte would make the drive save its counters.
      return second === 0;
    case SCSI.receiveDiagnostic:
      return second === 1 && Object.values(DIAGNOSTIC).includes(third);
    case SCSI.modeSense6:
      return startsAs(request.cdb, senseExceptionsControl(), 4);
    case SCSI.maintenanceIn:
      return startsAs(request.cdb, askElementsSupported(), 2);
    case SCSI.serviceActionIn:
      return Object.values(SERVICE_ACTION).includes(second);
    default:
      return false;
  }
}

const startsAs = (cdb: Buffer, command: ScsiCommand, length: number): boolean =>
  cdb.subarray(0, length).equals(command.cdb.subarray(0, length));

const forbidden = (what: string) =>
  Promise.reject(new Error(`${what} is not on the allow-list, and was not sent`));

export function guarded(channel: Channel): Channel {
  return channel.kind === 'ata'
    ? {
        ...channel,
        send: (request: AtaRequest) =>
          allowsAta(request) ? channel.send(request) : forbidden(`ATA command ${hex(request.opcode)}`),
      }
    : {
        ...channel,
        send: (request: ScsiRequest) =>
          allowsScsi(request) ? channel.send(request) : forbidden(`SCSI command ${hexBytes(request.cdb)}`),
      };
}
