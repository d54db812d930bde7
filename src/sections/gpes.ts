import { isZero, PAGE } from '../common/bytes.js';
import { Failure } from '../common/failure.js';
import { plural } from '../common/text.js';
import type { Drive } from '../drive/contact.js';
import {
  elementList,
  elementListLength,
  elementTotal,
  type ElementStatus,
  type PhysicalElement,
} from '../logs/element-status.js';
import { getAtaElements, type ElementSelection } from '../transport/ata-commands.js';
import { getScsiElements } from '../transport/scsi-commands.js';
import type { Reading, SectionReader } from './reading.js';

export interface Gpes extends ElementStatus {
  /** What was asked for: 1 lists only the elements that need attention. */
  filter: number;
  start: number;
}

export const ALL_ELEMENTS: ElementSelection = { filter: 0, start: 0 };
/** Room for 31 elements, more than any drive has heads today. One page holds only 15. */
const USUAL_PAGES = 2;
export const USUAL_LIST_BYTES = USUAL_PAGES * PAGE;
const MOST_PAGES = 32;
const MOST_ELEMENTS = 0x10000;

const LACKS_COMMAND =
  'The drive does not report the status of its heads: it lacks GET PHYSICAL ELEMENT STATUS, which mainly recent high-capacity drives have.';
const LACKING = `${LACKS_COMMAND} \`hddlog report\` shows what it does keep.`;

function decodeList(drive: Drive, reading: Reading, bytes: Buffer): ElementStatus {
  const filledItsBuffer = bytes.length % PAGE === 0 && drive.session.source.whole;
  return reading.decode(elementList(drive.protocol, filledItsBuffer), bytes);
}

export const readGpes: SectionReader<Gpes> = async (reading) => {
  const { drive } = reading;
  const selection = reading.options.elements ?? ALL_ELEMENTS;
  const wanted = selection.filter !== 0 || selection.start !== 0;
  const asked = wanted && drive.session.source.live ? await askSelection(drive, selection) : null;
  const status = asked
    ? await readOn(drive, reading, selection, asked)
    : select(await readAll(drive, reading).catch((error: unknown) => orPointAtFarm(drive, error)), selection);
  if (status.elements.length < status.total) {
    reading.warn(
      `The list is partial: it has ${status.elements.length} of ${plural(status.total, 'element')}.`,
    );
  }
  return { ...selection, ...status };
};

async function orPointAtFarm(drive: Drive, error: unknown): Promise<never> {
  const { routine, source } = drive.session;
  if (!(error instanceof Failure && error.message === LACKING) || routine || !source.whole) throw error;
  const { hasFarm } = await import('./farm.js');
  if (!(await hasFarm(drive).catch(() => false))) throw error;
  throw new Failure('unsupported', `${LACKS_COMMAND} \`hddlog farm\` has figures for each head.`);
}

/** Null if the reply settles nothing: a refusal may be of the command or of `--start`, and zeros may be "none" or "no data". */
async function askSelection(drive: Drive, selection: ElementSelection): Promise<Buffer | null> {
  const bytes = await fetchElements(drive, selection).catch(unlessUnsupported);
  return bytes && !isZero(bytes) ? bytes : null;
}

async function readAll(drive: Drive, reading: Reading): Promise<ElementStatus> {
  // Identifiers start at 1, and the standard lets a drive refuse to start from 0.
  const bytes =
    (await fetchElements(drive, ALL_ELEMENTS).catch(unlessUnsupported)) ??
    (await fetchElements(drive, { ...ALL_ELEMENTS, start: 1 }));
  return readOn(drive, reading, ALL_ELEMENTS, bytes);
}

/** Decodes the first reply, and asks for the rest if one command could not hold the whole list. */
async function readOn(
  drive: Drive,
  reading: Reading,
  selection: ElementSelection,
  first: Buffer,
): Promise<ElementStatus> {
  const status = decodeList(drive, reading, first);
  const { elements } = status;
  while (reading.sound && elements.length < Math.min(status.total, MOST_ELEMENTS)) {
    const last = elements.at(-1)?.id ?? 0;
    // From the last element seen rather than the next, since an identifier that does not exist may be refused.
    const more = await reading.optional(async () =>
      decodeList(drive, reading, await fetchElements(drive, { ...selection, start: last })),
    );
    const fresh = more?.elements.filter(({ id }) => id > last) ?? [];
    if (fresh.length === 0) break;
    elements.push(...fresh);
  }
  return { ...status, returned: reading.sound ? elements.length : status.returned };
}

/** One reply, as long as the list needs and the adapter allows. */
export async function fetchElements(drive: Drive, selection: ElementSelection): Promise<Buffer> {
  const { session } = drive;
  const worthAsking =
    drive.protocol === 'ata'
      ? (await drive.reportsElements()) !== false
      : !session.routine || (await drive.mayReportElements());
  if (!worthAsking) throw new Failure('unsupported', LACKING);
  const command = (pages: number) =>
    drive.protocol === 'ata' ? getAtaElements(selection, pages) : getScsiElements(selection, pages * PAGE);
  if (!session.source.whole) return session.read({ ...command(USUAL_PAGES), length: Infinity });

  const reply = await session.ask(command(USUAL_PAGES));
  if (reply.outcome === 'blocked' || reply.outcome === 'failed') return session.read(command(1), LACKING);
  const { data } = session.accept(command(USUAL_PAGES), reply, LACKING);
  const needed = Math.ceil(elementListLength(elementTotal(drive.protocol, data)) / PAGE);
  if (needed <= USUAL_PAGES) return data;
  const longer = await session.ask(command(Math.min(needed, MOST_PAGES)));
  return longer.outcome === 'ok' ? longer.data : data;
}

function unlessUnsupported(error: unknown): null {
  if (error instanceof Failure && error.status === 'unsupported') return null;
  throw error;
}

const needsAttention = ({ health }: PhysicalElement) =>
  !['not-reported', 'ok', 'at-limit', 'reserved'].includes(health);

/** Does to a full list what the drive does for `--filter` and `--start`. */
function select(status: ElementStatus, { filter, start }: ElementSelection): ElementStatus {
  const last = status.elements.at(-1)?.id ?? 0;
  if (start > last && status.elements.length >= status.total) {
    throw new Failure('failed', `The drive has no element ${start} to start from; its last is ${last}.`);
  }
  const elements = status.elements.filter(
    (element) => element.id >= start && (filter === 0 || needsAttention(element)),
  );
  const dropped = status.elements.length - elements.length;
  return {
    ...status,
    total: Math.max(status.total - dropped, 0),
    returned: status.returned - dropped,
    elements,
  };
}
