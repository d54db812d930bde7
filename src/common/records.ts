export const mapValues = <From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

export const filterValues = <Value>(
  record: Record<string, Value>,
  keep: (value: Value, key: string) => boolean,
): Record<string, Value> =>
  Object.fromEntries(Object.entries(record).filter(([key, value]) => keep(value, key)));

export const withoutNulls = <Value>(
  record: Record<string, Value | null | undefined>,
): Record<string, Value> =>
  filterValues(record, (value) => value !== null && value !== undefined) as Record<string, Value>;
