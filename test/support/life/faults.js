// The faults that a simulated drive can have, by the rule that should find each.

const SMART = ['smart-data', 'smart-thresholds', 'smart-status'];
const SAS_DEFECTS = ['defects12', 'page 15,00', 'page 15,01'];
const ATTRIBUTE = { section: 'smart', from: ['smart-data'], needs: SMART };
const HEADS = { section: 'gpes', from: ['gpes'] };

const toggle = (was) => (was.length > 0 ? [] : [1]);
const rise = (was, random) => was + 1 + random.below(3);

/**
 * A fault's value is a count, or a list of what is at fault: heads, a test, a code, or just [1]. `next` changes it.
 * `sata` and `sas` say where it shows: any command of `from` gives it, unless `section` is skipped or one of `needs`
 * fails. A command of `perhaps` shows it too, but hddlog need not look there.
 */
export const FAULTS = {
  pending: {
    kind: 'count',
    acceptable: true,
    next: (was, random) => (was > 0 && random.oneIn(2) ? 0 : random.pick([8, 32, 40, 104])),
    sata: ATTRIBUTE,
    sas: { section: 'defects', from: ['page 15,01'], needs: SAS_DEFECTS },
  },
  reallocated: {
    kind: 'rise',
    acceptable: true,
    next: rise,
    sata: ATTRIBUTE,
    sas: { section: 'defects', from: ['defects12'], needs: SAS_DEFECTS, perhaps: ['defects10'] },
  },
  'link-errors': { kind: 'rise', acceptable: true, toldDaily: true, next: rise, sata: ATTRIBUTE },
  temperature: {
    kind: 'list',
    next: toggle,
    sata: {
      section: 'temps',
      from: ['log 04', 'smart-log 04'],
      perhaps: ['smart-data', 'log e0', 'smart-log e0'],
    },
    sas: {
      section: 'temps',
      from: ['page 0d,00'],
      needs: ['page 0d,01', 'page 00,ff'],
      perhaps: ['page 0d,01', 'page 2f,00'],
    },
  },
  'head-at-limit': {
    kind: 'list',
    acceptable: true,
    next: (_, random) => random.pick([[], [], [1], [2], [1, 2]]),
    sata: HEADS,
    sas: HEADS,
  },
  'head-failed': { kind: 'list', critical: true, next: toggle, sata: HEADS, sas: HEADS },
  'self-assessment': {
    kind: 'list',
    critical: true,
    next: toggle,
    sata: { section: 'smart', from: ['smart-status'], needs: SMART, perhaps: ['log e0', 'smart-log e0'] },
  },
  'selftest-failed': {
    kind: 'list',
    acceptable: true,
    critical: true,
    next: (was, random, hour) => (was.length > 0 && random.oneIn(2) ? [] : [hour]),
    sata: { section: 'selftests', from: ['log 07', 'smart-log 06'], needs: ['smart-data', 'log 07'] },
    sas: { section: 'selftests', from: ['page 10,00'] },
  },
  'drive-warning': {
    kind: 'list',
    acceptable: true,
    next: (_, random) => random.pick([[], [], [0x05], [0x96]]),
    sas: { section: 'smart', from: ['page 2f,00'], needs: ['page 0d,00', 'page 0e,00', 'page 15,00'] },
  },
  'no-answer': { kind: 'list', critical: true },
  missing: { kind: 'presence', critical: true },
};
