import { monotonicNow } from '../common/concurrency.js';
import { grouped, plural } from '../common/text.js';
import type { Invocation } from './runtime.js';

const INTERVAL_MS = 400;
const CLEAR_LINE = '\r\x1b[K';

/**
 * Keeps a count on a terminal while long work goes on, and clears it after. `work` calls `advance` for each report.
 * A directory or a file of several drives gives more reports than there are `sources`.
 */
export async function withProgress<T>(
  { runtime: { stderr }, options }: Invocation,
  sources: number,
  work: (advance: () => void) => Promise<T>,
): Promise<T> {
  if (options.verbose) return work(() => undefined);
  const progress = { done: 0, due: monotonicNow() + INTERVAL_MS, shown: false };
  const show = () => {
    const { done, due } = progress;
    if (monotonicNow() < due || !stderr.isTerminal) return;
    const count = done < sources ? `${grouped(done)} of ${plural(sources, 'source')}` : grouped(done);
    stderr.write(`${CLEAR_LINE}Reading: ${count} done`);
    progress.shown = true;
    progress.due = monotonicNow() + INTERVAL_MS;
  };
  // The timer serves while drives are waited for. Files are read without a pause, in which it could fire.
  const timer = setInterval(show, INTERVAL_MS / 4);
  try {
    return await work(() => {
      progress.done++;
      show();
    });
  } finally {
    clearInterval(timer);
    if (progress.shown) stderr.write(CLEAR_LINE);
  }
}
