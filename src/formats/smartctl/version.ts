import type { Printout } from './printout.js';

/**
 * Whether JSON is from before a release. A build on the way to it already bears its number, so `revision` is that of
 * the change in question. False for text, and for JSON that has lost its start.
 */
export function isOlderThan({ smartctl }: Printout, release: [number, number], revision = 0): boolean {
  const [major, minor = 0] = smartctl?.version ?? [];
  if (major === undefined) return false;
  const order = major - release[0] || minor - release[1];
  return order < 0 || (order === 0 && parseInt(smartctl?.svn_revision ?? '') < revision);
}
