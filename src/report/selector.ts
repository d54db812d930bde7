/** How an entry of the configuration picks its drives. */
import { asTyped } from '../common/text.js';
import type { Report } from './report.js';

export interface Selector {
  serial?: string;
  model?: string;
  path?: string;
}

export type Exclusion = Selector & { exclude?: boolean };

/** The last entry that says so decides. */
export const isExcluded = (entries: Exclusion[], report: Report): boolean =>
  entries.findLast((entry) => entry.exclude !== undefined && selects(entry, report))?.exclude ?? false;

export function selects(
  { serial, model, path }: Selector,
  { source, identity, attachment }: Report,
): boolean {
  const paths = [source, attachment?.stablePath, ...(attachment?.paths ?? [])];
  return (
    matches(serial, identity?.serial) &&
    matches(model, identity?.model) &&
    paths.some((it) => matches(path, it))
  );
}

/** `*` in a pattern stands for any text. An absent pattern matches everything. */
function matches(pattern: string | undefined, text: string | null | undefined): boolean {
  if (pattern === undefined) return true;
  const expression = asTyped(pattern)
    .replace(/[\\^$.|?+()[\]{}]/g, '\\$&')
    .replace(/\*+/g, '.*');
  return typeof text === 'string' && new RegExp(`^${expression}$`).test(asTyped(text));
}
