import { duration, grouped, hex } from '../../common/text.js';
import type { Statistic } from '../../logs/statistic.js';
import type { Stats } from '../../sections/stats.js';
import { toned } from '../page.js';
import { bytes, celsius, hours, joined } from '../units.js';
import type { View } from './view.js';

const BRIEF = ['blocksWritten', 'blocksRead', 'headLoads'];

export const statsView: View<Stats> = (page, { statistics, manufactured }, { identity, brief }) => {
  const text = (statistic: Statistic) => valueText(statistic, identity?.logicalBlockSize ?? null);
  if (brief) {
    page.pairs([
      ['Made', manufactured],
      ...statistics
        .filter(({ key }) => BRIEF.includes(key ?? ''))
        .map((it): [string, string | null] => [it.name, text(it)]),
    ]);
    return;
  }
  page.table(
    [
      { title: 'Page' },
      { title: 'Statistic', wraps: true },
      { title: 'Value', right: true },
      { title: 'Flags', wraps: true },
    ],
    statistics.map((it) => [
      hex(it.page),
      it.key ? it.name : `${it.name}, offset ${it.offset}`,
      text(it) ?? toned('quiet', 'not valid'),
      joined(
        [it.normalized && 'N', it.supportsNotification && 'D', it.conditionMet && 'C', it.resettable && 'R'],
        '',
      ),
    ]),
  );
  if (statistics.length === 0) page.say('The drive keeps no statistics in these pages.');
  if (statistics.some((it) => it.normalized || it.supportsNotification || it.conditionMet || it.resettable)) {
    page.gap().say('N normalised, D can notify, C watched condition met, R resettable.', 'quiet');
  }
  page.gap().pairs([['Made', manufactured]]);
};

function valueText(
  { value, valueExact, unit, normalized }: Statistic,
  blockSize: number | null,
): string | null {
  if (value === null) return null;
  const number = grouped(valueExact ?? value);
  switch (unit) {
    case 'celsius':
      return celsius(value);
    case 'hours':
      return hours(value);
    case 'blocks':
      return blockSize ? `${number} (${bytes(value * blockSize)})` : number;
    case 'minutes':
      return value < 120 ? `${number} min` : duration(value / 60);
    case 'milliseconds':
      return `${number} ms`;
    case 'percent':
      return `${number} %`;
    case null:
      return normalized ? `${number} (normalised)` : number;
  }
}
