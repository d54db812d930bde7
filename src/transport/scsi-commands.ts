import { hex } from '../common/text.js';
import type { ElementSelection } from './ata-commands.js';
import type { ScsiCommand } from './command.js';

export const SCSI = {
  testUnitReady: 0x00,
  requestSense: 0x03,
  inquiry: 0x12,
  modeSense6: 0x1a,
  receiveDiagnostic: 0x1c,
  readCapacity10: 0x25,
  readDefects10: 0x37,
  logSense: 0x4d,
  serviceActionIn: 0x9e,
  maintenanceIn: 0xa3,
  readDefects12: 0xb7,
};

/** Of opcode 9Eh. Its neighbours 18h to 1Ah destroy data. */
export const SERVICE_ACTION = { readCapacity16: 0x10, getElementStatus: 0x17 };

export const VPD = {
  supported: 0x00,
  serial: 0x80,
  identifiers: 0x83,
  ata: 0x89,
  characteristics: 0xb1,
  actuatorRanges: 0xb9,
};

export const DIAGNOSTIC = { supported: 0x00, rebuildAssist: 0x42 };

/** The longest even allocation that a 16-bit length field takes from every drive. */
export const MAX_ALLOCATION = 0xfffc;
/** Old devices reject an allocation above 255. */
export const SMALL_ALLOCATION = 252;

const CUMULATIVE_VALUES = 0x40;
/** The grown list, in "bytes from index" format. */
const GROWN_DEFECTS = 0x0c;

const u16 = (value: number) => [value >>> 8, value & 0xff];
const u32 = (value: number) => [...u16(value >>> 16), ...u16(value & 0xffff)];
const zeros = (count: number) => new Array<number>(count).fill(0);

const command = (name: string, length: number, cdb: number[]): ScsiCommand => ({
  protocol: 'scsi',
  name,
  length,
  cdb: Buffer.from(cdb),
});

export const requestSense = (): ScsiCommand =>
  command('REQUEST SENSE', SMALL_ALLOCATION, [SCSI.requestSense, 0, 0, 0, SMALL_ALLOCATION, 0]);

export const testUnitReady = (): ScsiCommand =>
  command('TEST UNIT READY', 0, [SCSI.testUnitReady, ...zeros(5)]);

/** The present values of the informational exceptions control page, without block descriptors. */
export const senseExceptionsControl = (): ScsiCommand =>
  command('MODE SENSE page 1Ch', 64, [SCSI.modeSense6, 0x08, 0x1c, 0, 64, 0]);

/** Service action 0Ch, asking about one command by its opcode and service action. */
export const askElementsSupported = (): ScsiCommand =>
  command('REPORT SUPPORTED OPERATION CODES', 20, [
    ...[SCSI.maintenanceIn, 0x0c, 0x02],
    ...[SCSI.serviceActionIn, ...u16(SERVICE_ACTION.getElementStatus)],
    ...[...u32(20), 0, 0],
  ]);

export const INQUIRY_LENGTH = 36;

export const inquiry = (): ScsiCommand =>
  command('INQUIRY', INQUIRY_LENGTH, [SCSI.inquiry, 0, 0, 0, INQUIRY_LENGTH, 0]);

export const inquiryPage = (page: number, length: number): ScsiCommand =>
  command(`INQUIRY page ${hex(page)}`, length, [SCSI.inquiry, 1, page, ...u16(length), 0]);

export const receiveDiagnostic = (page: number, length: number): ScsiCommand =>
  command(`RECEIVE DIAGNOSTIC RESULTS page ${hex(page)}`, length, [
    SCSI.receiveDiagnostic,
    1,
    page,
    ...u16(length),
    0,
  ]);

export const logSense = ([page, subpage]: readonly [number, number], length: number): ScsiCommand =>
  command(`LOG SENSE page ${hex(page)}${subpage ? `/${hex(subpage)}` : ''}`, length, [
    SCSI.logSense,
    0,
    CUMULATIVE_VALUES | page,
    subpage,
    0,
    0,
    0,
    ...u16(length),
    0,
  ]);

export const readCapacity16 = (): ScsiCommand =>
  command('READ CAPACITY (16)', 32, [
    SCSI.serviceActionIn,
    SERVICE_ACTION.readCapacity16,
    ...zeros(8),
    ...u32(32),
    0,
    0,
  ]);

export const readCapacity10 = (): ScsiCommand =>
  command('READ CAPACITY (10)', 8, [SCSI.readCapacity10, ...zeros(9)]);

export const readDefectHeader12 = (): ScsiCommand =>
  command('READ DEFECT DATA (12)', 8, [SCSI.readDefects12, GROWN_DEFECTS, ...zeros(4), ...u32(8), 0, 0]);

export const readDefectHeader10 = (): ScsiCommand =>
  command('READ DEFECT DATA (10)', 4, [SCSI.readDefects10, 0, GROWN_DEFECTS, ...zeros(4), ...u16(4), 0]);

export const getScsiElements = ({ filter, start }: ElementSelection, length: number): ScsiCommand =>
  command('GET PHYSICAL ELEMENT STATUS', length, [
    SCSI.serviceActionIn,
    SERVICE_ACTION.getElementStatus,
    ...zeros(4),
    ...u32(start),
    ...u32(length),
    filter << 6,
    0,
  ]);
