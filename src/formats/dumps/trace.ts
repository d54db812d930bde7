/** The debug trace of `smartctl -r ataioctl,2`, which prints each sector that it reads. */
import { isZero, PAGE } from '../../common/bytes.js';
import { identifyDevice, LOG, smartReadData, smartReadThresholds } from '../../transport/ata-commands.js';
import type { Command, Exchange } from '../../transport/command.js';
import { ataLog } from './labels.js';
import type { Line } from '../paste.js';
import { asReplyTo, damaged, smartVerdict } from './pieces.js';

const START = /===== \[([A-Z ]+)\] DATA START/i;
const ROW = /^ *(\d{3})-\d{3}: ((?:[0-9a-f]{2} ?){16})/i;

const BANNER = /^ *smartctl +(?:version )?\d+\.\d/i;

/** The lines of each drive. Runs of smartctl that follow each other with the same IDENTIFY data are of one drive. */
export function tracedDrives(lines: Line[]): Line[][] {
  const starts = [0];
  let banner = 0;
  let drive: Buffer | undefined;
  for (const [i, { text }] of lines.entries()) {
    if (BANNER.test(text)) banner = i;
    if (START.exec(text)?.[1]?.toUpperCase() !== 'IDENTIFY DEVICE') continue;
    const identity = sectorAt(lines, i);
    if (drive?.equals(identity) === false) starts.push(banner > (starts.at(-1) ?? 0) ? banner : i);
    drive = identity;
  }
  return starts.map((start, i) => lines.slice(start, starts[i + 1]));
}

export function readTrace(lines: Line[]): Exchange[] {
  const exchanges: Exchange[] = [];
  let address = 0;
  let passed: boolean | undefined;
  let hasAttributes = false;
  let sctStatusSeen = false;
  for (const [i, { text }] of lines.entries()) {
    address = Number(/InputParameter=(\d+)/i.exec(text)?.[1] ?? address);
    // Mail programs wrap this line.
    const verdict = /STATUS CHECK returned +([01])\b/i.exec(`${text} ${lines[i + 1]?.text ?? ''}`)?.[1];
    if (verdict) passed = verdict === '0';

    const name = START.exec(text)?.[1]?.toUpperCase();
    const command = name && commandNamed(name, address);
    // smartctl reads the SCT status again after each query, which changes it.
    const isSctStatus = name === 'SMART READ LOG' && address === LOG.sctStatus;
    if (command && !(isSctStatus && sctStatusSeen)) exchanges.push(asReplyTo(command, sectorAt(lines, i)));
    sctStatusSeen ||= isSctStatus;
    hasAttributes ||= name === 'SMART READ ATTRIBUTE VALUES' && !isZero(sectorAt(lines, i));
  }
  // Through some adapters an aborted command "returned 0" too, and its data is zeros.
  if (passed === false || (passed && hasAttributes)) exchanges.push(smartVerdict(passed));
  return exchanges;
}

function commandNamed(name: string, address: number): Command | null {
  if (name === 'IDENTIFY DEVICE') return identifyDevice();
  if (name === 'SMART READ ATTRIBUTE VALUES') return smartReadData();
  if (name === 'SMART READ ATTRIBUTE THRESHOLDS') return smartReadThresholds();
  return name === 'SMART READ LOG' ? ataLog('smart', address) : null;
}

function sectorAt(lines: Line[], heading: number): Buffer {
  const sector = Buffer.alloc(PAGE);
  for (let offset = 0; offset < PAGE; offset += 16) {
    const line = lines[heading + 1 + offset / 16];
    const [, from, hex = ''] = ROW.exec(line?.text ?? '') ?? [];
    if (Number(from) !== offset) {
      throw damaged(
        `${line ? `Line ${line.number}` : 'The end of the trace'} should hold bytes ${offset} to ${offset + 15} of a sector. Copy the trace again, whole.`,
      );
    }
    sector.write(hex.replaceAll(' ', ''), offset, 'hex');
  }
  return sector;
}
