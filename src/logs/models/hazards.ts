/** Drives and bridges that a command can hang, or make lose data. docs/safety.md lists them all. */

/** The kinds of ATA command that one may have to do without. */
export type Avoided = 'identify' | 'directory' | 'selfTestLog' | 'sct' | 'dma' | 'everything';

export interface Hazard {
  /** Who it is about, for the manual. */
  name: string;
  avoid: Avoided;
  /** What the command does, as a clause. */
  harm: string;
  /** The harm comes of asking again and again, so the log's own command may ask once. */
  onlyIfPolled?: true;
  evidence: string;
}

export interface ModelHazard extends Hazard {
  /**
   * Tried on whatever name is known before the command: not anchored, since systems and bridges put a vendor in front,
   * and settled within the first 16 characters, which is all that INQUIRY gives.
   */
  model: RegExp;
  /** The firmware that is affected, if not all is. */
  firmware?: RegExp;
}

export const MODEL_HAZARDS: ModelHazard[] = [
  {
    name: 'Samsung HD155UI and HD204UI',
    model: /HD(155|204)UI/,
    avoid: 'identify',
    harm: 'makes this model lose a write that is under way, and patched firmware cannot be told from the old',
    evidence: "smartmontools' wiki, SamsungF4EGBadBlocks",
  },
  {
    name: 'Intel 320 and 710 SSDs',
    model: /SSDSA[12](B[TWZ]|C[TW]|N[TW])/,
    avoid: 'directory',
    harm: 'can freeze this model',
    evidence: "smartctl's manual, -F nologdir",
  },
  {
    name: 'Innodisk SATADOM-ML 3ME',
    model: /SATADOM-ML 3ME\b/,
    avoid: 'directory',
    harm: 'can freeze this model',
    evidence: "Linux's libata, NO_LOG_DIR",
  },
  {
    name: 'Intel X18-M, X25-M and X25-V G2, and Kingston SSDNow 40GB, before firmware 2CV102J8',
    model: /SSDSA[12]M\d{3}G2|KINGSTON SSDNow 40GB/,
    firmware: /^(?!2CV102(J[^0-7]|[K-Z]))/,
    avoid: 'selfTestLog',
    harm: 'can hang this model until its firmware is updated',
    evidence: "smartctl's warning for these models",
  },
  {
    name: 'Toshiba DT01ACA',
    model: /DT01ACA/,
    avoid: 'sct',
    harm: 'can freeze this model if it is polled during heavy writing',
    onlyIfPolled: true,
    evidence: "Linux's drivetemp driver",
  },
  {
    name: 'The "Config Disk" of Silicon Image and ASMedia port multipliers',
    model: /Config {2}Disk|ASMT109x- Config/,
    avoid: 'everything',
    harm: "may stall the drives beside this one, which is a port multiplier's settings and no real disk",
    evidence: "Linux's libata, which disables them",
  },
];

/** By USB vendor and product. */
export const BRIDGE_HAZARDS: Record<string, Hazard> = {
  '8888:7777': {
    name: 'The M.2 USB bridge 8888:7777',
    avoid: 'dma',
    harm: "crashes this bridge's firmware",
    evidence: "Seagate's opensea-transport",
  },
};

/** Unknown firmware is taken to be affected. */
export const hazardsOf = (names: string[], firmware: string | null): Hazard[] =>
  MODEL_HAZARDS.filter(
    (hazard) =>
      names.some((name) => hazard.model.test(name)) &&
      (firmware === null || (hazard.firmware?.test(firmware) ?? true)),
  );
