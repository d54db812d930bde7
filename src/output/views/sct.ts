import { hex } from '../../common/text.js';
import type { Sct } from '../../sections/sct.js';
import { toned } from '../page.js';
import { celsius, celsiusRange, count, ifKnown, joined } from '../units.js';
import type { View } from './view.js';

const STATES: Record<Sct['state'], string> = {
  active: 'active, awaiting a command',
  standby: 'standby',
  sleep: 'sleep',
  'self-test': 'running a self-test',
  'offline-collection': 'collecting SMART data offline',
  'sct-command': 'running an SCT command',
  reserved: 'not a defined state',
};

function stateText({ state, running }: Sct): string {
  if (state !== 'sct-command' || running) return STATES[state];
  return running === null ? 'idle or running an SCT command' : 'idle, with no SCT command at work';
}

const coded = (name: string | null, code: number | null) =>
  ifKnown(code, (it) => `${name ?? ''} (${hex(it, 4)})`);

export const sctView: View<Sct> = (page, sct, { brief }) => {
  const { temperature } = sct;
  const lastCommand = (parts: (string | null)[], between: string) =>
    sct.actionCode === 0 ? 'none' : joined(parts, between);
  if (brief) {
    const last = lastCommand([sct.action, sct.extendedStatus], ', ');
    page.say(
      `The drive is ${sct.state === 'reserved' ? `in undefined state ${sct.stateCode}` : stateText(sct)}.${last ? ` Last SCT command: ${last}.` : ''}`,
    );
    return;
  }
  const status = coded(sct.extendedStatus, sct.extendedStatusCode);
  page.pairs([
    ['State', `${stateText(sct)} (${sct.stateCode})`],
    [
      sct.running ? 'Running command' : 'Last command',
      lastCommand([coded(sct.action, sct.actionCode), coded(sct.function, sct.functionCode)], ': '),
    ],
    ['Its status', status && toned(sct.extendedStatusCode === 0 ? 'plain' : 'warn', status)],
    [
      'Progress',
      ifKnown(
        count(sct.lba, sct.lbaExact),
        (lba) => `LBA ${lba}${ifKnown(sct.progressPercent, (done) => ` (${done} %)`) ?? ''}`,
      ),
    ],
    [
      'Segment initialized',
      ifKnown(sct.segmentInitialized, (wiped) =>
        wiped ? 'yes: wiped by Write Same, and not written since' : 'no',
      ),
    ],
    ['Temperature', celsius(temperature.current) ?? 'no reading'],
    ['Since power-on', celsiusRange(temperature.min, temperature.max)],
    ['Lifetime', celsiusRange(temperature.lifetimeMin, temperature.lifetimeMax)],
    ['Operating limit', celsius(temperature.limit)],
    [
      'Intervals out of range',
      joined([
        ifKnown(count(temperature.overLimitCount), (it) => `${it} over`),
        ifKnown(count(temperature.underLimitCount), (it) => `${it} under`),
      ]),
    ],
    [
      'SMART status',
      sct.smartPassed === null ? null : sct.smartPassed ? toned('good', 'passed') : toned('bad', 'FAILING'),
    ],
    ['Least recovery limit', ifKnown(sct.minRecoverySeconds, (seconds) => `${seconds} s`)],
    [
      'Versions',
      joined([
        `format ${sct.formatVersion}`,
        `vendor's ${hex(sct.sctVersion, 4)}`,
        ifKnown(sct.sctSpec, (level) => `specification ${level}`),
      ]),
    ],
  ]);
};
