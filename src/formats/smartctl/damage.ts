/** The structures whose checksums smartctl complains of. It prints them all the same. */
import type { SectionName } from '../../sections/registry.js';
import type { Printout } from './printout.js';

/** `without` takes the structure out. Without one, nothing of the section is left. */
type Checksummed = [section: SectionName, title: RegExp, without?: (printout: Printout) => Printout];

const STRUCTURES: Checksummed[] = [
  ['smart', /Attribute Data/i],
  [
    'smart',
    /Attribute Thresholds/i,
    ({ ata_smart_attributes: it }) => ({
      ata_smart_attributes: { table: it?.table?.map((row) => ({ ...row, thresh: undefined })) },
    }),
  ],
  [
    'errors',
    /Comprehensive Error Log/i,
    ({ ata_smart_error_log: it }) => ({ ata_smart_error_log: { summary: it?.summary } }),
  ],
  [
    'errors',
    /ATA Error Log/i,
    ({ ata_smart_error_log: it }) => ({ ata_smart_error_log: { extended: it?.extended } }),
  ],
  [
    'selftests',
    /Extended Self-test Log/i,
    ({ ata_smart_self_test_log: it }) => ({ ata_smart_self_test_log: { standard: it?.standard } }),
  ],
  [
    'selftests',
    /SMART Self-test Log/i,
    ({ ata_smart_self_test_log: it }) => ({ ata_smart_self_test_log: { extended: it?.extended } }),
  ],
  ['phy', /Phy Event/i],
];

export interface Damage {
  message: string;
  /** What is left to build the section from. */
  rest: Printout | null;
}

export function damageTo(name: SectionName, printout: Printout, messages: string[]): Damage | null {
  let damage: Damage | null = null;
  for (const [section, title, without] of STRUCTURES) {
    const message = section === name && messages.find((it) => title.test(it) && /checksum/i.test(it));
    if (!message) continue;
    const before: Printout | null = damage ? damage.rest : printout;
    damage = { message, rest: before && without ? { ...before, ...without(before) } : null };
  }
  return damage;
}
