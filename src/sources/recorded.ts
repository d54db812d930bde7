import { decodeText } from '../common/encoding.js';
import type { Connection } from '../drive/connection.js';
import type { Capture } from '../formats/capture.js';
import type { DumpRequest } from '../formats/dumps/pieces.js';
import { fileChunks, readBounded } from '../formats/input.js';
import { Replay } from '../transport/replay.js';
import { EXAMPLE_PREFIX, exampleText } from './examples.js';

export interface Recorded {
  connection: Connection;
  /** Null for a dump. */
  capture: Capture | null;
  warnings: string[];
}

/** Opens an example, a file or standard input, and works out whether it is a capture or a dump. */
export async function openRecorded(
  name: string,
  request: DumpRequest,
  stdin: () => AsyncIterable<Buffer>,
): Promise<Recorded> {
  if (name.startsWith(EXAMPLE_PREFIX)) return openCapture(exampleText(name));
  const bytes = await readBounded(name === '-' ? stdin() : fileChunks(name));
  const decoded = decodeText(bytes);
  const json = jsonIn(decoded.text);
  if (json) return openCapture(json);
  const { openDump } = await import('../formats/dumps/index.js');
  return { ...openDump(bytes, decoded, request), capture: null };
}

/** A capture that was pasted into a message has other text around it. */
function jsonIn(text: string): string | null {
  if (/^\s*\{\s*("|\}|$)/.test(text)) return text;
  const start = text.search(/\{\s*"format":\s*"hddlog-capture"/);
  return start < 0 ? null : text.slice(start, Math.max(text.lastIndexOf('}'), start) + 1);
}

async function openCapture(text: string): Promise<Recorded> {
  const capture = (await import('../formats/capture.js')).parseCapture(text);
  const { adapter, alerts, exchanges } = capture;
  return {
    connection: { medium: 'capture', transport: new Replay(exchanges), adapter, alerts: [...alerts] },
    capture,
    warnings: [],
  };
}
