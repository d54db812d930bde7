/** Whether the drive is there and answers, and whether it could be judged at all. */
import { duration } from '../../common/text.js';
import { DAY_MS, HOUR_MS, localDayOf } from '../../common/time.js';
import { isEmulated } from '../../drive/volumes.js';
import { hasData, type Report } from '../../report/report.js';
import { CHECK_SECTIONS, inReadingOrder, type SectionName } from '../../sections/registry.js';
import { isAlert } from '../alerts.js';
import { ageOf } from '../clock.js';
import type { Finding, RuleId } from '../finding.js';
import { hasHealthData, skippedSmart } from '../health-data.js';
import { incompleteFindings, tooLittle } from './incomplete.js';
import type { Facts, Rule } from './rule.js';

/** A rule on the outcome of trying to read the drive. */
const contactRule = (id: RuleId, judge: (facts: Facts) => Omit<Finding, 'rule'>[]): Rule => ({
  id,
  judge: (facts) => (facts.seen.contact ? judge(facts).map((it) => ({ rule: id, ...it })) : facts.previous),
});

/** The log that a drive hung on, if it had answered until then and every check reads that log. */
function hungLog(report: Report): SectionName | null {
  const names = inReadingOrder(Object.keys(report.sections) as SectionName[]);
  const first = names.find((name) => report.sections[name]?.status === 'timeout');
  return hasData(report) ? (CHECK_SECTIONS.find((name) => name === first) ?? null) : null;
}

/** A hang stands until the drive has been read. To be asleep or out of reach is no answer, and nor is a skipped log. */
const noAnswer = contactRule('no-answer', ({ report, match, drive, previous }) => {
  const { status, message, sections } = report;
  if (status === 'ok')
    return previous.filter(({ evidence: { log } }) => typeof log === 'string' && !(log in sections));
  if (status !== 'timeout') return previous;
  return [
    {
      severity: 'critical',
      subject: 'drive',
      message: message ?? '',
      evidence: { status, lastRead: drive.lastRead, log: hungLog(report), presumed: match === 'presumed' },
      advice: hasHealthData(report)
        ? 'It answered at first, so check its cable and adapter. A log that hangs twice is left out from then on.'
        : 'If its cable and power are sound, replace the drive.',
    },
  ];
});

const isMissed = ({ report, match }: Facts): boolean => report.gone && match !== 'new';

const missing = contactRule('missing', (facts) => {
  const { report, seen, match, drive, previous } = facts;
  // What lies unread at its old path may be another drive.
  if (!isMissed(facts)) return report.status === 'ok' || (seen.host && match === 'certain') ? [] : previous;
  return [
    {
      severity: 'critical',
      subject: 'drive',
      message: 'The drive was here before, and is gone.',
      evidence: { status: report.status, lastRead: drive.lastRead },
      advice: `Check its power and cable. If it was taken out on purpose, run \`hddlog forget ${report.identity?.serial ?? report.source}\`.`,
    },
  ];
});

const asleep = contactRule('asleep', ({ report, match, drive: { lastRead }, settings, time, previous }) => {
  if (report.status !== 'asleep') return report.status === 'ok' ? [] : previous.filter(isAlert);
  const { raid } = report.attachment ?? {};
  const isSpare = raid?.role === 'drive' && raid.state === 'hot-spare';
  const advice = isSpare
    ? 'No action is needed: the controller watches its spares. To wake one can stall its volume.'
    : 'Run `hddlog check --wake` now and then, or check while the drive is in use.';
  const state = isSpare ? 'The drive is a spare, and is left alone' : 'The drive is asleep';
  if (lastRead === null) {
    const message = `${state}${isSpare ? '; it' : ', and'} has not yet been read.`;
    const severity = isSpare ? 'note' : 'unknown';
    return [{ severity, subject: 'monitoring', message, evidence: { lastRead }, advice }];
  }
  const age = ageOf(lastRead, time);
  const presumed = match === 'presumed' ? ' It is taken to be the drive last seen at this path.' : '';
  return [
    {
      severity: !isSpare && age > settings.asleepDays * DAY_MS ? 'warning' : 'note',
      subject: 'monitoring',
      message: `${state}; its verdict is ${duration(age / HOUR_MS)} old.${presumed}`,
      evidence: { lastRead, ageSeconds: Math.round(age / 1000) },
      advice,
    },
  ];
});

const unknown = ({ status }: Report, message: string, advice: string): Omit<Finding, 'rule'>[] => [
  { severity: 'unknown', subject: 'monitoring', message, evidence: { status }, advice },
];

const isVirtual = ({ identity }: Report): boolean => isEmulated(identity?.model ?? '');

const SKIPPED = 'SMART was skipped, and there is no verdict without it.';

const unreadable = contactRule('unreadable', (facts) => {
  const { report, previous } = facts;
  const { status } = report;
  if (status === 'timeout' || isMissed(facts)) return previous;
  // To find it asleep shows that it can be reached, but not that it has health data to give.
  if (status === 'asleep')
    return previous.filter((it) => it.evidence.status === 'ok' && it.message !== SKIPPED);
  if (status !== 'ok')
    return unknown(report, report.message ?? '', 'Until it can be read, nothing is known of its health.');
  if (isVirtual(report)) return [];
  if (skippedSmart(report)) return unknown(report, SKIPPED, 'Take smart out of --skip.');
  // If the drive has a condition, the rule on its state has said why there is nothing to read.
  if (hasHealthData(report) || report.condition?.passing === false) return [];
  const part = tooLittle(report);
  if (part) return unknown(report, part, '`smartctl -x DEVICE` or `hddlog capture DEVICE` gives the rest.');
  const message = `There is no health data to judge. ${report.sections.smart?.message ?? ''}`.trim();
  return unknown(report, message, '`hddlog report` shows what could be read.');
});

const virtualDisk = contactRule('virtual-disk', ({ report, previous }) => {
  if (report.status !== 'ok') return previous;
  const advice = 'Run hddlog on the host that holds the real drives.';
  return isVirtual(report)
    ? unknown(report, 'This is a virtual disk, and its health data is made up.', advice)
    : [];
});

const incomplete = contactRule('incomplete', ({ report }) =>
  report.status === 'ok' && !isVirtual(report) && (skippedSmart(report) || hasHealthData(report))
    ? incompleteFindings(report)
    : [],
);

const clock = contactRule('clock', ({ time: { clock, now } }) =>
  clock.behindSince === null
    ? []
    : [
        {
          severity: 'note',
          subject: 'monitoring',
          message: `The clock is behind the check of ${localDayOf(now)}, so ages are as they were then.`,
          evidence: { lastCheck: now },
          advice: 'Set the clock. If it is right, hddlog takes its word after a day.',
        },
      ],
);

export const REACH_RULES = [missing, noAnswer, asleep, unreadable, virtualDisk, incomplete, clock];
