/** Which of the temperatures that drives state can be believed. */

/** No drive is rated for less. Many 2.5-inch drives keep an average where the standard puts the limit. */
export const LOWEST_LIMIT = 50;
/** The limits that most data sheets give. */
export const USUAL_LIMIT = { rotating: 60, solidState: 70 };
/** Many SSDs that are rated for 70 °C give 100 or more in its place. */
const HIGHEST_LIMIT = 99;
/** No drive is rated to run colder. Below it are readings whose top bit is set in error. */
const LOWEST_READING = -40;
const HIGHEST_READING = 125;

export const believableLimit = (celsius: number | null | undefined): number | null =>
  typeof celsius === 'number' && celsius >= LOWEST_LIMIT && celsius <= HIGHEST_LIMIT ? celsius : null;

/** A drive without a sensor gives 00h, FFh or 7Fh. Freezing point is far rarer than that. */
export const believableCelsius = (celsius: number | null | undefined): number | null =>
  typeof celsius === 'number' &&
  celsius !== 0 &&
  celsius !== -1 &&
  celsius >= LOWEST_READING &&
  celsius <= HIGHEST_READING
    ? celsius
    : null;

type Stated = (number | null)[];

/** Sources are read moments apart, and round differently. */
const SAME_WITHIN = 2;

/** Those that another source bears out. */
const confirmed = (stated: Stated, within: number): number[] =>
  stated
    .filter((it) => it !== null)
    .filter((celsius, i, all) => all.some((other, j) => j !== i && Math.abs(other - celsius) <= within));

/** The first reading that another bears out, if any. */
export const agreedCelsius = (stated: Stated): number | null => confirmed(stated, SAME_WITHIN)[0] ?? null;

/**
 * The limit that two sources give, or else the first. Of two such, the higher: Samsung's SSDs that are rated for
 * 70 °C give 55 twice and 70 twice.
 */
export function agreedLimit(stated: Stated): number | null {
  const limits = stated.map(believableLimit);
  const agreed = confirmed(limits, 0);
  return agreed.length > 0 ? Math.max(...agreed) : (limits.find((it) => it !== null) ?? null);
}
