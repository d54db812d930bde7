/** Which of the temperatures that drives state can be believed. */

/** No drive is rated for less. Many 2.5-inch drives keep an average where the standard puts the limit. */
export const LOWEST_LIMIT = 50;
const HIGHEST_LIMIT = 100;
const HIGHEST_READING = 125;

export const believableLimit = (celsius: number | null | undefined): number | null =>
  typeof celsius === 'number' && celsius >= LOWEST_LIMIT && celsius <= HIGHEST_LIMIT ? celsius : null;

/** A drive without a sensor gives 00h, FFh or 7Fh. Freezing point is far rarer than that. */
export const believableCelsius = (celsius: number | null | undefined): number | null =>
  typeof celsius === 'number' &&
  celsius !== 0 &&
  celsius !== -1 &&
  celsius > -60 &&
  celsius <= HIGHEST_READING
    ? celsius
    : null;
