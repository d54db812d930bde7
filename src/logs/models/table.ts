/** What is known of particular models, each entry with its evidence. SSDs' attributes are in ssd-table.ts. docs/safety.md lists the hazards. */
import type { Hazard, Readings } from './facts.js';

interface Entry extends Readings {
  /**
   * For a hazard, this is tried on whatever name is known before the command. So it is not anchored, since systems and
   * bridges put a vendor in front, and is settled within the first 16 characters, which is all that INQUIRY gives.
   */
  model: RegExp;
  /** The firmware that is meant, if not all is. */
  firmware?: RegExp;
  hazard?: Hazard;
  evidence: string;
}

/** "The fleet" and "in homes" are the two sets of published reports that docs/rules.md names. Of two entries that give a reading, the first holds. */
export const MODELS: Entry[] = [
  {
    model: /HD(155|204)UI/,
    hazard: {
      name: 'Samsung HD155UI and HD204UI',
      avoid: 'identify',
      harm: 'makes this model lose a write that is under way, and patched firmware cannot be told from the old',
    },
    evidence: "smartmontools' wiki, SamsungF4EGBadBlocks",
  },
  {
    model: /SSDSA[12](B[TWZ]|C[TW]|N[TW])/,
    hazard: { name: 'Intel 320 and 710 SSDs', avoid: 'directory', harm: 'can freeze this model' },
    evidence: "smartctl's manual, -F nologdir",
  },
  {
    model: /SATADOM-ML 3ME\b/,
    hazard: { name: 'Innodisk SATADOM-ML 3ME', avoid: 'directory', harm: 'can freeze this model' },
    evidence: "Linux's libata, NO_LOG_DIR",
  },
  {
    model: /SSDSA[12]M\d{3}G2|KINGSTON SSDNow 40GB/,
    firmware: /^(?!2CV102(J[^0-7]|[K-Z]))/,
    hazard: {
      name: 'Intel X18-M, X25-M and X25-V G2, and Kingston SSDNow 40GB, before firmware 2CV102J8',
      avoid: 'selfTestLog',
      harm: 'can hang this model until its firmware is updated',
    },
    evidence: "smartctl's warning for these models",
  },
  {
    model: /DT01ACA/,
    hazard: {
      name: 'Toshiba DT01ACA',
      avoid: 'sct',
      harm: 'can freeze this model if it is polled during heavy writing',
      onlyIfPolled: true,
    },
    evidence: "Linux's drivetemp driver",
  },
  {
    model: /Config {2}Disk|ASMT109x- Config/,
    hazard: {
      name: 'The "Config Disk" of Silicon Image and ASMedia port multipliers',
      avoid: 'everything',
      harm: "may stall the drives beside this one, which is a port multiplier's settings and no real disk",
    },
    evidence: "Linux's libata, which disables them",
  },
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
    timeWraps: true,
    evidence:
      'Published dumps of a 96147H8 and a 6Y120P0 count minutes. Two 6V160E0 in the fleet count hours. Nine drives in homes count under 65,536 minutes, with logs that run to 38,590 hours.',
  },
  {
    model: /^(FUJITSU MHY2250BH|TOSHIBA MK(1651GSY|\d\d61GSYN?$))/,
    ticksPerHour: 60,
    evidence:
      'skdump and smartctl read minutes in published dumps of an MHY2250BH, an MK1651GSY and an MK5061GSY.',
  },
  {
    model: /^FUJITSU M[HJ]/,
    hoursPerPoint: 500,
    evidence: 'So on the drives in homes, which count hours, minutes or seconds by model and firmware.',
  },
  {
    model: /^TOSHIBA M(K\d{4}G|Q01)/,
    hoursPerPoint: 400,
    evidence:
      'So on some 350 drives in homes and the fleet. One model may count hours or minutes, by its firmware.',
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
];

/** By USB vendor and product. */
export const BRIDGE_HAZARDS: Record<string, Hazard & Pick<Entry, 'evidence'>> = {
  '8888:7777': {
    name: 'The M.2 USB bridge 8888:7777',
    avoid: 'dma',
    harm: "crashes this bridge's firmware",
    evidence: "Seagate's opensea-transport",
  },
};

/** Unknown firmware is taken to be affected. */
export const hazardsOf = (names: string[], firmware: string | null): Hazard[] =>
  MODELS.filter(
    (entry) =>
      entry.hazard &&
      names.some((name) => entry.model.test(name)) &&
      (firmware === null || (entry.firmware?.test(firmware) ?? true)),
  ).flatMap(({ hazard }) => hazard ?? []);

export const readingsOf = (model: string | null, firmware: string | null): Readings =>
  MODELS.filter(
    (entry) => entry.model.test(model ?? '') && (entry.firmware?.test(firmware ?? '') ?? true),
  ).reduceRight<Readings>((facts, entry) => ({ ...facts, ...entry }), {});
