import * as v from 'valibot';
import { timestamp } from '../common/versioned.js';
import type { StateDirectory } from '../drive/state-directory.js';
import { EMPTY_LEDGER, type Ledger } from '../news/ledger.js';
import { clock, finding, text } from './schemas.js';
import { StoredFile } from './stored-file.js';

function schema(): v.GenericSchema<unknown, Ledger> {
  const drive = v.object({
    source: v.string(),
    model: text(),
    serial: text(),
    location: text(),
    simulated: v.boolean(),
  });
  const about = { key: v.string(), drive: v.nullable(drive), finding: finding() };
  const story = v.object({
    ...about,
    extent: v.nullable(v.number()),
    began: timestamp,
    changed: timestamp,
    told: timestamp,
    ended: v.nullable(timestamp),
    flapping: v.boolean(),
  });
  const change = v.object({ ...about, change: v.picklist(['new', 'worse', 'cleared']), time: timestamp });
  return v.object({ clock: clock(), stories: v.array(story), unsent: v.array(change) });
}

export const newsFile = (state: StateDirectory): StoredFile<Ledger> =>
  new StoredFile(state, {
    name: 'news.json',
    format: 'hddlog-news',
    version: 1,
    schema,
    empty: EMPTY_LEDGER,
    afterDamage: 'All that stands is told once more. Nothing else is lost.',
  });
