/** smartctl's JSON: one document or many, perhaps among other text, perhaps cut off. */
import * as v from 'valibot';
import { Failure, reasonOf } from '../../common/failure.js';
import { requireFewDrives } from '../refusals.js';
import { SMARTCTL_KEY } from '../signs.js';
import { messagesIn } from './messages.js';
import { PRINTOUT, type Printout } from './printout.js';

type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null;

/** A number that would lose digits as a double. */
const LONG_NUMBER = /(": ?)(\d{16,20})(?=\s*[,}])/g;

/** Where the object that a key belongs to ends; or, if it never does, where its last whole member does. */
function endOfMembers(text: string, key: number): { end: number; closed: boolean } {
  let depth = 1;
  let end = key;
  let inString = false;
  for (let at = key; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') inString = !inString;
    else if (inString) at += mark === '\\' ? 1 : 0;
    else if (mark === '{' || mark === '[') depth++;
    else if (mark === '}' || mark === ']') {
      if (--depth === 0) return { end: at, closed: true };
      if (depth === 1) end = at + 1;
    } else if (mark === ',' && depth === 1) end = at;
    // No string runs on past its line, so a lost quote spoils only its own document.
    if (mark === '\n') inString = false;
  }
  return { end, closed: false };
}

/** A damaged document costs only itself. */
export function printoutsInJson(text: string): (Printout | Failure)[] {
  const printouts: (Printout | Failure)[] = [];
  const keys = new RegExp(SMARTCTL_KEY, 'g');
  for (let key, documents = 0; (key = keys.exec(text));) {
    const { end, closed } = endOfMembers(text, key.index);
    const printout = printoutOf(`{${text.slice(key.index, end)}}`);
    if (printout instanceof Failure) printouts.push(printout);
    // Other JSON may have a "model_name" too.
    else if (printout.device?.protocol ?? printout.smartctl?.messages ?? printout.user_capacity)
      printouts.push({ ...printout, isCutOff: !closed });
    requireFewDrives(++documents);
    if (!closed) break;
    keys.lastIndex = end;
  }
  return printouts;
}

const damaged = (why: string) =>
  new Failure('corrupt', `This is smartctl's JSON, but ${why}. Copy it again, whole.`);

function printoutOf(json: string): Printout | Failure {
  let document: Json;
  try {
    document = JSON.parse(json.replace(LONG_NUMBER, '$1"$2"')) as Json;
  } catch (error) {
    return damaged(`it is damaged: ${reasonOf(error)}`);
  }
  const result = v.safeParse(PRINTOUT, inOneShape(document), { abortEarly: true });
  if (!result.success)
    return damaged(`its "${v.getDotPath(result.issues[0]) ?? ''}" is not what smartctl writes`);
  const { device, ...printout } = result.output;
  const keys = Object.keys(document);
  const protocol = ['ATA', 'SCSI', 'NVMe'].find((it) =>
    keys.some((key) => key.startsWith(`${it.toLowerCase()}_`)),
  );
  const said = messagesIn(printout.smartctl?.output?.join('\n') ?? '');
  const messages = [...(printout.smartctl?.messages ?? []), ...(said.smartctl?.messages ?? [])];
  return {
    ...printout,
    ...(printout.smartctl?.output && { ...said, smartctl: { ...printout.smartctl, messages } }),
    device: { protocol: device?.protocol ?? protocol },
    farm: leavesOf(document.seagate_farm_log),
  };
}

/** In the order of their numbers, which `--json=s` does not keep. */
const entriesInOrder = (object: Json) =>
  Object.entries(object).sort(([a], [b]) => a.length - b.length || (a < b ? -1 : 1));

function numbered(object: unknown, pattern: RegExp): unknown[] {
  const entries = isObject(object) ? Object.entries(object).filter(([key]) => pattern.test(key)) : [];
  return entriesInOrder(Object.fromEntries(entries)).map(([, value]) => value);
}

/** Makes arrays of numbered keys, and gives the keys that were renamed in 7.3 one name. */
function inOneShape(document: Json): Json {
  const { scsi_background_scan: scan } = document;
  const tests = numbered(document, /^scsi_self_test_\d+$/);
  return {
    ...document,
    model_name: document.model_name ?? document.scsi_model_name,
    firmware_version: document.firmware_version ?? document.scsi_revision ?? document.revision,
    scsi_self_tests: tests.length > 0 ? tests : undefined,
    scsi_background_scan: isObject(scan) ? { ...scan, results: numbered(scan, /^result_\d+$/) } : scan,
    scsi_sas_ports: numbered(document, /^scsi_sas_port_\d+$/).map((port) =>
      isObject(port) ? { ...port, phys: numbered(port, /^phy_\d+$/) } : port,
    ),
  };
}

/** FARM is two levels deep, and its version is an array. */
function leavesOf(value: unknown, depth = 3): [string, string][] {
  if (!isObject(value) || depth === 0) return [];
  return entriesInOrder(value).flatMap(([key, member]): [string, string][] => {
    if (Array.isArray(member)) return [[key, member.filter(Number.isInteger).join('.')]];
    return isObject(member) ? leavesOf(member, depth - 1) : [[key, String(member)]];
  });
}
