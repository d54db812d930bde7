/** Two devices with one identity are two paths to one drive, or twins: two drives that were given the same names. */
import { areApart } from '../drive/discovery.js';
import type { Report } from '../report/report.js';
import type { Judged } from './judge-drive.js';
import { isIdentified, namesInCommon } from './matching.js';

const placeOf = ({ attachment, location }: Report) => ({ bus: attachment?.bus, location });

export const mayBeOneDrive = (a: Report, b: Report): boolean =>
  a.identity?.model === b.identity?.model &&
  !!namesInCommon(a.identity, b.identity) &&
  isIdentified(a) &&
  !areApart(placeOf(a), placeOf(b));

/** These are the host's word on one path, and not the drive's. */
const OF_THE_PATH = ['array', 'controller'];

const signatureOf = ({ findings, counters }: Judged): string =>
  JSON.stringify([
    findings.flatMap(({ rule, subject, faults }) =>
      subject === 'drive' && !OF_THE_PATH.includes(rule) ? [rule, faults] : [],
    ),
    Object.entries(counters).flatMap(([name, { value }]) => (name.startsWith('link:') ? [] : [name, value])),
  ]);

/** Two paths to one drive give the same faults and counts, but for those of the link. */
export const readAlike = (a: Judged, b: Judged): boolean => signatureOf(a) === signatureOf(b);
