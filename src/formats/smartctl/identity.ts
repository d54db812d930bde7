import { driveText } from '../../common/text.js';
import { bareIdentity, type Identity } from '../../drive/identity.js';
import { FORM_FACTORS } from '../../logs/medium.js';
import { wide } from '../../logs/numbers.js';
import type { Printout } from './printout.js';

/** A copy. A slice would keep the whole file in memory for as long as the report is. */
export const ownText = (text: string): string => driveText(Buffer.from(text.trim()).toString('latin1'));

/** smartctl's words for an empty field, and what people put in place of a serial number. */
const WITHHELD = /^(?:\W*|\[No Information Found\]|\W*(?:x+|redacted|removed|hidden)\W*)$/i;

const textOf = (text: string | undefined) =>
  text === undefined || WITHHELD.test(text) ? null : ownText(text);

function wwnOf({ wwn, logical_unit_id: unit = '' }: Printout): string | null {
  if (!wwn) return /^0x[\da-f]{16,32}$/i.test(unit) ? ownText(unit.slice(2).toLowerCase()) : null;
  const digits = (value: number, width: number) => value.toString(16).padStart(width, '0');
  return `${digits(wwn.naa, 1)}${digits(wwn.oui, 6)}${digits(wwn.id, 9)}`;
}

function formFactorOf(name = ''): string | null {
  const ours = name
    .toLowerCase()
    .replace('inches', 'inch')
    .replace(/^(<|less than) */, 'under ');
  return Object.values(FORM_FACTORS).find((known) => known.toLowerCase() === ours) ?? null;
}

function zoningOf(printout: Printout): Identity['zoning'] {
  const stated = printout.zoned_device?.capabilities ?? printout.device_type?.name ?? '';
  if (/^host.aware/i.test(stated) || printout.scsi_host_aware_zoned_block_capable) return 'host-aware';
  if (/^host.managed/i.test(stated)) return 'host-managed';
  return /^device.managed/i.test(stated) || printout.scsi_device_managed_zoned_block_capable
    ? 'drive-managed'
    : null;
}

export function identityOf(printout: Printout): Identity | null {
  const model = textOf(printout.model_name);
  if (model === null) return null;
  const { logical_block_size: blockSize, rotation_rate: rate } = printout;
  const bytes = printout.user_capacity?.bytes;
  return {
    ...bareIdentity(printout.device?.protocol === 'ATA' ? 'ata' : 'scsi', model),
    serial: textOf(printout.serial_number),
    firmware: textOf(printout.firmware_version),
    wwn: wwnOf(printout),
    ...wide('capacityBytes', bytes ?? null),
    blocks: bytes && blockSize ? Number(bytes / BigInt(blockSize)) : null,
    logicalBlockSize: blockSize ?? null,
    // It is printed only where it differs.
    physicalBlockSize: printout.physical_block_size ?? blockSize ?? null,
    rotationRate: rate === 0 ? null : (rate ?? null),
    solidState: rate === undefined ? null : rate === 0,
    formFactor: formFactorOf(printout.form_factor?.name),
    zoning: zoningOf(printout),
  };
}
