/** The file that `skdump --save` writes: records of a four-letter tag, a big-endian length and the data. */
import { identifyDevice, smartReadData, smartReadThresholds } from '../../transport/ata-commands.js';
import type { Exchange } from '../../transport/command.js';
import { asReplyTo, damaged, smartVerdict } from './pieces.js';

const HEADER = 8;

export const isSkdump = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 6) === 'IDFY\0\0';

export function readSkdump(bytes: Buffer): Exchange[] {
  const exchanges: Exchange[] = [];
  for (let at = 0; at < bytes.length;) {
    const end = at + HEADER + (at + HEADER <= bytes.length ? bytes.readUInt32BE(at + 4) : 0);
    if (end > bytes.length) throw damaged(`This skdump file is cut off in the record at byte ${at}.`);
    const tag = bytes.toString('latin1', at, at + 4);
    const data = bytes.subarray(at + HEADER, end);
    if (tag === 'IDFY') exchanges.push(asReplyTo(identifyDevice(), data));
    else if (tag === 'SMDT') exchanges.push(asReplyTo(smartReadData(), data));
    else if (tag === 'SMTH') exchanges.push(asReplyTo(smartReadThresholds(), data));
    else if (tag === 'SMST' && data.length === 4) exchanges.push(smartVerdict(data.readUInt32BE() !== 0));
    else throw damaged(`This skdump file has an unknown record at byte ${at}. Was it sent as text?`);
    at = end;
  }
  return exchanges;
}
