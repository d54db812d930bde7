/** GET PHYSICAL ELEMENT STATUS. WD Ultrastar HC580 specification, 12.10.6; SBC-4. */
import { listed, plural } from '../common/text.js';
import type { Fields } from './fields.js';
import { unlessZero, wide } from './numbers.js';
import type { Structure } from './structure.js';

export type ElementHealth =
  | 'not-reported'
  | 'ok'
  | 'at-limit'
  | 'over-limit'
  | 'depopulating'
  | 'depopulated'
  | 'depopulation-failed'
  | 'restoring'
  | 'restoration-failed'
  | 'reserved';

export interface PhysicalElement {
  id: number;
  type: 'storage' | 'fractional-access' | 'reserved';
  typeCode: number;
  health: ElementHealth;
  healthCode: number;
  restorationAllowed: boolean;
  /** The logical blocks that the drive would lose with this element. */
  capacityBlocks: number | null;
  capacityBlocksExact?: string;
  /** For a fractional-access element only. */
  fractional: {
    partnerId: number;
    access: 'read' | 'write';
    affectedZones: number;
    affectedZonesExact?: string;
  } | null;
}

export interface ElementStatus {
  /** How many elements match the request. */
  total: number;
  returned: number;
  depopulatingId: number | null;
  maxDepopulated: number | null;
  depopulated: number;
  elements: PhysicalElement[];
}

export const HEALTH_MEANINGS: Record<ElementHealth, string> = {
  'not-reported': 'not reported',
  ok: 'within limits',
  'at-limit': 'at its limit',
  'over-limit': 'over its limit',
  depopulating: 'being depopulated',
  depopulated: 'depopulated',
  'depopulation-failed': 'depopulation failed',
  restoring: 'being restored',
  'restoration-failed': 'restoration failed',
  reserved: 'reserved code',
};

const DEPOPULATION_CODES: Record<number, ElementHealth> = {
  0xfb: 'restoration-failed',
  0xfc: 'restoring',
  0xfd: 'depopulation-failed',
  0xfe: 'depopulating',
  0xff: 'depopulated',
};

/** The code is a position against the maker's limit, not a percentage. */
export function healthOf(code: number): ElementHealth {
  if (code === 0x00) return 'not-reported';
  if (code < 0x64) return 'ok';
  if (code === 0x64) return 'at-limit';
  return code <= 0xcf ? 'over-limit' : (DEPOPULATION_CODES[code] ?? 'reserved');
}

/** False for code 0 and for the codes that the standard does not define. */
export const isInformative = (health: ElementHealth | null): boolean =>
  health !== null && health !== 'not-reported' && health !== 'reserved';

const typeOf = (code: number): PhysicalElement['type'] =>
  code === 1 ? 'storage' : code === 2 ? 'fractional-access' : 'reserved';

const HEADER = 32;
const DESCRIPTOR = 32;

export const elementListLength = (elements: number): number => HEADER + DESCRIPTOR * elements;

/**
 * The ATA and SCSI forms differ only in byte order.
 * `mayBeCutOff`: the reply filled its buffer, and a drive may then count descriptors that did not fit.
 */
export const elementList = (form: 'ata' | 'scsi', mayBeCutOff = false): Structure<ElementStatus> => ({
  title: 'Physical element status',
  order: form === 'ata' ? 'le' : 'be',
  decode(fields) {
    const total = fields.uint(0, 4, 'Number of descriptors');
    const returned = fields.uint(4, 4, 'Descriptors returned');
    const depopulatingId = unlessZero(
      fields.uint(8, 4, 'Element being depopulated', (id) => (id ? null : 'none')),
    );
    const maxDepopulated = unlessZero(
      fields.uint(12, 2, 'Most that can be depopulated', (most) => (most ? null : 'not reported')),
    );
    const depopulated = fields.uint(14, 2, 'Depopulated elements');

    const room = Math.max(Math.floor((fields.length - HEADER) / DESCRIPTOR), 0);
    const elements: PhysicalElement[] = [];
    for (let i = 0; i < Math.min(returned, room); i++) {
      const element = decodeElement(fields.part(elementListLength(i), DESCRIPTOR, `Descriptor ${i}`));
      // Identifiers are never zero, and ascend.
      if (element.id <= (elements.at(-1)?.id ?? 0)) break;
      elements.push(element);
    }
    if (elements.length < returned && !(mayBeCutOff && elements.length === room)) {
      fields.fault(
        `it counts ${plural(returned, 'descriptor')}, but the reply holds ${elements.length} in order`,
      );
    }
    if (returned > total) fields.fault(`it returns ${plural(returned, 'descriptor')} out of only ${total}`);
    return { total, returned, depopulatingId, maxDepopulated, depopulated, elements };
  },
});

function decodeElement(descriptor: Fields): PhysicalElement {
  const id = descriptor.uint(4, 4, 'Identifier');
  const restorationAllowed = descriptor.flag(13, 1, 0, 'Restoration allowed');
  const typeCode = descriptor.uint(14, 1, 'Type', typeOf);
  const healthCode = descriptor.uint(15, 1, 'Health', (code) => HEALTH_MEANINGS[healthOf(code)]);
  const type = typeOf(typeCode);
  return {
    id,
    type,
    typeCode,
    health: healthOf(healthCode),
    healthCode,
    restorationAllowed,
    ...wide('capacityBlocks', type === 'storage' ? descriptor.bigOrNull(16, 8, 'Associated capacity') : null),
    fractional:
      type === 'fractional-access'
        ? {
            partnerId: descriptor.uint(16, 4, 'Partner element'),
            access: descriptor.flag(20, 1, 0, 'Read element') ? 'read' : 'write',
            ...wide('affectedZones', descriptor.big(24, 8, 'Affected zones')),
          }
        : null,
  };
}

/** The header's count of matching elements, read as one form or the other. */
export function elementTotal(form: 'ata' | 'scsi', bytes: Buffer): number {
  if (bytes.length < 4) return 0;
  return form === 'ata' ? bytes.readUInt32LE() : bytes.readUInt32BE();
}

const PREDICATES: Record<ElementHealth, [one: string, several: string]> = {
  'not-reported': ['has no reported health', 'have no reported health'],
  ok: ['is within its limits', 'are within their limits'],
  'at-limit': ['is at its limit', 'are at their limits'],
  'over-limit': ['is over its limit', 'are over their limits'],
  depopulating: ['is being depopulated', 'are being depopulated'],
  depopulated: ['is depopulated', 'are depopulated'],
  'depopulation-failed': ['could not be depopulated', 'could not be depopulated'],
  restoring: ['is being restored', 'are being restored'],
  'restoration-failed': ['could not be restored', 'could not be restored'],
  reserved: ['has an unknown health code', 'have unknown health codes'],
};

export const HEAD_NUMBERING = 'Heads count from 1.';

const numbered = (ids: number[]) => `${ids.length === 1 ? 'head' : 'heads'} ${listed(ids)}`;

/** `head 4`, or `head 4 (FARM head 3, counting from 0)`. A head's plain number always counts from 1. */
export const nameHeads = (ids: number[], farmHeads: number[] = []): string =>
  farmHeads.length > 0 ? `${numbered(ids)} (FARM ${numbered(farmHeads)}, counting from 0)` : numbered(ids);

/** `heads 3 and 7 are over their limits`. */
export const describeHeads = (health: ElementHealth, ids: number[], farmHeads: number[] = []): string =>
  `${nameHeads(ids, farmHeads)} ${PREDICATES[health][ids.length === 1 ? 0 : 1]}`;
