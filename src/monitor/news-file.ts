import * as v from 'valibot';
import type { StateDirectory } from '../drive/state-directory.js';
import type { State } from '../health/state.js';
import type { NewsState } from '../news/news-state.js';
import * as part from './schemas.js';
import { STATE_VERSION } from './state-schema.js';
import { StoredFile } from './stored-file.js';
import { oldNews } from './upgrade-news.js';

const VERSION = 2;

export interface StoredNews extends NewsState {
  /** A copy of the state that the alerts came from. Only its head is checked until it is needed. */
  backup?: Pick<State, 'origin' | 'revision'>;
}

export function withBackup(news: NewsState, state: State): StoredNews {
  const backup = { version: STATE_VERSION, ...state };
  return { ...news, backup };
}

const current = () =>
  v.object({
    origin: part.text(),
    alerts: v.array(
      v.object({ ...part.alertBasics(), ...part.alertTimes(), inState: v.boolean(), level: part.level() }),
    ),
    unsent: part.unsent(),
    backup: v.optional(v.looseObject({ origin: part.text(), revision: v.number() })),
  });

export const newsFileOf = (directory: StateDirectory, readState: () => State): StoredFile<StoredNews> =>
  new StoredFile<StoredNews>(directory, {
    name: 'news.json',
    format: 'hddlog-news',
    version: VERSION,
    schema: (version) => (version === VERSION ? current() : oldNews(readState)),
    empty: { origin: null, alerts: [], unsent: [] },
    afterDamage: 'All that stands is told once more. Nothing else is lost.',
  });
