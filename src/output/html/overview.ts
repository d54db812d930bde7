/** The top of the page: the drives that need attention, the bays, and a row for every drive. */
import { range } from '../../common/bytes.js';
import { plural } from '../../common/text.js';
import { isAlert } from '../../health/alerts.js';
import { byCause } from '../causes.js';
import { absenceOf, FIGURES, mainFinding } from '../overview.js';
import { needsAttention } from '../summary.js';
import { usersOf } from '../surroundings.js';
import { celsius, ifKnown, joined } from '../units.js';
import { cellHtml, scrolling } from './blocks.js';
import { adviceHtml, inline } from './drive.js';
import { markup, type Content, type Markup } from './markup.js';
import { badge, hrefOf, linkTo, SIGNS, type Shown } from './parts.js';

/** The rest are still at the top of the table. */
const MOST_NAMED = 12;
/** Slots that span more are not counted through, and their gaps mean nothing. */
const MOST_BAYS = 128;
/** As long as a world wide name. A shorter one is a box number, which each controller counts anew. */
const UNIQUE_ID_LENGTH = 16;

export function attentionHtml(drives: Shown[]): Content {
  const troubled = drives.filter(needsAttention);
  const items = troubled.slice(0, MOST_NAMED).map((drive) => {
    const { identity, location, source, verdict } = drive;
    const [worst, ...others] = byCause(drive.findings.filter(isAlert));
    return markup`<li class="${verdict}">${badge(verdict)}
      <div class="who">${linkTo(drive)}<small>${joined([identity?.serial, location.name && source], ' · ')}</small></div>
      <div class="why"><p><strong>${inline(mainFinding(drive) ?? '')}</strong>
        ${others.length > 0 && markup`<span class="quiet">And ${plural(others.length, 'more finding')}.</span>`}</p>
        ${worst && adviceHtml(worst)}</div>`;
  });
  const rest = troubled.length - items.length;
  return [
    items.length > 0 && markup`<ul class="attention">${items}</ul>`,
    rest > 0 && markup`<p class="quiet">And ${plural(rest, 'more drive')}, at the top of the table.</p>`,
  ];
}

export function baysHtml(drives: Shown[]): Content {
  const enclosures = new Map<string, Shown[]>();
  for (const drive of drives.filter(({ location }) => location.slot !== null)) {
    const { enclosure, controller } = drive.location;
    const isUnique = (enclosure?.length ?? 0) >= UNIQUE_ID_LENGTH;
    const name =
      joined(
        [enclosure && `Enclosure ${enclosure}`, !isUnique && controller && `Controller ${controller}`],
        ' · ',
      ) ?? '';
    enclosures.set(name, [...(enclosures.get(name) ?? []), drive]);
  }
  if (enclosures.size === 0) return null;
  const unplaced = drives.filter(({ location }) => location.slot === null).length;
  return markup`<section><h2>Bays</h2>
    ${[...enclosures.keys()].sort().map((name) => enclosureHtml(name, enclosures.get(name) ?? []))}
    <p class="legend"><b>!!</b> critical <b>!</b> warning <b>?</b> unknown
      <span>In the order of their numbers; the chassis may lay them out otherwise.
      ${unplaced > 0 && `No slot is known for ${plural(unplaced, 'drive')}.`}</span></p></section>`;
}

function enclosureHtml(name: string, drives: Shown[]): Markup {
  const taken = [...new Set(drives.map(({ location }) => location.slot ?? 0))].sort((a, b) => a - b);
  const [first = 0] = taken;
  const span = (taken.at(-1) ?? 0) - first + 1;
  const bays = (span > MOST_BAYS ? taken : range(span, first)).flatMap((slot) => {
    const there = drives.filter(({ location }) => location.slot === slot);
    return there.length > 0
      ? there.map(bayHtml)
      : markup`<li><span class="bay"><b>${slot}</b><small>none</small></span>`;
  });
  const rowOf = (lengths: number[]) => lengths.find((length) => bays.length % length === 0) ?? lengths[1];
  return markup`<figure class="enclosure"><figcaption>${name}</figcaption>
    <ol class="bays" style="--across:${rowOf([15, 12, 14, 8, 10])};--narrow:${rowOf([6, 5, 4])}">${bays}</ol></figure>`;
}

function bayHtml(drive: Shown): Markup {
  const { verdict, location, identity } = drive;
  const title = joined(
    [`${drive.name}: ${verdict.toUpperCase()}`, identity?.serial, mainFinding(drive)],
    ' · ',
  );
  const state = celsius(drive.summary.temperature) ?? absenceOf(drive);
  return markup`<li><a class="bay ${verdict}"${hrefOf(drive)} title="${title}"><b>${location.slot}</b>
    <i>${SIGNS[verdict]}</i><small>${state}</small></a>`;
}

/** A phone leaves out the minor columns; each drive's own part has them. */
const COLUMNS: { title: string; kind: string; content: (drive: Shown) => Content }[] = [
  { title: 'Verdict', kind: '', content: ({ verdict }) => badge(verdict) },
  { title: 'Drive', kind: '', content: linkTo },
  { title: 'Model', kind: 'minor', content: ({ identity }) => identity?.model ?? null },
  { title: 'Serial', kind: 'minor', content: ({ identity }) => identity?.serial ?? null },
  { title: 'Age', kind: 'minor r', content: (drive) => cellHtml(FIGURES.age(drive)) },
  { title: 'Temp.', kind: 'r', content: (drive) => cellHtml(FIGURES.temperature(drive)) },
  { title: 'Bad sectors', kind: 'r', content: (drive) => cellHtml(FIGURES.badSectors(drive)) },
  { title: 'Heads', kind: 'r', content: (drive) => cellHtml(FIGURES.heads(drive)) },
  { title: 'Used by', kind: 'minor w quiet', content: usersOf },
  { title: 'Main finding', kind: 'minor w finding', content: (drive) => ifKnown(mainFinding(drive), inline) },
];

export function tableHtml(drives: Shown[]): Markup {
  const columns = COLUMNS.filter(({ content }) => drives.some((drive) => content(drive) !== null));
  const titles = columns.map(({ title, kind }) => markup`<th class="${kind}">${title}`);
  const rows = drives.map(
    (drive) =>
      markup`<tr>${columns.map(({ kind, content }) => markup`<td class="${kind}">${content(drive)}`)}`,
  );
  return markup`<section><h2>All drives</h2>
    ${scrolling(markup`<table class="all"><thead><tr>${titles}<tbody>${rows}</table>`)}</section>`;
}
