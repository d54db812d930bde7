/** Makes a source of whatever another tool printed or saved. */
import { PAGE } from '../../common/bytes.js';
import type { DecodedText } from '../../common/encoding.js';
import { asFailure, Failure } from '../../common/failure.js';
import { grouped, listed } from '../../common/text.js';
import { UNKNOWN_ADAPTER, type Connection } from '../../drive/connection.js';
import { commandFor } from '../../sections/registry.js';
import { describeContents, sectionsUsing } from '../../sections/subjects.js';
import { ATA } from '../../transport/ata-commands.js';
import type { Exchange } from '../../transport/command.js';
import { Replay } from '../../transport/replay.js';
import { MAX_INPUT_BYTES } from '../input.js';
import { hasControlCharacters, linesOf, type Line } from '../paste.js';
import { HOW_TO_GET_BYTES, requireFewDrives, Unrecognised } from '../refusals.js';
import { isTrace } from '../signs.js';
import { assume } from './bare-page.js';
import { findBlocks } from './blocks.js';
import { crystalDrives, isCrystalDiskInfo, isNvme, readCrystalDrive } from './crystal-disk-info.js';
import type { CrystalTable } from './crystal-table.js';
import { bytesOf } from './hex.js';
import { elementsCommand } from './labels.js';
import { asReplyTo, damaged, type DumpRequest, type Piece } from './pieces.js';
import { recognise, splitLogPages } from './signatures.js';
import { isSkdump, readSkdump } from './skdump.js';
import { readTrace, tracedDrives } from './trace.js';

const DECODED_TEXT =
  /START\sOF\s(INFORMATION|READ\sSMART)|ATTRIBUTE_NAME|\((GP|SMART)\sLog\s0x|SCT\sStatus\sVersion|FARM\sLog|Error\scounter\slog|Powered_Up_Time|Test_Description|\]\sidentifier:/i;

interface Opened {
  connection: Connection;
  warnings: string[];
}

/** One drive of a dump. In a file of several, one that cannot be read costs only itself. */
export type Dump = Opened | CrystalTable | Failure | 'nvme';

type Warn = (sentence: string) => void;

/** A text has been through `unpasted`. */
export function dumpsIn(bytes: Buffer, decoded: DecodedText, request: DumpRequest): Dump[] {
  const { text } = decoded;
  if (isTrace(text))
    return each(tracedDrives([...linesOf(text)]), (lines) => open(() => readTrace(lines), request));
  if (isCrystalDiskInfo(text)) {
    return each(crystalDrives([...linesOf(text)]), (lines) => {
      if (isNvme(lines)) return 'nvme';
      const read = readCrystalDrive(lines);
      return 'rows' in read ? read : { ...open(() => read.exchanges, request), warnings: read.warnings };
    });
  }
  return [open((warn) => exchangesIn(bytes, decoded, (piece) => identify(piece, request, warn)), request)];
}

function each(drives: Line[][], read: (lines: Line[]) => Dump): Dump[] {
  requireFewDrives(drives.length);
  return drives.map((lines) => {
    try {
      return read(lines);
    } catch (error) {
      if (drives.length === 1) throw error;
      return asFailure(error);
    }
  });
}

function open(read: (warn: Warn) => Exchange[], request: DumpRequest): Opened {
  const warnings = new Set<string>();
  const exchanges = read((sentence) => warnings.add(sentence));
  const protocol = requireOneDrive(exchanges);
  requireUseful(exchanges, request);
  const replay = new Replay(exchanges);
  const contents = { protocol, pagesHeld: replay.pagesHeld.bind(replay) };
  return {
    connection: { medium: 'dump', transport: replay, adapter: UNKNOWN_ADAPTER, alerts: [], contents },
    warnings: [...warnings],
  };
}

function exchangesIn(
  bytes: Buffer,
  { text, marked }: DecodedText,
  identify: (piece: Piece) => Exchange[],
): Exchange[] {
  if (isSkdump(bytes)) return readSkdump(bytes);
  if (!hasControlCharacters(text)) return textPieces(text).flatMap(identify);

  const wentThroughText =
    marked || (bytes.length % PAGE !== 0 && (text.endsWith('\r\n') || bytes.includes('\ufffd')));
  if (wentThroughText) {
    throw damaged(
      "This is binary data that was saved as text, as PowerShell's `>` does, and its bytes are no longer the drive's. Redirect with cmd.exe instead, or send a hex dump.",
    );
  }
  return identify({ bytes, label: null, where: 'this file' });
}

