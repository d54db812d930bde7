/** Seagate FARM on SATA (log A6h). FARM Public Specification, revision 4.41.1. */
import { PAGE, range } from '../../common/bytes.js';
import { Failure } from '../../common/failure.js';
import { grouped } from '../../common/text.js';
import { healthOf } from '../element-status.js';
import {
  FARM_SIGNATURE,
  isSet,
  metric,
  metricText,
  MOST_HEADS,
  recordingOf,
  resistanceOf,
  signed,
  tenths,
  type Farm,
  type FarmHead,
} from '../farm.js';
import type { Fields } from '../fields.js';
import { sumOfKnown } from '../numbers.js';
import type { Structure } from '../structure.js';

/** The log is six frames of 32 pages. */
export const FARM_FRAME_PAGES = 32;
export const FARM_PAGES = 6 * FARM_FRAME_PAGES;

/** How many pages at the start of each frame hold fields that are decoded here. */
export const FARM_PAGES_USED = [1, 2, 1, 2, 1, 13];

/** The first page and the number of pages of each part that a verdict can need. */
export const FARM_PARTS = {
  /** The serial number, the hours and each head's status. */
  drive: [FARM_FRAME_PAGES, 2],
  /** The drive's totals of bad sectors. */
  errors: [3 * FARM_FRAME_PAGES, 2],
  /** Each head's bad sectors, and the helium trip: bytes 5192 to 5583 of the last frame. */
  headSectors: [5 * FARM_FRAME_PAGES + 10, 1],
} as const;

/** Where the serial number and the world wide name are. */
export const FARM_IDENTIFIERS = { page: FARM_FRAME_PAGES, offset: 16, length: 32 };

const FRAME = FARM_FRAME_PAGES * PAGE;
/** Over a century. Revision 1 drives put something other than hours in two of these fields. */
export const MOST_HOURS = 1_000_000;

export const hasFarmSignature = (page: Buffer): boolean =>
  page.length >= 8 && page.readUIntLE(0, 6) === FARM_SIGNATURE;

const qwords = (offset: number, count: number) => range(count).map((i) => offset + 8 * i);
const asAtaText = (bytes: Buffer) => Buffer.concat([bytes.subarray(2), bytes.subarray(0, 2)]);

/** The log without its header, for a reader that knows by other means that it is FARM. */
export const farmFrames: Structure<Farm> = {
  title: 'FARM log',
  order: 'le',
  paged: true,
  partlyDecoded: true,
  decode(fields) {
    const frame = (number: number, name: string) => fields.part(number * FRAME, FRAME, name);
    const [drive, workload, errors, environment, reliability] = [
      frame(1, 'Drive'),
      frame(2, 'Workload'),
      frame(3, 'Errors'),
      frame(4, 'Environment'),
      frame(5, 'Reliability'),
    ];
    if (reliability.length === 0) fields.fault('it ends before its sixth frame');
    const bothActuators = (part: Fields, offsets: number[], name: string) =>
      sumOfKnown(offsets.map((offset) => metric(part, offset, name)));
    const celsius = (offset: number, name: string) => signed(metric(environment, offset, name), 8);
    return {
      version: `${metric(fields, 8, 'Major revision') ?? '?'}.${metric(fields, 16, 'Minor revision') ?? '?'}`,
      serial: serialIn(drive),
      model: metricText(drive, qwords(256, 10), 'Model', asAtaText),
      firmware: metricText(drive, qwords(112, 2), 'Firmware', asAtaText),
      assembled: metricText(drive, [360], 'Assembly date', (bytes) => bytes.reverse()),
      recording: recordingOf(metric(drive, 336, 'Recording type')),
      powerOnHours: hours(drive, 152, 'Power-on hours'),
      spindleHours: hours(drive, 160, 'Spindle hours'),
      headFlyingHours: hours(drive, 168, 'Head flying hours'),
      headLoads: metric(drive, 176, 'Head loads'),
      powerCycles: metric(drive, 184, 'Power cycles'),
      hardwareResets: metric(drive, 192, 'Hardware resets'),
      depopulated: isSet(metric(drive, 344, 'Depopulated')),
      heliumTripped: isSet(metric(reliability, 5576, 'Helium threshold tripped')),
      workload: {
        readCommands: metric(workload, 24, 'Read commands'),
        writeCommands: metric(workload, 32, 'Write commands'),
        blocksRead: metric(workload, 72, 'Blocks read'),
        blocksWritten: metric(workload, 64, 'Blocks written'),
      },
      errors: {
        unrecoverableReads: metric(errors, 16, 'Unrecoverable reads'),
        unrecoverableWrites: metric(errors, 24, 'Unrecoverable writes'),
        reallocated: bothActuators(errors, [32, 952], 'Reallocated sectors'),
        candidates: bothActuators(errors, [56, 960], 'Reallocation candidates'),
        startRetries: metric(errors, 48, 'Mechanical start retries'),
        crcErrors: metric(errors, 72, 'Link CRC errors'),
        commandTimeouts: metric(errors, 112, 'Command timeouts'),
        firmwareAsserts: bothActuators(errors, [136, 968], 'Firmware asserts'),
      },
      environment: {
        temperature: celsius(16, 'Temperature'),
        lifetimeMin: celsius(32, 'Lowest temperature'),
        lifetimeMax: celsius(24, 'Highest temperature'),
        limit: celsius(104, 'Highest operating temperature'),
        humidityPercent: tenths(metric(environment, 136, 'Humidity')),
        millivolts12: metric(environment, 160, '12 V input'),
        millivolts5: metric(environment, 184, '5 V input'),
      },
      heads: range(Math.min(metric(drive, 88, 'Heads') ?? 0, MOST_HEADS)).map((head) =>
        decodeHead(head, drive, errors, reliability),
      ),
    };
  },
};

export const farmLog: Structure<Farm> = {
  ...farmFrames,
  decode(fields) {
    if (metric(fields, 0, 'Signature') !== FARM_SIGNATURE)
      throw new Failure('corrupt', 'it lacks the FARM signature');
    return farmFrames.decode(fields);
  },
};

/** From the first page of the drive's frame. */
export const farmSerial: Structure<string | null> = {
  title: 'FARM log',
  order: 'le',
  partlyDecoded: true,
  decode: serialIn,
};

function serialIn(drive: Fields): string | null {
  return metricText(drive, qwords(16, 2), 'Serial number', asAtaText);
}

function hours(drive: Fields, offset: number, name: string): number | null {
  const value = metric(drive, offset, name);
  if (value === null || value <= MOST_HOURS) return value;
  drive.warn(`${name} is ${grouped(value)}, which cannot be hours; it is left out.`);
  return null;
}

function decodeHead(head: number, drive: Fields, errors: Fields, reliability: Fields): FarmHead {
  const of = (frame: Fields, table: number, name: string) =>
    metric(frame, table + 8 * head, `${name}, head ${head}`);
  const status = of(drive, 448, 'Element status');
  const healthCode = status === null ? null : status % 256;
  return {
    head,
    health: healthCode === null ? null : healthOf(healthCode),
    healthCode,
    reallocated: of(reliability, 5192, 'Reallocated sectors'),
    candidates: of(reliability, 5384, 'Reallocation candidates'),
    unrecoverableRepeating: of(errors, 568, 'Repeating unrecoverable reads'),
    unrecoverableUnique: of(errors, 760, 'Unique unrecoverable reads'),
    writeSeconds: of(reliability, 6160, 'Seconds of writing'),
    skipWrites: of(reliability, 1280, 'Skip-write threshold exceeded'),
    ...resistanceOf(of(reliability, 2112, 'Resistance')),
  };
}
