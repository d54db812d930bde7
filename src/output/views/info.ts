import { duration, grouped, listed } from '../../common/text.js';
import type { Identity } from '../../drive/identity.js';
import type { Surroundings } from '../../drive/surroundings.js';
import type { Info, Supports } from '../../sections/info.js';
import { commandFor } from '../../sections/registry.js';
import { toned, type Cell, type Page } from '../page.js';
import { surroundingPairs } from '../surroundings.js';
import { bytes, count, ifKnown, joined } from '../units.js';
import type { View } from './view.js';

type Pair = [string, Cell];

const BRIEF = ['Firmware', 'Medium', 'Place', 'Used by', 'Link', 'Error recovery', 'Actuators'];

function identityPairs(identity: Identity): Pair[] {
  const { capacityBytes, blocks, logicalBlockSize, physicalBlockSize } = identity;
  return [
    ['Model', identity.model],
    ['Serial number', identity.serial],
    ['Firmware', identity.firmware],
    ['World wide name', identity.wwn],
    ['Capacity', joined([ifKnown(capacityBytes, bytes), ifKnown(count(blocks), (it) => `${it} blocks`)])],
    [
      'Block size',
      joined([
        ifKnown(logicalBlockSize, (it) => `${it} bytes logical`),
        ifKnown(physicalBlockSize, (it) => `${it} physical`),
      ]),
    ],
    [
      'Medium',
      joined([
        identity.solidState ? 'solid state' : ifKnown(identity.rotationRate, (rpm) => `${rpm} rpm`),
        identity.formFactor,
        ifKnown(identity.zoning, (it) => `zoned (${it})`),
      ]),
    ],
  ];
}

/** For `info` on a drive that could not be asked: what the OS or the adapter knows. */
export function showIdentity(page: Page, identity: Identity, surroundings: Surroundings): void {
  page.pairs([...identityPairs(identity), ...surroundingPairs(surroundings)]);
}

export const infoView: View<Info> = (page, info, { identity, surroundings, brief }) => {
  const commandsWhere = (state: boolean | null) =>
    listed(
      (Object.keys(info.supports) as (keyof Supports)[])
        .filter((key) => info.supports[key] === state)
        .map((key) => commandFor(key === 'streamErrors' ? 'readStreamErrors' : key)),
    ) || null;
  const limit = (seconds: number | null) =>
    seconds === null ? 'unknown' : seconds === 0 ? 'no limit' : `${seconds} s`;
  const timers = info.powerConditions
    .filter(({ enabled }) => enabled)
    .map(
      ({ name, timerSeconds }) =>
        `${name} after ${timerSeconds < 120 ? `${timerSeconds} s` : duration(timerSeconds / 3600)}`,
    );
  const details: Pair[] = [
    ['Command set', info.standard],
    ['Link', linkOf(info)],
    ['Power state', info.powerState],
    ['Power timers', info.powerConditions.length > 0 ? (joined(timers) ?? 'all off') : null],
    [
      'Error recovery',
      ifKnown(info.errorRecovery, (it) => `read ${limit(it.readSeconds)}, write ${limit(it.writeSeconds)}`),
    ],
    [
      'Actuators',
      info.actuators.length > 1
        ? `${info.actuators.length}, from LBA ${listed(info.actuators.map(({ firstLba }) => grouped(firstLba)))}`
        : null,
    ],
    [
      'Security',
      ifKnown(
        info.security,
        (it) =>
          joined([
            it.enabled ? 'password set' : 'no password',
            it.locked && 'LOCKED',
            it.frozen && 'frozen',
          ]) ?? '',
      ),
    ],
    ['Depopulation takes', ifKnown(info.depopulationSeconds, (seconds) => duration(seconds / 3600))],
    ['Supports', commandsWhere(true)],
    ['Lacks', commandsWhere(false)],
    ['Not known', commandsWhere(null)],
  ];
  const all = [...(identity ? identityPairs(identity) : []), ...surroundingPairs(surroundings), ...details];
  page.pairs(brief ? all.filter(([label]) => BRIEF.includes(label)) : all);
};

function linkOf({ link: { standard, currentGbps, maxGbps } }: Info): Cell {
  const slow = currentGbps !== null && maxGbps !== null && currentGbps < maxGbps;
  const speed =
    currentGbps === null
      ? ifKnown(maxGbps, (it) => `up to ${it} Gb/s`)
      : `${currentGbps} Gb/s${slow ? `, below the ${maxGbps} Gb/s it can do` : ''}`;
  const text = joined([standard, speed]);
  return text === null ? null : toned(slow ? 'warn' : 'plain', text);
}
