/** What stands between a drive and its being read in full: its own state, and hddlog's caution. */

export interface Readiness {
  /** Null for a drive that is fit for use, or did not say. */
  condition: Condition | null;
  /** It was asked whether it is ready, and gave neither a yes nor a condition. */
  readinessUnknown?: boolean;
  /** Of a SAS drive, by names such as `page 15h`: the hardware error that a log's read met, or null if it was answered. */
  logErrors?: Record<string, Condition | null>;
  leftOut: LeftOut[];
}

/** What a drive says of itself at first contact, whether or not any log of it can then be read. */
export interface Condition {
  /** It will not read or write for now, as it is busy with work that it was given. Otherwise it has failed, or is failing. */
  passing: boolean;
  /** As a clause: `cannot be read or written: its format is corrupt`. */
  meaning: string;
  /** The code that said so, as in `medium error, sense 03/31/00`. */
  code: string;
  /** The log whose read met that code, if it was not at first contact. */
  log?: string;
}

/** Something that hddlog would not ask the drive. */
export interface LeftOut {
  what: string;
  /** The model is known to come to harm; it hung this drive twice; or a locked drive refuses it. */
  reason: 'hazard' | 'hung' | 'locked';
  message: string;
  /** The command that asks regardless, if there is one. */
  command: string | null;
}

export const UNKNOWN_READINESS: Readiness = { condition: null, leftOut: [] };
