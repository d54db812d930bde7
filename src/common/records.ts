// Plain loops: these run for every count of every drive, and Object.fromEntries is several times slower.

export function mapValues<From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  const changed: Record<string, To> = {};
  for (const key in record) changed[key] = change(record[key] as From, key);
  return changed;
}

export function filterValues<Value>(
  record: Record<string, Value>,
  keep: (value: Value, key: string) => boolean,
): Record<string, Value> {
  const kept: Record<string, Value> = {};
  for (const key in record) if (keep(record[key] as Value, key)) kept[key] = record[key] as Value;
  return kept;
}

export const withoutNulls = <Value>(
  record: Record<string, Value | null | undefined>,
): Record<string, Value> =>
  filterValues(record, (value) => value !== null && value !== undefined) as Record<string, Value>;

/** In the order of their first members. */
export function groupsOf<Item>(items: Item[], keyOf: (item: Item) => unknown): [Item, ...Item[]][] {
  const groups = new Map<unknown, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
