import { capitalised, hex, listed, plural } from '../../common/text.js';
import type { Finding } from '../../health/finding.js';
import {
  describeHeads,
  HEALTH_MEANINGS,
  type ElementHealth,
  type PhysicalElement,
} from '../../logs/element-status.js';
import type { Gpes } from '../../sections/gpes.js';
import { marker, toned, type Tone } from '../page.js';
import { bytes, count, ifKnown, joined } from '../units.js';
import { toneOf } from './marks.js';
import type { View } from './view.js';

/** In the order that the closing sentence names them. */
export const HEALTH_TONES: Record<ElementHealth, Tone> = {
  'over-limit': 'bad',
  'depopulation-failed': 'bad',
  'restoration-failed': 'bad',
  'at-limit': 'warn',
  depopulating: 'warn',
  restoring: 'warn',
  depopulated: 'warn',
  reserved: 'warn',
  'not-reported': 'quiet',
  ok: 'good',
};

export const gpesView: View<Gpes> = (page, gpes, { identity, brief, sound, findings }) => {
  const blockSize = identity?.logicalBlockSize;
  if (!brief) {
    page.table(
      [
        { title: '' },
        { title: 'Head', right: true },
        { title: 'Health' },
        { title: 'Code', right: true },
        { title: 'Blocks', right: true },
        { title: 'Capacity', right: true },
        { title: 'Type', wraps: true },
      ],
      gpes.elements.map((element) => {
        const tone = HEALTH_TONES[element.health];
        const health = HEALTH_MEANINGS[element.health];
        const capacity = blockSize
          ? ifKnown(element.capacityBlocks, (blocks) => bytes(blocks * blockSize))
          : null;
        return [
          marker(toneOf(findings.filter(({ evidence }) => [evidence.elements].flat().includes(element.id)))),
          element.id,
          toned(tone, tone === 'bad' ? health.toUpperCase() : health),
          element.healthCode,
          count(element.capacityBlocks, element.capacityBlocksExact),
          capacity,
          typeOf(element),
        ];
      }),
    );
    page.gap().pairs([
      ['Numbering', 'heads count from 1'],
      [
        'Elements',
        `${gpes.returned} returned of ${gpes.total}${ifKnown(joined([gpes.filter !== 0 && 'needing attention', gpes.start > 0 && `from ${gpes.start} on`]), (it) => ` ${it}`) ?? ''}`,
      ],
      [
        'Depopulated',
        `${gpes.depopulated}${ifKnown(gpes.maxDepopulated, (most) => `, of at most ${most}`) ?? ' (no maximum is reported)'}`,
      ],
      ['Being depopulated', ifKnown(gpes.depopulatingId, (id) => `head ${id}`) ?? 'none'],
    ]);
    page.gap();
  }
  if (sound) page.say(...conclusion(gpes));
  else page.say("The list is damaged, so nothing can be said of the drive's heads.", 'warn');
  for (const finding of findings.filter((it) => contradicts(it, gpes)))
    page.say(`The FARM log differs, and the worse is believed: ${finding.message}`, toneOf([finding]));
};

const contradicts = ({ evidence }: Finding, { elements }: Gpes): boolean =>
  elements.some(({ id, health }) => health === 'ok' && [evidence.elements].flat().includes(id));

function typeOf({ type, typeCode, fractional, restorationAllowed }: PhysicalElement): string {
  const kind = fractional
    ? `${fractional.access} part of ${fractional.partnerId}, ${plural(fractional.affectedZones, 'zone')}`
    : type === 'storage'
      ? type
      : `type ${hex(typeCode)}`;
  return restorationAllowed ? `${kind}, restorable` : kind;
}

function conclusion({ elements, total, filter, start }: Gpes): [string, Tone] {
  const groups = (Object.keys(HEALTH_TONES) as ElementHealth[])
    .map((health) => ({
      health,
      ids: elements.filter((element) => element.health === health).map(({ id }) => id),
    }))
    .filter(({ ids }) => ids.length > 0);
  const [worst] = groups;
  const partial = start > 1 || elements.length < total;
  if (!worst)
    return filter !== 0 && !partial
      ? ['The drive lists no head as over its limit or depopulated.', 'good']
      : ['The drive lists no heads here.', 'quiet'];
  const all = `${plural(elements.length, 'head')}${partial ? ' listed' : ''}`;
  if (worst.health === 'ok')
    return [
      elements.length === 1
        ? `${capitalised(describeHeads('ok', worst.ids))}.`
        : `All ${all} are within their limits.`,
      'good',
    ];
  if (groups.length === 1 && worst.health === 'not-reported')
    return [`The drive does not report the health of its ${all}.`, 'warn'];

  const fine = groups.find(({ health }) => health === 'ok')?.ids.length ?? 0;
  const others = fine === 0 ? '' : `; the other ${fine === 1 ? 'is' : `${fine} are`} fine`;
  const troubles = groups
    .filter(({ health }) => health !== 'ok')
    .map(({ health, ids }) => describeHeads(health, ids));
  return [`${capitalised(listed(troubles))}${others}.`, HEALTH_TONES[worst.health]];
}
