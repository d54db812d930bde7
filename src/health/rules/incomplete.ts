/** What a verdict had to do without, in words. */
import type { Status } from '../../common/failure.js';
import { listed } from '../../common/text.js';
import { abilitiesOf } from '../../drive/medium.js';
import { trusted, type Report } from '../../report/report.js';
import { CHECK_SECTIONS, SECTIONS, type SectionName } from '../../sections/registry.js';
import type { Finding } from '../finding.js';

/** The drive's verdict on itself is a part of `smart` that a file may lack. */
type Part = SectionName | 'selfAssessment';
type Gap = Exclude<Status, 'ok' | 'unsupported'> | 'absent' | 'skipped' | 'partial';

const NOUNS: Partial<Record<Part, string>> = {
  selfAssessment: "the drive's self-assessment",
  smart: 'SMART',
  gpes: 'the physical element status',
  errors: 'the error log',
  selftests: 'the self-test log',
  defects: 'the defect lists',
  phy: 'the link counters',
  stats: 'the statistics',
  temps: 'the temperature',
};

const nounOf = (part: Part): string => NOUNS[part] ?? SECTIONS[part as SectionName].title;

/** Another tool's report has these unless it was cut short. It may lack the rest because the drive does. */
const IN_ANY_REPORT: SectionName[] = ['smart', 'errors', 'selftests'];

function gapIn(report: Report, name: SectionName): Gap | null {
  const { whole, bytes } = abilitiesOf(report);
  const outcome = report.sections[name];
  if (!outcome) return 'skipped';
  if (outcome.status !== 'unsupported') return outcome.status === 'ok' ? null : outcome.status;
  // Most drives keep no FARM.
  const isExpected = bytes ? name !== 'farm' : IN_ANY_REPORT.includes(name);
  return whole || outcome.driveLacks || !isExpected ? null : 'absent';
}

function gapsIn(report: Report): [Part, Gap][] {
  const { gpes, smart } = report.sections;
  const isPartial = gpes?.status === 'ok' && gpes.data && gpes.data.elements.length < gpes.data.total;
  const lacksVerdict =
    !abilitiesOf(report).whole && smart?.data?.passed === null && !smart.data.predictionOff;
  const gaps: [Part, Gap | null][] = [
    ['gpes', isPartial ? 'partial' : null],
    ['selfAssessment', lacksVerdict ? 'absent' : null],
    ...CHECK_SECTIONS.map((name): [Part, Gap | null] => [name, gapIn(report, name)]),
  ];
  return gaps.filter((gap): gap is [Part, Gap] => gap[1] !== null);
}

function clauseOf(gap: Gap, parts: string, report: Report): string {
  if (gap === 'absent') return `this ${abilitiesOf(report).noun} lacks ${parts}`;
  if (gap === 'skipped') return `--skip left out ${parts}`;
  if (gap === 'corrupt') return `${parts} had damaged data`;
  return `${parts} could not be read${gap === 'partial' ? ' in full' : ''}`;
}

/** An optional page that fails or is skipped changes no verdict, but is not passed over in silence. */
export function incompleteFindings(report: Report): Finding[] {
  const gaps = gapsIn(report);
  if (gaps.length === 0) return [];
  const partsWith = (gap: Gap) => listed(gaps.filter(([, it]) => it === gap).map(([part]) => nounOf(part)));
  const clauses = [...new Set(gaps.map(([, gap]) => gap))].map((gap) =>
    clauseOf(gap, partsWith(gap), report),
  );
  return [
    {
      rule: 'incomplete',
      severity: 'note',
      subject: 'monitoring',
      message: `Judged in part: ${clauses.join('; ')}.`,
      evidence: Object.fromEntries(gaps),
      advice: gaps.every(([, gap]) => gap === 'absent' || gap === 'skipped')
        ? '`hddlog check` on the drive itself, without --skip, reads all that the drive keeps.'
        : '`hddlog report` says why.',
    },
  ];
}

/** For a file without health data whose other logs have been judged, and may have given findings. */
export function tooLittle(report: Report): string | null {
  const { whole, noun } = abilitiesOf(report);
  const { smart } = report.sections;
  if (!whole && smart?.status === 'failed' && smart.data) return smart.message;
  const held = CHECK_SECTIONS.filter((name) => name !== 'smart' && trusted(report, name));
  return whole || held.length === 0 || smart?.status === 'corrupt'
    ? null
    : `Judged in part: this ${noun} has only ${listed(held.map(nounOf))}, which is too little to call a drive OK.`;
}
