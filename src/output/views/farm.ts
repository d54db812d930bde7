import { duration, grouped } from '../../common/text.js';
import { HEALTH_MEANINGS, isInformative } from '../../logs/element-status.js';
import type { FarmHead } from '../../logs/farm.js';
import type { FarmReport } from '../../sections/farm.js';
import { toned, type Cell, type Page } from '../page.js';
import { bytes, celsius, celsiusRange, count, hours, ifKnown, joined, yesNo } from '../units.js';
import { HEALTH_TONES } from './gpes.js';
import type { View } from './view.js';

const hasErrors = (head: FarmHead) =>
  [head.reallocated, head.candidates, head.unrecoverableUnique, head.unrecoverableRepeating].some(Boolean);

const isUnwell = ({ health }: FarmHead) => isInformative(health) && health !== 'ok';

const NUMBERING = 'FARM counts heads from 0; findings and `hddlog gpes` count them from 1.';

const labelled = (parts: [value: number | null, what: string][]) =>
  joined(parts.map(([value, what]) => ifKnown(count(value), (it) => `${it} ${what}`)));

export const farmView: View<FarmReport> = (page, farm, { identity, brief }) => {
  const { workload, errors, environment } = farm;
  const volume = (blocks: number | null) =>
    ifKnown(blocks, (it) =>
      identity?.logicalBlockSize ? bytes(it * identity.logicalBlockSize) : `${grouped(it)} blocks`,
    );
  const volts = (millivolts: number | null) => (millivolts ? `${(millivolts / 1000).toFixed(2)} V` : null);
  const ages: [string, Cell][] = [
    ['FARM hours', hours(farm.powerOnHours)],
    ['SMART hours', smartHours(farm)],
  ];
  if (brief) {
    const troubled = farm.heads.filter((head) => hasErrors(head) || isUnwell(head));
    headTable(page.pairs(ages), troubled);
    if (troubled.length > 0) page.say(NUMBERING, 'quiet');
    return;
  }
  page.pairs([
    ['FARM version', farm.version],
    [
      'Drive',
      joined([
        farm.model,
        ifKnown(farm.serial, (it) => `serial ${it}`),
        ifKnown(farm.firmware, (it) => `firmware ${it}`),
        farm.recording,
      ]),
    ],
    ['Assembled', ifKnown(farm.assembled, (it) => it.replace(/^(\d\d)(\d\d)$/, 'week $2 of 20$1'))],
    ...ages,
    [
      'Spindle, heads',
      labelled([
        [farm.spindleHours, 'h spinning'],
        [farm.headFlyingHours, 'h flying'],
        [farm.headLoads, 'loads'],
      ]),
    ],
    [
      'Cycles',
      labelled([
        [farm.powerCycles, 'power cycles'],
        [farm.hardwareResets, 'hardware resets'],
      ]),
    ],
    [
      'Workload',
      joined([
        ifKnown(volume(workload.blocksRead), (it) => `${it} read`),
        ifKnown(volume(workload.blocksWritten), (it) => `${it} written`),
      ]),
    ],
    [
      'Sectors',
      labelled([
        [errors.reallocated, 'reallocated'],
        [errors.candidates, 'candidates'],
      ]),
    ],
    [
      'Unrecoverable',
      labelled([
        [errors.unrecoverableReads, 'reads'],
        [errors.unrecoverableWrites, 'writes'],
      ]),
    ],
    [
      'Other errors',
      labelled([
        [errors.crcErrors, 'CRC'],
        [errors.commandTimeouts, 'timeouts'],
        [errors.startRetries, 'start retries'],
        [errors.firmwareAsserts, 'firmware asserts'],
      ]),
    ],
    [
      'Temperature',
      joined([
        celsius(environment.temperature),
        ifKnown(celsiusRange(environment.lifetimeMin, environment.lifetimeMax), (it) => `lifetime ${it}`),
      ]),
    ],
    ['Supply', joined([volts(environment.millivolts12), volts(environment.millivolts5)])],
    ['Helium', farm.heliumTripped ? toned('bad', 'PRESSURE THRESHOLD TRIPPED') : null],
    ['Depopulated', yesNo(farm.depopulated)],
  ]);
  headTable(page.gap(), farm.heads);
  page
    .gap()
    .say(
      `${NUMBERING} Seagate publishes no limits for these figures: compare the heads with each other.`,
      'quiet',
    );
};

function smartHours({ smartHours: value, hoursGap, hoursComparison }: FarmReport): Cell {
  if (value === null) return null;
  if (hoursComparison === 'differ')
    return toned(
      'warn',
      `${grouped(value)} h, ${grouped(Math.abs(hoursGap ?? 0))} ${(hoursGap ?? 0) > 0 ? 'fewer: the SMART data may have been reset' : 'more than FARM'}`,
    );
  const remark = {
    match: ', which agrees (though both can be forged)',
    wrapped: ', which agrees if it wrapped at 65,536',
  };
  return `${grouped(value)} h${ifKnown(hoursComparison, (it) => remark[it]) ?? ''}`;
}

function headTable(page: Page, heads: FarmHead[]): void {
  page.table(
    [
      { title: 'Head', right: true },
      { title: 'Health', wraps: true },
      { title: 'Realloc.', right: true },
      { title: 'Pending', right: true },
      { title: 'Bad reads', right: true },
      { title: 'Writing', right: true },
      { title: 'Resistance', right: true },
    ],
    heads.map((head) => [
      hasErrors(head) ? toned('strong', head.head) : head.head,
      head.health &&
        toned(isInformative(head.health) ? HEALTH_TONES[head.health] : 'quiet', HEALTH_MEANINGS[head.health]),
      count(head.reallocated),
      count(head.candidates),
      count(head.unrecoverableUnique),
      head.writeSeconds ? duration(head.writeSeconds / 3600) : null,
      resistanceOf(head),
    ]),
  );
}

export const resistanceOf = ({ resistanceChangePercent, resistanceOhms }: FarmHead): string | null =>
  ifKnown(resistanceChangePercent, (change) => `${change.toFixed(1)} %`) ??
  ifKnown(resistanceOhms, (ohms) => `${ohms} ohm`);
