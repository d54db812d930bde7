/** Start-stop cycles (page 0Eh), solid state media (11h) and general statistics (19h), under the keys that SATA uses for the same facts. */
import { wide } from '../numbers.js';
import type { Statistic } from '../statistic.js';
import { logPage } from './log-page.js';

/** Page, parameter code, name and unit. The standard counts blocks as the drive sees them: those it received were written. */
const STATISTICS = {
  startStopCycles: [0x0e, 4, 'Starts and stops'],
  ratedStartStopCycles: [0x0e, 3, 'Starts and stops it is rated for'],
  headLoads: [0x0e, 6, 'Head loads'],
  ratedHeadLoads: [0x0e, 5, 'Head loads it is rated for'],
  enduranceUsed: [0x11, 1, 'Endurance used', 'percent'],
  readCommands: [0x19, 1, 'Read commands'],
  writeCommands: [0x19, 1, 'Write commands'],
  blocksWritten: [0x19, 1, 'Blocks written', 'blocks'],
  blocksRead: [0x19, 1, 'Blocks read', 'blocks'],
  readIntervals: [0x19, 1, 'Intervals spent reading'],
  writeIntervals: [0x19, 1, 'Intervals spent writing'],
  idleIntervals: [0x19, 2, 'Intervals spent idle'],
} as const;

/** The counts, of the start-stop and general pages. */
export type ScsiStatisticKey = Exclude<keyof typeof STATISTICS, 'enduranceUsed'>;

export function scsiStatistic(key: keyof typeof STATISTICS, value: bigint | null): Statistic {
  const [page, offset, name, unit = null] = STATISTICS[key];
  return {
    key,
    name,
    page,
    offset,
    ...wide('value', value),
    unit,
    normalized: false,
    conditionMet: false,
    supportsNotification: false,
    resettable: false,
  };
}

const CYCLES = ['startStopCycles', 'ratedStartStopCycles', 'headLoads', 'ratedHeadLoads'] as const;

export const startStopPage = logPage([0x0e, 0], 'Start-stop cycles', (parameters) => {
  const date = parameters.get(1);
  const made = date?.has(4, 6)
    ? `${date.text(4, 4, 'Year of manufacture')}-W${date.text(8, 2, 'Week of manufacture')}`
    : '';
  return {
    /** An ISO week, as in 2023-W07. */
    manufactured: /^\d{4}-W\d\d$/.test(made) ? made : null,
    statistics: CYCLES.flatMap((key) => {
      const [, code, name] = STATISTICS[key];
      const parameter = parameters.get(code);
      return parameter ? scsiStatistic(key, parameter.bigOrNull(4, 4, name)) : [];
    }),
  };
});

/** Each with its offset in its parameter. */
const GENERAL = [
  ['readCommands', 4],
  ['writeCommands', 12],
  ['blocksWritten', 20],
  ['blocksRead', 28],
  ['readIntervals', 36],
  ['writeIntervals', 44],
  ['idleIntervals', 4],
] as const;

export const generalStatisticsPage = logPage([0x19, 0], 'General statistics', (parameters) =>
  GENERAL.flatMap(([key, offset]) => {
    const [, code, name] = STATISTICS[key];
    const parameter = parameters.get(code);
    return parameter ? scsiStatistic(key, parameter.big(offset, 8, name)) : [];
  }),
);

/** SBC-3. It goes on past 100, and stops at 255. */
export const solidStatePage = logPage([0x11, 0], 'Solid state media', (parameters) => {
  const [, code, name] = STATISTICS.enduranceUsed;
  const parameter = parameters.get(code);
  return parameter?.has(7, 1) ? [scsiStatistic('enduranceUsed', parameter.big(7, 1, name))] : [];
});
