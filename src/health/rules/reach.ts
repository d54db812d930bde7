/** The findings on whether a drive could be judged at all. */
import { duration, listed } from '../../common/text.js';
import { DAY_MS, dayOf, HOUR_MS } from '../../common/time.js';
import { abilitiesOf } from '../../drive/medium.js';
import { isEmulated } from '../../drive/volumes.js';
import { type Report } from '../../report/report.js';
import { CHECK_SECTIONS, type SectionName } from '../../sections/registry.js';
import { ageOf, type Moment } from '../clock.js';
import type { Finding } from '../finding.js';
import { hasHealthData } from '../health-data.js';
import type { Settings } from '../settings.js';

export interface Acquaintance {
  /** The drive has been seen by an earlier run. */
  known: boolean;
  /** It is known only by being where that drive was. */
  presumed: boolean;
  lastRead: string | null;
  moment: Moment;
}

export const reachFindings = (report: Report, acquaintance: Acquaintance, settings: Settings): Finding[] => [
  ...reached(report, acquaintance, settings),
  ...clockBehind(acquaintance.moment),
];

/** On a drive, a bad head is a finding without SMART, but nothing is OK without it. */
const skippedSmart = (report: Report): boolean => !report.sections.smart && abilitiesOf(report).whole;

export const wasJudged = (report: Report): boolean => !skippedSmart(report) && hasHealthData(report);

function reached(report: Report, acquaintance: Acquaintance, settings: Settings): Finding[] {
  const { status, identity } = report;
  const message = report.message ?? '';
  const evidence = { status, lastRead: acquaintance.lastRead };
  if (status === 'asleep') return [asleep(acquaintance, settings)];
  if (status === 'timeout') {
    return [
      {
        rule: 'no-answer',
        severity: 'critical',
        subject: 'drive',
        message,
        evidence,
        advice: hasHealthData(report)
          ? 'It answered at first, so check its cable and adapter. A log that hangs twice is left out from then on.'
          : 'If its cable and power are sound, replace the drive.',
      },
    ];
  }
  if (report.gone && acquaintance.known) {
    const advice = `Check its power and cable. If it was taken out on purpose, run \`hddlog forget ${identity?.serial ?? report.source}\`.`;
    return [
      {
        rule: 'missing',
        severity: 'critical',
        subject: 'drive',
        message: 'The drive was here before, and is gone.',
        evidence,
        advice,
      },
    ];
  }
  const unknown = (rule: Finding['rule'], why: string, advice: string): Finding[] => [
    { rule, severity: 'unknown', subject: 'monitoring', message: why, evidence: { status }, advice },
  ];
  if (status !== 'ok')
    return unknown('unreadable', message, 'Until it can be read, nothing is known of its health.');
  if (isEmulated(identity?.model ?? ''))
    return unknown(
      'virtual-disk',
      'This is a virtual disk, and its health data is made up.',
      'Run hddlog on the host that holds the real drives.',
    );
  if (skippedSmart(report))
    return [
      ...unknown(
        'unreadable',
        'SMART was skipped, and there is no verdict without it.',
        'Take smart out of --skip.',
      ),
      ...incomplete(report),
    ];
  // The rule on the drive's state has said why there is nothing to read.
  if (!hasHealthData(report) && report.condition?.passing === false) return [];
  if (!hasHealthData(report))
    return unknown(
      'unreadable',
      `There is no health data to judge. ${report.sections.smart?.message ?? ''}`.trim(),
      '`hddlog report` shows what could be read.',
    );
  return incomplete(report);
}

function asleep({ lastRead, presumed, moment }: Acquaintance, { asleepDays }: Settings): Finding {
  const about = {
    rule: 'asleep',
    subject: 'monitoring',
    advice: 'Run `hddlog check --wake` now and then, or check while the drive is in use.',
  } as const;
  if (lastRead === null)
    return {
      ...about,
      severity: 'unknown',
      message: 'The drive is asleep, and has not yet been read.',
      evidence: { lastRead },
    };
  const age = ageOf(lastRead, moment);
  return {
    ...about,
    severity: age > asleepDays * DAY_MS ? 'warning' : 'note',
    message: `The drive is asleep; its verdict is ${duration(age / HOUR_MS)} old.${presumed ? ' It is taken to be the drive last seen at this path.' : ''}`,
    evidence: { lastRead, ageSeconds: Math.round(age / 1000) },
  };
}

function clockBehind({ clock, time }: Moment): Finding[] {
  if (clock.behindSince === null) return [];
  return [
    {
      rule: 'clock',
      severity: 'note',
      subject: 'monitoring',
      message: `The clock is behind the check of ${dayOf(time.toISOString())}, so ages are as they were then.`,
      evidence: { lastCheck: time.toISOString() },
      advice: 'Set the clock. If it is right, hddlog takes its word after a day.',
    },
  ];
}

/** Another tool's report has these unless it was cut short. It may lack the rest because the drive does. */
const IN_ANY_REPORT: SectionName[] = ['smart', 'errors', 'selftests'];

/** An optional page that fails or is skipped changes no verdict, but is not passed over in silence. */
function incomplete({ sections, medium }: Report): Finding[] {
  const { gpes } = sections;
  const { whole, bytes } = abilitiesOf({ medium });
  const failed = CHECK_SECTIONS.flatMap((name): [string, string][] => {
    const status = sections[name]?.status ?? 'skipped';
    if (status === 'unsupported')
      return whole || (!bytes && !IN_ANY_REPORT.includes(name)) ? [] : [[name, 'absent']];
    return status === 'ok' ? [] : [[name, status]];
  });
  if (gpes?.status === 'ok' && gpes.data && gpes.data.elements.length < gpes.data.total)
    failed.unshift(['gpes', 'partial']);
  if (failed.length === 0) return [];
  const namesWith = (status: string) =>
    listed(failed.filter(([, it]) => it === status).map(([name]) => name));
  const message = `Judged in part: ${[...new Set(failed.map(([, status]) => status))].map((status) => `${namesWith(status)} ${status}`).join('; ')}.`;
  return [
    {
      rule: 'incomplete',
      severity: 'note',
      subject: 'monitoring',
      message,
      evidence: Object.fromEntries(failed),
      advice: '`hddlog report` says why.',
    },
  ];
}
