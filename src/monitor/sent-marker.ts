/**
 * Remembers the last message while the news file cannot be saved, as on a full disk. It would otherwise be sent at
 * every run. The marker is an empty file, which needs no free block: its name and its time say all.
 */
import { readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileNameFor } from '../common/files.js';
import type { StateDirectory } from '../drive/state-directory.js';
import { topicOf } from '../health/alerts.js';
import type { NewsItem } from '../news/news-state.js';

const PREFIX = 'sent-';
const HASH_DIGITS = 16;

const folderOf = ({ path }: StateDirectory) => join(path, 'locks');

/** The name says which alerts were sent, and then how grave they were. Counts are left out, since they may waver. */
function nameOf(items: NewsItem[]): { alerts: string; whole: string } {
  const changes = items.filter(({ change }) => change !== 'standing');
  const digest = (of: (item: NewsItem) => unknown) =>
    fileNameFor(
      changes
        .map((it) => JSON.stringify(of(it)))
        .sort()
        .join(),
    ).slice(-HASH_DIGITS);
  const alerts =
    PREFIX + digest(({ change, drive, finding }) => [change === 'cleared', drive, topicOf(finding)]);
  const levels = digest(({ finding }) => [
    topicOf(finding),
    finding.severity,
    Object.keys(finding.faults ?? {}),
  ]);
  return { alerts, whole: `${alerts}-${levels}` };
}

const markerOf = (directory: StateDirectory, items: NewsItem[]) =>
  join(folderOf(directory), nameOf(items).whole);

/** When the same changes were sent, unless others have been since. */
export const sentAt = (directory: StateDirectory, items: NewsItem[]): string | null =>
  ifPossible(() => statSync(markerOf(directory, items)).mtime.toISOString());

export function markSent(directory: StateDirectory, items: NewsItem[], time: string): void {
  removeMarkers(directory, nameOf(items).alerts);
  ifPossible(() => {
    writeFileSync(markerOf(directory, items), '', { mode: 0o600 });
    utimesSync(markerOf(directory, items), new Date(time), new Date(time));
  });
}

export function removeMarkers(directory: StateDirectory, kept?: string): void {
  ifPossible(() => {
    for (const name of readdirSync(folderOf(directory)))
      if (name.startsWith(PREFIX) && !(kept && name.startsWith(kept)))
        rmSync(join(folderOf(directory), name));
  });
}

/** The run reports that its state cannot be written. Where not even this can be, a message is repeated. */
function ifPossible<T>(work: () => T): T | null {
  try {
    return work();
  } catch {
    return null;
  }
}
