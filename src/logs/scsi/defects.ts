/** The background scan (page 15h), pending defects (15h/01h) and the header of the grown defect list. SBC-4. */
import { describeSense, SENSE_KEY, type SenseCode } from '../../common/sense.js';
import type { Fields } from '../fields.js';
import { numberOrNull, wide } from '../numbers.js';
import type { PendingDefects } from '../pending-defect.js';
import type { Structure } from '../structure.js';
import { logPage, parametersFrom } from './log-page.js';

export interface ScanFinding {
  lba: number;
  lbaExact?: string;
  /** The partition that holds it, on a live drive. */
  partition?: string;
  powerOnMinutes: number;
  state: string;
  stateCode: number;
  /** The block is still bad: it awaits a write, or could not be replaced. */
  unresolved: boolean;
  sense: string;
}

export interface BackgroundScan {
  /** The usual source of a SAS drive's age. */
  powerOnMinutes: number;
  state: string;
  stateCode: number;
  scans: number;
  mediumScans: number;
  progressPercent: number;
  /** One for each block: its latest. */
  findings: ScanFinding[];
}

const SCAN_STATES = [
  'not running',
  'scanning',
  'pre-scanning',
  'halted by a fatal error',
  'halted by a pattern of errors',
  'halted for lack of a primary defect list',
  'halted for a reason of the vendor',
  'halted by temperature',
  'waiting for its timer',
  'halted by a full list',
  'halted by the pre-scan time limit',
];

export const scanStateName = (code: number): string => SCAN_STATES[code] ?? 'reserved';

const REASSIGNMENTS: Record<number, string> = {
  1: 'awaiting a write',
  2: 'reassigned',
  4: 'reassignment failed',
  5: 'recovered by rewriting',
  6: 'reassigned by the host',
  7: 'reassigned, data lost',
  8: "host's reassignment failed",
};
const UNRESOLVED = [1, 4, 8];
const READ_ERRORS = [SENSE_KEY.recovered, SENSE_KEY.mediumError, SENSE_KEY.hardwareError];

export const backgroundScanPage = logPage<BackgroundScan | null>(
  [0x15, 0],
  'Background scan',
  (parameters) => {
    const status = parameters.get(0);
    if (!status) return null;
    const stateCode = status.uint(9, 1, 'Status', (code) => SCAN_STATES[code]);
    return {
      powerOnMinutes: status.uint(4, 4, 'Power-on minutes'),
      state: scanStateName(stateCode),
      stateCode,
      scans: status.uint(10, 2, 'Scans done'),
      mediumScans: status.uint(14, 2, 'Medium scans done'),
      progressPercent: Math.round((status.uint(12, 2, 'Progress', () => 'of 65536') / 65536) * 10000) / 100,
      findings: parametersFrom(parameters, 1, 0x800).flatMap(decodeFinding),
    };
  },
);

function decodeFinding(parameter: Fields): ScanFinding[] {
  const stateCode = parameter.bits(8, 1, [7, 4], 'Reassign status', (code) => REASSIGNMENTS[code]);
  return scanFinding(parameter.big(16, 8, 'LBA'), parameter.uint(4, 4, 'Power-on minutes'), stateCode, {
    key: parameter.bits(8, 1, [3, 0], 'Sense key'),
    asc: parameter.uint(9, 1, 'Additional sense code'),
    ascq: parameter.uint(10, 1, 'Qualifier'),
  });
}

/** Nothing for stray bytes, which have neither a defined reassign status nor the sense key of a failed read. */
export function scanFinding(
  lba: bigint,
  powerOnMinutes: number,
  stateCode: number,
  sense: SenseCode,
): ScanFinding[] {
  const state = REASSIGNMENTS[stateCode];
  if (!state && !READ_ERRORS.includes(sense.key)) return [];
  return [
    {
      ...wide('lba', lba),
      powerOnMinutes,
      state: state ?? 'reserved',
      stateCode,
      unresolved: UNRESOLVED.includes(stateCode),
      sense: describeSense(sense),
    },
  ];
}

/** Far more than any drive has. */
const MOST_BLOCKS = 2 ** 48;

/** Every scan that meets a bad block may list it again. An address that is not on the drive is no block. */
export function latestPerBlock(findings: ScanFinding[], blocks: number | null): ScanFinding[] {
  const latest = new Map<number, ScanFinding>();
  for (const it of findings) {
    if (it.lba < (blocks ?? MOST_BLOCKS) && it.powerOnMinutes >= (latest.get(it.lba)?.powerOnMinutes ?? 0))
      latest.set(it.lba, it);
  }
  return [...latest.values()];
}

export const pendingDefectsPage = logPage<PendingDefects | null>(
  [0x15, 1],
  'Pending defects',
  (parameters) => {
    const count = parameters.get(0);
    if (!count) return null;
    return {
      pending: count.uint(4, 4, 'Pending defects'),
      entries: parametersFrom(parameters, 1, 0xf000).map((parameter) => ({
        ...wide('lba', parameter.big(8, 8, 'LBA')),
        powerOnHours: numberOrNull(parameter.bigOrNull(4, 4, 'Power-on hours')),
      })),
    };
  },
);

/** The additional sense code of a drive that has no list to give, under whatever sense key. */
export const DEFECT_LIST_NOT_FOUND = 0x1c;

/** Bytes a defect, by the list format that the drive chose. The vendor's format, 6, has no known size. */
const DEFECT_SIZES = [4, 8, 8, 8, 8, 8];
const GROWN_LIST_ONLY = 0b01;

/** The number of grown defects, or null if the drive does not tell. */
const grownDefects = (lengthField: [offset: number, size: number]): Structure<number | null> => ({
  title: 'Grown defect list header',
  order: 'be',
  partlyDecoded: true,
  mayBeZero: true,
  decode(fields) {
    const lists = fields.bits(1, 1, [4, 3], 'Lists returned');
    const size = DEFECT_SIZES[fields.bits(1, 1, [2, 0], 'List format')];
    const length = fields.uint(...lengthField, 'List length', () => 'bytes');
    return lists === GROWN_LIST_ONLY && size ? Math.floor(length / size) : null;
  },
});

export const grownDefects12 = grownDefects([4, 4]);
export const grownDefects10 = grownDefects([2, 2]);
