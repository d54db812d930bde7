import { counterCode, type PhyCounter } from '../../logs/phy-counter.js';
import { losesSyncOften } from '../../logs/scsi/ports.js';
import type { Phy } from '../../sections/phy.js';
import { marker, toned, type Page, type Tone } from '../page.js';
import { count } from '../units.js';
import { toneOfRule } from './marks.js';
import type { View } from './view.js';

const isTrouble = (it: PhyCounter) => (it.kind === 'error' && it.value > 0) || losesSyncOften(it);

export function counterTable(page: Page, counters: PhyCounter[], mark: Tone = 'plain'): void {
  page.table(
    [
      { title: '' },
      { title: 'Port', right: true },
      { title: 'ID' },
      { title: 'Counter', wraps: true },
      { title: 'Bits', right: true },
      { title: 'Count', right: true },
    ],
    counters.map((counter) => {
      const tone = !isTrouble(counter) ? 'plain' : mark === 'plain' ? 'strong' : mark;
      return [
        marker(tone),
        counter.port,
        counterCode(counter),
        counter.name,
        counter.bits,
        toned(tone, counter.saturated ? 'saturated' : (count(counter.value, counter.valueExact) ?? '')),
      ];
    }),
  );
}

export const phyView: View<Phy> = (page, { counters, phys, reset }, { brief, sound, findings }) => {
  page.table(
    [
      { title: 'Port', right: true },
      { title: 'Phy', right: true },
      { title: 'Rate', wraps: true },
      { title: 'Attached to', wraps: true },
      { title: 'Own address' },
      { title: 'Last reset', wraps: true },
    ],
    phys.map((it) => [
      it.port,
      it.phy,
      it.rate,
      it.attached === 'nothing' ? it.attached : `${it.attached} ${it.attachedAddress}`,
      it.address,
      it.resetReason,
    ]),
  );
  const shown = brief ? counters.filter(isTrouble) : counters;
  if (phys.length > 0 && shown.length > 0) page.gap();
  counterTable(page, shown, toneOfRule(findings, 'link-errors'));
  if (!brief) page.gap();

  const errorCounters = counters.filter(({ kind }) => kind === 'error');
  if (sound && errorCounters.length === 0) page.say('The drive keeps no counters of link errors.');
  else if (sound && !counters.some(isTrouble)) page.say('No link errors are counted.', 'good');
  else if (sound && phys.length > 0)
    page.say(
      'A link reset adds a few errors. Counts that keep rising point at the cable or backplane.',
      'warn',
    );
  else if (sound)
    page.say(
      'The link has had errors since power-on. That points at the cable, backplane or port, not at the drive.',
      'warn',
    );
  if (shown.some(({ saturated }) => saturated))
    page.say('A saturated counter has stopped at its maximum; its true count is unknown.', 'quiet');
  if (reset) page.say('The counters are now zero. `hddlog phy --history` shows this reading again.');
};
