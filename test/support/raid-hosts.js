// Hosts for a RaidMachine, and ways to look at what came of them.
import { basename } from 'node:path';
import { sas, sata } from '../simulator/drives.js';
import { MegaRaid, SmartArray } from '../simulator/raid-controllers.js';

/** RaidMachine stands in for the kernel of a 64-bit Linux. */
export const CAN_SIMULATE = process.platform === 'linux' && process.arch.endsWith('64');

export const HANG = { hang: true };
export const VOLUME = { at: '2:0', vendor: 'DELL', model: 'PERC H730P' };
export const LOGICAL = { at: '1:0', vendor: 'HP', model: 'LOGICAL VOLUME' };

export const numbered = (n, changes) => sata({ serial: `SIM${n}`, ...changes });

/** A mirror of a SATA and a SAS drive, and their enclosure. `bay` changes what is known of the first. */
export const megaRaid = (bay = {}, options = {}) => ({
  controller: new MegaRaid(
    [
      { id: 8, slot: 0, drive: numbered(8), ...bay },
      { id: 9, slot: 1, drive: sas({ grown: 0 }) },
      { id: 32, type: 0x0d },
    ],
    { volumes: [[[8, 9]]], ...options },
  ),
  nodes: { sda: VOLUME },
});

export const smartArray = (bay = {}, options = {}) => ({
  controller: new SmartArray(
    [
      { type: 6 },
      { bay: 3, drive: numbered(1), ...bay },
      { bay: 4, port: '2I', drive: sas({ serial: 'SIMHP', grown: 0 }) },
    ],
    options,
  ),
  nodes: { sg0: { at: '0:0', type: 12 }, sdb: LOGICAL },
});

export const name = ({ source }) => basename(source);
export const verdicts = ({ drives }) =>
  Object.fromEntries(drives.map((drive) => [name(drive), drive.verdict]));
export const rules = ({ drives }) => [
  ...new Set(drives.flatMap(({ findings }) => findings.map(({ rule }) => rule))),
];
export const toDrives = ({ received }) => received.filter((request) => request.startsWith('drive'));
