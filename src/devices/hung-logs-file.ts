import * as v from 'valibot';
import { NewerFormat, parseVersioned, timestamp } from '../common/versioned.js';
import type { Identity } from '../drive/identity.js';

const FORMAT = 'hddlog-hangs';
const VERSION = 1;

export interface Hang {
  /** The name of its section. */
  log: string;
  /** A USB bridge's ID, or else the bus. Null if the OS did not say. */
  adapter: string | null;
  time: string;
}

const schema = v.object({
  hangs: v.array(v.object({ log: v.string(), adapter: v.nullable(v.string()), time: timestamp })),
});

/** Null if a later release wrote it. A damaged file holds nothing: the worst that comes of that is another hang. */
export function parseHangs(text: string): Hang[] | null {
  try {
    return parseVersioned(text, FORMAT, VERSION, schema).hangs;
  } catch (error) {
    return error instanceof NewerFormat ? null : [];
  }
}

export const formatHangs = ({ model, serial, wwn }: Identity, hangs: Hang[]): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, drive: { model, serial, wwn }, hangs })}\n`;
