/** The rules on one drive, which the configuration may ignore. */
export const DRIVE_RULES = [
  'self-assessment',
  'attribute-threshold',
  'drive-warning',
  'head-failed',
  'head-at-limit',
  'head-changing',
  'head-depopulated',
  'head-unknown',
  'selftest-failed',
  'reallocated',
  'pending',
  'uncorrectable',
  'media-errors',
  'device-fault',
  'end-to-end',
  'helium',
  'spin-retries',
  'head-loads',
  'ssd-wear',
  'stream-errors',
  'temperature',
  'rebuild-assist',
  'link-errors',
  'command-timeouts',
  'farm-hours',
  'selftest-overdue',
  'drive-state',
  'controller',
  'array',
  'left-out',
  'no-answer',
  'missing',
  'asleep',
  'unreadable',
  'incomplete',
  'virtual-disk',
  'clock',
] as const;

export const RUN_RULES = ['no-drives', 'state', 'metrics-file', 'notify', 'history', 'config'] as const;

export type RuleId = (typeof DRIVE_RULES)[number] | (typeof RUN_RULES)[number];

/** From the worst down. A note never changes a verdict. */
export const SEVERITIES = ['critical', 'warning', 'unknown', 'note'] as const;

export type Severity = (typeof SEVERITIES)[number];

export type Verdict = Exclude<Severity, 'note'> | 'ok';

/** What is at fault: the drive, the cable or backplane, or hddlog's view of them. */
export const SUBJECTS = ['drive', 'link', 'monitoring'] as const;

export type Evidence = Record<string, string | number | boolean | null | number[]>;

/** The separate faults behind a finding, such as `head-at-limit:2` or `pending`. Each has a level, and higher is worse. */
export type Faults = Record<string, number>;

export interface Finding {
  rule: RuleId;
  severity: Severity;
  subject: (typeof SUBJECTS)[number];
  message: string;
  evidence: Evidence;
  advice: string;
  /**
   * What "worse" and "accepted" are measured on. It is stored, and never printed.
   * @hidden
   */
  faults?: Faults;
}

export const bySeverity = (a: Finding, b: Finding): number =>
  SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);

export const worstFirst = (findings: Finding[]): Finding[] => findings.toSorted(bySeverity);

export function verdictOf(findings: Finding[]): Verdict {
  const worst = worstFirst(findings)[0]?.severity ?? 'note';
  return worst === 'note' ? 'ok' : worst;
}

/** The exit statuses of the monitoring plugins. */
export const PLUGIN_STATUS: Record<Verdict, number> = { ok: 0, warning: 1, critical: 2, unknown: 3 };
