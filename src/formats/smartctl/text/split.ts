/** Tells apart the drives in a text that may hold several runs of smartctl, whole or in part. */
import { requireFewDrives } from '../../refusals.js';

/** What smartctl prints once for a drive. To meet one of these again is to meet another drive. */
const PARTS = {
  identity:
    /Device Model:|Model Number:.*\n(?:Serial Number|Firmware Version)|Vendor:.*\nProduct:|Device: .* Version:|Smartctl open device|Device is in \S+ (?:\(OS\) )?mode, exit|Read Device Identity failed|Standard Inquiry \(36|\S{1,80}: (?:Unknown USB bridge|Unable to detect device type)/,
  health: /SMART (?:overall-health|Health Status)/,
  attributes: /Vendor Specific SMART Attributes|SMART\/Health Information|Error counter log/,
  hours: /(?:9|0x09) +Power_On_/,
  errors: /SMART Error Log Version/,
  extendedErrors: /SMART Extended Comprehensive Error Log Version/,
  selfTests: /SMART Self-test log(?: structure|$)/,
  extendedSelfTests: /SMART Extended Self-test Log Version/,
  statistics: /Device Statistics \((?:GP|SMART) Log/,
  link: /SATA Phy Event Counters \(/,
  farm: /Seagate Field Access/,
};

/** Where a run begins: its command line, its banner, or the heading of its first section. */
const OPENING =
  /smartctl(?:\.exe)? (?:\d+\.\d|pre-\d|version \d|[^/\n]{0,100}(?<device>\/dev\/[\w/.:-]+))|^=== START OF INFORMATION/;

const PART_PATTERNS = Object.entries(PARTS).map(([name, { source }]) => `(?<${name}>${source})`);
const LANDMARK = new RegExp(`^(?:${PART_PATTERNS.join('|')})|${OPENING.source}`, 'gim');

/** Runs that repeat nothing of each other, such as `-i`, `-H` and `-A` in turn, are of one drive. */
export function splitDrives(text: string): string[] {
  const starts = [0];
  let seen = new Set<string>();
  let opening: number | undefined;
  let named: string | undefined;
  let otherDevice = false;
  for (const { groups = {}, index } of text.matchAll(LANDMARK)) {
    const part = Object.keys(PARTS).find((name) => groups[name] !== undefined);
    if (!part) {
      opening ??= index;
      otherDevice ||= named !== undefined && (groups.device ?? named) !== named;
      named = groups.device ?? named;
      continue;
    }
    if (seen.has(part) || (seen.size > 0 && (otherDevice || part === 'identity'))) {
      requireFewDrives(starts.push(opening ?? index));
      seen = new Set();
    }
    seen.add(part);
    opening = undefined;
    otherDevice = false;
  }
  return starts.map((start, i) => text.slice(start, starts[i + 1]));
}
