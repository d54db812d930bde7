/** How particular models fill in their attributes and logs, where they depart from the custom. */

export interface Readings {
  /** How many counts of attribute 9 make an hour. */
  ticksPerHour?: number;
  /** Attribute 5 has 32 bits, where other makers keep a second count above the first 16. */
  wideReallocated?: true;
  /** Attributes 1 and 7 count operations in their low 32 bits, and only the rest are errors. */
  countsOperations?: true;
  /** The attributes whose value falls from 100 as the flash wears. The first that the drive has is the one. */
  wear?: number[];
  /** The error log's count may have its two bytes exchanged. */
  swapsErrorCount?: true;
  /** A self-test that has finished may go on being given as running, with nothing left to do. */
  staleSelfTest?: true;
}

interface Entry extends Readings {
  model: RegExp;
  firmware?: RegExp;
  evidence: string;
}

/** "The fleet" is the published reports that docs/rules.md names. Of two entries that give a fact, the first holds. */
const READINGS: Entry[] = [
  {
    model: /^(ST\d|Seagate|OOS\d)/i,
    wideReallocated: true,
    countsOperations: true,
    evidence:
      'Sound drives show raw error rates in the millions, with nothing above bit 31. The value of attribute 5 goes on falling in step as its count passes 65,535.',
  },
  {
    // Those made by Quantum or Seagate spell the name in capitals, and count hours, as do the last of Maxtor's own.
    model: /^Maxtor (\d{5}[DHU]\d|[2-7][A-GLRTY]\d{3}[HJ-SU]\d)/,
    ticksPerHour: 60,
    evidence:
      'Published dumps of a 96147H8 and a 6Y120P0 count minutes. Two 6V160E0 in the fleet count hours.',
  },
  {
    model: /^(FUJITSU MHY2250BH|TOSHIBA MK(1651GSY|\d\d61GSYN?$))/,
    ticksPerHour: 60,
    evidence:
      'skdump and smartctl read minutes in published dumps of an MHY2250BH, an MK1651GSY and an MK5061GSY.',
  },
  {
    model: /^SAMSUNG SP\d{3}2C/,
    firmware: /^SU100/,
    ticksPerHour: 120,
    evidence: 'An SP0812C in the fleet has counted four million, which makes 34,244 hours in half minutes.',
  },
  {
    model: /^SAMSUNG S[PV]\d\d[\dA]\d[CHN]$/,
    swapsErrorCount: true,
    staleSelfTest: true,
    evidence:
      "smartctl's manual gives both faults for some firmware of the SpinPoints up to the P120, and cannot say for which.",
  },
  {
    model: /^(INTEL )?SSD(S[AC]|M[AC])/,
    wear: [245, 233],
    evidence:
      "Attribute 233 mirrors the endurance statistic on some 2,000 drives of the fleet, and stops at 1. In Dell's versions it stays at 100, and 245 does so.",
  },
  {
    model: /^(SAMSUNG|MZ[-7])/i,
    wear: [177, 173, 233],
    evidence:
      'Attribute 177 mirrors the endurance statistic on some 1,900 drives of the fleet, and stops at 1. A few made for other brands have 173 or 233 in its place.',
  },
  {
    model: /^(Crucial|Micron|CT\d+[BM]X|MTFD|M4-|C[34]00-)/i,
    wear: [245, 202],
    evidence:
      "Attribute 202 mirrors the endurance statistic on some 1,300 drives of the fleet, and wraps below zero. In Dell's versions it may stay at 100, and 245 does so.",
  },
  {
    model: /^[MV]K\d{4,6}G[A-Z]{4}$/,
    wear: [173],
    evidence:
      'Drives of the fleet that several makers built for HPE all mirror the endurance statistic in 173.',
  },
  {
    model: /^KINGSTON SUV[45]00/,
    wear: [231],
    evidence:
      'Attribute 231 mirrors the endurance statistic in the fleet, while 177 wraps and 233 stays at 100.',
  },
];

export const readingsOf = (model: string | null, firmware: string | null): Readings =>
  READINGS.filter(
    (entry) => entry.model.test(model ?? '') && (entry.firmware?.test(firmware ?? '') ?? true),
  ).reduceRight<Readings>((facts, entry) => ({ ...facts, ...entry }), {});
