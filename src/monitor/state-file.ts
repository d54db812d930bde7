/** Keeps `check`'s state, and falls back on the news file's copy of it. */
import * as v from 'valibot';
import { uniqueSuffix } from '../common/files.js';
import type { StateDirectory } from '../drive/state-directory.js';
import type { Finding } from '../health/finding.js';
import { EMPTY_STATE, type State } from '../health/state.js';
import { newsFileOf, type StoredNews } from './news-file.js';
import { STATE_VERSION, stateSchema } from './state-schema.js';
import { StoredFile } from './stored-file.js';
import { withToldFindings } from './upgrade-news.js';
import { UPGRADED } from './upgrade-state.js';

/** The lock is held only while files are read and written, never while a drive is. */
const LOCK_WAIT_MS = 15_000;

const opened = new WeakMap<StateDirectory, { state: StoredFile<State>; news: StoredFile<StoredNews> }>();

function filesOf(directory: StateDirectory) {
  const known = opened.get(directory);
  if (known) return known;
  const state = new StoredFile(directory, {
    name: 'check.json',
    format: 'hddlog-state',
    version: STATE_VERSION,
    schema: stateSchema,
    empty: EMPTY_STATE,
    afterDamage:
      "The copy that `check --changes` keeps has taken its place. Without one, that day's counts are the new baseline.",
  });
  const files = { state, news: newsFileOf(directory, () => state.peek()) };
  opened.set(directory, files);
  return files;
}

export const newsFile = (directory: StateDirectory): StoredFile<StoredNews> => filesOf(directory).news;

/** The copy stands in for a state that is lost or cannot be read, and for one that has missed a save. */
function latest(own: State, news: StoredNews): State {
  const { backup } = news;
  if (!backup && own.origin === UPGRADED && own.revision === 0) return withToldFindings(own, news);
  if (!backup || (own.origin !== null && (own.origin !== backup.origin || own.revision >= backup.revision)))
    return own;
  const copy = v.safeParse(stateSchema(STATE_VERSION), backup);
  return copy.success ? copy.output : own;
}

/** Runs `update` exactly once, on an empty state if need be. What went wrong with the file joins its `problems`. */
export const updateState = <Update extends { state: State; problems: Finding[] }>(
  { state: directory, now }: { state: StateDirectory; now: () => Date },
  update: (state: State, writable: boolean) => Update,
): Promise<Update> =>
  filesOf(directory).state.hold(now, LOCK_WAIT_MS, (file) => {
    const result = update(latest(file.content, newsFile(directory).peek()), file.writable);
    const { origin, revision } = result.state;
    // Going by the time puts a run that could not save in order with those that could.
    const state = {
      ...result.state,
      origin: origin ?? uniqueSuffix(),
      revision: Math.max(revision + 1, now().getTime()),
    };
    file.save(state);
    return { ...result, state, problems: [...file.problems, ...result.problems] };
  });

/** For the commands that change nothing: if no file is sound, nothing is known. */
export const peekState = (directory: StateDirectory): State =>
  latest(filesOf(directory).state.peek(), newsFile(directory).peek());
