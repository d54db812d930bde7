/** The capture file: every command of a run with its raw reply. docs/formats.md describes it. */
import * as v from 'valibot';
import {
  BUSES,
  DEVICE_KINDS,
  type Bus,
  type DeviceKind,
  type Registers,
  type TaskFile,
  type UsbBridge,
} from '../../native-shims/host.js';
import { Failure, reasonOf } from '../common/failure.js';
import type { SenseCode } from '../common/sense.js';
import { printableJson } from '../common/text.js';
import { hexString, NewerFormat, parseVersioned, timestamp, wholeNumber } from '../common/versioned.js';
import type { Adapter } from '../drive/connection.js';
import { REFUSALS, type Command, type Exchange, type Refusal, type Reply } from '../transport/command.js';

const FORMAT = 'hddlog-capture';
const VERSION = 1;

export interface Capture {
  time: string;
  source: string;
  simulated: boolean;
  redacted: boolean;
  adapter: Adapter;
  alerts: SenseCode[];
  exchanges: Exchange[];
}

/** A capture as it is stored. Bytes are in hex. */
export interface CaptureFile {
  format: typeof FORMAT;
  version: typeof VERSION;
  time: string;
  source: string;
  simulated: boolean;
  redacted: boolean;
  adapter: { kind: DeviceKind; bus: Bus | null; usb: UsbBridge | null; inquiry: string | null };
  alerts: SenseCode[];
  exchanges: { command: StoredCommand; reply: StoredReply }[];
}

type StoredCommand =
  | ({ protocol: 'ata'; name: string; length: number; payload?: string } & TaskFile)
  | { protocol: 'scsi'; name: string; length: number; cdb: string };

type StoredReply =
  | { outcome: 'ok'; data: string; registers: Registers | null }
  | { outcome: Refusal; detail: string; sense?: string };

function schema(): v.GenericSchema<unknown, CaptureFile> {
  const [byte, word] = [wholeNumber(0xff), wholeNumber(0xffff)];
  const common = { name: v.string(), length: wholeNumber(2 ** 25) };
  const taskFile = {
    opcode: byte,
    feature: word,
    count: word,
    lba: wholeNumber(2 ** 48 - 1),
    device: byte,
    extended: v.boolean(),
    dma: v.boolean(),
  };
  const registers = v.object({
    status: byte,
    error: byte,
    count: word,
    lba: v.nullable(wholeNumber(2 ** 48 - 1)),
  });
  return v.object({
    format: v.literal(FORMAT),
    version: v.literal(VERSION),
    time: timestamp,
    source: v.string(),
    simulated: v.boolean(),
    redacted: v.boolean(),
    adapter: v.object({
      kind: v.picklist(DEVICE_KINDS),
      bus: v.nullable(v.picklist(BUSES)),
      usb: v.nullable(v.object({ id: v.string(), driver: v.string() })),
      inquiry: v.nullable(hexString),
    }),
    alerts: v.array(v.object({ key: byte, asc: byte, ascq: byte })),
    exchanges: v.array(
      v.object({
        command: v.variant('protocol', [
          v.object({ protocol: v.literal('ata'), ...common, ...taskFile, payload: v.optional(hexString) }),
          v.object({ protocol: v.literal('scsi'), ...common, cdb: hexString }),
        ]),
        reply: v.variant('outcome', [
          v.object({ outcome: v.literal('ok'), data: hexString, registers: v.nullable(registers) }),
          v.object({ outcome: v.picklist(REFUSALS), detail: v.string(), sense: v.optional(hexString) }),
        ]),
      }),
    ),
  });
}

export function parseCapture(text: string): Capture {
  let file: CaptureFile;
  try {
    file = parseVersioned(text, FORMAT, VERSION, schema());
  } catch (error) {
    throw new Failure(
      error instanceof NewerFormat ? 'failed' : 'corrupt',
      `This is not a capture that hddlog can read: ${reasonOf(error)}.`,
    );
  }
  const { time, source, simulated, redacted, adapter, alerts } = file;
  const exchanges = file.exchanges.map(({ command, reply }) => ({
    command: loadCommand(command),
    reply: loadReply(reply),
  }));
  return {
    time,
    source,
    simulated,
    redacted,
    adapter: { ...adapter, inquiry: adapter.inquiry === null ? null : fromHex(adapter.inquiry) },
    alerts,
    exchanges,
  };
}

/** One exchange a line, so that the file can be searched and compared as text. */
export function formatCapture({ exchanges, adapter, ...rest }: Capture): string {
  const head: Omit<CaptureFile, 'exchanges'> = {
    format: FORMAT,
    version: VERSION,
    ...rest,
    adapter: { ...adapter, inquiry: adapter.inquiry?.toString('hex') ?? null },
  };
  const lines = exchanges.map(
    ({ command, reply }) =>
      `    ${JSON.stringify({ command: storeCommand(command), reply: storeReply(reply) })}`,
  );
  return printableJson(
    `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "exchanges": [\n${lines.join(',\n')}\n  ]\n}\n`,
  );
}

const fromHex = (hex: string) => Buffer.from(hex, 'hex');

function loadCommand(stored: StoredCommand): Command {
  if (stored.protocol === 'scsi') return { ...stored, cdb: fromHex(stored.cdb) };
  return { ...stored, payload: stored.payload === undefined ? undefined : fromHex(stored.payload) };
}

function storeCommand(command: Command): StoredCommand {
  if (command.protocol === 'scsi') return { ...command, cdb: command.cdb.toString('hex') };
  const { protocol, name, opcode, feature, count, lba, device, extended, dma, length } = command;
  return {
    protocol,
    name,
    opcode,
    feature,
    count,
    lba,
    device,
    extended,
    dma,
    length,
    payload: command.payload?.toString('hex'),
  };
}

function loadReply(stored: StoredReply): Reply {
  if (stored.outcome === 'ok') return { ...stored, data: fromHex(stored.data) };
  return { ...stored, sense: stored.sense === undefined ? undefined : fromHex(stored.sense) };
}

const storeReply = (reply: Reply): StoredReply =>
  reply.outcome === 'ok'
    ? { ...reply, data: reply.data.toString('hex') }
    : { ...reply, sense: reply.sense?.toString('hex') };
