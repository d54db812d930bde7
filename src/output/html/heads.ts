/** A drive's heads as a stack, two to a platter, each with its health and its FARM figures. */
import type { Judged } from '../../health/judge-drive.js';
import { HEALTH_MEANINGS, isInformative, type ElementHealth } from '../../logs/element-status.js';
import type { FarmHead } from '../../logs/farm.js';
import { trusted } from '../../report/report.js';
import { gridOf, marker, toned, type Cell } from '../page.js';
import { count } from '../units.js';
import { resistanceOf } from '../views/farm.js';
import { HEALTH_TONES } from '../views/gpes.js';
import { cellHtml, scrolling } from './blocks.js';
import { markup, type Markup } from './markup.js';

/** More than any drive has. A longer list is not one of heads, and is left to its log. */
const MOST_HEADS = 48;

const FIGURES = ['FARM no.', 'Realloc.', 'Pending', 'Bad reads', 'Resistance'];

interface Head {
  number: number;
  health: ElementHealth | null;
  farm?: FarmHead;
}

export function headStacks(drive: Judged): Markup[] {
  const elements = trusted(drive, 'gpes')?.elements.filter(({ type }) => type === 'storage') ?? [];
  const farm = trusted(drive, 'farm')?.heads ?? [];
  // The two logs number the heads differently, and can share rows only if each has them all.
  if (farm.length > 0 && farm.length === elements.length) {
    const healthOf = (id: number) => drive.heads.find((head) => head.id === id)?.health ?? null;
    return stack(
      elements.map(({ id }, i) => ({ number: id, health: healthOf(id), farm: farm[i] })),
      "counted from 1; FARM's, counted from 0, are paired by order",
    );
  }
  return [
    ...stack(
      elements.map(({ id, health }) => ({ number: id, health })),
      "counted from 1, against the maker's limit",
    ),
    ...stack(
      farm.map((it) => ({ number: it.head, health: isInformative(it.health) ? it.health : null, farm: it })),
      'counted from 0, as FARM does',
      'FARM no.',
    ),
  ];
}

function stack(heads: Head[], remark: string, numberTitle = 'No.'): Markup[] {
  if (heads.length === 0 || heads.length > MOST_HEADS) return [];
  const { columns, rows } = gridOf(
    FIGURES.map((title) => ({ title })),
    heads.map(figuresOf),
  );
  const body = heads.map(({ number, health }, i) => {
    const tone = health ? HEALTH_TONES[health] : 'quiet';
    const words = health ? HEALTH_MEANINGS[health] : 'not reported';
    return markup`<tr class="is-${tone}"><td class="platter"><td class="r">${number}<td>${words} ${cellHtml(marker(tone))}${rows[i]?.map((cell) => markup`<td class="r">${cellHtml(cell)}`)}`;
  });
  const titles = markup`<td><th class="r">${numberTitle}<th>Health${columns.map(({ title }) => markup`<th class="r">${title}`)}`;
  return [
    markup`<figure class="heads"><figcaption><b>Heads</b> ${remark}</figcaption>
      ${scrolling(markup`<table><thead><tr>${titles}<tbody>${body}</table>`)}</figure>`,
  ];
}

function figuresOf({ number, farm }: Head): Cell[] {
  if (!farm) return FIGURES.map(() => null);
  const errors = [farm.reallocated, farm.candidates, farm.unrecoverableUnique].map((value) =>
    value ? toned('strong', count(value) ?? '') : value,
  );
  return [farm.head === number ? null : farm.head, ...errors, resistanceOf(farm)];
}
