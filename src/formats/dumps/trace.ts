/** The debug trace of `smartctl -r ataioctl,2`, which prints each sector that it reads. */
import { PAGE } from '../../common/bytes.js';
import { identifyDevice, LOG, smartReadData, smartReadThresholds } from '../../transport/ata-commands.js';
import type { Command, Exchange } from '../../transport/command.js';
import { ataLog } from './labels.js';
import type { Line } from './lines.js';
import { asReplyTo, damaged, smartVerdict } from './pieces.js';

const START = /===== \[([A-Z ]+)\] DATA START/i;
const ROW = /^ *(\d{3})-\d{3}: ((?:[0-9a-f]{2} ?){16})/i;

export const isTrace = (text: string): boolean => /\]\sDATA\sSTART\s\(BASE-16\)/i.test(text);

export function readTrace(lines: Line[]): Exchange[] {
  const exchanges: Exchange[] = [];
  let address = 0;
  let sctStatusSeen = false;
  for (const [i, { text }] of lines.entries()) {
    address = Number(/InputParameter=(\d+)/i.exec(text)?.[1] ?? address);
    // Mail programs wrap this line.
    const verdict = /STATUS CHECK returned +([01])\b/i.exec(`${text} ${lines[i + 1]?.text ?? ''}`)?.[1];
    if (verdict) exchanges.push(smartVerdict(verdict === '0'));

    const name = START.exec(text)?.[1]?.toUpperCase();
    const command = name && commandNamed(name, address);
    // smartctl reads the SCT status again after each query, which changes it.
    const isSctStatus = name === 'SMART READ LOG' && address === LOG.sctStatus;
    if (command && !(isSctStatus && sctStatusSeen)) exchanges.push(asReplyTo(command, sectorAt(lines, i)));
    sctStatusSeen ||= isSctStatus;
  }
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
