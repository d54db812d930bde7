export { SAS, SG_LOGS } from './sas.js';
export { SATA } from './sata.js';

/** Both sides of a set of comparisons, by name. */
export function sides(comparisons, theirs, ours) {
  const side = (index, data) =>
    Object.fromEntries(Object.entries(comparisons).map(([name, extract]) => [name, extract[index](data)]));
  return { theirs: side(0, theirs), ours: side(1, ours) };
}
