// A simulated storage server with a past, for the overviews.
import { located } from '../../native-shims/surroundings.js';
import { attributes, badCable, failingHead, farm, sas, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { Machine } from './machine.js';

const ENCLOSURE = '500000e0000a003f';

/** sda to sdz, then sdaa. */
const pathOf = (index) =>
  `/dev/sd${index < 26 ? '' : String.fromCharCode(96 + Math.floor(index / 26))}${String.fromCharCode(97 + (index % 26))}`;

const identityOf = (slot) => ({
  serial: `SIM${(0x4a1c7 + 7919 * slot).toString(36).toUpperCase()}${slot % 10}`,
  wwn: `5000000a24${String(slot).padStart(6, '0')}`,
});

/** Bays further from the fans run warmer. */
function warmed(drive, degrees) {
  const { statistics, history, sct } = drive.spec;
  statistics[5][8] = degrees;
  sct.temperatures[0] = degrees;
  history.samples = history.samples.map((sample) => sample + degrees - 36);
  return drive;
}

const usualHeat = (slot, day) =>
  31 + 3 * Math.floor(slot / 15) + ((slot * 7) % 4) + Math.round(2 * Math.sin(day / 3));

/** What sits in a slot, `ago` days before the end of the story. */
function driveIn(slot, { failing, weak, cable }, ago) {
  const identity = identityOf(slot);
  const ata = (drive) =>
    warmed(Object.assign(drive, { spec: Object.assign(drive.spec, identity) }), usualHeat(slot, ago));
  if (slot === failing && ago < 3) return ata(failingHead({ elements: heads(20, { 7: 0x65 }) }));
  if (slot === failing) {
    const raws = { 5: 8 * Math.max(0, 5 - Math.floor(ago / 4)), 197: ago < 8 ? 1 : 0 };
    return ata(sata({ attributes: attributes(raws), elements: heads(20, ago < 12 ? { 7: 0x64 } : {}) }));
  }
  if (slot === weak)
    return ata(
      sata({ model: 'SIM HD08T-FARM', elements: heads(8, { 6: 0x64 }), farm: farm({ hours: 13_402 }) }),
    );
  if (slot === cable && ago < 2) return ata(badCable());
  return slot % 15 === 14 ? sas({ ...identity, targetId: identity.wwn, grown: 0 }) : ata(sata());
}

const usersOf = (slot) => [
  { kind: 'md', name: `md${Math.floor(slot / 15)}`, state: 'clean' },
  { kind: 'mount', name: `/srv/pool${Math.floor(slot / 15)}`, state: null },
];

/**
 * `bays` drives, checked every `everyDays` for a month. One has a failing head; of 8 or more, one also has a weak head,
 * one a bad cable, and one is asleep; of 60, one has gone.
 */
export async function server(bays, { everyDays = 2 } = {}) {
  const roles =
    bays === 60
      ? { failing: 17, weak: 41, cable: 8, asleep: 52, gone: 33 }
      : { failing: 2 % bays, weak: 5, cable: 6, asleep: 7 };
  const machine = new Machine();
  const fill = (ago) => {
    for (let slot = 0; slot < bays; slot++) {
      machine.drives[pathOf(slot)] = {
        drive: driveIn(slot, roles, ago),
        location: located({ slot, enclosure: ENCLOSURE }),
        usedBy: usersOf(slot),
      };
    }
  };
  for (let ago = 30; ago >= 0; ago -= everyDays) {
    fill(ago);
    await machine.run('check');
    machine.advance(ago > 0 ? everyDays : 1 / 24);
  }
  if (roles.asleep < bays) machine.drives[pathOf(roles.asleep)].suspended = true;
  if (roles.gone) delete machine.drives[pathOf(roles.gone)];
  return machine;
}
