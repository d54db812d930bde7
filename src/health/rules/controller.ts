/** A RAID controller's own word on a drive. */
import { listed, plural } from '../../common/text.js';
import type { Attachment } from '../../drive/discovery.js';
import type { Report } from '../../report/report.js';
import { isAlert } from '../alerts.js';
import type { Faults, Finding } from '../finding.js';
import { REPLACE, type Draft, type Rule } from './rule.js';

type Raid = NonNullable<Attachment['raid']>;
type RaidDrive = Extract<Raid, { role: 'drive' }>;
type Word = Pick<Finding, 'severity' | 'message' | 'advice'>;

const ASK_WHY = "The controller's event log says why.";

/** The states that are not as they should be. Only `failed` is the controller's verdict: the others have innocent causes too. */
const STATES: Partial<Record<NonNullable<RaidDrive['state']>, Word>> = {
  failed: { severity: 'critical', message: 'The RAID controller has failed the drive', advice: REPLACE },
  offline: {
    severity: 'warning',
    message: 'The RAID controller has the drive offline',
    advice: `${ASK_WHY} Rebuild or replace the drive.`,
  },
  'unconfigured-bad': {
    severity: 'warning',
    message: 'The RAID controller has marked the drive bad',
    advice: `${ASK_WHY} A sound drive that was pulled and put back is marked so too.`,
  },
  rebuilding: {
    severity: 'warning',
    message: 'The RAID controller is rebuilding the drive',
    advice: 'Until it is done the volume has less redundancy, or none. Pull none of its other drives.',
  },
  'copy-back': {
    severity: 'note',
    message: 'The RAID controller is copying a spare back to the drive',
    advice: 'Leave both in place until it is done.',
  },
};

const GRAVITY: Record<string, number> = { rebuilding: 1, offline: 2, 'unconfigured-bad': 2, failed: 3 };

export function stateFaults(state: string): Faults {
  const level = GRAVITY[state];
  return level ? { 'controller:state': level } : {};
}

function onDrive(drive: RaidDrive): (Draft & Word)[] {
  const { state, stateCode, mediaErrors, otherErrors, predictiveFailures, volumes } = drive;
  const word = state && STATES[state];
  const within = volumes.length > 0 ? `, which serves ${listed(volumes)}` : '';
  // The count of other errors is only evidence: every command that a drive refuses may add to it.
  const evidence = { state, stateCode, mediaErrors, otherErrors, predictiveFailures };
  const words: ((Word & { faults?: Faults }) | null | undefined)[] = [
    word && { ...word, message: `${word.message}${within}.`, faults: stateFaults(state) },
    predictiveFailures
      ? {
          severity: 'critical',
          message: 'The RAID controller expects the drive to fail (predictive failure).',
          advice: REPLACE,
          faults: { 'controller:predicted': 1 },
        }
      : null,
    mediaErrors
      ? {
          severity: 'note',
          message: `The RAID controller has counted ${plural(mediaErrors, 'media error')} on the drive.`,
          advice: "Go by the drive's own counts: the controller's may start again from zero.",
        }
      : null,
  ];
  return words.flatMap((it) => (it ? { ...it, evidence } : []));
}

function wordsOf(raid: Raid | null): (Draft & Word)[] {
  if (raid?.role === 'drive') return onDrive(raid);
  if (raid?.role !== 'volume' || !raid.lostDrives) return [];
  return [
    {
      severity: 'warning',
      message: `The RAID controller has lost ${plural(raid.lostDrives, 'drive')} of this volume.`,
      evidence: { lostDrives: raid.lostDrives },
      faults: { 'controller:lost': raid.lostDrives },
      advice: "Replace what is missing. The controller's tool shows the empty slot.",
    },
  ];
}

/** Whether the controller has said nothing in this run of what a finding was about. */
function isUnsaid({ faults = {} }: Finding, raid: Raid | null, { status }: Report): boolean {
  if (raid?.role === 'volume') return raid.lostDrives === null;
  // A drive that answers elsewhere has left the controller.
  if (raid?.role !== 'drive') return status !== 'ok';
  return 'controller:predicted' in faults ? raid.predictiveFailures === null : raid.state === null;
}

export const controller: Rule = {
  id: 'controller',
  judge({ report, seen, previous }) {
    if (!seen.host) return previous;
    const raid = report.attachment?.raid ?? null;
    return [
      ...previous.filter((it) => isAlert(it) && isUnsaid(it, raid, report)),
      ...wordsOf(raid).map((word) => ({ rule: 'controller', subject: 'drive', ...word }) as const),
    ];
  },
};