function textPieces(text: string): Piece[] {
  const isDecoded = DECODED_TEXT.test(text);
  const blocks = findBlocks(linesOf(text), isDecoded).filter(
    ({ addressed, label, rows }) => !isDecoded || (addressed && (label !== null || rows.length >= 4)),
  );
  if (blocks.length === 0) {
    const what = isDecoded
      ? "This is another tool's decoded output, with no raw bytes in it."
      : 'There is no hex dump in this text, and no report of smartctl.';
    throw new Unrecognised(`${what} ${HOW_TO_GET_BYTES}`);
  }
  let total = 0;
  return blocks.map((block) => {
    const bytes = bytesOf(block);
    // A few lines with "*" can stand for a great many bytes.
    if ((total += bytes.length) > MAX_INPUT_BYTES)
      throw new Failure('failed', 'The dump stands for over 16 MiB, far more than any log.');
    return {
      bytes,
      label: block.label,
      where: `the dump at lines ${block.rows[0]?.number ?? 0} to ${block.rows.at(-1)?.number ?? 0}`,
    };
  });
}

/** By its label, else by its bytes, else by the command that it was given to. */
function identify(piece: Piece, request: DumpRequest, warn: Warn): Exchange[] {
  const { bytes, label } = piece;
  let exchanges: Exchange[];
  if (label === 'scsi-log-pages') exchanges = splitLogPages(bytes);
  else if (label)
    exchanges = [
      asReplyTo(
        request.as && sectionsUsing(label).includes('gpes') ? elementsCommand(request.as) : label,
        bytes,
      ),
    ];
  else exchanges = recognise(bytes, request.as) ?? assume(piece, request, warn);
  for (const exchange of exchanges) requireWholePages(exchange, piece.where);
  return exchanges;
}

function requireWholePages({ command, reply }: Exchange, where: string): void {
  if (command.protocol !== 'ata' || command.opcode === ATA.getElementStatus || reply.outcome !== 'ok') return;
  const { length } = reply.data;
  if (length % PAGE === 0 && length > 0 && (command.length === 0 || length === command.length)) return;
  const expected = command.length > 0 ? `has ${grouped(command.length)}` : 'comes in pages of 512';
  throw damaged(
    `There are ${grouped(length)} bytes in ${where}, but ${describeContents(command)} ${expected}. A line or more is missing or extra; copy it again, whole.`,
  );
}

function requireOneDrive(exchanges: Exchange[]): 'ata' | 'scsi' {
  const [protocol, other] = new Set(exchanges.map(({ command }) => command.protocol));
  if (!protocol) throw damaged('The dump holds no structure that hddlog knows.');
  if (other)
    throw new Failure('failed', 'The dump mixes SATA and SAS data. Give each drive a file of its own.');
  const seen = new Map<string, Buffer>();
  for (const { command, reply } of exchanges) {
    if (reply.outcome !== 'ok') continue;
    const contents = describeContents(command);
    if (seen.get(contents)?.equals(reply.data) === false) {
      throw new Failure(
        'failed',
        `The dump holds ${contents} twice, and the two differ. Give each a file of its own; \`hddlog diff\` compares them.`,
      );
    }
    seen.set(contents, reply.data);
  }
  return protocol;
}

function requireUseful(exchanges: Exchange[], { sections }: DumpRequest): void {
  const uses = exchanges.map(({ command }) => sectionsUsing(command));
  if (
    sections.includes('raw') ||
    sections.includes('history') ||
    sections.length === 0 ||
    uses.flat().some((section) => sections.includes(section))
  )
    return;
  const held = listed([...new Set(exchanges.map(({ command }) => describeContents(command)))]);
  const commands = new Set(uses.flatMap(([section]) => (section ? `\`hddlog ${commandFor(section)}\`` : [])));
  throw new Failure(
    'failed',
    `This dump holds ${held}. ${commands.size > 0 ? `Use ${listed([...commands], 'or')} to read it.` : 'hddlog does not decode that.'}`,
  );
}
