/** A drive's heads, from GET PHYSICAL ELEMENT STATUS and from Seagate's FARM log, as one list that counts from 1. */
import { filterValues } from '../common/records.js';
import { healthOf, isInformative, type ElementHealth } from '../logs/element-status.js';
import { trusted, type Report } from '../report/report.js';
import type { Finding } from './finding.js';

type Codes = Record<string, number>;

/** Each source's last informative code for each head, or 0. Heads go by that source's own numbers. */
export interface HeadCodes {
  gpes: Codes;
  farm: Codes;
}

export interface Head {
  /** Counts from 1, as the identifiers of `gpes` do. */
  id: number;
  /** Its number in FARM, which counts from 0. Null unless FARM has given its health. */
  farmHead: number | null;
  health: ElementHealth;
  healthCode: number;
}

const codesIn = (report: Report): HeadCodes => ({
  gpes: Object.fromEntries(trusted(report, 'gpes')?.elements.map((it) => [it.id, it.healthCode]) ?? []),
  farm: Object.fromEntries(
    trusted(report, 'farm')?.heads.flatMap((it) =>
      it.healthCode === null ? [] : [[it.head, it.healthCode]],
    ) ?? [],
  ),
});

/** A head that a source leaves out, or whose code says nothing, is as that source last gave it. */
export function updateHeadCodes(
  { heads, findings }: { heads?: HeadCodes; findings: Finding[] },
  report: Report,
): HeadCodes {
  const [last, read] = [heads ?? codesInFindings(findings), codesIn(report)];
  const updated = (source: keyof HeadCodes) => {
    const codes = { ...last[source] };
    for (const [head, code] of Object.entries(read[source]))
      codes[head] = isInformative(healthOf(code)) ? code : (codes[head] ?? 0);
    return codes;
  };
  return { gpes: updated('gpes'), farm: updated('farm') };
}

/** Earlier releases store only the findings. */
function codesInFindings(findings: Finding[]): HeadCodes {
  const codes: HeadCodes = { gpes: {}, farm: {} };
  for (const { elements, farmHeads, healthCodes } of findings.map(({ evidence }) => evidence)) {
    const [source, heads] = farmHeads ? [codes.farm, farmHeads] : [codes.gpes, elements];
    if (!Array.isArray(heads) || !Array.isArray(healthCodes)) continue;
    for (const [i, code] of healthCodes.entries())
      if (isInformative(healthOf(code))) source[heads[i] ?? 0] = code;
  }
  return codes;
}

/** No source ties the two numberings together. They are paired by order if both list equally many heads. */
const idOf = (farmHead: number, farmHeads: number, ids: number[]): number =>
  (ids.length === farmHeads ? ids[farmHead] : undefined) ?? farmHead + 1;

/** The number, counting from 1, of one of the heads in a report's FARM log. */
export const idOfFarmHead = (report: Report, farmHead: number): number =>
  idOf(
    farmHead,
    trusted(report, 'farm')?.heads.length ?? 0,
    trusted(report, 'gpes')?.elements.map(({ id }) => id) ?? [],
  );

const WORSENING: ElementHealth[] = [
  'depopulated',
  'at-limit',
  'restoring',
  'depopulating',
  'over-limit',
  'restoration-failed',
  'depopulation-failed',
];

/** The worse is believed. But a head that `gpes` has out of use has no limit to be over. */
function believed(gpes: number, farm: number): number {
  const [own, other] = [healthOf(gpes), healthOf(farm)];
  if (own === 'not-reported') return farm;
  const isOutOfUse = own === 'depopulated' || own === 'depopulating' || own === 'restoring';
  return !isOutOfUse && WORSENING.indexOf(other) > WORSENING.indexOf(own) ? farm : gpes;
}

/** In the order of their numbers. */
export function listHeads({ gpes, farm }: HeadCodes): Head[] {
  const ids = Object.keys(gpes).map(Number);
  const heads = new Map<number, Head>();
  const put = (id: number, farmHead: number | null, healthCode: number) =>
    heads.set(id, { id, farmHead, health: healthOf(healthCode), healthCode });
  for (const id of ids) put(id, null, gpes[id] ?? 0);
  const ofFarm = Object.entries(farm);
  for (const [farmHead, code] of ofFarm.filter(([, it]) => it !== 0)) {
    const id = idOf(Number(farmHead), ofFarm.length, ids);
    put(id, Number(farmHead), believed(gpes[id] ?? 0, code));
  }
  return [...heads.values()].sort((a, b) => a.id - b.id);
}

/** What a run shows: no heads unless it has read some, and `gpes`' codes as they are now, unless a fault stands. */
export function headsOf(report: Report, known: HeadCodes): Head[] {
  const { gpes, farm } = codesIn(report);
  if (Object.keys(gpes).length === 0 && Object.keys(farm).length === 0) return [];
  const faults = filterValues(known.gpes, (code) => WORSENING.includes(healthOf(code)));
  return listHeads({ gpes: { ...known.gpes, ...gpes, ...faults }, farm: known.farm });
}
