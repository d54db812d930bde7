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

const folderOf = ({ path }: StateDirectory) => join(path, 'locks');

function markerOf(directory: StateDirectory, items: NewsItem[]): string {
  const changes = items
    .filter(({ change }) => change !== 'standing')
    .map(({ change, drive, finding }) =>
      JSON.stringify([
        change,
        drive,
        topicOf(finding),
        finding.severity,
        finding.subject !== 'link' && finding.faults,
      ]),
    );
  return join(folderOf(directory), PREFIX + fileNameFor(changes.sort().join()));
}

/** When the same changes were sent, if they were the last to be. */
export const sentAt = (directory: StateDirectory, items: NewsItem[]): string | null =>
  ifPossible(() => statSync(markerOf(directory, items)).mtime.toISOString());

export function markSent(directory: StateDirectory, items: NewsItem[], time: string): void {
  removeMarkers(directory);
  ifPossible(() => {
    writeFileSync(markerOf(directory, items), '', { mode: 0o600 });
    utimesSync(markerOf(directory, items), new Date(time), new Date(time));
  });
}

export function removeMarkers(directory: StateDirectory): void {
  ifPossible(() => {
    for (const name of readdirSync(folderOf(directory)))
      if (name.startsWith(PREFIX)) rmSync(join(folderOf(directory), name));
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
