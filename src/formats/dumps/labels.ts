/** The headings and command lines by which a dump says what it holds. */
import { ALL_ELEMENTS } from '../../sections/gpes.js';
import { SECTIONS, type Entry } from '../../sections/registry.js';
import {
  getAtaElements,
  identifyDevice,
  LOG,
  readLog,
  smartReadData,
  smartReadThresholds,
  type LogAccess,
} from '../../transport/ata-commands.js';
import { getScsiElements, receiveDiagnostic } from '../../transport/scsi-commands.js';
import type { DumpLabel } from './pieces.js';

/** A label is a short line; the bound keeps the patterns below linear on any input. */
const LONGEST_LABEL = 300;

/** `pages` is 0 where the label does not say how many follow. Only READ LOG EXT can stand for a later page. */
export const ataLog = (access: LogAccess, address: number, first = 0, pages = 0) =>
  readLog({ access: first > 0 ? 'gpl' : access, address, first, pages });

export const elementsCommand = (protocol: 'ata' | 'scsi') =>
  protocol === 'ata' ? getAtaElements(ALL_ELEMENTS, 0) : getScsiElements(ALL_ELEMENTS, 0);

export const DIAGNOSTIC_PAGES = Object.values<Entry>(SECTIONS).flatMap(({ title, diagnosticPage: page }) =>
  page === undefined ? [] : { title, page, command: () => receiveDiagnostic(page, 0) },
);

const accessOf = (word = ''): LogAccess => (/^smart/i.test(word) ? 'smart' : 'gpl');

/** sg3_utils reads `17`, `0x11` and `11h` alike. */
const numberOf = (text = '0'): number => (/h$/i.test(text) ? parseInt(text, 16) : Number(text));

function sgOption(line: string, long: string, short: string): number {
  return numberOf(
    new RegExp(`(?:--(?:${long})[= ]|\\s-(?:${short}) ?)(0x[0-9a-f]+|[0-9a-f]+h|\\d+)`, 'i').exec(line)?.[1],
  );
}

type Label = [RegExp, (match: (string | undefined)[], line: string) => DumpLabel];

const LABELS: Label[] = [
  [
    /(General Purpose|SMART) Log 0x([0-9a-f]{2}) \[.*\], Page (\d+)-(\d+)/i,
    ([, access, address = '', first, last]) =>
      ataLog(accessOf(access), parseInt(address, 16), Number(first), Number(last) - Number(first) + 1),
  ],
  [
    /smartctl .*-l (gp|smart)log,(0x[0-9a-f]+|\d+)(?:,(\d+))?/i,
    ([, access, address, first]) => ataLog(accessOf(access), numberOf(address), numberOf(first)),
  ],
  [
    /ATA (GP|SMART) log ([0-9a-f]{2}h) from page (\d+)/i,
    ([, access, address, first]) => ataLog(accessOf(access), numberOf(address), numberOf(first)),
  ],
  [
    /sg_sat_read_gplog +[-/]/i,
    (_, line) => ataLog('gpl', sgOption(line, 'log|address', 'L|a'), sgOption(line, 'page', 'p')),
  ],
  [/sg_sat_phy_event +[-/]/i, () => ataLog('gpl', LOG.phyCounters)],
  [/hdparm .*--Istdout|sg_sat_identify +[-/]|raw: IDENTIFY DEVICE/i, identifyDevice],
  [/raw: SMART data/i, smartReadData],
  [/raw: SMART thresholds/i, smartReadThresholds],
  [/raw: ATA element status/i, () => elementsCommand('ata')],
  [/sg_get_elem_status +[-/]|raw: SCSI element status/i, () => elementsCommand('scsi')],
  ...DIAGNOSTIC_PAGES.map(({ title, command }): Label => [new RegExp(`raw: SCSI ${title}`, 'i'), command]),
  [/sg_logs +[-/]|raw: SCSI log page/i, () => 'scsi-log-pages'],
];

export function labelIn(line: string): DumpLabel | null {
  if (line.length > LONGEST_LABEL) return null;
  for (const [pattern, label] of LABELS) {
    const match = pattern.exec(line);
    if (match) return label(match, line);
  }
  return null;
}
