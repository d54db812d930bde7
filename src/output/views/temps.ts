import { range } from '../../common/bytes.js';
import { duration } from '../../common/text.js';
import type { TemperatureHistory } from '../../logs/ata/temperature-history.js';
import type { Temps } from '../../sections/temps.js';
import { toned, type Page } from '../page.js';
import { celsius, celsiusRange, ifKnown, joined } from '../units.js';
import { toneOf } from './marks.js';
import type { View } from './view.js';

const MOST_COLUMNS = 64;
const MOST_ROWS = 10;
const EIGHTHS = ' ▁▂▃▄▅▆▇█';
const AXIS = 8;

/** Many drives leave both ends at zero. */
const statedRange: typeof celsiusRange = (min, max) => (max ? celsiusRange(min, max) : null);

export const tempsView: View<Temps> = (page, temps, { brief, findings }) => {
  const { current, limit, history } = temps;
  const heat = findings.find(({ rule, evidence }) => rule === 'temperature' && evidence.current === current);
  const tone = toneOf(heat ? [heat] : []);
  const lifetime = celsiusRange(temps.lifetimeMin, temps.lifetimeMax);
  if (brief) {
    const parts = [
      ifKnown(celsius(current), (it) => `${it} now${heat ? ', TOO HOT' : ''}`),
      ifKnown(lifetime, (it) => `lifetime ${it}`),
      ifKnown(celsius(limit), (it) => `limit ${it}`),
    ];
    page.say(`${joined(parts, '; ') ?? 'No reading'}.`, tone);
    return;
  }
  page.pairs([
    ['Now', heat ? toned(tone, `${celsius(current) ?? ''}, TOO HOT`) : celsius(current)],
    ['Since power-on', celsiusRange(temps.min, temps.max)],
    ['Lifetime', lifetime],
    ['Operating limit', celsius(limit)],
    ['Recommended', statedRange(history?.recommendedMin, history?.recommendedMax)],
    ['Absolute limits', statedRange(history?.limitMin, history?.limitMax)],
  ]);
  const applied = heat?.evidence.limit;
  // A report may give the history's limits without its entries.
  if (history?.samples.length) chart(page.gap(), history, typeof applied === 'number' ? applied : limit);
};

function chart(page: Page, history: TemperatureHistory, limit: number | null): void {
  const firstUsed = history.samples.findIndex((sample) => sample !== null);
  if (firstUsed < 0) {
    page.say('The temperature history is empty.');
    return;
  }
  const samples = history.samples.slice(firstUsed);
  const perColumn = Math.ceil(samples.length / MOST_COLUMNS);
  const columns = range(Math.ceil(samples.length / perColumn)).map((i) => {
    const known = samples.slice(i * perColumn, (i + 1) * perColumn).filter((sample) => sample !== null);
    return known.length > 0 ? Math.max(...known) : null;
  });

  // Rows are a whole number of degrees high, and laid out so that the limit is the top of one.
  const known = columns.filter((value) => value !== null);
  const [lowest, highest] = [Math.min(...known) - 1, Math.max(...known, limit ?? -Infinity)];
  const step = Math.ceil((highest - lowest) / MOST_ROWS);
  const top = limit === null ? highest : limit + step * Math.ceil((highest - limit) / step);
  for (let ceiling = top; ceiling > lowest; ceiling -= step) {
    const empty = ceiling === limit ? '‾' : ' ';
    const bars = columns.map((value) =>
      EIGHTHS.charAt(
        value === null ? 0 : Math.max(0, Math.min(8, Math.ceil((8 * (value - ceiling + step)) / step))),
      ).replace(' ', empty),
    );
    page.line(
      toned('quiet', `${ceiling} °C ┤`.padStart(AXIS)),
      bars.join(''),
      toned('warn', ceiling === limit ? ' limit' : ''),
    );
  }

  // A break in the record is of unknown length, so a time before one is only a lower bound.
  const span = `${samples.includes(null) ? 'over ' : ''}${duration((samples.length * history.intervalMinutes) / 60)} ago`;
  page.line(toned('quiet', `${'└'.padStart(AXIS)}${'─'.repeat(columns.length)}`));
  page.line(toned('quiet', `${' '.repeat(AXIS)}${`${span} `.padEnd(columns.length - 3)}now`));
  page.say(
    `Each column is the highest reading in ${duration((perColumn * history.intervalMinutes) / 60)}.`,
    'quiet',
    ' '.repeat(AXIS),
  );
}
