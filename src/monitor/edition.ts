/** A checkup, as the news sees it. */
import type { Judged } from '../health/assess.js';
import { memoryKey, pathOf } from '../health/memory.js';
import { DEFAULT_SETTINGS, settingsFor, type Config } from '../health/settings.js';
import type { Edition, NewsDrive } from '../news/ledger.js';
import { isLive, type Report } from '../report/report.js';
import type { Checkup } from './checkup.js';

/** The start of a subject's key, which says how it is known. */
const KNOWN = { run: 'run', remembered: 'drive ', byPath: 'path ', inFile: 'file ' };

export const rememberedSubject = (key: string): string => KNOWN.remembered + key;

function keyOf(drive: Judged): string {
  if (drive.key !== null) return rememberedSubject(drive.key);
  if (isLive(drive) || !drive.identity) return KNOWN.byPath + pathOf(drive);
  return KNOWN.inFile + memoryKey(drive.identity, drive.source);
}

const newsDrive = ({ source, identity, location, simulated }: Report): NewsDrive => ({
  source,
  model: identity?.model ?? null,
  serial: identity?.serial ?? null,
  location: location.name,
  simulated,
});

export function editionOf({ drives, findings, time, all }: Checkup, config: Config): Edition {
  const paths = new Set(drives.map(pathOf));
  const { reminderDays } = { ...DEFAULT_SETTINGS, ...config.defaults };
  return {
    subjects: [
      ...drives.map((drive) => ({
        key: keyOf(drive),
        drive: newsDrive(drive),
        findings: drive.findings,
        reminderDays: settingsFor(config, drive).reminderDays,
      })),
      { key: KNOWN.run, drive: null, findings, reminderDays },
    ],
    // A path that could not be read has since given its drive's name, or is no longer there.
    hasEnded: ({ key }) => key.startsWith(KNOWN.byPath) && (all || paths.has(key.slice(KNOWN.byPath.length))),
    now: time,
  };
}
