import { grouped } from '../common/text.js';
import type { Odds } from '../health/odds.js';

const WORSE = { rising: 'a count is rising', higher: 'a count is higher than any of theirs' };

/** The answer to "how worried should I be?", the same in `report` and on the page. */
export function describeOdds({ signs, oneIn, drives, baseline, worseThanSample, source }: Odds): string {
  const comparison =
    signs === 'none'
      ? `About 1 in ${oneIn} drives with no bad sectors failed within a year.`
      : `About 1 in ${oneIn} drives with signs like these failed within a year, against 1 in ${baseline.oneIn} with none.`;
  const caveat = worseThanSample ? ` Expect worse of this one: ${WORSE[worseThanSample]}.` : '';
  return `${comparison}${caveat} Counted on ${grouped(drives)} such drives in ${source}.`;
}
