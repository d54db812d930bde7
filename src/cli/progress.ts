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
  const progress = { done: 0, shown: false };
  const timer = setInterval(() => {
    if (!stderr.isTerminal || options.verbose) return;
    const { done } = progress;
    const count = done < sources ? `${grouped(done)} of ${plural(sources, 'source')}` : grouped(done);
    stderr.write(`${CLEAR_LINE}Reading: ${count} done`);
    progress.shown = true;
  }, INTERVAL_MS);
  try {
    return await work(() => progress.done++);
  } finally {
    clearInterval(timer);
    if (progress.shown) stderr.write(CLEAR_LINE);
  }
}
