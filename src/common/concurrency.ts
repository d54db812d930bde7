/** Maps with at most `limit` calls outstanding. Results keep the order of the items. */
export async function mapBounded<T, R>(
  items: readonly T[],
  limit: number,
  map: (item: T, index: number) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const worker = async () => {
    for (const [index, item] of queue) results[index] = await map(item, index);
  };
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, worker));
  return results;
}

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Milliseconds on a clock that setting the time of day does not move. */
export const monotonicNow = (): number => process.uptime() * 1000;

/** Settles like `work`, or with `late()` at the deadline. The work itself cannot be cancelled and goes on. */
export function byDeadline<T>(work: Promise<T>, deadline: number, late: () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => void Promise.resolve().then(late).then(resolve, reject),
      Math.max(deadline - monotonicNow(), 0),
    );
    work.then(resolve, reject).then(() => {
      clearTimeout(timer);
    }, reject);
  });
}
