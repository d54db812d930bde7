/** smartctl's errors and warnings. Its JSON has most of them only with `--json=o`, among the lines of its text. */
import type { Condition } from '../../drive/readiness.js';
import { unreadableLogs } from '../../report/hardware-errors.js';
import type { Printout } from './printout.js';

const MESSAGE =
  /^(?:Smartctl open device.*|\S{1,80}: (?:Unknown USB bridge|Unable to detect device type).*|Device is in .* mode, exit.*|(?:Read|Standard Inquiry) .* failed.*|Request Sense failed.*|Warning! .*checksum.*|Warning: This result is based.*|Invalid (?:Error|Self-test) Log index[^,\n]*$|device is NOT READY.*|NO MEDIUM present.*|device becoming ready.*|device Test Unit Ready.*|Probable ATA device.*|ERROR: smartctl.*|Read defect list: .*|(?:scsi\w|Log Sense).{0,80} failed.*)/gim;

const UNSUPPORTED =
  /^(?:(?:SMART|Error Counter|Device Statistics|Pending Defects|SATA Phy|SCT|FARM) .{0,70} not supported|Device does not support ).*/gim;

export const messagesIn = (text: string): Pick<Printout, 'smartctl' | 'unsupported'> => ({
  smartctl: { messages: (text.match(MESSAGE) ?? []).map((string) => ({ string })) },
  unsupported: text.match(UNSUPPORTED) ?? [],
});

const NOT_READY = /^(?:device (?:is NOT READY|becoming ready|Test Unit Ready)|NO MEDIUM present)/i;
const SERIOUS = /medium or hardware error/i;

const BROKEN: Condition = {
  passing: false,
  meaning: 'cannot be read or written: it is not ready',
  code: 'a medium or hardware error, says smartctl',
};

export function conditionIn(messages: string[]): Condition | null {
  const serious = messages.filter((message) => SERIOUS.test(message));
  if (serious.some((message) => NOT_READY.test(message))) return BROKEN;
  // An ATA command fails so when a bridge will not pass it.
  const ofLog = serious.find((message) => !/^Read (?!defect)/i.test(message));
  return ofLog ? unreadableLogs(`smartctl said: "${ofLog}"`) : null;
}

const DEVICE_FAILED = 0x02;

const HEALTH_QUERY = /^(?:Request Sense|Log Sense failed, IE page)/i;

/** Why a SAS drive was not read. smartctl does not tell one that is stopped from one that cannot start. */
export function notReadIn({ smartctl, device, smart_status }: Printout, messages: string[]): string | null {
  const mild = messages.filter((it) => !SERIOUS.test(it));
  const notReady = mild.find((it) => NOT_READY.test(it) || /^scsi.*\[device not ready/i.test(it));
  const advice =
    'If the drive is only stopped, start it and run smartctl again. If it will not start, it has failed.';
  if (notReady) return `The drive was not ready. smartctl said: "${notReady}". ${advice}`;
  const query = smart_status?.passed === undefined && mild.find((it) => HEALTH_QUERY.test(it));
  if (query) return `The drive's health could not be read. smartctl said: "${query}".`;
  const gaveUp = device?.protocol === 'SCSI' && !smart_status && messages.length === 0;
  return gaveUp && (smartctl?.exit_status ?? 0) & DEVICE_FAILED
    ? `smartctl gave up with bit 1 of its exit status set, as it does when a drive is not ready. ${advice}`
    : null;
}
